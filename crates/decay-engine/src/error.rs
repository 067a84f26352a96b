//! Why a calculation was refused.

use decay_model::InputError;

/// Why a calculation was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input of the model has no value in this spectrum.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A setting is out of its range.
    #[error("{name} is {}, but must be {expected}", format!("{value:?}").trim_end_matches(".0"))]
    InvalidOption {
        /// The option, as the command line spells it.
        name: &'static str,
        /// What was given.
        value: f64,
        /// What is allowed.
        expected: &'static str,
    },
    /// The model declares no conventions of this name.
    #[error("the model has no conventions `{0}`")]
    UnknownConventions(&'static str),
    /// A PDG code names no particle of this spectrum.
    #[error("the spectrum has no particle with the code {0}")]
    UnknownParticle(i32),
    /// A mass was set for a gauge boson that can have none.
    #[error("the {0} is massless, and its mass cannot be set")]
    Massless(&'static str),
    /// An optional particle was asked for, and its decays depend on its mass.
    #[error("the {name} needs a mass above 0, from MASS {code} or from --mass {code}=GEV")]
    NoMass {
        /// Its name.
        name: &'static str,
        /// Its PDG code.
        code: i32,
    },
    /// A decay was asked for of a particle that has no table.
    #[error("the particle with the code {0} has no decay table in this model")]
    NoTable(i32),
    /// A distribution was asked for of a channel that has none. The text says why.
    #[error("this channel has no distribution. {0}")]
    NoDistribution(String),
    /// A mass or a width is not finite, and nor is this parameter.
    #[error(
        "the parameter `{0}` has no finite value at this point: it may be the root of a negative number, or a quotient by 0"
    )]
    Undefined(&'static str),
    /// The inputs are finite, but so extreme that a width is not.
    #[error("the width of {0} is not a finite number: check the masses and couplings")]
    NotFinite(i32),
}
