//! Writing blocks and decay tables, alone or after a copy of a document.

use crate::Document;
use crate::document::{Kind, Section};
use crate::line::{Fields, Line, Lines};
use crate::number::{push_integer, push_scientific};

/// Text is cut here, well below the longest line that is read.
const MAX_TEXT_BYTES: usize = 4096;

/// Builds SLHA text. No text passed to it can start a line or end a value, whatever it holds.
#[derive(Clone, Debug, Default)]
pub struct Writer {
    out: Vec<u8>,
    crlf: bool,
}

impl Writer {
    /// Starts an empty file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts with a copy of `document` that lacks block DCINFO and the decay tables of the parents
    /// for which `replaced` holds. It is given the code without its sign.
    ///
    /// Notes that followed a dropped table are kept, as comments. New lines end as the document's
    /// first line does. If all that is appended is DCINFO and tables of replaced parents, then doing
    /// the same to the result gives the result again.
    pub fn replacing(document: &Document, replaced: impl Fn(i32) -> bool) -> Self {
        let first = Lines::new(document.text(), 1).next();
        let mut writer = Self {
            out: Vec::with_capacity(document.text().len() + (64 << 10)),
            crlf: first.is_some_and(|line| line.raw.ends_with("\r\n")),
        };
        for section in &document.sections {
            match section.kind {
                Kind::Block(name) if name.eq_ignore_ascii_case("DCINFO") => {
                    writer.keep_trailing_notes(section);
                }
                Kind::Decay(Some(parent)) if replaced(parent.saturating_abs()) => {
                    writer.drop_table_caption();
                    writer.keep_trailing_notes(section);
                }
                _ => writer.out.extend_from_slice(section.text.as_bytes()),
            }
        }
        if !matches!(writer.out.last(), None | Some(b'\n' | b'\r')) {
            writer.end_line("");
        }
        // The first line may have been dropped, and a second run would see the new first line.
        if let Some(end) = memchr::memchr2(b'\n', b'\r', &writer.out) {
            writer.crlf = writer.out[end..].starts_with(b"\r\n");
        }
        writer
    }

    /// Appends `BLOCK name`.
    pub fn block(&mut self, name: &str, comment: &str) {
        self.out.extend_from_slice(b"BLOCK ");
        self.value_text(name);
        self.end_line(comment);
    }

    /// Appends `BLOCK name Q= scale`.
    pub fn block_at_scale(&mut self, name: &str, scale: f64, comment: &str) {
        self.out.extend_from_slice(b"BLOCK ");
        self.value_text(name);
        self.out.extend_from_slice(b" Q=");
        push_scientific(&mut self.out, scale);
        self.end_line(comment);
    }

    /// Appends an entry whose value is a number.
    pub fn entry(&mut self, indices: &[i32], value: f64, comment: &str) {
        let width = if indices.len() == 1 { 10 } else { 3 };
        for &index in indices {
            push_integer(&mut self.out, index, width);
        }
        self.out.extend_from_slice(b"   ");
        push_scientific(&mut self.out, value);
        self.end_line(comment);
    }

    /// Appends an entry whose value is an integer, as in MODSEL.
    pub fn integer_entry(&mut self, index: i32, value: i32, comment: &str) {
        push_integer(&mut self.out, index, 6);
        push_integer(&mut self.out, value, 6);
        self.end_line(comment);
    }

    /// Appends an entry whose value is text, as in DCINFO.
    pub fn text_entry(&mut self, index: i32, text: &str, comment: &str) {
        push_integer(&mut self.out, index, 6);
        self.out.extend_from_slice(b"   ");
        self.value_text(text);
        self.end_line(comment);
    }

    /// Appends the header of a decay table, with the total width in GeV.
    pub fn decay(&mut self, parent: i32, width: f64, comment: &str) {
        self.out.extend_from_slice(b"DECAY");
        push_integer(&mut self.out, parent, 10);
        self.out.extend_from_slice(b"   ");
        push_scientific(&mut self.out, width);
        self.end_line(comment);
    }

