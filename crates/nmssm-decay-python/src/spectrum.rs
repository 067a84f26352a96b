//! Spectra, and what they can be made from.

use std::path::PathBuf;

use decay_engine::Settings;
use decay_scan::parts::{impossibility, kinematic_mass};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString, PyTuple};

use crate::base::{Base, Command};
use crate::error::{Failure, refusal};
use crate::model::Model;
use crate::options::Options;
use crate::particle::Particle;
use crate::reading::Reading;
use crate::source::{numbers, read};

/// The masses, mixing and couplings of one point of the NMSSM, the MSSM or another model. It cannot be changed.
#[pyclass(frozen, eq, module = "nmssm_decay")]
#[derive(PartialEq)]
pub struct Spectrum(pub Reading);

#[pymethods]
impl Spectrum {
    /// Reads an SLHA file: a spectrum, or the parameters of one. The other arguments are the command's `--set`,
    /// `--spectrum-from`, `--time-limit` and `--model`.
    #[staticmethod]
    #[pyo3(signature = (path, changes = None, *, spectrum_from = None, time_limit = 60.0, model = None))]
    fn from_file(
        py: Python,
        path: PathBuf,
        changes: Option<&Bound<PyAny>>,
        spectrum_from: Option<Command>,
        time_limit: f64,
        model: Option<Model>,
    ) -> PyResult<Self> {
        let refuse = |failure: Failure| failure.exception(Some(&path));
        let text = py.detach(|| read(&path)).map_err(refuse)?;
        if changes.is_none() && spectrum_from.is_none() {
            return py.detach(|| Reading::parse(&text, model.unwrap_or_default())).map(Self).map_err(refuse);
        }
        let items =
            changes.map(|changes| changes.call_method0("items")?.try_iter()?.map(|item| item?.extract()).collect());
        let base = Base::new(text, spectrum_from, time_limit, items.unwrap_or(Ok(Vec::new()))?, model)?;
        let prepared = base.interruptibly(py, || base.at(&[], &Options::default()))?.map_err(refuse)?;
        if !prepared.options.masses.is_empty() {
            return Err(refusal("a particle's mass is changed by Options(masses=...)"));
        }
        Ok(Self(prepared.spectrum))
    }

    /// As `from_file`, for the contents of such a file.
    #[staticmethod]
    #[pyo3(signature = (text, model = None))]
    fn from_text(text: &Bound<PyAny>, model: Option<Model>) -> PyResult<Self> {
        let bytes = match text.cast::<PyBytes>() {
            Ok(bytes) => bytes.as_bytes(),
            Err(_) => text.cast::<PyString>()?.to_str()?.as_bytes(),
        };
        let parse = || {
            Reading::parse(&slha_format::decode(bytes).map_err(Failure::spectrum)?, model.unwrap_or_default()).map(Self)
        };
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
        py.detach(|| Reading::calculate(&layers, Model::default())).map(Self).map_err(|failure| failure.exception(None))
    }

    /// The spectrum's PDG code for a particle, given by name, by role or by that code.
    pub fn code(&self, particle: Particle) -> PyResult<i32> {
        self._code_with(particle, None)
    }

    /// The options' masses and switches may give a role to another particle.
    pub fn _code_with(&self, particle: Particle, options: Option<&Options>) -> PyResult<i32> {
        let found = particle.find(self.0.catalogue())?;
        let settings = match options {
            Some(options) if found.code().is_none() => {
                options.settings_of(&self.0).map_err(|failure| failure.exception(None))?
            }
            _ => Settings::default(),
        };
        let code = found.file_code(self.0.inner.subject(), &settings).map_err(refusal)?;
        if let Particle::Code(_) = particle { self.name(code).map(|_| code) } else { Ok(code) }
    }

    /// The name of the particle with this PDG code.
    fn name(&self, code: i32) -> PyResult<&'static str> {
        self.0
            .model
            .inner
            .particle_name(self.0.inputs().canonical_code(code))
            .ok_or_else(|| refusal(nmssm_decay::Error::UnknownParticle(code)))
    }

    /// The pole mass of a particle in GeV, which is never negative.
    fn mass(&self, particle: Particle) -> PyResult<f64> {
        let code = self.code(particle)?;
        let canonical = self.0.inputs().canonical_code(code).saturating_abs();
        let mass = match self.0.inner.spectrum().and_then(|spectrum| spectrum.mass(canonical)) {
            None if !self.0.model.is_built_in() => {
                kinematic_mass(self.0.inner.subject(), &Settings::default(), canonical)
            }
            mass => mass,
        };
        mass.ok_or_else(|| refusal(nmssm_decay::Error::UnknownParticle(code)))
    }

    /// The share of "bino", "wino", "higgsino", "singlino", "singlet", "left" or "right" in a particle.
    fn fraction(&self, eigenstate: &str, particle: Particle) -> PyResult<f64> {
        let code = self.code(particle)?;
        let (name, known) = (self.name(code)?, nmssm_decay::Spectrum::EIGENSTATES.join(", "));
        let spectrum = self.0.inner.spectrum().ok_or_else(|| refusal(nmssm_decay::Error::NotNmssm("a fraction")))?;
        let fraction = spectrum.fraction(eigenstate, spectrum.canonical_code(code).saturating_abs());
        fraction.ok_or_else(|| refusal(format!("{name} has no {eigenstate} fraction here; the fractions are {known}")))
    }

    /// Why no spectrum can have this channel, if none can.
    fn _impossibility(&self, parent: i32, daughters: Vec<i32>) -> Option<String> {
        let catalogue = self.0.catalogue();
        let state = |code: i32| catalogue.state(self.0.inputs().canonical_code(code));
        impossibility(catalogue, state(parent)?, &daughters.into_iter().map(state).collect::<Option<Vec<_>>>()?)
    }

    /// Whether the singlet states exist.
    #[getter]
    fn is_nmssm(&self) -> bool {
        self.0.inner.spectrum().is_some_and(nmssm_decay::Spectrum::is_nmssm)
    }

    /// The model that read it.
    #[getter]
    fn model(&self) -> Model {
        self.0.model.clone()
    }

    /// What was derived, assumed or found inconsistent.
    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.inputs().notes().to_vec()
    }

    /// The text that was read, followed by the spectrum if that had to be computed.
    fn to_slha(&self) -> &str {
        &self.0.text
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        let Reading { text, model, .. } = &self.0;
        let arguments = match model.is_built_in() {
            true => (&**text,).into_pyobject(py),
            false => (&**text, model.clone()).into_pyobject(py),
        };
        Ok((py.get_type::<Self>().getattr("from_text")?, arguments?))
    }

    fn __repr__(&self) -> String {
        match self.0.model.is_built_in() {
            true => format!("<Spectrum of the {}>", if self.is_nmssm() { "NMSSM" } else { "MSSM" }),
            false => format!("<Spectrum of {:?}>", self.0.model.inner),
        }
    }
}
