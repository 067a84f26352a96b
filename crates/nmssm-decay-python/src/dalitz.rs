//! Three-body distributions. Arrays cross as the bytes of native `f64`, since the stable ABI of
//! Python 3.10 has no buffers.

use nmssm_decay::DalitzPlot;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::error::refusal;
use crate::options::Options;
use crate::particle::Particle;
use crate::point::Point;
use crate::spectrum::Spectrum;

#[pyclass(frozen, module = "nmssm_decay._native")]
pub struct Dalitz(DalitzPlot);

#[pymethods]
impl Dalitz {
    #[new]
    fn new(point: Point, options: &Options, parent: Particle, daughters: [Particle; 3]) -> PyResult<Self> {
        let spectrum = Spectrum(point.spectrum(options)?);
        let code = |particle| spectrum._code_with(particle, Some(options));
        let [a, b, c] = daughters.map(code);
        let options = options.of(&spectrum.0).map_err(|failure| failure.exception(None))?;
        spectrum.0.inner.dalitz_plot(&options, code(parent)?, [a?, b?, c?]).map(Self).map_err(refusal)
    }

    fn mass_range(&self, spectator: usize) -> (f64, f64) {
        self.0.mass_range(spectator).into()
    }

    fn density<'py>(&self, py: Python<'py>, s01: &[u8], s12: &[u8]) -> Bound<'py, PyByteArray> {
        collect(py, floats(s01).zip(floats(s12)).map(|(s01, s12)| self.0.density(s01, s12)))
    }

    fn mass_distribution<'py>(&self, py: Python<'py>, spectator: usize, masses: &[u8]) -> Bound<'py, PyByteArray> {
        collect(py, floats(masses).map(|mass| self.0.mass_distribution(spectator, mass)))
    }
}

fn floats(bytes: &[u8]) -> impl Iterator<Item = f64> {
    bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes)
}

/// Evaluates `values` without the interpreter.
fn collect(py: Python<'_>, values: impl Iterator<Item = f64> + Send) -> Bound<'_, PyByteArray> {
    PyByteArray::new(py, &py.detach(|| values.flat_map(f64::to_ne_bytes).collect::<Vec<_>>()))
}
