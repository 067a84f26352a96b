//! Spectra, and what they can be made from.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use nmssm_decay::{particle_code, particle_name};
use nmssm_spectrum::calculator::{self, Input, Order, Parameter};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyMapping, PyString};
use slha_format::Document;

use crate::error::{Failure, refusal};

/// The masses, mixing and couplings of one point of the NMSSM or the MSSM. It cannot be changed.
#[pyclass(frozen, eq, module = "nmssm_decay")]
#[derive(Clone, PartialEq)]
pub struct Spectrum {
    pub inner: Arc<nmssm_decay::Spectrum>,
    /// The SLHA text, which reads back to `inner`.
    pub text: Arc<str>,
}

impl Spectrum {
    fn parse(text: &str) -> Result<Self, Failure> {
        let document = Document::parse(text).map_err(Failure::spectrum)?;
        let (inner, text) = calculator::load(&document).map_err(Failure::spectrum)?;
        Ok(Self { inner: Arc::new(inner), text: text.into() })
    }

    fn calculate(parameters: &[(String, f64)]) -> Result<String, calculator::Error> {
        let mut input = Input::new();
        for (name, value) in parameters {
            // `lambda` is a keyword in Python.
            input.set(if name == "lambda_" { Parameter::Lambda } else { name.parse()? }, *value)?;
        }
        input.spectrum_slha(Order::Leading)
    }
}

#[pymethods]
impl Spectrum {
    /// Reads an SLHA file: a spectrum, or the parameters of one.
    #[staticmethod]
    fn from_file(py: Python, path: PathBuf) -> PyResult<Self> {
        py.detach(|| Point::File(path).spectrum())
    }

    /// As `from_file`, for the contents of such a file.
    #[staticmethod]
    fn from_text(text: &Bound<PyAny>) -> PyResult<Self> {
        let bytes = match text.cast::<PyBytes>() {
            Ok(bytes) => bytes.as_bytes(),
            Err(_) => text.cast::<PyString>()?.to_str()?.as_bytes(),
        };
        let parse = || Self::parse(&slha_format::decode(bytes).map_err(Failure::spectrum)?);
        text.py().detach(parse).map_err(|failure| failure.exception(None))
    }

    /// Computes an approximate spectrum from Lagrangian parameters. Keywords override the mapping.
    #[staticmethod]
    #[pyo3(signature = (parameters = None, /, **keywords))]
    fn from_parameters(
        py: Python,
        parameters: Option<&Bound<PyMapping>>,
        keywords: Option<&Bound<PyDict>>,
    ) -> PyResult<Self> {
        let mut all = Vec::new();
        for mapping in parameters.into_iter().chain(keywords.map(|keywords| keywords.as_mapping())) {
            all.extend(numbers(mapping)?);
        }
        py.detach(|| Point::Parameters(all).spectrum())
    }

    /// The spectrum's PDG code for a particle, given by name or by that code.
    pub fn code(&self, particle: Particle) -> PyResult<i32> {
        match particle {
            Particle::Code(code) => self.name(code).map(|_| code),
            Particle::Name(name) => match particle_code(&name) {
                Some(code) => Ok(self.inner.file_code(code)),
                None => {
                    let names: Vec<_> = nmssm_decay::particle_names().map(|(name, _)| name).collect();
                    Err(refusal(format!("unknown particle {name:?}; the particles are {}", names.join(", "))))
                }
            },
        }
    }

    /// The name of the particle with this PDG code.
    fn name(&self, code: i32) -> PyResult<&'static str> {
        particle_name(self.inner.canonical_code(code)).ok_or_else(|| refusal(nmssm_decay::Error::UnknownParticle(code)))
    }

    /// The pole mass of a particle in GeV, which is never negative.
    fn mass(&self, particle: Particle) -> PyResult<f64> {
        let code = self.code(particle)?;
        let mass = self.inner.mass(self.inner.canonical_code(code));
        mass.ok_or_else(|| refusal(nmssm_decay::Error::UnknownParticle(code)))
    }

    /// Whether the singlet states exist.
    #[getter]
    fn is_nmssm(&self) -> bool {
        self.inner.is_nmssm()
    }

    /// What was derived, assumed or found inconsistent.
    #[getter]
    fn notes(&self) -> Vec<String> {
        self.inner.notes().to_vec()
    }

    /// The text that was read, followed by the spectrum if that had to be computed.
    fn to_slha(&self) -> &str {
        &self.text
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (&str,))> {
        Ok((py.get_type::<Self>().getattr("from_text")?, (&self.text,)))
    }

    fn __repr__(&self) -> &'static str {
        if self.is_nmssm() { "<Spectrum of the NMSSM>" } else { "<Spectrum of the MSSM>" }
    }
}

pub enum Particle {
    Name(String),
    Code(i32),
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

/// Whatever stands for a spectrum. It is loaded without the interpreter.
pub enum Point {
    Spectrum(Spectrum),
    Parameters(Vec<(String, f64)>),
    File(PathBuf),
}

impl Point {
    pub fn load(&self) -> Result<Spectrum, Failure> {
        match self {
            Self::Spectrum(spectrum) => Ok(spectrum.clone()),
            Self::Parameters(values) => Spectrum::parse(&Spectrum::calculate(values).map_err(Failure::spectrum)?),
            Self::File(path) => Spectrum::parse(&read(path)?),
        }
    }

    pub fn spectrum(&self) -> PyResult<Spectrum> {
        self.load().map_err(|failure| failure.exception(self.path()))
    }

    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }
}

impl FromPyObject<'_, '_> for Point {
    type Error = PyErr;

    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        if let Ok(spectrum) = object.cast::<Spectrum>() {
            Ok(Self::Spectrum(spectrum.get().clone()))
        } else if let Ok(mapping) = object.cast::<PyMapping>() {
            numbers(&mapping).map(Self::Parameters)
        } else {
            let expected = "a point is a Spectrum, a path or a mapping of parameters";
            let refuse = |_| PyTypeError::new_err(format!("{expected}, not {}", object.get_type()));
            object.extract().map(Self::File).map_err(refuse)
        }
    }
}

fn numbers(mapping: &Bound<PyMapping>) -> PyResult<Vec<(String, f64)>> {
    let number = |(name, value): (String, Bound<PyAny>)| match value.extract() {
        Ok(value) => Ok((name, value)),
        Err(_) => Err(PyTypeError::new_err(format!("the parameter {name} is {value:?}, which is not a real number"))),
    };
    mapping.items()?.iter().map(|item| number(item.extract()?)).collect()
}

fn read(path: &Path) -> Result<String, Failure> {
    slha_format::read(File::open(path).map_err(Failure::File)?).map_err(Failure::spectrum)
}

/// The parameters that an input file sets, by name.
#[pyfunction]
pub fn read_parameters(py: Python<'_>, path: PathBuf) -> PyResult<Bound<'_, PyDict>> {
    let input = read(&path).and_then(|text| Input::from_slha(&text).map_err(Failure::spectrum));
    let (input, values) = (input.map_err(|failure| failure.exception(Some(&path)))?, PyDict::new(py));
    for &parameter in Parameter::ALL {
        if let Some(value) = input.get(parameter) {
            values.set_item(parameter.name(), value)?;
        }
    }
    Ok(values)
}
