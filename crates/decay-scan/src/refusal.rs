//! A request that makes no sense for any point.

/// Why a range, a column, a parameter or a command was refused, as a sentence for the user.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub String);

impl From<decay_formula::Error> for Refusal {
    fn from(error: decay_formula::Error) -> Self {
        Self(error.to_string())
    }
}

impl From<decay_engine::names::UnknownName> for Refusal {
    fn from(error: decay_engine::names::UnknownName) -> Self {
        Self(error.to_string())
    }
}
