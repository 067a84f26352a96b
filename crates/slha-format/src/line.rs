//! Lines, and the fields in them.

use crate::number::parse_index;
use crate::search::{Class, line_length};

const ASCII_BLANKS: Class = Class(0, b' ');

/// One line of a text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<'a> {
    /// Without the line ending.
    pub text: &'a str,
    /// With the line ending.
    pub raw: &'a str,
    pub number: usize,
}

impl<'a> Line<'a> {
    pub fn fields(&self) -> Fields<'a> {
        Fields(self.text)
    }

    /// What follows the first `#`.
    pub fn comment(&self) -> Option<&'a str> {
        self.text.get(self.data().len() + 1..)
    }

    /// What precedes the first `#`.
    pub fn data(&self) -> &'a str {
        &self.text[..Class::all_but(b'#').span(self.text.as_bytes())]
    }

    /// Whether the line starts as a number does, rather than as free text or a comment.
    pub fn is_numeric(&self) -> bool {
        self.fields().next().is_some_and(|first| {
            let unsigned = first.trim_start_matches(['-', '+', '.', '\u{2212}']);
            let is = |word: &str| unsigned.eq_ignore_ascii_case(word);
            unsigned.starts_with(|c: char| c.is_ascii_digit()) || is("nan") || is("inf") || is("infinity")
        })
    }
}

/// The lines of a text, ended by LF, CRLF or CR.
#[derive(Clone, Debug)]
pub(crate) struct Lines<'a> {
    rest: &'a str,
    number: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str, first_number: usize) -> Self {
        Self { rest: text, number: first_number }
    }

    /// The text that has not been visited yet.
    pub fn rest(&self) -> &'a str {
        self.rest
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Line<'a>> {
        let bytes = self.rest.as_bytes();
        if bytes.is_empty() {
            return None;
        }
        let length = line_length(bytes);
        let ending = match bytes[length..] {
            [] => 0,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        let (raw, rest) = self.rest.split_at(length + ending);
        let number = self.number;
        *self = Self::new(rest, number + 1);
        Some(Line { text: &raw[..length], raw, number })
    }
}

/// `text` from its first character that is not blank. Pasted text brings no-break spaces, and
/// joined files bring byte-order marks, so both count as blank.
#[inline(always)]
pub(crate) fn skip_blanks(text: &str) -> &str {
    let ascii = ASCII_BLANKS.span(text.as_bytes());
    match text.as_bytes().get(ascii) {
        None => "",
        Some(0..0x80) => &text[ascii..],
        Some(_) => skip_any_blanks(text),
    }
}

#[cold]
fn skip_any_blanks(text: &str) -> &str {
    text.trim_start_matches(is_blank)
}

pub(crate) fn is_blank(c: char) -> bool {
    c <= ' ' || c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

/// The words of a line, up to its comment.
#[derive(Clone, Debug)]
pub(crate) struct Fields<'a>(pub &'a str);

impl<'a> Iterator for Fields<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let bytes = self.0.as_bytes();
        let start = ASCII_BLANKS.span(bytes);
        let end = start + Class(b'$', 0x7f).span(&bytes[start..]);
        if let Some(b'!' | b'"' | 0x80..) = bytes.get(end) {
            return self.next_by_characters();
        }
        let (field, rest) = self.0[start..].split_at(end - start);
        self.0 = rest;
        (end > start).then_some(field)
    }
}

impl<'a> Fields<'a> {
    #[cold]
    fn next_by_characters(&mut self) -> Option<&'a str> {
        let text = skip_any_blanks(self.0);
        let (field, rest) = text.split_at(text.find(|c| c == '#' || is_blank(c)).unwrap_or(text.len()));
        self.0 = rest;
        Some(field).filter(|field| !field.is_empty())
    }

    /// The next field as an index, or else the field itself.
    #[inline(always)]
    pub fn next_index(&mut self) -> Option<Result<i32, &'a str>> {
        // Nearly every index is a few digits between spaces, and nine digits cannot overflow.
        let start = self.0.bytes().take_while(|&byte| byte == b' ').count();
        let mut index = 0;
        for (at, byte) in (start..start + 9).zip(&self.0.as_bytes()[start..]) {
            match byte {
                b'0'..=b'9' => index = 10 * index + i32::from(byte - b'0'),
                b' ' => {
                    self.0 = &self.0[at..];
                    return Some(Ok(index));
                }
                _ => break,
            }
        }
        self.next().map(|field| parse_index(field).ok_or(field))
    }
}

/// What follows `prefix`, whose letter case does not matter.
#[inline]
pub(crate) fn strip_keyword<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(rest)
}
