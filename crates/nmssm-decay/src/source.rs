//! What a model is loaded from.

use std::path::Path;

use decay_loader::{Declarations, Loader, Omissions, Progress};

use crate::catalogues::{Catalogues, built_in_declarations};
use crate::error::Error;
use crate::model::Model;

/// The declarations of a [`Model`], before it is loaded: the command's `--model` and `--add`.
///
/// ```
/// use nmssm_decay::{ModelSource, Options};
///
/// let declarations = "
///     no_prelude;
///     particle e: dirac, charge = -1, mass = 0, pdg = 11;
///     particle phi: real_scalar, pdg = 9000025;
///     tables [phi];
///     input y: real = block(DARK, 1);
///     vertex anti(e) e phi { left = y, right = y }
///     decay phi -> e anti(e);";
/// let model = ModelSource::from_text("dark.amp", declarations).load()?;
/// let point = model.read("BLOCK MASS\n 9000025 150\nBLOCK DARK\n 1 0.1\n")?;
/// let width = point.decays(&Options::default())?.tables()[0].width;
/// assert!((width - 0.1 * 0.1 * 150.0 / (8.0 * std::f64::consts::PI)).abs() < 1e-12);
/// # Ok::<(), nmssm_decay::Error>(())
/// ```
///
/// An axino joins the NMSSM by `ModelSource::nmssm().add_path("axino.amp")?.load()?`.
#[derive(Clone)]
pub struct ModelSource {
    /// `None` for the NMSSM.
    base: Option<Part>,
    /// For the outputs to state. The base has it applied.
    restriction: Option<String>,
    added: Vec<Part>,
    progress: Option<fn(&Progress)>,
    omissions: Omissions,
}

/// What one `--model` or `--add` gives.
#[derive(Clone)]
struct Part {
    name: String,
    declarations: Declarations,
}

/// The name of a part, and the path and the text of each of its files.
pub type PartText = (String, Vec<(String, String)>);

impl ModelSource {
    /// The built-in model.
    pub fn nmssm() -> Self {
        Self { base: None, restriction: None, added: Vec::new(), progress: None, omissions: Omissions::default() }
    }

    /// A model of your own, from an `.amp` file or a folder of them, or from a UFO model's folder or archive.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self { base: Some(Part::read(path.as_ref())?), ..Self::nmssm() })
    }

    /// A UFO model with a restriction card: the `NAME` of its `restrict_NAME.dat`, or the path of a card.
    pub fn from_restricted_ufo(path: impl AsRef<Path>, restriction: &str) -> Result<Self, Error> {
        let declarations = Declarations::read_restricted(path.as_ref(), Some(restriction))?;
        let base = Part { name: path.as_ref().display().to_string(), declarations };
        Ok(Self { base: Some(base), restriction: Some(restriction.to_owned()), ..Self::nmssm() })
    }

    /// A model of your own, from the text of one file. Messages call it by `name`.
    pub fn from_text(name: &str, text: &str) -> Self {
        Self { base: Some(Part::of(name, text)), ..Self::nmssm() }
    }

    /// Joins a further file or folder to it.
    pub fn add_path(mut self, path: impl AsRef<Path>) -> Result<Self, Error> {
        self.added.push(Part::read(path.as_ref())?);
        Ok(self)
    }

    /// Joins the text of a further file to it.
    pub fn add_text(mut self, name: &str, text: &str) -> Self {
        self.added.push(Part::of(name, text));
        self
    }

    /// Has `report` called as a derivation proceeds.
    #[doc(hidden)]
    pub fn with_progress(self, report: fn(&Progress)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// Leaves out of a model of your own what the options of every call will switch off. The NMSSM stays whole, since the
    /// input's tables are judged against all its channels.
    #[doc(hidden)]
    pub fn without(self, omissions: Omissions) -> Self {
        if self.base.is_some() { Self { omissions, ..self } } else { self }
    }

    /// Checks the declarations and derives their amplitudes, or takes those from the user's cache folder. A model stays
    /// in memory until the process ends, and loading it again costs next to nothing.
    pub fn load(&self) -> Result<Model, Error> {
        if self.base.is_none() && self.added.is_empty() {
            return Ok(Model::nmssm());
        }
        let mut declarations = self.base.as_ref().map_or_else(built_in_declarations, |base| base.declarations.clone());
        let mut flags: String = self.base.iter().map(|base| base.flag("model")).collect();
        flags.extend(self.restriction.iter().map(|name| format!(" --restriction {name:?}")));
        for part in &self.added {
            declarations.add(part.declarations.clone());
            flags += &part.flag("add");
        }
        let mut loader = Loader::default();
        loader.compiled = nmssm_channels::KERNELS;
        loader.progress = self.progress;
        loader.omissions = self.omissions;
        Ok(Model::of(Catalogues::load(declarations, loader)?, &flags))
    }

    /// The user's own texts: those of the model unless that is the NMSSM, and those that are added.
    #[doc(hidden)]
    pub fn texts(&self) -> (Option<PartText>, Vec<PartText>) {
        (self.base.as_ref().map(Part::text), self.added.iter().map(Part::text).collect())
    }

    /// The inverse of [`texts`](Self::texts).
    #[doc(hidden)]
    pub fn from_texts(base: Option<PartText>, added: Vec<PartText>) -> Self {
        let part = |(name, files): PartText| Part { name, declarations: Declarations::from_sources(files) };
        Self { base: base.map(part), added: added.into_iter().map(part).collect(), ..Self::nmssm() }
    }
}

impl Part {
    fn read(path: &Path) -> Result<Self, Error> {
        Ok(Self { name: path.display().to_string(), declarations: Declarations::read(path)? })
    }

    fn of(name: &str, text: &str) -> Self {
        Self { name: name.to_owned(), declarations: Declarations::from_text(name, text) }
    }

    fn flag(&self, option: &str) -> String {
        let is_plain = |letter: char| letter.is_ascii_graphic();
        if self.name.chars().all(is_plain) {
            format!(" --{option} {}", self.name)
        } else {
            format!(" --{option} {:?}", self.name)
        }
    }

    fn text(&self) -> PartText {
        let files = self.declarations.sources().iter().map(|file| (file.path.to_string(), file.text.to_string()));
        (self.name.clone(), files.collect())
    }
}
