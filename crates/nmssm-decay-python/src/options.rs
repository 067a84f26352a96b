//! The options, checked and converted once.

use decay_scan::parts;
use nmssm_decay::{Conventions, HiggsTables, Mediators, Spectrum, SquarkMixing};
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
        options.qcd = fields.getattr("qcd")?.extract()?;
        options.three_body = fields.getattr("three_body")?.extract()?;
        options.loops = fields.getattr("loops")?.extract()?;
        options.gravitino = fields.getattr("gravitino")?.extract()?;
        options.no_gravitino = fields.getattr("no_gravitino")?.extract()?;
        options.kept_tables = fields.getattr("kept_tables")?.extract()?;
        options.finite_widths = fields.getattr("finite_widths")?.extract()?;
        options.zero_widths = fields.getattr("zero_widths")?.extract()?;
        options.multilim = fields.getattr("multilim")?.extract()?;
        options.min_br = fields.getattr("min_br")?.extract()?;
        options.tolerance = fields.getattr("tolerance")?.extract()?;
        options.mediators =
            choice(fields, "mediators", [("heavy", Mediators::Heavy), ("off-shell", Mediators::OffShell)])?;
        options.conventions =
            choice(fields, "conventions", [("physical", Conventions::Physical), ("nmsdecay", Conventions::Nmsdecay)])?;
        let schemes =
            [("auto", SquarkMixing::Auto), ("running", SquarkMixing::Running), ("on-shell", SquarkMixing::OnShell)];
        options.squark_mixing = choice(fields, "squark_mixing", schemes)?;
        let requests = [("none", HiggsTables::None), ("missing", HiggsTables::Missing), ("all", HiggsTables::All)];
        options.higgs_tables = choice(fields, "higgs_tables", requests)?;
        let masses: Vec<(Particle, f64)> = fields.getattr("masses")?.extract()?;
        let masses: Vec<_> = masses.iter().map(|(own, mass)| Ok((own.find()?, *mass))).collect::<PyResult<_>>()?;
        options.masses = masses.iter().map(|&(particle, mass)| (particle.code(), mass)).collect();
        options.validate().map_err(refusal)?;
        options.masses.clear();
        Ok(Self { plain: options, masses })
    }
}

fn choice<T: Copy, const N: usize>(fields: &Bound<PyAny>, field: &str, choices: [(&str, T); N]) -> PyResult<T> {
    let given: String = fields.getattr(field)?.extract()?;
    let found = choices.iter().find(|choice| choice.0 == given).map(|choice| choice.1);
    found.ok_or_else(|| refusal(format!("{field} is {given:?}, but must be {}", choices.map(|c| c.0).join(" or "))))
}
