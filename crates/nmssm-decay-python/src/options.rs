//! The options, checked and converted once.

use nmssm_decay::{Conventions, Mediators, SquarkMixing};
use pyo3::prelude::*;

use crate::error::refusal;

#[pyclass(frozen, module = "nmssm_decay._native")]
pub struct Options(pub nmssm_decay::Options);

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
        options.finite_widths = fields.getattr("finite_widths")?.extract()?;
        options.zero_widths = fields.getattr("zero_widths")?.extract()?;
        options.multilim = fields.getattr("multilim")?.extract()?;
        options.masses = fields.getattr("masses")?.extract()?;
        options.min_br = fields.getattr("min_br")?.extract()?;
        options.tolerance = fields.getattr("tolerance")?.extract()?;
        options.mediators =
            choice(fields, "mediators", [("heavy", Mediators::Heavy), ("off-shell", Mediators::OffShell)])?;
        options.conventions =
            choice(fields, "conventions", [("physical", Conventions::Physical), ("nmsdecay", Conventions::Nmsdecay)])?;
        let schemes =
            [("auto", SquarkMixing::Auto), ("running", SquarkMixing::Running), ("on-shell", SquarkMixing::OnShell)];
        options.squark_mixing = choice(fields, "squark_mixing", schemes)?;
        options.validate().map_err(refusal)?;
        Ok(Self(options))
    }
}

fn choice<T: Copy, const N: usize>(fields: &Bound<PyAny>, field: &str, choices: [(&str, T); N]) -> PyResult<T> {
    let given: String = fields.getattr(field)?.extract()?;
    let found = choices.iter().find(|choice| choice.0 == given).map(|choice| choice.1);
    found.ok_or_else(|| refusal(format!("{field} is {given:?}, but must be {}", choices.map(|c| c.0).join(" or "))))
}
