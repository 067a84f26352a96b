//! The built-in model, or one that is loaded at run time.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use nmssm_decay::{ModelSource, PartText};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::{Failure, refusal};

/// Particles, vertices and decays: the NMSSM, or your own model from an .amp file or a folder, with what `add` joins to
/// it. Pass it as `Options(model=...)`.
#[pyclass(frozen, eq, hash, from_py_object, module = "nmssm_decay")]
#[derive(Clone, Default)]
pub struct Model {
    pub inner: nmssm_decay::Model,
    /// The user's own declarations, which a pickle holds.
    texts: Arc<Texts>,
}

type Texts = (Option<PartText>, Vec<PartText>);

#[derive(FromPyObject)]
enum OneOrMany<T> {
    One(T),
    Many(Vec<T>),
}

fn listed<T>(given: Option<OneOrMany<T>>) -> Vec<T> {
    match given {
        None => Vec::new(),
        Some(OneOrMany::One(one)) => vec![one],
        Some(OneOrMany::Many(many)) => many,
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.inner == other.inner
    }
}

impl std::hash::Hash for Model {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.inner.catalogue(), state);
    }
}

impl Model {
    pub fn is_built_in(&self) -> bool {
        self.inner.flags().is_empty()
    }

    fn load(py: Python, source: &ModelSource) -> PyResult<Self> {
        Ok(Self { inner: py.detach(|| source.load()).map_err(refusal)?, texts: Arc::new(source.texts()) })
    }
}

#[pymethods]
impl Model {
    #[new]
    #[pyo3(signature = (path = None, *, add = None))]
    fn new(py: Python, path: Option<PathBuf>, add: Option<OneOrMany<PathBuf>>) -> PyResult<Self> {
        let added = listed(add);
        path.iter().chain(&added).try_for_each(|path| must_exist(path))?;
        let base = path.map_or_else(|| Ok(ModelSource::nmssm()), ModelSource::from_path).map_err(refusal)?;
        Self::load(py, &added.iter().try_fold(base, ModelSource::add_path).map_err(refusal)?)
    }

    /// The same from the declarations themselves.
    #[staticmethod]
    #[pyo3(signature = (text = None, *, add = None))]
    fn from_text(py: Python, text: Option<&str>, add: Option<OneOrMany<String>>) -> PyResult<Self> {
        let mut source = text.map_or_else(ModelSource::nmssm, |text| ModelSource::from_text("model.amp", text));
        for (at, text) in listed(add).iter().enumerate() {
            source = source.add_text(&format!("added{}.amp", at + 1), text);
        }
        Self::load(py, &source)
    }

    /// What `nmssm-decay list` prints: the particles, inputs and decays that have this text.
    #[pyo3(signature = (text = ""))]
    fn list(&self, py: Python, text: &str) -> PyResult<String> {
        py.detach(|| self.inner.list(text)).map_err(refusal)
    }

    /// The PDG code of each particle, by name.
    #[getter]
    fn particles<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let codes = PyDict::new(py);
        self.inner.catalogue().particles.iter().try_for_each(|own| codes.set_item(own.name, own.code))?;
        Ok(codes)
    }

    #[staticmethod]
    fn _restore(py: Python, base: Option<PartText>, added: Vec<PartText>) -> PyResult<Self> {
        Self::load(py, &ModelSource::from_texts(base, added))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, Texts)> {
        Ok((py.get_type::<Self>().getattr("_restore")?, Texts::clone(&self.texts)))
    }

    fn __repr__(&self) -> String {
        format!("<{:?}>", self.inner)
    }
}

/// So that a wrong path is an `OSError`, as for any other file.
fn must_exist(path: &Path) -> PyResult<()> {
    path.metadata().map(drop).map_err(|error| Failure::File(error).exception(Some(path)))
}
