//! The built-in model, or one that is loaded at run time.

use std::borrow::Cow;
use std::sync::Arc;

use decay_engine::{Blocks, Catalogue, names};
use decay_loader::LoadError;
use decay_model::Source;
use nmssm_spectrum::{Spectrum, calculator};
use slha_format::Document;

use crate::catalogues::Catalogues;
use crate::engine::Variant;
use crate::error::Error;
use crate::listing::particles_and_inputs;
use crate::point::{Point, Reading};

/// A model with this particle and with named inputs is a copy of ours, or adds to it.
const NEUTRALINO_1: i32 = 1_000_022;

/// Particles, vertices and decays, with the way in which their files are read. A clone is cheap.
///
/// [`ModelSource`](crate::ModelSource) loads one at run time.
#[derive(Clone)]
pub struct Model {
    catalogues: Arc<Catalogues>,
    is_nmssm: bool,
    /// How outputs state it.
    flags: Arc<str>,
}

impl Model {
    /// The built-in NMSSM, which has the MSSM as a limit.
    pub fn nmssm() -> Self {
        Self { catalogues: Arc::new(Catalogues::BuiltIn), is_nmssm: true, flags: "".into() }
    }

    /// What a crate of `cargo xtask new` has generated.
    #[doc(hidden)]
    pub fn compiled(catalogue: &'static Catalogue) -> Self {
        Self::of(Catalogues::Compiled(catalogue), "")
    }

    pub(crate) fn of(catalogues: Catalogues, flags: &str) -> Self {
        let standard = catalogues.standard();
        let has_named_inputs = standard.quantities.iter().any(|quantity| matches!(quantity.source, Source::Named(_)));
        let is_nmssm = has_named_inputs && standard.state(NEUTRALINO_1).is_some();
        Self { catalogues: Arc::new(catalogues), is_nmssm, flags: flags.into() }
    }

    /// Whether it is the NMSSM, adds to it, or is an edited copy of its declarations. Such a model reads every spectrum
    /// that the built-in one does, and inputs of parameters. Any other reads block MASS and the blocks that it names.
    pub fn is_nmssm(&self) -> bool {
        self.is_nmssm
    }

    /// Reads a point from the text of an SLHA file.
    pub fn read(&self, text: &str) -> Result<Point, Error> {
        self.read_document(&Document::parse(text)?)
    }

    /// As [`read`](Self::read), for a text that is parsed already.
    pub fn read_document(&self, document: &Document) -> Result<Point, Error> {
        if !self.is_nmssm {
            let catalogue = self.catalogue();
            let reading = Reading::Blocks(Blocks::read(catalogue, document)?);
            return Ok(Point { catalogue, reading, flags: self.flags.clone() });
        }
        match calculator::load(document)? {
            (spectrum, Cow::Owned(text)) => self.with_spectrum(spectrum, Some(text)),
            (spectrum, Cow::Borrowed(_)) => self.with_spectrum(spectrum, None),
        }
    }

    /// The point with a spectrum that is in memory.
    pub fn point(&self, spectrum: Spectrum) -> Result<Point, Error> {
        if !self.is_nmssm {
            return Err(Error::NotNmssm("a typed spectrum"));
        }
        self.with_spectrum(spectrum, None)
    }

    fn with_spectrum(&self, spectrum: Spectrum, text: Option<String>) -> Result<Point, Error> {
        let catalogue = self.catalogues.of(Variant::of(&spectrum))?;
        Ok(Point { catalogue, reading: Reading::Spectrum(Box::new(spectrum), text), flags: self.flags.clone() })
    }

    /// Whether the document has only parameters, from which [`read`](Self::read) computes a spectrum.
    pub fn is_input(&self, document: &Document) -> bool {
        self.is_nmssm && calculator::is_input(document)
    }

    /// As [`particle_name`](crate::particle_name), for this model.
    pub fn particle_name(&self, code: i32) -> Option<&'static str> {
        self.catalogue().state(code).map(|state| self.catalogue().name_of(state))
    }

    /// As [`particle_code`](crate::particle_code), for this model.
    pub fn particle_code(&self, name: &str) -> Option<i32> {
        names::find(self.catalogue(), name).map(|state| self.catalogue().code(state))
    }

    /// The particles, the inputs, and the decays with their diagrams, as far as their lines have this text. The layout is
    /// for people, and may change.
    pub fn list(&self, text: &str) -> Result<String, Error> {
        self.list_of(Variant::Standard.name(), text)
    }

    /// The same for the variant with this name.
    #[doc(hidden)]
    pub fn list_of(&self, variant: &str, text: &str) -> Result<String, Error> {
        let mut variants = [Variant::Standard, Variant::Extended, Variant::Flavoured].into_iter();
        let known = variants.find(|known| known.name() == variant);
        let known = known.ok_or_else(|| LoadError::UnknownVariant(variant.to_owned()))?;
        let mut listed = particles_and_inputs(self.catalogues.of(known)?, text);
        if let Some(declarations) = self.catalogues.declarations() {
            let mut decays = declarations.list(variant, text)?;
            // A decay is declared for a whole family, and so does not have the name of a member.
            let catalogue = self.catalogue();
            if let Some(state) = names::find(catalogue, text).filter(|_| decays.is_empty()) {
                decays =
                    declarations.list(variant, catalogue.species[catalogue.particle(state).species.index()].name)?;
            }
            listed += &decays;
        }
        Ok(listed)
    }

    /// The catalogue of its standard variant, whose names serve them all.
    pub fn catalogue(&self) -> &'static Catalogue {
        self.catalogues.standard()
    }

    /// The gauge eigenstates whose shares its spectra know.
    #[doc(hidden)]
    pub fn eigenstates(&self) -> &'static [&'static str] {
        if self.is_nmssm { Spectrum::EIGENSTATES } else { &[] }
    }

    /// The command's options that give it, each with a space before it.
    #[doc(hidden)]
    pub fn flags(&self) -> &str {
        &self.flags
    }
}

impl Default for Model {
    fn default() -> Self {
        Self::nmssm()
    }
}

/// Models are equal if they have the same declarations.
impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.catalogue(), other.catalogue())
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "Model({})", self.flags.strip_prefix(' ').unwrap_or("the NMSSM"))
    }
}
