//! Lines, and the fields in them.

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
        self.text.split_once('#').map(|(_, comment)| comment)
    }

    /// What precedes the first `#`.
    pub fn data(&self) -> &'a str {
        self.text.split('#').next().unwrap_or_default()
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

/// A word with `byte` in each of its eight places.
const fn splat(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The position of the first line ending. It takes eight bytes at a time, which for lines this short
/// is faster than a call to `memchr`.
#[inline]
fn line_length(bytes: &[u8]) -> usize {
    let is_ending = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let mut at = 0;
    while let Some(&chunk) = bytes[at..].first_chunk() {
        let word = u64::from_le_bytes(chunk);
        // The lowest set bit is in the first byte up to CR, which may also be a tab.
        let controls = word.wrapping_sub(splat(b'\r' + 1)) & !word & splat(0x80);
        if controls == 0 {
            at += 8;
            continue;
        }
        at += controls.trailing_zeros() as usize / 8;
        if is_ending(&bytes[at]) {
            return at;
        }
        at += 1;
    }
    bytes[at..].iter().position(is_ending).map_or(bytes.len(), |offset| at + offset)
}

/// `text` from its first character that is not blank. Pasted text brings no-break spaces, and
/// joined files bring byte-order marks, so both count as blank.
#[inline]
pub(crate) fn skip_blanks(text: &str) -> &str {
    let ascii = text.bytes().take_while(|&byte| byte <= b' ').count();
    let rest = &text[ascii..];
    match rest.as_bytes() {
        [0x80..=0xff, ..] => rest.trim_start_matches(is_blank),
        _ => rest,
    }
}

fn is_blank(c: char) -> bool {
    c <= ' ' || c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

/// The words of a line, up to its comment.
#[derive(Clone, Debug)]
pub(crate) struct Fields<'a>(pub &'a str);

impl<'a> Iterator for Fields<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let rest = skip_blanks(self.0);
        let mut length = rest.bytes().take_while(|byte| (b'$'..0x80).contains(byte)).count();
        if matches!(rest.as_bytes()[length..], [b'!' | b'"' | 0x80..=0xff, ..]) {
            length = rest.find(|c| c == '#' || is_blank(c)).unwrap_or(rest.len());
        }
        let (field, rest) = rest.split_at(length);
        self.0 = rest;
        (length > 0).then_some(field)
    }
}

/// What follows `prefix`, whose letter case does not matter.
#[inline]
pub(crate) fn strip_keyword<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(rest)
}
