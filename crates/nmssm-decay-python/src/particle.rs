//! A particle as Python names it.

use decay_engine::Catalogue;
use decay_scan::parts;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::error::refusal;

pub enum Particle {
    Name(String),
    Code(i32),
}

impl Particle {
    pub fn find(&self, catalogue: &Catalogue) -> PyResult<parts::Particle> {
        match self {
            Self::Code(code) => Ok(parts::Particle::Numbered(*code)),
            Self::Name(name) => parts::Particle::find(catalogue, name).map_err(refusal),
        }
    }
}

impl FromPyObject<'_, '_> for Particle {
    type Error = PyErr;

    /// Not derived, since a failed attempt at the first variant would cost an exception.
    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        if object.is_instance_of::<PyString>() {
            object.extract().map(Self::Name)
        } else {
            object.extract().map(Self::Code)
        }
    }
}
