//! What a stored table holds.

use std::io;

/// One cell of a stored table.
#[derive(Clone, Copy)]
pub enum Field<'a> {
    /// Empty for an empty cell.
    Text(&'a str),
    /// An integer or a real number.
    Number(f64),
}

impl<'a> Field<'a> {
    /// The number, if it is one.
    pub fn number(self) -> Option<f64> {
        match self {
            Self::Text(_) => None,
            Self::Number(number) => Some(number),
        }
    }

    /// The text, if it is one, and else nothing.
    pub fn text(self) -> &'a str {
        if let Self::Text(text) = self { text } else { "" }
    }
}

pub fn invalid(reason: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, reason.into())
}
