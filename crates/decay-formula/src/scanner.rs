//! The words of a formula.

use crate::error::Error;

/// What the names of a formula are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Parameters and quantities, such as `lambda`, `MINPAR[3]` or `mass(N1)`.
    Quantities,
    /// Particles, which stand for their counts. A sign or a star belongs to the name before it if no value follows, so
    /// `e+ + e- == 2` has two names. In a comparison with no name, such as `25 >= 2`, the left side has PDG codes.
    Counts,
}

/// Something in a formula whose meaning the caller knows: `word`, `word[indices]` or `word(argument)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name<'a> {
    /// All of it, as typed.
    pub text: &'a str,
    /// The word and the argument, if it has the form of a call. The argument may be any text.
    pub call: Option<(&'a str, &'a str)>,
    pub(crate) offset: usize,
}

impl Name<'_> {
    /// Its bytes in the formula.
    pub fn span(&self) -> std::ops::Range<usize> {
        self.offset..self.offset + self.text.len()
    }
}

/// The parts of a text between those commas that stand in no brackets or quotes, trimmed.
pub fn split_list(text: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut start = 0;
    for (at, _) in outermost(text).filter(|(_, character)| *character == ',') {
        parts.push(text[start..at].trim());
        start = at + 1;
    }
    parts.push(text[start..].trim());
    parts
}

/// The characters after which no bracket and no quote is open, with their offsets.
fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0;
    let mut quote = None;
    let mut last = ' ';
    text.char_indices().filter(move |&(_, character)| {
        match (quote, character) {
            (Some(open), _) if open == character => quote = None,
            // The prime of a name such as Z' opens nothing.
            (None, '"' | '\'') if matches!(last, ' ' | '(' | ',') => quote = Some(character),
            (None, '(' | '[') => depth += 1,
            (None, ')' | ']') => depth -= 1,
            _ => {}
        }
        last = character;
        depth == 0 && quote.is_none()
    })
}

/// A place in a formula. It never rests on a space.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    formula: &'a str,
    dialect: Dialect,
    offset: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(formula: &'a str, dialect: Dialect) -> Self {
        let mut scanner = Self { formula, dialect, offset: 0 };
        scanner.advance(0);
        scanner
    }

    pub fn rest(&self) -> &'a str {
        &self.formula[self.offset..]
    }

    pub fn error(&self, reason: impl ToString) -> Error {
        Error::at(self.formula, self.offset, reason)
    }

    /// Passes the first of these symbols or keywords that comes next, and says whether one did.
    pub fn take(&mut self, spellings: &[&str]) -> bool {
        let is_next = |spelling: &&&str| match spelling.starts_with(char::is_alphabetic) {
            true => word(self.rest()).eq_ignore_ascii_case(spelling),
            false => self.rest().starts_with(**spelling),
        };
        let Some(spelling) = spellings.iter().find(is_next) else { return false };
        self.advance(spelling.len());
        true
    }

    /// A number without a sign. Its exponent may follow a `d`, as in Fortran.
    pub fn number(&mut self) -> Result<Option<f64>, Error> {
        let rest = self.rest();
        let mut length = rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(rest.len());
        if length == 0 {
            return Ok(None);
        }
        if let Some(exponent) = rest[length..].strip_prefix(['e', 'E', 'd', 'D']) {
            let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            if digits(unsigned) > 0 {
                length = rest.len() - unsigned.len() + digits(unsigned);
            }
        }
        match rest[..length].replace(['d', 'D'], "e").parse::<f64>() {
            Ok(number) if number.is_finite() => {
                self.advance(length);
                Ok(Some(number))
            }
            _ => Err(self.error(format_args!("`{}` is no finite number", &rest[..length]))),
        }
    }

    /// A PDG code, with its sign if it has one.
    pub fn code(&mut self) -> Option<Name<'a>> {
        let sign = usize::from(self.rest().starts_with(['+', '-']));
        let length = digits(&self.rest()[sign..]);
        (length > 0).then(|| self.pass_name(sign + length, None))
    }

    pub fn name(&mut self) -> Result<Option<Name<'a>>, Error> {
        let rest = self.rest();
        let word = word(rest);
        if word.is_empty() || is_keyword(word) {
            return Ok(None);
        }
        let after = rest[word.len()..].trim_start();
        let Some(opening) = after.chars().next().filter(|next| ['(', '['].contains(next)) else {
            let has_mark = self.dialect == Dialect::Counts && starts_with_mark(&rest[word.len()..]);
            return Ok(Some(self.pass_name(word.len() + usize::from(has_mark), None)));
        };
        let start = rest.len() - after.len();
        let closing = if opening == '(' { ')' } else { ']' };
        match outermost(after).next() {
            Some((end, last)) if last == closing => {
                let call = (opening == '(').then(|| (word, after[1..end].trim()));
                Ok(Some(self.pass_name(start + end + 1, call)))
            }
            _ => Err(Error::at(self.formula, self.offset + start, format_args!("this `{opening}` is not closed"))),
        }
    }

    fn pass_name(&mut self, length: usize, call: Option<(&'a str, &'a str)>) -> Name<'a> {
        let name = Name { text: &self.rest()[..length], call, offset: self.offset };
        self.advance(length);
        name
    }

    fn advance(&mut self, length: usize) {
        self.offset = self.formula.len() - self.rest()[length..].trim_start().len();
    }
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

fn word(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_alphanumeric() && !['_', '~', '\''].contains(&c)).unwrap_or(text.len())]
}

fn is_keyword(word: &str) -> bool {
    ["and", "or", "not"].iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

/// Whether the text after a particle's name starts with its sign or star, rather than with an operator.
fn starts_with_mark(text: &str) -> bool {
    let Some(after) = text.strip_prefix(['+', '-', '*']) else { return false };
    let next = after.trim_start();
    let is_value = next.starts_with(['(', '.']) || !(word(next).is_empty() || is_keyword(word(next)));
    !is_value && !text.starts_with("**")
}
