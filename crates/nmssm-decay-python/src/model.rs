//! The built-in model, or one that is loaded at run time.

use pyo3::prelude::*;

/// Particles, vertices and decays.
#[pyclass(frozen, eq, from_py_object, module = "nmssm_decay")]
#[derive(Clone, Default, PartialEq)]
pub struct Model {
    pub inner: nmssm_decay::Model,
}

impl Model {
    pub fn is_built_in(&self) -> bool {
        self.inner.flags().is_empty()
    }
}

#[pymethods]
impl Model {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn __getnewargs__<'py>(&self, py: Python<'py>) -> Bound<'py, pyo3::types::PyTuple> {
        pyo3::types::PyTuple::empty(py)
    }
}
