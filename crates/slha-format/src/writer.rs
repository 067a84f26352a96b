//! Writing blocks and decay tables.

use std::borrow::Cow;

use crate::limits::MAX_WRITTEN_LINE;
use crate::number::{push_integer, push_scientific};
use crate::seal::Seal;

/// Text is cut here, well below the longest line that is read.
const MAX_TEXT_BYTES: usize = 4096;

/// What starts the further lines of a comment that is too long for one.
const CONTINUED: &str = "#+ ";

/// Builds SLHA text. No text passed to it can start a line or end a value, whatever it holds, and no
/// line exceeds [`MAX_WRITTEN_LINE`].
#[derive(Clone, Debug, Default)]
pub struct Writer {
    pub(crate) out: Vec<u8>,
    pub(crate) crlf: bool,
    /// That of the signed table which is being written.
    pub(crate) seal: Option<Seal>,
}

impl Writer {
    /// Starts an empty file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Appends `BLOCK name`.
    pub fn block(&mut self, name: &str, comment: &str) {
        let start = self.begin(b"BLOCK ");
        self.out.extend_from_slice(value_text(name).as_bytes());
        self.end_line(start, comment);
    }

    /// Appends `BLOCK name Q= scale`.
    pub fn block_at_scale(&mut self, name: &str, scale: f64, comment: &str) {
        let start = self.begin(b"BLOCK ");
        self.out.extend_from_slice(value_text(name).as_bytes());
        self.out.extend_from_slice(b" Q=");
        push_scientific(&mut self.out, scale);
        self.end_line(start, comment);
    }

    /// Appends an entry whose value is a number.
    pub fn entry(&mut self, indices: &[i32], value: f64, comment: &str) {
        let start = self.begin(b"");
        let width = if indices.len() == 1 { 10 } else { 3 };
        for &index in indices {
            push_integer(&mut self.out, index, width);
        }
        self.out.extend_from_slice(b"   ");
        push_scientific(&mut self.out, value);
        self.end_line(start, comment);
    }

    /// Appends an entry whose value is an integer, as in MODSEL.
    pub fn integer_entry(&mut self, index: i32, value: i32, comment: &str) {
        let start = self.begin(b"");
        push_integer(&mut self.out, index, 6);
        push_integer(&mut self.out, value, 6);
        self.end_line(start, comment);
    }

    /// Appends an entry whose value is text, as in DCINFO. Text that is too long for a line goes on
    /// in further entries of the same index.
    pub fn text_entry(&mut self, index: i32, text: &str, comment: &str) {
        let text = value_text(text);
        let mut rest = &*text;
        while !rest.is_empty() {
            let start = self.begin(b"");
            push_integer(&mut self.out, index, 6);
            self.out.extend_from_slice(b"   ");
            let part;
            (part, rest) = split_at_blank(rest, MAX_WRITTEN_LINE - (self.out.len() - start));
            self.out.extend_from_slice(part.as_bytes());
            self.end_line(start, if rest.is_empty() { comment } else { "" });
        }
    }

    /// Appends a comment on lines of its own.
    pub fn comment(&mut self, text: &str) {
        self.marked_line("# ", text);
    }

    /// Appends the header of a decay table, with the total width in GeV.
    pub fn decay(&mut self, parent: i32, width: f64, comment: &str) {
        let start = self.begin_decay(parent, width);
        self.end_line(start, comment);
    }

    /// Appends a line of a decay table.
    pub fn channel(&mut self, ratio: f64, daughters: &[i32], comment: &str) {
        let start = self.begin(b"   ");
        push_scientific(&mut self.out, ratio);
        match daughters.len() {
            count @ 0..10 => self.out.extend_from_slice(&[b' ', b' ', b' ', b' ', b'0' + count as u8]),
            count => push_integer(&mut self.out, count as i32, 5),
        }
        for &daughter in daughters {
            push_integer(&mut self.out, daughter, 10);
        }
        if let Some(seal) = &mut self.seal {
            seal.cover(&self.out[start..]);
        }
        self.end_line(start, comment);
    }

