//! Whatever a function takes as a point.

use std::path::{Path, PathBuf};

use nmssm_spectrum::calculator::Input;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::base::{Base, Prepared};
use crate::error::Failure;
use crate::options::Options;
use crate::reading::Reading;
use crate::source::{input, numbers, read};
use crate::spectrum::Spectrum;

/// Whatever stands for a spectrum. It is loaded without the interpreter.
pub enum Point {
    Spectrum(Reading),
    Parameters(Vec<(String, f64)>),
    File(PathBuf),
}

impl Point {
    /// A spectrum keeps its own model, unless the options name another.
    pub fn load(&self, options: &Options) -> Result<Reading, Failure> {
        match self {
            Self::Spectrum(own) if options.model.as_ref().is_none_or(|model| *model == own.model) => Ok(own.clone()),
            Self::Spectrum(own) => Reading::parse(&own.text, options.model()),
            Self::Parameters(values) => Reading::calculate(std::slice::from_ref(values), options.model()),
            Self::File(path) => Reading::parse(&read(path)?, options.model()),
        }
    }

    /// The spectrum with its options. With a base, parameters are changes to that, and may be masses too.
    pub fn prepare<'a>(&self, options: &Options, base: Option<&'a Base>) -> Result<Prepared<'a>, Failure> {
        match (self, base) {
            (Self::Parameters(values), Some(base)) => base.at(values, options),
            (_, Some(_)) => Err(Failure::Other("with a base, a point is a mapping of changes to it".into())),
            (_, None) => {
                let spectrum = self.load(options)?;
                Ok(Prepared { options: options.of(&spectrum)?, spectrum, changed: None })
            }
        }
    }

    /// The names of its parameters, if it is given by them.
    pub fn names(&self) -> Vec<&str> {
        let Self::Parameters(values) = self else { return Vec::new() };
        values.iter().map(|own| own.0.as_str()).collect()
    }

    /// The value of a parameter, or NaN if the point does not give it.
    pub fn value(&self, name: &str) -> f64 {
        let Self::Parameters(values) = self else { return f64::NAN };
        values.iter().find(|own| own.0 == name).map_or(f64::NAN, |own| own.1)
    }

    pub fn spectrum(&self, options: &Options) -> PyResult<Reading> {
        self.load(options).map_err(|failure| failure.exception(self.path()))
    }

    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }
}

impl FromPyObject<'_, '_> for Point {
    type Error = PyErr;

    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        if let Ok(spectrum) = object.cast::<Spectrum>() {
            Ok(Self::Spectrum(spectrum.get().0.clone()))
        } else if !object.is_instance_of::<PyString>() && object.hasattr("items")? {
            numbers(&object).map(Self::Parameters)
        } else {
            let expected = "a point is a Spectrum, a path or a mapping of parameters";
            let refuse = |_| PyTypeError::new_err(format!("{expected}, not {}", object.get_type()));
            object.extract().map(Self::File).map_err(refuse)
        }
    }
}

/// The text of a file, of a spectrum, or of the input with these parameters.
#[pyfunction]
pub fn text_of(point: Point) -> PyResult<String> {
    let text = match &point {
        Point::Spectrum(spectrum) => Ok(spectrum.text.to_string()),
        Point::Parameters(values) => {
            input(std::slice::from_ref(values)).as_ref().map(Input::to_slha).map_err(Failure::spectrum)
        }
        Point::File(path) => read(path),
    };
    text.map_err(|failure| failure.exception(point.path()))
}
