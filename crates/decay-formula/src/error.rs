//! Why a text is no formula.

/// A fault in a formula, with its place. The message is one line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}{reason}")]
pub struct Error {
    place: String,
    reason: String,
}

impl Error {
    /// A fault at this byte of the formula.
    pub(crate) fn at(formula: &str, offset: usize, reason: impl ToString) -> Self {
        const MOST_QUOTED: usize = 120;
        let mut quoted: String = formula.chars().take(MOST_QUOTED).collect();
        if quoted.len() < formula.len() {
            quoted += "...";
        }
        let place = match formula[offset..].trim() {
            "" => format!("at the end of `{quoted}`: "),
            _ => format!("in `{quoted}`, at character {}: ", formula[..offset].chars().count() + 1),
        };
        Self { place, reason: reason.to_string() }
    }

    /// A fault of all of the formula, which needs no place.
    pub(crate) fn whole(reason: impl ToString) -> Self {
        Self { place: String::new(), reason: reason.to_string() }
    }
}