    /// Appends a line of a decay table.
    pub fn channel(&mut self, ratio: f64, daughters: &[i32], comment: &str) {
        self.out.extend_from_slice(b"   ");
        push_scientific(&mut self.out, ratio);
        push_integer(&mut self.out, daughters.len() as i32, 5);
        for &daughter in daughters {
            push_integer(&mut self.out, daughter, 10);
        }
        self.end_line(comment);
    }

    /// The text that was written.
    pub fn finish(self) -> String {
        String::from_utf8(self.out).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }

    /// Copies what follows the last data line of a dropped section, but for empty lines and column
    /// captions. Free text becomes a comment, or it would join the section above.
    fn keep_trailing_notes(&mut self, section: &Section) {
        let mut lines = section.lines();
        lines.next();
        let mut trailing = lines.clone();
        while let Some(line) = lines.next() {
            if line.is_numeric() {
                trailing = lines.clone();
            }
        }
        for line in trailing.skip_while(is_filler) {
            if line.fields().next().is_some() {
                self.out.extend_from_slice(b"#");
            }
            self.out.extend_from_slice(line.raw.as_bytes());
        }
    }

    /// Takes back a last line such as `#  PDG  Width`, whose table is dropped.
    fn drop_table_caption(&mut self) {
        const LONGEST_CAPTION: usize = 80;
        let from = self.out.len().saturating_sub(LONGEST_CAPTION);
        let tail = self.out[from..].trim_ascii_end();
        let Some(ending) = memchr::memrchr2(b'\n', b'\r', tail) else {
            return;
        };
        let last = str::from_utf8(&tail[ending + 1..]).unwrap_or_default();
        if is_caption(last, ["PDG", "Width"]) {
            self.out.truncate(from + ending + 1);
        }
    }

    /// A value is never empty, since pyslha rejects an entry without one.
    fn value_text(&mut self, text: &str) {
        let text = one_line(text).replace('#', " ");
        let text = Some(text.trim()).filter(|text| !text.is_empty());
        self.out.extend_from_slice(text.unwrap_or("-").as_bytes());
    }

    #[inline]
    fn end_line(&mut self, comment: &str) {
        if !comment.is_empty() {
            self.out.extend_from_slice(b"   # ");
            // Not short-circuited, so that it is vectorised.
            let plain = |byte: u8| (b' '..=b'~').contains(&byte) & (byte != b'<');
            let all_plain = |bytes: &[u8]| bytes.iter().fold(true, |all, &byte| all & plain(byte));
            let bytes = comment.as_bytes();
            let is_plain = match bytes.last_chunk::<16>() {
                Some(last) => all_plain(last) && bytes.as_chunks::<16>().0.iter().all(|chunk| all_plain(chunk)),
                None => all_plain(bytes),
            };
            if is_plain && comment.len() <= MAX_TEXT_BYTES {
                self.out.extend_from_slice(comment.as_bytes());
            } else {
                self.out.extend_from_slice(one_line(comment).as_bytes());
            }
        }
        if self.crlf {
            self.out.push(b'\r');
        }
        self.out.push(b'\n');
    }
}

/// `text` without whatever some reader takes for the end of a line, or for an XML tag.
fn one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len().min(MAX_TEXT_BYTES));
    for c in text.chars() {
        if line.len() >= MAX_TEXT_BYTES {
            break;
        }
        if line.ends_with('<') && matches!(c, '/' | 'a'..='z' | 'A'..='Z') {
            line.push(' ');
        }
        let breaks = c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
        line.push(if breaks { ' ' } else { c });
    }
    line
}

fn is_filler(line: &Line) -> bool {
    let empty = line.text.chars().all(|c| c == '#' || c.is_whitespace());
    empty || is_caption(line.text, ["BR", "NDA"])
}

fn is_caption(line: &str, words: [&str; 2]) -> bool {
    let mut fields = Fields(line.trim_start().strip_prefix('#').unwrap_or_default());
    let mut next_is = |word| fields.next().is_some_and(|f| f.eq_ignore_ascii_case(word));
    words.into_iter().all(&mut next_is)
}
