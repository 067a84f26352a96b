//! Why a model cannot be read, and where.

use std::fmt;
use std::sync::Arc;

/// A fault in a model's files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    place: Place,
    message: String,
}

pub type Result<T> = std::result::Result<T, Error>;

/// A file, and a line in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    file: Arc<str>,
    /// From 1. It is 0 for the file as a whole.
    line: usize,
}

impl Place {
    pub fn file(name: impl fmt::Display) -> Place {
        Place { file: name.to_string().into(), line: 0 }
    }

    pub fn at(&self, line: usize) -> Place {
        Place { file: self.file.clone(), line }
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error { place: self.clone(), message: message.into() }
    }
}

impl Error {
    /// The file with the fault. One in an archive is written as if the archive were a folder.
    pub fn file(&self) -> &str {
        &self.place.file
    }

    /// The line, from 1, unless the file as a whole is at fault.
    pub fn line(&self) -> Option<usize> {
        (self.place.line > 0).then_some(self.place.line)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let line = self.line().map(|line| format!(":{line}")).unwrap_or_default();
        // Names come from the model, which must not be able to steer a terminal.
        f.write_str(&format!("{}{line}: {}", self.file(), self.message).replace(char::is_control, "?"))
    }
}

impl std::error::Error for Error {}

/// The start of a text from the model, fit for a message or a comment.
pub fn excerpt(text: &str) -> String {
    const LENGTH: usize = 60;
    let plain = |c: char| if c == ' ' || c.is_ascii_graphic() { c } else { '?' };
    let ending = if text.chars().nth(LENGTH).is_some() { "..." } else { "" };
    text.chars().take(LENGTH).map(plain).chain(ending.chars()).collect()
}
