//! Copying lines so that stricter readers take them as this crate does.
//!
//! Those readers tell headers from data by the indentation, know no Fortran exponent, stop at free
//! text and at an entry without a value, and add the lines below a header that they do not know to
//! the section above. A line that has none of these traits is copied as it is.

use std::borrow::Cow;

use crate::document::{Kind, Section};
use crate::line::{Line, skip_blanks};
use crate::number::{parse_index, parse_number, respell};
use crate::sequel::{MOVED, Sequel};
use crate::writer::one_line;
use crate::{Block, DecayChannel, MAX_WRITTEN_LINE, Writer};

/// Copies a whole section.
pub(crate) fn section(writer: &mut Writer, section: &Section) {
    if is_fit(section) {
        return writer.out.extend_from_slice(section.text.as_bytes());
    }
    match section.kind {
        Kind::Block(_) => {
            header(writer, section);
            entries(writer, section, |_| true);
            after_entries(writer, section);
        }
        Kind::Decay(Some(_)) | Kind::CrossSection => {
            header(writer, section);
            section.lines().skip(1).for_each(|line| table_line(writer, &line, section.kind));
        }
        Kind::Preamble | Kind::Decay(None) | Kind::Other => section.lines().for_each(|line| as_comment(writer, &line)),
    }
}

/// Whether a section can be copied without a look at each field, as nearly all that programs write can.
fn is_fit(section: &Section) -> bool {
    let bytes = section.text.as_bytes();
    // Not short-circuited, so that it is vectorised.
    let is_odd = |(&before, &byte): (&u8, &u8)| {
        (byte > b'~') | (((byte | 0x20) == b'd') & (before.is_ascii_digit() | (before == b'.')))
    };
    let is_plain = || !bytes.iter().zip(&bytes[1..]).fold(false, |found, pair| found | is_odd(pair));
    let ends_in_code =
        |line: Line| line.data().trim_ascii_end().bytes().last().is_none_or(|byte| byte.is_ascii_digit());
    let suits_kind = || match section.kind {
        Kind::Block(name) => !is_information(name),
        Kind::Decay(Some(_)) => section.lines().all(ends_in_code),
        kind => kind == Kind::CrossSection,
    };
    section.is_regular && bytes.ends_with(b"\n") && suits_kind() && is_plain()
}

/// Whether the block's values are text, as those of SPINFO are.
fn is_information(name: &str) -> bool {
    name.as_bytes().last_chunk::<4>().is_some_and(|end| end.eq_ignore_ascii_case(b"INFO"))
}

pub(crate) fn header(writer: &mut Writer, section: &Section) {
    if let Some(line) = section.lines().next() {
        data(writer, &line, "", usize::MAX);
    }
}

/// Copies the `wanted` lines of a block up to its last entry.
pub(crate) fn entries(writer: &mut Writer, section: &Section, wanted: impl Fn(&Line) -> bool) {
    let Kind::Block(name) = section.kind else { return };
    let last = last_entry(section);
    let is_indexed = |line: &Line| line.fields().next().and_then(parse_index).and(line.fields().nth(1)).is_some();
    let has_indices = section.lines().any(|line| is_indexed(&line));
    for line in section.lines().skip(1).take_while(|line| line.number <= last).filter(wanted) {
        if line.fields().next().is_none() {
            as_comment(writer, &line);
        } else if is_information(name) {
            information(writer, &line);
        } else if has_indices && !is_indexed(&line) {
            as_comment(writer, &line);
        } else if name.eq_ignore_ascii_case("MASS") {
            mass(writer, &line);
        } else {
            data(writer, &line, " ", usize::MAX);
        }
    }
}

/// Anything after a mass would make it a list or text, on which SModelS fails.
fn mass(writer: &mut Writer, line: &Line) {
    let mut rest = line.fields();
    let (code, value) = (rest.next().unwrap_or_default(), rest.next().unwrap_or_default());
    match Sequel::of(rest.clone()) {
        Sequel::Words(text) | Sequel::Number(text) if rest.next().is_some() => {
            let comment = line.comment().map_or(String::new(), |comment| format!(" #{comment}"));
            writer.line(&one_line(&format!(" {code} {}   {MOVED}{text}{comment}", standard_number(value))));
        }
        Sequel::PartOfValue => data(writer, line, " ", usize::MAX),
        _ => data(writer, line, " ", 2),
    }
}

