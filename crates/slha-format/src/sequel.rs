//! What follows a value on its line.

use crate::line::{Fields, skip_blanks, strip_keyword};
use crate::number::parse_float;

/// Words that scale the number before them, or calculate with it.
const MODIFIERS: [&str; 16] = [
    "eV", "keV", "MeV", "TeV", "PeV", "k", "thousand", "million", "percent", "deg", "degrees", "pi", "x", "times",
    "plus", "minus",
];

/// Opens the comment into which a copy has moved such text, so that it is still found when the copy is read.
pub(crate) const MOVED: &str = "# after the value: ";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sequel<'a> {
    /// At most the unit GeV, or a Fortran comment.
    Nothing,
    /// A comment that lacks its `#`.
    Words(&'a str),
    /// A further column.
    Number(&'a str),
    /// Another unit, an exponent or arithmetic, without which the number is not what was meant.
    PartOfValue,
}

impl<'a> Sequel<'a> {
    #[inline]
    pub fn of(fields: Fields<'a>) -> Self {
        let rest = skip_blanks(fields.0);
        match rest.as_bytes() {
            [] => Self::Nothing,
            [b'#', ..] => rest.strip_prefix(MOVED).map_or(Self::Nothing, |moved| Self::Words(before_comment(moved))),
            _ => Self::classify(fields),
        }
    }

    #[cold]
    fn classify(mut fields: Fields<'a>) -> Self {
        let text = before_comment(fields.0);
        let word = fields.next().unwrap_or_default().trim_matches(['(', ')', '[', ']']);
        // Without a power or a divisor, as in GeV^2 and TeV/c2.
        let stem = word.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        let is_exponent =
            |letter| strip_keyword(word, letter).is_some_and(|n| n.is_empty() || n.parse::<i32>().is_ok());
        if word.starts_with('!') {
            Self::Nothing
        } else if stem.eq_ignore_ascii_case("GeV") {
            Self::of(fields)
        } else if word.starts_with(['+', '*', '/', '^', '%', ',', '\u{b0}', '\u{b7}', '\u{d7}'])
            || MODIFIERS.iter().any(|modifier| stem.eq_ignore_ascii_case(modifier))
            || ["E", "D"].into_iter().any(is_exponent)
        {
            Self::PartOfValue
        } else if parse_float(word).is_some() {
            Self::Number(text)
        } else if word.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '-' | '.' | '\u{2212}')) {
            // A dash before words opens a remark; before a number it subtracts.
            let is_remark = stem.is_empty() && fields.next().is_some_and(|next| next.starts_with(char::is_alphabetic));
            if is_remark && word.starts_with('-') { Self::Words(text) } else { Self::PartOfValue }
        } else {
            Self::Words(text)
        }
    }
}

fn before_comment(text: &str) -> &str {
    text.split('#').next().unwrap_or_default().trim()
}
