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
    /// A UFO model's files have a fault.
    #[error(transparent)]
    Ufo(#[from] amplitude_ufo::Error),
    /// A restriction card was named for a model that is no UFO.
    #[error("{} is no UFO model, and so takes no restriction card", .0.display())]
    NoUfo(PathBuf),
    /// An imported model was not saved.
    #[error("cannot write {}: {reason}", path.display())]
    NotWritten {
        /// The file or the folder.
        path: PathBuf,
        /// Why.
        reason: String,
    },
    /// A folder holds no declarations.
    #[error("{} holds no .amp file, and is no UFO model", .0.display())]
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
