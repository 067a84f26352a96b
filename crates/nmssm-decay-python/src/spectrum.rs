//! Spectra, and what they can be made from.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use decay_scan::parts::{self, impossibility};
use nmssm_channels::STANDARD;
use nmssm_decay::particle_name;
use nmssm_spectrum::calculator::{self, Input, Order, Parameter};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString};
use slha_format::Document;

use crate::base::{Base, Command, Prepared};
use crate::error::{Failure, refusal};
use crate::options::Options;

/// The masses, mixing and couplings of one point of the NMSSM or the MSSM. It cannot be changed.
#[pyclass(frozen, eq, module = "nmssm_decay")]
#[derive(Clone, PartialEq)]
pub struct Spectrum {
    pub inner: Arc<nmssm_decay::Spectrum>,
    /// The SLHA text, which reads back to `inner`.
    pub text: Arc<str>,
}

impl Spectrum {
    pub fn parse(text: &str) -> Result<Self, Failure> {
        let document = Document::parse(text).map_err(Failure::spectrum)?;
        let (inner, text) = calculator::load(&document).map_err(Failure::spectrum)?;
        Ok(Self { inner: Arc::new(inner), text: text.into() })
    }

    fn calculate(layers: &[Vec<(String, f64)>]) -> Result<Self, Failure> {
        Self::parse(&input(layers).and_then(|input| input.spectrum_slha(Order::Leading)).map_err(Failure::spectrum)?)
    }
}

#[pymethods]
impl Spectrum {
    /// Reads an SLHA file: a spectrum, or the parameters of one. The other arguments are the command's `--set`,
    /// `--spectrum-from` and `--time-limit`.
    #[staticmethod]
    #[pyo3(signature = (path, changes = None, *, spectrum_from = None, time_limit = 60.0))]
    fn from_file(
        py: Python,
        path: PathBuf,
        changes: Option<&Bound<PyAny>>,
        spectrum_from: Option<Command>,
        time_limit: f64,
    ) -> PyResult<Self> {
        if changes.is_none() && spectrum_from.is_none() {
            return py.detach(|| Point::File(path).spectrum());
        }
        let items =
            changes.map(|changes| changes.call_method0("items")?.try_iter()?.map(|item| item?.extract()).collect());
        let base = Base::from_file(path.clone(), spectrum_from, time_limit, items.unwrap_or(Ok(Vec::new()))?)?;
        let prepared =
            py.detach(|| base.at(&[], &Options::default())).map_err(|failure| failure.exception(Some(&path)))?;
        if !prepared.options.masses.is_empty() {
            return Err(refusal("a particle's mass is changed by Options(masses=...)"));
        }
        Ok(prepared.spectrum)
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
        parameters: Option<&Bound<PyAny>>,
        keywords: Option<&Bound<PyDict>>,
    ) -> PyResult<Self> {
        let mappings = parameters.into_iter().chain(keywords.map(|keywords| keywords.as_any()));
        let layers = mappings.map(numbers).collect::<PyResult<Vec<_>>>()?;
        py.detach(|| Self::calculate(&layers)).map_err(|failure| failure.exception(None))
    }

    /// The spectrum's PDG code for a particle, given by name, by role or by that code.
    pub fn code(&self, particle: Particle) -> PyResult<i32> {
        self._code_with(particle, None)
    }

    /// The options' masses and switches may give a role to another particle.
    pub fn _code_with(&self, particle: Particle, options: Option<&Options>) -> PyResult<i32> {
        let found = particle.find()?;
        let settings = match options {
            Some(options) if found.code().is_none() => {
                options.of(&self.inner, &self.text).map_err(|failure| failure.exception(None))?.settings()
            }
            _ => decay_engine::Settings::default(),
        };
        let code = found.file_code(nmssm_decay::subject(&self.inner), &settings).map_err(refusal)?;
        if let Particle::Code(_) = particle { self.name(code).map(|_| code) } else { Ok(code) }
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

    /// The share of "bino", "wino", "higgsino", "singlino", "singlet", "left" or "right" in a particle.
    fn fraction(&self, eigenstate: &str, particle: Particle) -> PyResult<f64> {
        let code = self.code(particle)?;
        let (name, known) = (self.name(code)?, nmssm_decay::Spectrum::EIGENSTATES.join(", "));
        let fraction = self.inner.fraction(eigenstate, self.inner.canonical_code(code).saturating_abs());
        fraction.ok_or_else(|| refusal(format!("{name} has no {eigenstate} fraction here; the fractions are {known}")))
    }

    /// Why no spectrum can have this channel, if none can.
    fn _impossibility(&self, parent: i32, daughters: Vec<i32>) -> Option<String> {
        let state = |code: i32| STANDARD.state(self.inner.canonical_code(code));
        impossibility(&STANDARD, state(parent)?, &daughters.into_iter().map(state).collect::<Option<Vec<_>>>()?)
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

impl Particle {
    pub fn find(&self) -> PyResult<parts::Particle> {
        match self {
            Self::Code(code) => Ok(parts::Particle::Numbered(*code)),
            Self::Name(name) => parts::Particle::find(&STANDARD, name).map_err(refusal),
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
            Self::Parameters(values) => Spectrum::calculate(std::slice::from_ref(values)),
            Self::File(path) => Spectrum::parse(&read(path)?),
        }
    }

    /// The spectrum with its options. With a base, parameters are changes to that, and may be masses too.
    pub fn prepare<'a>(&self, options: &Options, base: Option<&'a Base>) -> Result<Prepared<'a>, Failure> {
        match (self, base) {
            (Self::Parameters(values), Some(base)) => base.at(values, options),
            (_, Some(_)) => Err(Failure::Other("with a base, a point is a mapping of changes to it".into())),
            (_, None) => {
                let spectrum = self.load()?;
                Ok(Prepared { options: options.of(&spectrum.inner, &spectrum.text)?, spectrum, changed: None })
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
        } else if !object.is_instance_of::<PyString>() && object.hasattr("items")? {
            numbers(&object).map(Self::Parameters)
        } else {
            let expected = "a point is a Spectrum, a path or a mapping of parameters";
            let refuse = |_| PyTypeError::new_err(format!("{expected}, not {}", object.get_type()));
            object.extract().map(Self::File).map_err(refuse)
        }
    }
}

/// Each layer of parameters overrides those before it, but must not contradict itself.
pub fn input(layers: &[Vec<(String, f64)>]) -> Result<Input, calculator::Error> {
    let mut input = Input::new();
    for layer in layers {
        let mut values = Vec::new();
        for (name, value) in layer {
            // `lambda` is a keyword in Python.
            values.push((if name == "lambda_" { Parameter::Lambda } else { name.parse()? }, *value));
        }
        input.set_all(&values)?;
    }
    Ok(input)
}

/// From anything with `items`, such as a mapping or a pandas Series.
fn numbers(mapping: &Bound<PyAny>) -> PyResult<Vec<(String, f64)>> {
    let number = |(name, value): (String, Bound<PyAny>)| match value.extract() {
        Ok(value) => Ok((name, value)),
        Err(_) => Err(PyTypeError::new_err(format!("the parameter {name} is {value:?}, which is not a real number"))),
    };
    mapping.call_method0("items")?.try_iter()?.map(|item| number(item?.extract()?)).collect()
}

pub fn read(path: &Path) -> Result<String, Failure> {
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
