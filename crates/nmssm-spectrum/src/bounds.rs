//! The values that a quantity may have. They are wide: past them lies a misread or a broken file.

use crate::codes::{GRAVITINO, NEUTRALINOS, is_fermionic_sparticle, is_required};
use crate::error::SpectrumError;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    quantity: &'static str,
    low: f64,
    high: f64,
}

const fn bounds(quantity: &'static str, low: f64, high: f64) -> Bounds {
    Bounds { quantity, low, high }
}

/// The Planck mass, roughly, in GeV.
const HEAVIEST: f64 = 1e19;
pub(crate) const LIGHTEST: f64 = 1e-6;

pub(crate) const SCALE: Bounds = bounds("the scale Q", 1.0, HEAVIEST);
pub(crate) const GAUGE_COUPLING: Bounds = bounds("a gauge coupling", 1e-6, 4.0);
pub(crate) const YUKAWA: Bounds = bounds("the size of a Yukawa coupling", 0.0, 10.0);
pub(crate) const SINGLET_COUPLING: Bounds = bounds("lambda or kappa", -10.0, 10.0);
pub(crate) const R_PARITY_COUPLING: Bounds = bounds("the size of an R-parity-violating coupling", 0.0, 10.0);
pub(crate) const MIXING_ENTRY: Bounds = bounds("the size of a mixing entry", 0.0, 1.0);
pub(crate) const PHASE: Bounds = bounds("a phase", -1e3, 1e3);
pub(crate) const TAN_BETA: Bounds = bounds("tan(beta)", 0.1, 1000.0);
pub(crate) const VEV: Bounds = bounds("the Higgs vev", 150.0, 350.0);
pub(crate) const MASS_TERM: Bounds = bounds("a mass parameter", -HEAVIEST, HEAVIEST);
pub(crate) const SQUARED_MASS: Bounds = bounds("a squared mass", -1e39, 1e39);

/// Entries 1 to 7 of SMINPUTS.
pub(crate) const STANDARD_MODEL_INPUTS: [Bounds; 7] = [
    bounds("1/alpha", 110.0, 150.0),
    bounds("the Fermi constant", 1e-5, 1.4e-5),
    bounds("alpha_s(MZ)", 0.08, 0.15),
    bounds("the Z mass", 75.0, 105.0),
    bounds("mb(mb)", 2.5, 7.0),
    bounds("the top mass", 100.0, 250.0),
    bounds("the tau mass", 1.0, 3.0),
];

impl Bounds {
    /// `place` is called only for the error.
    pub fn check(self, value: f64, place: impl FnOnce() -> String) -> Result<f64, SpectrumError> {
        if (self.low..=self.high).contains(&value) {
            return Ok(value);
        }
        Err(SpectrumError::OutOfRange {
            place: place(),
            quantity: self.quantity,
            value,
            low: self.low,
            high: self.high,
        })
    }
}

/// Checks the mass of the particle `code`, and returns it as given.
pub(crate) fn check_mass(code: i32, mass: f64, place: impl FnOnce() -> String) -> Result<f64, SpectrumError> {
    let any_size = bounds("the size of the mass", 0.0, HEAVIEST);
    let (allowed, value) = match code {
        6 => (STANDARD_MODEL_INPUTS[5], mass),
        23 => (STANDARD_MODEL_INPUTS[3], mass),
        24 => (bounds("the W mass", 65.0, 95.0), mass),
        _ if code == GRAVITINO || NEUTRALINOS.contains(&code) => (any_size, mass.abs()),
        _ if is_fermionic_sparticle(code) => (Bounds { low: LIGHTEST, ..any_size }, mass.abs()),
        _ if is_required(code) => {
            let quantity = "the mass of a scalar (a negative one marks a tachyon)";
            (bounds(quantity, LIGHTEST, HEAVIEST), mass)
        }
        _ => (any_size, mass.abs()),
    };
    allowed.check(value, place).map(|_| mass)
}