    /// The text that was written.
    pub fn finish(mut self) -> String {
        self.close_seal();
        String::from_utf8(self.out).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }

    /// Appends the values of a table's header, and returns where they start.
    pub(crate) fn begin_decay(&mut self, parent: i32, width: f64) -> usize {
        self.close_seal();
        let start = self.begin(b"DECAY");
        push_integer(&mut self.out, parent, 10);
        self.out.extend_from_slice(b"   ");
        push_scientific(&mut self.out, width);
        start
    }

    fn close_seal(&mut self) {
        if let Some(seal) = self.seal.take() {
            seal.close(&mut self.out);
        }
    }

    /// Appends `mark` and [`one_line`] of `text`, as [`line`](Self::line) does.
    pub(crate) fn marked_line(&mut self, mark: &str, text: &str) {
        let start = self.begin(mark.as_bytes());
        self.out.extend_from_slice(one_line(text).as_bytes());
        self.end_line(start, "");
    }

    /// Appends `text` as a line. What does not fit goes on in comments.
    pub(crate) fn line(&mut self, text: &str) {
        let (first, mut rest) = split_at_blank(text, MAX_WRITTEN_LINE);
        self.out.extend_from_slice(first.as_bytes());
        self.newline();
        while !rest.is_empty() {
            let part;
            (part, rest) = split_at_blank(rest, MAX_WRITTEN_LINE - CONTINUED.len());
            self.out.extend_from_slice([CONTINUED, part].concat().as_bytes());
            self.newline();
        }
    }

    /// Starts a line with `keyword`, and returns where.
    #[inline]
    fn begin(&mut self, keyword: &[u8]) -> usize {
        self.out.extend_from_slice(keyword);
        self.out.len() - keyword.len()
    }

    #[inline]
    fn end_line(&mut self, start: usize, comment: &str) {
        if !comment.is_empty() {
            self.out.extend_from_slice(b"   # ");
            self.out.extend_from_slice(one_line(comment).as_bytes());
        }
        if self.out.len() - start > MAX_WRITTEN_LINE {
            let long = self.out.split_off(start);
            return self.line(&String::from_utf8_lossy(&long));
        }
        self.newline();
    }

    #[inline]
    pub(crate) fn newline(&mut self) {
        if self.crlf {
            self.out.push(b'\r');
        }
        self.out.push(b'\n');
    }
}

/// A value is never empty, since pyslha rejects an entry without one.
fn value_text(text: &str) -> Cow<'_, str> {
    fn trimmed(text: &str) -> &str {
        Some(text.trim()).filter(|text| !text.is_empty()).unwrap_or("-")
    }
    match one_line(text) {
        Cow::Borrowed(text) if !text.contains('#') => trimmed(text).into(),
        text => trimmed(&text.replace('#', " ")).to_owned().into(),
    }
}

/// At most `room` bytes of `text`, up to a blank if there is one in their second half, and the rest.
fn split_at_blank(text: &str, room: usize) -> (&str, &str) {
    if text.len() <= room {
        return (text, "");
    }
    let end = (0..=room).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    let (head, rest) = text.split_at(text[..end].rfind(' ').filter(|&at| at > room / 2).unwrap_or(end));
    (head.trim_end(), rest.trim())
}

/// `text` without whatever some reader takes for the end of a line, or for an XML tag.
#[inline]
pub(crate) fn one_line(text: &str) -> Cow<'_, str> {
    // Not short-circuited, so that it is vectorised.
    let plain = |byte: u8| (b' '..=b'~').contains(&byte) & (byte != b'<');
    let all_plain = |bytes: &[u8]| bytes.iter().fold(true, |all, &byte| all & plain(byte));
    let bytes = text.as_bytes();
    let is_plain = match bytes.last_chunk::<16>() {
        Some(last) => all_plain(last) && bytes.as_chunks::<16>().0.iter().all(|chunk| all_plain(chunk)),
        None => all_plain(bytes),
    };
    if is_plain && text.len() <= MAX_TEXT_BYTES { text.into() } else { mended_line(text).into() }
}

#[cold]
fn mended_line(text: &str) -> String {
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
