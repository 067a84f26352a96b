//! The names that formulas know.

use decay_scan::parts::{Parameter, Vocabulary, number};
use nmssm_channels::STANDARD;
use nmssm_spectrum::calculator;
use pyo3::prelude::*;

pub fn vocabulary() -> Vocabulary {
    let listed =
        |&own: &calculator::Parameter| Parameter::of_input(own.name(), own.unit(), move |file| own.places_in(file));
    let parameters = calculator::Parameter::ALL.iter().map(listed).collect();
    Vocabulary::new(&STANDARD, parameters, nmssm_decay::Spectrum::EIGENSTATES)
}

/// A number, or the text of a formula.
#[derive(Clone, FromPyObject, IntoPyObject)]
pub enum Assigned {
    Formula(String),
    Number(f64),
}

impl Assigned {
    pub fn text(&self) -> String {
        match self {
            Self::Formula(text) => text.clone(),
            Self::Number(value) => number(*value),
        }
    }
}
