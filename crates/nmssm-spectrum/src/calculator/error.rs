//! Why an input gives no spectrum.

use super::parameter::Parameter;
use crate::error::SpectrumError;

/// Why an input gives no spectrum.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not valid SLHA.
    #[error(transparent)]
    Format(#[from] slha_format::Error),
    /// The spectrum was refused.
    #[error(transparent)]
    Spectrum(#[from] SpectrumError),
    /// No [`Parameter`] has this name.
    #[error("unknown parameter {0:?}; the parameters are {names}", names = known_names())]
    UnknownParameter(String),
    /// A parameter without a default is absent.
    #[error("the input holds no spectrum, and computing one needs {}", .0.describe())]
    Missing(Parameter),
    /// As [`Missing`](Self::Missing), in a file of which a part was not read. That is the likely cause.
    #[error("the input holds no spectrum, and computing one needs {}. {}", .0.describe(), .1)]
    Mislaid(Parameter, String),
    /// A parameter is outside its range.
    #[error("{} is {value:?}, but must be {expected}", parameter.describe())]
    #[non_exhaustive]
    OutOfRange {
        /// Which one.
        parameter: Parameter,
        /// What it was set to.
        value: f64,
        /// Its range, in words.
        expected: &'static str,
    },
    /// The parameters are those of a high scale, as the entry described shows.
    #[error(
        "the file holds no spectrum, and {0} makes this a high-scale input; only parameters at the \
         SUSY scale are accepted, so run a spectrum program such as NMSSMTools on it first"
    )]
    HighScale(String),
    /// The input has, or implies, the term described.
    #[error(
        "{0} breaks the Z3 symmetry; only the Z3-invariant NMSSM is computed, so for any other run a spectrum program first"
    )]
    BreaksZ3(String),
    /// The input has the entry or block described, and the spectrum would be wrong without it.
    #[error("{0} is not supported in an input without a spectrum; remove it, or run a spectrum program first")]
    Unsupported(String),
    /// MODSEL 3 has this value, which stands for no model.
    #[error("MODSEL 3 is {0}, which SLHA does not define: it is 0 for the MSSM and 1 for the NMSSM")]
    UnknownModel(f64),
    /// MODSEL asks for the MSSM, and EXTPAR describes the NMSSM.
    #[error("MODSEL 3 = 0 asks for the MSSM, which has no lambda (EXTPAR 61); set MODSEL 3 to 1 for the NMSSM")]
    ModelMismatch,
    /// MODSEL asks for the NMSSM, and EXTPAR describes the MSSM.
    #[error("MODSEL 3 = 1 asks for the NMSSM, but EXTPAR has the MSSM's mu (23) and no lambda (61); set MODSEL 3 to 0")]
    MssmParameters,
    /// Two values that came at once fix the same term of the Lagrangian.
    #[error("{0} and {1} fix the same term of the Lagrangian; give only one of them")]
    GivenTwice(Parameter, Parameter),
    /// A scalar has a negative squared mass, so the vacuum is not a minimum.
    #[error("{state} is a tachyon: its squared mass is {mass_squared:.3e} GeV^2")]
    #[non_exhaustive]
    Tachyon {
        /// Which one.
        state: String,
        /// In GeV².
        mass_squared: f64,
    },
    /// The quantity named is too large, or has no finite value.
    #[error("perturbation theory fails for {0} with these parameters")]
    NotPerturbative(&'static str),
}

fn known_names() -> String {
    let names: Vec<_> = Parameter::ALL.iter().map(|parameter| parameter.name()).collect();
    names.join(", ")
}
