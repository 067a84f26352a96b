//! The options, checked and converted once.

use decay_engine::options::{Field, Value};
use decay_scan::parts;
use nmssm_decay::Spectrum;
use pyo3::prelude::*;

use crate::error::refusal;
use crate::spectrum::Particle;

#[pyclass(frozen, module = "nmssm_decay._native")]
pub struct Options {
    /// Without the masses, whose codes may depend on the spectrum.
    plain: nmssm_decay::Options,
    masses: Vec<(parts::Particle, f64)>,
}

impl Options {
    /// The options for one spectrum, with these masses after their own.
    pub fn of(&self, spectrum: &Spectrum, further: &[(parts::Particle, f64)]) -> nmssm_decay::Options {
        let (mut options, inputs) = (self.plain.clone(), nmssm_decay::subject(spectrum).inputs);
        options.masses.extend(self.masses.iter().chain(further).map(|&(own, mass)| (own.file_code(inputs), mass)));
        options
    }
}

#[pymethods]
impl Options {
    /// Reads the fields of the dataclass `nmssm_decay.Options`.
    #[new]
    fn new(fields: &Bound<PyAny>) -> PyResult<Self> {
        let mut options = nmssm_decay::Options::default();
        for name in nmssm_decay::Options::names() {
            options.field(name).map(|field| set(name, field, &fields.getattr(name)?)).transpose()?;
        }
        options.kept_tables = fields.getattr("kept_tables")?.extract()?;
        let masses: Vec<(Particle, f64)> = fields.getattr("masses")?.extract()?;
        let masses: Vec<_> = masses.iter().map(|(own, mass)| Ok((own.find()?, *mass))).collect::<PyResult<_>>()?;
        options.masses = masses.iter().map(|&(particle, mass)| (particle.code(), mass)).collect();
        options.validate().map_err(refusal)?;
        options.masses.clear();
        Ok(Self { plain: options, masses })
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
