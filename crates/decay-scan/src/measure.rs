//! What can be said of one particle.

use decay_engine::{decay_length, lifetime};

use crate::cast::Cast;
use crate::decays::Decays;
use crate::final_state::{FinalState, grouped_ratios};
use crate::point_rows::Value;

/// What can be said of one particle.
#[derive(Clone, Debug, PartialEq)]
pub enum Measure {
    /// In GeV.
    Mass,
    /// In GeV.
    Width,
    /// In seconds.
    Lifetime,
    /// cτ in metres.
    DecayLength,
    /// A branching ratio, which is 0 for a closed channel.
    Ratio(FinalState),
    /// The label of the largest of its [`grouped_ratios`].
    Leading,
    /// The share of one gauge eigenstate in it, which the model names.
    Fraction(&'static str),
}

impl Measure {
    /// Whether it is read from the particle's decay table.
    pub fn needs_table(&self) -> bool {
        !matches!(self, Self::Mass | Self::Fraction(_))
    }

    /// Its value, as far as a decay table tells it.
    pub fn of(&self, cast: &Cast, decays: Option<&Decays>) -> Value {
        Value::Number(match (self, decays) {
            (Self::Leading, None) => return Value::Text(String::new()),
            (Self::Leading, Some(decays)) => {
                let largest =
                    grouped_ratios(cast.catalogue, &decays.channels).into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
                return Value::Text(largest.map_or_else(|| "stable".to_owned(), |largest| largest.0));
            }
            (_, None) | (Self::Fraction(_), _) => f64::NAN,
            (Self::Mass, Some(decays)) => decays.mass,
            (Self::Width, Some(decays)) => decays.width,
            (Self::Lifetime, Some(decays)) => lifetime(decays.width),
            (Self::DecayLength, Some(decays)) => decay_length(decays.width),
            (Self::Ratio(wanted), _) if wanted.lacks_role(cast) => f64::NAN,
            (Self::Ratio(wanted), Some(decays)) => decays
                .channels
                .iter()
                .filter(|channel| wanted.holds(cast, &channel.0))
                .fold(0.0, |sum, own| sum + own.1),
        })
    }
}
