//! Why a cascade was refused.

/// Why a cascade was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A particle is among its own descendants. These are the names around the cycle.
    #[error("the decay tables are cyclic: {}", .0.join(" -> "))]
    Cyclic(Vec<String>),
    /// A table that the cascade needs makes no sense.
    #[error("the decay table of {particle} cannot be used: {reason}")]
    BadTable {
        /// The parent's name.
        particle: String,
        /// What is wrong.
        reason: String,
    },
    /// An answer would take too long or too much memory.
    #[error("the cascade is too large: {0}")]
    TooLarge(&'static str),
}
