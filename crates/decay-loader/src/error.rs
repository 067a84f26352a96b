//! Why a model was not loaded.

use std::path::PathBuf;

use amplitude_syntax::FileError;

/// Why a model was not loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// A file or a folder cannot be read.
    #[error(transparent)]
    File(#[from] FileError),
    /// A folder holds no declarations.
    #[error("{} holds no .amp file", .0.display())]
    Empty(PathBuf),
    /// The declarations have faults. The text shows each with its line.
    #[error("the model cannot be derived\n{0}")]
    Faulty(String),
    /// The model has no variant of this name.
    #[error("the model has no variant `{0}`")]
    UnknownVariant(String),
    /// The model would take too long to derive.
    #[error("the model is too large to derive: it has {count} {what}, and the limit is {limit}. {advice}")]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// How many there are.
        count: usize,
        /// How many there may be.
        limit: usize,
        /// How to get under that.
        advice: &'static str,
    },
}
