//! The options, checked and converted once.

use decay_engine::Settings;
use decay_engine::options::{Field, Value};
use decay_scan::parts::{Changes, Particle, Values, Variable};
use nmssm_decay::HiggsTables;
use pyo3::prelude::*;
use slha_format::Document;

use crate::error::{Failure, refusal};
use crate::model::Model;
use crate::reading::Reading;
use crate::vocabulary::{Assigned, vocabulary};

#[pyclass(frozen, module = "nmssm_decay._native")]
#[derive(Default)]
pub struct Options {
    /// Without the masses, whose codes may depend on the spectrum.
    plain: nmssm_decay::Options,
    pub masses: Changes,
    only: Vec<Particle>,
    pub model: Option<Model>,
}

impl Options {
    pub fn model(&self) -> Model {
        self.model.clone().unwrap_or_default()
    }

    /// The engine's settings for one spectrum.
    pub fn settings_of(&self, spectrum: &Reading) -> Result<Settings, Failure> {
        Ok(spectrum.inner.settings(&self.of(spectrum)?)?)
    }

    /// The options for one spectrum.
    pub fn of(&self, spectrum: &Reading) -> Result<nmssm_decay::Options, Failure> {
        if self.masses.all().next().is_none() && self.only.is_empty() {
            return Ok(self.plain.clone());
        }
        let text = &*spectrum.text;
        let document = Document::parse(text).map_err(Failure::spectrum)?;
        let values = self.masses.values(&document, &[]).map_err(Failure::spectrum)?;
        self.with(&self.masses, &values, |variable| values.read(variable, &document, text), spectrum)
    }

    /// The same, with `changes` that include its own masses.
    pub fn with(
        &self,
        changes: &Changes,
        values: &Values,
        number: impl Fn(&Variable) -> Option<f64>,
        spectrum: &Reading,
    ) -> Result<nmssm_decay::Options, Failure> {
        let mut options = self.plain.clone();
        let mut settings = spectrum.inner.settings(&options)?;
        let set = changes.set_masses(values, number, spectrum.inner.subject(), &mut settings);
        set.map_err(|refusal| Failure::Other(refusal.to_string()))?;
        for particle in &self.only {
            let code = particle.file_code(spectrum.inner.subject(), &settings);
            options.only.push(code.map_err(|refusal| Failure::Other(refusal.to_string()))?);
        }
        options.masses = settings.masses;
        Ok(options)
    }
}

#[pymethods]
impl Options {
    /// Reads the fields of the dataclass `nmssm_decay.Options`.
    #[new]
    fn new(fields: &Bound<PyAny>) -> PyResult<Self> {
        let mut options = nmssm_decay::Options::default();
        let chosen: Option<Model> = fields.getattr("model")?.extract()?;
        let model = chosen.clone().unwrap_or_default();
        let catalogue = model.inner.catalogue();
        let conventions: String = fields.getattr("conventions")?.extract()?;
        let is_declared = conventions != "nmsdecay" && catalogue.conventions.iter().any(|set| set.name == conventions);
        options.declared_conventions = is_declared.then_some(conventions);
        for name in nmssm_decay::Options::names().filter(|&name| name != "conventions" || !is_declared) {
            options.field(name).map(|field| set(name, field, &fields.getattr(name)?)).transpose()?;
        }
        options.optional = fields.getattr("optional")?.extract()?;
        for (group, word) in fields.getattr("table_groups")?.extract::<Vec<(String, Bound<PyAny>)>>()? {
            let mut request = HiggsTables::None;
            set(&group, &mut request, &word)?;
            options.table_groups.push((group, request));
        }
        options.kept_tables = fields.getattr("kept_tables")?.extract()?;
        let only: Vec<crate::particle::Particle> = fields.getattr("only")?.extract()?;
        let only = only.iter().map(|particle| particle.find(catalogue)).collect::<PyResult<_>>()?;
        let mut masses = Changes::default();
        let given: Vec<(Bound<PyAny>, Assigned)> = fields.getattr("masses")?.extract()?;
        for (particle, mass) in given {
            masses.set_mass(&vocabulary(&model), &particle.str()?.to_cow()?, &mass.text()).map_err(refusal)?;
        }
        options.masses = masses.constant_masses().map(|mass| (0, mass)).collect();
        options.validate().map_err(refusal)?;
        options.settings_in(catalogue).map_err(refusal)?;
        options.masses.clear();
        Ok(Self { plain: options, masses, only, model: chosen })
    }
}

fn set(name: &str, field: &mut dyn Field, given: &Bound<PyAny>) -> PyResult<()> {
    let word: String;
    let value = match field.get() {
        Value::Switch(_) => Value::Switch(given.extract()?),
        Value::Number(_) => Value::Number(given.extract()?),
        Value::Word(_) => {
            word = given.extract()?;
            Value::Word(&word)
        }
    };
    if field.set(value) {
        return Ok(());
    }
    Err(refusal(format!("{name} is \"{given}\", but must be {}", field.words().join(" or "))))
}