/// Copies what follows the last entry of a block.
pub(crate) fn after_entries(writer: &mut Writer, section: &Section) {
    let last = last_entry(section);
    section.lines().filter(|line| line.number > last).for_each(|line| as_comment(writer, &line));
}

fn last_entry(section: &Section) -> usize {
    Block::of(section).and_then(|block| block.entries().last()).map_or(section.line, |entry| entry.line())
}

/// NMSSMTools puts the text of a warning in the comment, and leaves the entry without a value.
fn information(writer: &mut Writer, line: &Line) {
    let mut fields = line.fields();
    match (fields.next().and_then(parse_index), fields.next()) {
        (Some(index), None) => writer.text_entry(index, line.comment().unwrap_or_default(), ""),
        (Some(_), Some(_)) if is_plain(line, " ") => verbatim(writer, line),
        (Some(_), Some(_)) => writer.line(&format!(" {}", one_line(skip_blanks(line.text)))),
        (None, _) => as_comment(writer, line),
    }
}

fn table_line(writer: &mut Writer, line: &Line, kind: Kind) {
    match DecayChannel::parse(line.fields()) {
        _ if kind == Kind::CrossSection && line.is_numeric() => data(writer, line, " ", usize::MAX),
        Some(channel) => data(writer, line, " ", 2 + channel.daughters.len()),
        None => as_comment(writer, line),
    }
}

/// Copies a line whose first `count` fields are data, after `indent` at least.
fn data(writer: &mut Writer, line: &Line, indent: &str, count: usize) {
    let has_fortran = || line.fields().any(|field| matches!(standard_number(field), Cow::Owned(_)));
    if line.data().is_ascii() && line.fields().nth(count).is_none() && !has_fortran() {
        return match is_plain(line, indent) {
            true => verbatim(writer, line),
            false => writer.line(&[indent, &one_line(skip_blanks(line.text))].concat()),
        };
    }
    let fields: Vec<_> = line.fields().map(standard_number).collect();
    let (values, words) = fields.split_at(count.min(fields.len()));
    let comment = one_line(&[&words.join(" "), line.comment().unwrap_or_default()].concat());
    let mark = if comment.is_empty() { "" } else { "   # " };
    writer.line(&format!("{indent}{}{mark}{}", values.join(" "), comment.trim_start()));
}

/// Whether the line is short, indented if and only if `indent` is not empty, and has ASCII data.
fn is_plain(line: &Line, indent: &str) -> bool {
    let is_indented = line.text.starts_with([' ', '\t']);
    is_indented != indent.is_empty() && line.data().is_ascii() && is_one_short_line(line.text)
}

fn is_one_short_line(text: &str) -> bool {
    text.len() <= MAX_WRITTEN_LINE && (text.is_ascii() || !text.contains(['\u{85}', '\u{2028}', '\u{2029}']))
}

/// `field`, or the same number with an `e` for its exponent.
fn standard_number(field: &str) -> Cow<'_, str> {
    let is_odd = |(at, byte): (usize, u8)| match byte {
        b'+' | b'-' => at > 0 && field.as_bytes()[at - 1] | 0x20 != b'e',
        other => matches!(other | 0x20, b'd' | b'q') || !other.is_ascii(),
    };
    let needs_it = field.bytes().enumerate().any(is_odd) && parse_number(field).is_some();
    if needs_it { respell(field).into() } else { field.into() }
}

/// Copies a line that is no data.
pub(crate) fn as_comment(writer: &mut Writer, line: &Line) {
    let is_comment = matches!(line.text.trim_ascii_start().as_bytes(), [] | [b'#', ..]);
    match (is_comment, is_one_short_line(line.text)) {
        (true, true) => verbatim(writer, line),
        (true, false) => writer.line(&one_line(line.text.trim())),
        // Doubled, so that a broken header does not become one that is commented out.
        (false, _) => writer.line(&format!("##{}", one_line(line.text))),
    }
}

fn verbatim(writer: &mut Writer, line: &Line) {
    writer.out.extend_from_slice(line.raw.as_bytes());
    if line.raw.len() == line.text.len() {
        writer.newline();
    }
}
