//! What a spectrum holds beyond the standard variant: broken R-parity, flavour or CP.

mod cp_mixing;
mod flavour;
mod inputs;
mod r_parity;

pub(crate) use flavour::embedded;
pub(crate) use inputs::input;

use crate::error::SpectrumError;
use crate::spectrum::Spectrum;

/// Checks those parts and brings them to the canonical form. It fills the standard variant's
/// mixing matrices from them, so it comes before any step that reads these.
pub(crate) fn normalise(spectrum: &mut Spectrum) -> Result<(), SpectrumError> {
    spectrum.normalise_r_parity()?;
    spectrum.normalise_flavour()?;
    spectrum.normalise_cp_mixing()
}
