//! A model's catalogue for each variant.

use std::sync::{Arc, OnceLock};

use decay_engine::Catalogue;
use decay_loader::{Declarations, LoadError, Loader};

use crate::engine::Variant;
use crate::error::Error;

pub enum Catalogues {
    BuiltIn,
    /// The standard variant alone.
    Compiled(&'static Catalogue),
    Loaded(Box<Loaded>),
}

/// The standard variant is loaded at once, and any other when a spectrum first needs it.
pub struct Loaded {
    declarations: Declarations,
    loader: Loader,
    standard: &'static Catalogue,
    extended: Lazy,
    flavoured: Lazy,
}

type Lazy = OnceLock<Result<&'static Catalogue, Arc<LoadError>>>;

impl Catalogues {
    pub fn load(declarations: Declarations, loader: Loader) -> Result<Self, LoadError> {
        let standard = loader.load(&declarations, Variant::Standard.name())?;
        let loaded = Loaded { declarations, loader, standard, extended: Lazy::new(), flavoured: Lazy::new() };
        Ok(Self::Loaded(Box::new(loaded)))
    }

    pub fn standard(&self) -> &'static Catalogue {
        match self {
            Self::BuiltIn => Variant::Standard.built_in(),
            Self::Compiled(catalogue) => catalogue,
            Self::Loaded(loaded) => loaded.standard,
        }
    }

    pub fn of(&self, variant: Variant) -> Result<&'static Catalogue, Error> {
        match (self, variant) {
            (Self::BuiltIn, _) => Ok(variant.built_in()),
            (_, Variant::Standard) => Ok(self.standard()),
            (Self::Compiled(_), _) => Err(Error::NoVariant(variant.name())),
            (Self::Loaded(loaded), Variant::Extended) => loaded.once(&loaded.extended, variant),
            (Self::Loaded(loaded), Variant::Flavoured) => loaded.once(&loaded.flavoured, variant),
        }
    }

    /// `None` where they were compiled from a user's own files.
    pub fn declarations(&self) -> Option<Declarations> {
        match self {
            Self::BuiltIn => Some(built_in_declarations()),
            Self::Compiled(_) => None,
            Self::Loaded(loaded) => Some(loaded.declarations.clone()),
        }
    }
}

impl Loaded {
    fn once(&self, lazy: &Lazy, variant: Variant) -> Result<&'static Catalogue, Error> {
        let load = || self.loader.load(&self.declarations, variant.name()).map_err(Arc::new);
        lazy.get_or_init(load).clone().map_err(Error::Model)
    }
}

pub fn built_in_declarations() -> Declarations {
    Declarations::from_sources(nmssm_channels::SOURCES.iter().copied())
}
