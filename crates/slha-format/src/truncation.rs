//! Telling a file that was cut off from one that only lacks its final newline.

use crate::decay::DecayChannel;
use crate::document::Document;
use crate::line::{Line, strip_keyword};
use crate::number::parse_float;
use crate::section::{Kind, Section};

impl Document<'_> {
    /// The number of the last line, if the text stops there in the middle of a header or of data.
    ///
    /// The sign is a line without an ending that falls short of the layout of the line above. A cut
    /// between lines or inside a comment leaves no sign.
    pub fn truncated_at(&self) -> Option<usize> {
        if self.is_embedded() || self.text().ends_with(['\n', '\r']) {
            return None;
        }
        let mut sections = self.sections.iter().rev();
        let section = sections.next().filter(|s| s.kind != Kind::Preamble)?;
        let last = section.lines().last()?;
        if last.comment().is_some() {
            return None;
        }
        let first_word = last.fields().next()?;
        let starts = |keyword: &str| strip_keyword(keyword, first_word).is_some();
        let is_cut = if last.number == section.line {
            // A whole empty block, or a stable particle, may end a file.
            match section.kind {
                Kind::Block(_) => last.data().contains('='),
                _ => last.fields().count() < 3,
            }
        } else if !last.is_numeric() {
            starts("BLOCK") || starts("DECAY") || first_word == "-"
        } else if matches!(section.kind, Kind::Decay(_)) {
            DecayChannel::parse(last.fields()).is_none()
        } else if let Some(above) = last_data_line(section, last.number) {
            has_fewer_fields(&last, &above) || lost_its_exponent(&last, &above)
        } else {
            let above = sections.find_map(|section| last_data_line(section, last.number));
            above.is_some_and(|above| lost_its_exponent(&last, &above))
        };
        is_cut.then_some(last.number)
    }
}

fn last_data_line<'a>(section: &Section<'a>, before: usize) -> Option<Line<'a>> {
    let lines = section.lines().take_while(|line| line.number < before);
    lines.filter(Line::is_numeric).last()
}

/// The last field, if it is a number with a point.
fn real_value<'a>(line: &Line<'a>) -> Option<&'a str> {
    let value = line.fields().last()?;
    (value.contains('.') && parse_float(value).is_some()).then_some(value)
}

fn has_fewer_fields(line: &Line, above: &Line) -> bool {
    real_value(above).is_some() && line.fields().count() < above.fields().count()
}

/// Whether the value is the start of one like `1.2345E+02`, below a line that has that form.
fn lost_its_exponent(line: &Line, above: &Line) -> bool {
    const LETTERS: [char; 4] = ['e', 'E', 'd', 'D'];
    let Some((_, model)) = real_value(above).and_then(|value| value.split_once(LETTERS)) else {
        return false;
    };
    let value = line.fields().last().unwrap_or_default();
    let unsigned = value.trim_start_matches(['-', '+']);
    let (mantissa, exponent) = unsigned.split_once(LETTERS).unwrap_or((unsigned, ""));
    let is_prefix = matches!(
        (mantissa.as_bytes(), exponent.as_bytes()),
        ([] | [b'1'..=b'9'], []) | ([b'0'..=b'9', b'.', ..], [] | [b'+' | b'-'] | [b'+' | b'-', _])
    );
    is_prefix && exponent.len() < model.len()
}
