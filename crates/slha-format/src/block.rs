//! Blocks and their entries.

use crate::error::{Error, excerpt};
use crate::line::{Fields, Line, Lines, skip_blanks, strip_keyword};
use crate::number::{parse_index, parse_number};
use crate::section::{Kind, Section};
use crate::sequel::Sequel;

/// One `BLOCK` of a [`Document`](crate::Document).
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    name: &'a str,
    text: &'a str,
    line: usize,
}

impl<'a> Block<'a> {
    #[inline]
    pub(crate) fn of(section: &Section<'a>) -> Option<Self> {
        let Kind::Block(name) = section.kind else {
            return None;
        };
        Some(Self { name, text: section.text, line: section.line })
    }

    /// The name, as the file spells it.
    #[inline]
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The number of the header's line.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The scale in the header, if there is one: the number after `Q=`, after another word such as
    /// `MLANDAU=`, or after the name alone.
    pub fn scale(&self) -> Result<Option<f64>, Error> {
        let mut words = Fields(Lines::new(self.text, self.line).next().map_or("", |line| line.data()));
        words.nth(1);
        if words.0.trim_ascii().is_empty() {
            return Ok(None);
        }
        let error = || malformed(self.name, self.line, "a finite scale in GeV after Q=", words.0);
        let (mut fields, is_promised) = match words.0.bytes().position(|byte| matches!(byte, b'=' | b':')) {
            Some(at) => (Fields(&words.0[at + 1..]), words.0[..at].trim_end().ends_with(['Q', 'q'])),
            None => (words.clone(), false),
        };
        let number = |word: &str| parse_number(word.trim_start_matches(['Q', 'q', '(']).trim_end_matches(')'));
        let scale = if is_promised { fields.next().and_then(number) } else { fields.find_map(number) };
        match scale {
            None if is_promised => Err(error()),
            Some(_) if Sequel::of(fields) == Sequel::PartOfValue => Err(error()),
            _ => Ok(scale),
        }
    }

    /// The value of an entry that is text, as in SPINFO. Of a repeated entry the first counts.
    pub fn text(&self, index: i32) -> Option<String> {
        let entry = self.entries().find(|entry| entry.indices() == Ok([index]))?;
        Some(excerpt(&entry.fields().skip(1).collect::<Vec<_>>().join(" ")))
    }

    /// The lines that hold data.
    ///
    /// Free text after the last of them is no entry. A header that was commented out ends the
    /// block, since the lines below it belong to another.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'a>> + use<'a> {
        let block = self.name;
        let mut lines = Lines::new(self.text, self.line);
        let mut next_numeric = lines.next().map_or(0, |header| header.number);
        let (mut first, mut ended) = (true, false);
        std::iter::from_fn(move || {
            while !ended {
                let line = lines.next()?;
                let text = skip_blanks(line.text);
                match text.as_bytes() {
                    [] => continue,
                    [b'#', ..] => {
                        ended = !first && is_commented_header(text);
                        continue;
                    }
                    [b'0'..=b'9', ..] => {}
                    _ if first || line.number < next_numeric || line.is_numeric() => {}
                    _ => match lines.clone().find(Line::is_numeric) {
                        Some(numeric) => next_numeric = numeric.number,
                        None => break,
                    },
                }
                first = false;
                let line = Line { text, ..line };
                return Some(Entry { block, line });
            }
            ended = true;
            None
        })
    }
}

pub(crate) fn is_commented_header(comment: &str) -> bool {
    let Some(mut words) = strip_keyword(skip_blanks(&comment[1..]), "BLOCK ").map(Fields) else {
        return false;
    };
    words.next().is_some() && words.next().is_none_or(|word| strip_keyword(word, "Q=").is_some())
}

fn malformed(block: &str, line: usize, expected: &'static str, found: &str) -> Error {
    let section = format!("block {}", block.to_ascii_uppercase());
    Error::malformed(&section, line, expected, found)
}

/// One line of a [`Block`].
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    block: &'a str,
    line: Line<'a>,
}

impl<'a> Entry<'a> {
    /// The number of the line.
    pub fn line(&self) -> usize {
        self.line.number
    }

    /// The words before the comment.
    pub fn fields(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.line.fields()
    }

    /// What follows `#`, trimmed; empty if there is no comment.
    pub fn comment(&self) -> &'a str {
        self.line.comment().unwrap_or_default().trim()
    }

    /// All that follows the first field, the comment too, made fit for a message: shortened, and
    /// without `#` or control characters.
    pub fn quote(&self) -> String {
        let mut fields = self.line.fields();
        fields.next();
        let words = fields.0.split(|c: char| c == '#' || c.is_whitespace());
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        excerpt(&words.join(" "))
    }

    /// The first `N` fields as integers, whatever follows them.
    pub fn indices<const N: usize>(&self) -> Result<[i32; N], Error> {
        self.take_indices(&mut self.line.fields())
    }

    /// The line as `N` integers and one finite number. Words may follow, as a comment that lacks
    /// its `#`, but no further number.
    pub fn indexed<const N: usize>(&self) -> Result<([i32; N], f64), Error> {
        match self.split()? {
            (.., Sequel::Number(_)) => Err(self.wrong_shape(N)),
            (indices, value, _) => Ok((indices, value)),
        }
    }

    /// As [`indexed`](Self::indexed), with the words or the further column that follow the value.
    ///
    /// The unit GeV is no such word. Text that would change the value is an error: another unit, an
    /// exponent that a blank split off, or arithmetic.
    pub fn indexed_with_rest<const N: usize>(&self) -> Result<([i32; N], f64, Option<String>), Error> {
        Ok(match self.split()? {
            (indices, value, Sequel::Number(rest) | Sequel::Words(rest)) => (indices, value, Some(excerpt(rest))),
            (indices, value, _) => (indices, value, None),
        })
    }

    #[inline]
    fn split<const N: usize>(&self) -> Result<([i32; N], f64, Sequel<'a>), Error> {
        let mut fields = self.line.fields();
        let indices = self.take_indices(&mut fields)?;
        let field = fields.next().ok_or_else(|| self.wrong_shape(N))?;
        let value = parse_number(field).ok_or_else(|| self.error("a finite number", field))?;
        match Sequel::of(fields) {
            Sequel::PartOfValue => Err(self.quoting_line("the value as one plain number, in GeV if it has a unit")),
            // The integer may be one more index, or the thousands of the value.
            Sequel::Number(_) if parse_index(field).is_some() => Err(self.wrong_shape(N)),
            sequel => Ok((indices, value, sequel)),
        }
    }

    #[inline(always)]
    fn take_indices<const N: usize>(&self, fields: &mut Fields) -> Result<[i32; N], Error> {
        let mut indices = [0; N];
        for index in &mut indices {
            let read = fields.next_index().ok_or_else(|| self.wrong_shape(N))?;
            *index = read.map_err(|field| self.error("an integer index", field))?;
        }
        Ok(indices)
    }

    #[cold]
    fn wrong_shape(&self, indices: usize) -> Error {
        let expected = match indices {
            0 => "one value",
            1 => "an index and a value",
            2 => "two indices and a value",
            _ => "several indices and a value",
        };
        self.quoting_line(expected)
    }

    #[cold]
    fn quoting_line(&self, expected: &'static str) -> Error {
        let fields: Vec<_> = self.fields().collect();
        self.error(expected, &fields.join(" "))
    }

    #[cold]
    fn error(&self, expected: &'static str, found: &str) -> Error {
        malformed(self.block, self.line.number, expected, found)
    }
}
