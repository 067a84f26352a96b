//! The names that formulas know.

use decay_scan::parts::{Parameter, Vocabulary, number};
use nmssm_spectrum::calculator;
use pyo3::prelude::*;

use crate::model::Model;

pub fn vocabulary(model: &Model) -> Vocabulary {
    let listed =
        |&own: &calculator::Parameter| Parameter::of_input(own.name(), own.unit(), move |file| own.places_in(file));
    let parameters = if model.inner.is_nmssm() { calculator::Parameter::ALL } else { &[] };
    Vocabulary::new(model.inner.catalogue(), parameters.iter().map(listed).collect(), model.inner.eigenstates())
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
