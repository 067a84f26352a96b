//! Why a calculation was refused.

use std::sync::Arc;

use decay_loader::LoadError;
use nmssm_spectrum::SpectrumError;

/// Why a calculation was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The spectrum could not be read.
    #[error(transparent)]
    Spectrum(#[from] SpectrumError),
    /// A model could not be loaded. The message shows each fault with its line.
    #[error(transparent)]
    Model(Arc<LoadError>),
    /// The text is no SLHA.
    #[error(transparent)]
    Format(#[from] slha_format::Error),
    /// A [model](crate::Model) could not read the spectrum, or compute it from its parameters.
    #[error(transparent)]
    Calculator(#[from] nmssm_spectrum::calculator::Error),
    /// A file gives no point of a model that is read from plain blocks.
    #[error(transparent)]
    Blocks(#[from] decay_engine::BlocksError),
    /// An option names a particle, a group of tables or a set of conventions that the model does not declare.
    #[error(transparent)]
    Undeclared(#[from] decay_engine::names::UnknownName),
    /// The spectrum needs the variant with this name, which the model lacks.
    #[error("this spectrum needs the variant `{0}`, and this program has the standard one")]
    NoVariant(&'static str),
    /// A param card was asked for with the option `only`.
    #[error("a param card needs every table, so it cannot be written with the option `only`")]
    PartialCard,
    /// What is named was asked of another model.
    #[error("{0} needs the NMSSM, or a model that adds to it")]
    NotNmssm(&'static str),
    /// An option is out of its range.
    #[error("{name} is {}, but must be {expected}", format!("{value:?}").trim_end_matches(".0"))]
    #[non_exhaustive]
    InvalidOption {
        /// The option, as the command line spells it.
        name: &'static str,
        /// What was given.
        value: f64,
        /// What is allowed.
        expected: &'static str,
    },
    /// A PDG code names no particle of this spectrum.
    #[error("the spectrum has no particle with the code {0}")]
    UnknownParticle(i32),
    /// Decays to the gravitino were asked for, and they depend on its mass.
    #[error("the gravitino needs a mass above 0, from MASS 1000039 or from --mass 1000039=GEV")]
    NoGravitinoMass,
    /// A decay was asked for of a particle that has no table.
    #[error("the particle with the code {0} is no sparticle, and only sparticles decay here")]
    NoSparticle(i32),
    /// A distribution was asked for of a channel that has none. The text says why.
    #[error("this channel has no distribution. {0}")]
    NoDistribution(String),
    /// The inputs are finite, but so extreme that a width is not.
    #[error("the width of {0} is not a finite number: check the masses and couplings")]
    NotFinite(i32),
    /// A param card was asked for, and the quantity named is complex.
    #[error("{0} is complex, and MadGraph's models MSSM_SLHA2 and nmssm are real; write SLHA instead")]
    NotReal(&'static str),
    /// Any other refusal of the engine, such as that of a declared input which the spectrum lacks.
    #[error(transparent)]
    Engine(decay_engine::Error),
}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        Self::Model(Arc::new(error))
    }
}

impl From<decay_engine::Error> for Error {
    fn from(error: decay_engine::Error) -> Self {
        use decay_engine::Error as Engine;
        match error {
            Engine::InvalidOption { name, value, expected } => Self::InvalidOption { name, value, expected },
            Engine::UnknownParticle(code) => Self::UnknownParticle(code),
            Engine::NoMass { name: "gravitino", .. } => Self::NoGravitinoMass,
            Engine::NoTable(code) => Self::NoSparticle(code),
            Engine::NoDistribution(reason) => Self::NoDistribution(reason),
            Engine::NotFinite(code) => Self::NotFinite(code),
            other => Self::Engine(other),
        }
    }
}
