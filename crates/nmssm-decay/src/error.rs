//! Why a calculation was refused.

use nmssm_spectrum::SpectrumError;

/// Why a calculation was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The spectrum could not be read.
    #[error(transparent)]
    Spectrum(#[from] SpectrumError),
    /// An option is out of its range.
    #[error("{name} is {value}, but must be {expected}")]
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
    /// The inputs are finite, but so extreme that a width is not.
    #[error("the width of {0} is not a finite number: check the masses and couplings")]
    NotFinite(i32),
}
