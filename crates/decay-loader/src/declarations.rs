//! The text of a model.

use std::path::Path;

use amplitude_syntax::{Diagnostic, Model, Source, parse_variant, read_source, read_sources, render};

use crate::error::LoadError;
use crate::ufo;

/// The files that declare a model, and those that were added to it.
#[derive(Clone, Debug)]
pub struct Declarations {
    sources: Vec<Source>,
    /// How many of them are the model's own.
    own: usize,
}

impl Declarations {
    /// An `.amp` file, or all that a folder holds; or a UFO model, as a folder or an archive.
    pub fn read(path: &Path) -> Result<Self, LoadError> {
        Self::read_restricted(path, None)
    }

    /// The same, with a UFO model's restriction card: the `NAME` of its `restrict_NAME.dat`, or the path of a card.
    pub fn read_restricted(path: &Path, restriction: Option<&str>) -> Result<Self, LoadError> {
        if amplitude_ufo::is_model(path) {
            return Ok(Self::from_sources(ufo::texts(path, restriction)?));
        }
        if restriction.is_some() && path.exists() {
            return Err(LoadError::NoUfo(path.to_owned()));
        }
        let here = Path::new("");
        let sources = if path.is_dir() { read_sources(here, path)? } else { vec![read_source(here, path)?] };
        if sources.is_empty() {
            return Err(LoadError::Empty(path.to_owned()));
        }
        Ok(Self { own: sources.len(), sources })
    }

    /// One text, under the name that messages are to show.
    pub fn from_text(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::from_sources([(name, text)])
    }

    /// Several texts, each after its name.
    pub fn from_sources(sources: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>) -> Self {
        let sources: Vec<_> =
            sources.into_iter().map(|(path, text)| Source { path: path.into(), text: text.into() }).collect();
        Self { own: sources.len(), sources }
    }

    /// Joins further files. One that does not say `in variants` belongs to every variant of the model.
    pub fn add(&mut self, other: Declarations) {
        self.sources.extend(other.sources);
    }

    /// All files: the model's own, then the [added](Self::added) ones.
    pub fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// The files that were added.
    pub fn added(&self) -> &[Source] {
        &self.sources[self.own..]
    }

    /// The decays of a variant whose declaration holds `filter`, each with its diagrams, and then the exceptions.
    pub fn list(&self, variant: &str, filter: &str) -> Result<String, LoadError> {
        amplitude_lowering::list(&self.model(variant)?, filter).map_err(|fault| self.faulty(&[fault]))
    }

    pub(crate) fn model(&self, variant: &str) -> Result<Model, LoadError> {
        let model = parse_variant(&self.sources, self.own, variant).map_err(|faults| self.faulty(&faults))?;
        model.ok_or_else(|| LoadError::UnknownVariant(variant.to_owned()))
    }

    pub(crate) fn faulty(&self, faults: &[Diagnostic]) -> LoadError {
        LoadError::Faulty(render(&self.sources, faults).trim_end().to_owned())
    }
}
