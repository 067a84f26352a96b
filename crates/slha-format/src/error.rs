//! Why a file could not be read.

use crate::limits::{MAX_FILE_BYTES, MAX_LINE_BYTES};

/// Why a file could not be read as SLHA. Lines count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source failed, for the reason given.
    #[error("{0}")]
    Unreadable(String),
    /// The file is past [`MAX_FILE_BYTES`].
    #[error("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    /// A line is past [`MAX_LINE_BYTES`].
    #[error("line {line} is longer than the limit of {} KiB", MAX_LINE_BYTES >> 10)]
    LineTooLong {
        /// Its number.
        line: usize,
    },
    /// The gzip stream is broken, for the reason given.
    #[error("the gzip data is truncated or damaged: {0}")]
    Gzip(String),
    /// The bytes are not text in any encoding that is read.
    #[error("the file is not text: it holds binary data")]
    NotText,
    /// An LHE header opens its SLHA card and never closes it.
    #[error("the file is truncated: <slha> on line {line} has no </slha>")]
    UnclosedCard {
        /// The line of the opening tag.
        line: usize,
    },
    /// A line does not hold what its section calls for.
    #[error("{section}, line {line}: expected {expected}, found `{found}`")]
    #[non_exhaustive]
    Malformed {
        /// Such as `block MASS` or `DECAY 6`.
        section: String,
        /// Its number.
        line: usize,
        /// What belongs there.
        expected: &'static str,
        /// What stands there, shortened and without control characters.
        found: String,
    },
}

impl Error {
    pub(crate) fn malformed(section: &str, line: usize, expected: &'static str, found: &str) -> Self {
        Self::Malformed { section: excerpt(section), line, expected, found: excerpt(found) }
    }
}

/// A file's text made fit for a message: short, and unable to steer a terminal.
pub(crate) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 160;
    let printable = |c: char| if c.is_control() || c.is_whitespace() { ' ' } else { c };
    let mut chars = text.trim().chars().map(printable);
    let mut short: String = chars.by_ref().take(LENGTH).collect();
    if chars.next().is_some() {
        short.push_str("...");
    }
    short
}
