//! An approximate spectrum from the Lagrangian of the MSSM or the Z3-invariant NMSSM at the SUSY scale.
//!
//! ```
//! use nmssm_spectrum::calculator::{Input, Order, Parameter};
//!
//! let mut input = Input::new();
//! input.set(Parameter::TanBeta, 5.0)?.set(Parameter::Lambda, 0.2)?.set(Parameter::Kappa, 0.3)?;
//! for (name, value) in [("mu", 400.0), ("M2", 600.0), ("MA", 1000.0), ("MP", 500.0)] {
//!     input.set(name.parse()?, value)?;
//! }
//! for name in ["mQ3", "mU3", "mD3", "mL3", "mE3", "A_t", "A_b", "A_tau"] {
//!     input.set(name.parse()?, 2000.0)?;
//! }
//! let spectrum = input.spectrum(Order::Leading)?;
//! assert!((110.0..130.0).contains(&spectrum.mass(25).unwrap()));
//! # Ok::<(), nmssm_spectrum::calculator::Error>(())
//! ```

mod boundary;
mod error;
mod higgs;
mod input;
mod lagrangian;
mod order;
mod output;
mod parameter;
mod self_energy;
mod states;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use slha_format::{Document, Writer};

pub use error::Error;
pub use input::{Input, is_input};
pub use order::Order;
pub use parameter::Parameter;

use crate::bounds::check_mass;
use crate::codes::{GLUINO, is_fermionic_sparticle, is_sparticle};
use crate::error::SpectrumError;
use crate::spectrum::Spectrum;

impl Input {
    /// Computes the spectrum. It is the one that [`spectrum_slha`](Self::spectrum_slha) reads back to.
    pub fn spectrum(&self, order: Order) -> Result<Spectrum, Error> {
        Ok(self.compute(order, self.writer())?.0)
    }

    /// Computes the spectrum as an SLHA file, which starts with this input.
    pub fn spectrum_slha(&self, order: Order) -> Result<String, Error> {
        Ok(self.compute(order, self.writer())?.1)
    }

    /// The spectrum is read back from its text, so that it gets the checks of any other.
    fn compute(&self, order: Order, mut writer: Writer) -> Result<(Spectrum, String), Error> {
        let theory = boundary::Theory::new(self, order).map_err(|error| match error {
            Error::Missing(parameter) if !self.notes.is_empty() => Error::Mislaid(parameter, self.notes.join(". ")),
            other => other,
        })?;
        let states = states::States::new(&theory, order)?;
        for &(code, mass) in &states.masses {
            check_mass(code, mass, || format!("particle {code}, whose mass follows from {}", origin_of_mass(code)))?;
        }
        output::write_spectrum(&mut writer, self, order, &theory.at_input, &states);
        let text = writer.finish();
        Ok((Spectrum::from_slha(&text).map_err(without_computed_line)?, text))
    }
}

/// The parameters that chiefly set the mass of a particle.
fn origin_of_mass(code: i32) -> &'static str {
    match code {
        GLUINO => "M3 (EXTPAR 3)",
        _ if is_fermionic_sparticle(code) => "M1, M2 and mu in EXTPAR",
        _ if is_sparticle(code) => "its soft masses in EXTPAR",
        25.. => "MA, MP or their A terms in EXTPAR",
        _ => "SMINPUTS",
    }
}

/// The user has never seen the text of a computed spectrum, so an error cannot send them to a line of it.
fn without_computed_line(mut error: SpectrumError) -> SpectrumError {
    if let SpectrumError::OutOfRange { place, .. } = &mut error
        && !place.contains("RVLAM")
    {
        *place = "in the spectrum that MINPAR and EXTPAR give".into();
    }
    error
}

/// A copy of the input file `document`, comments included, with its spectrum appended.
pub fn append_spectrum(document: &Document, order: Order) -> Result<String, Error> {
    Ok(compute_for(document, order)?.1)
}

fn compute_for(document: &Document, order: Order) -> Result<(Spectrum, String), Error> {
    let input = Input::for_copy_of(document)?;
    input.compute(order, input.copy_of(document))
}

/// The spectrum of any document, and the text to which its decay tables belong.
///
/// A spectrum file is read, and its text is borrowed. An [input](is_input) gets its spectrum
/// computed at [`Order::Leading`] and appended.
pub fn load<'a>(document: &Document<'a>) -> Result<(Spectrum, Cow<'a, str>), Error> {
    if !is_input(document) {
        return Ok((Spectrum::from_document(document)?, document.text().into()));
    }
    let (spectrum, text) = compute_for(document, Order::Leading)?;
    Ok((spectrum, text.into()))
}
