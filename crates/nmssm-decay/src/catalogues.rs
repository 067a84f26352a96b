//! A model's catalogue for each variant.

use decay_engine::Catalogue;

use crate::engine::Variant;
use crate::error::Error;

pub enum Catalogues {
    BuiltIn,
    /// The standard variant alone.
    Compiled(&'static Catalogue),
}

impl Catalogues {
    pub fn standard(&self) -> &'static Catalogue {
        match self {
            Self::BuiltIn => Variant::Standard.built_in(),
            Self::Compiled(catalogue) => catalogue,
        }
    }

    pub fn of(&self, variant: Variant) -> Result<&'static Catalogue, Error> {
        match self {
            Self::BuiltIn => Ok(variant.built_in()),
            _ if variant == Variant::Standard => Ok(self.standard()),
            Self::Compiled(_) => Err(Error::NoVariant(variant.name())),
        }
    }
}
