//! What a user can set or vary: a number in the input file, or a particle's kinematic mass.

use std::fmt;
use std::sync::Arc;

use decay_model::{Catalogue, Source};
use slha_format::Document;

use crate::entry::Entry;
use crate::particle::Particle;

/// Where a parameter stands in a file, and then the entries that fix the same thing in another way.
type Places = dyn Fn(&Document) -> Vec<Entry> + Send + Sync;

/// A number of the input file that has a name.
#[derive(Clone)]
pub struct Parameter {
    /// As the user types it.
    pub name: String,
    /// For an axis; may be empty.
    pub unit: &'static str,
    /// For an axis, where it does not follow from the name.
    pub symbol: Option<&'static str>,
    /// Whether it is a spectrum program's input, so that changing it in a finished spectrum does nothing.
    pub(crate) needs_input: bool,
    places: Arc<Places>,
}

impl PartialEq for Parameter {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Debug for Parameter {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.name)
    }
}

impl Parameter {
    /// One that a spectrum is computed from. `places` gives its block and index in a file, and then those of the
    /// entries to remove when it is set.
    pub fn of_input(
        name: &str,
        unit: &'static str,
        places: impl Fn(&Document) -> Vec<(&'static str, i32)> + Send + Sync + 'static,
    ) -> Self {
        let entry = |(block, index)| Entry::new(block, &[index]);
        let places = Arc::new(move |document: &Document| places(document).into_iter().map(entry).collect());
        Self { name: name.to_owned(), unit, symbol: None, needs_input: true, places }
    }

    /// The single numbers that a model declares as `input name = block(..)`.
    pub fn declared(catalogue: &Catalogue) -> impl Iterator<Item = Self> {
        catalogue.quantities.iter().filter(|quantity| quantity.shape.is_empty()).filter_map(|quantity| {
            let (Source::Block(block, keys) | Source::ComplexBlock(block, keys)) = quantity.source else { return None };
            let places = Arc::new(move |_: &Document| vec![Entry::new(block, keys)]);
            Some(Self { name: quantity.name.to_owned(), unit: "", symbol: None, needs_input: false, places })
        })
    }
}

/// What a name in `--set` or `--vary` stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Variable {
    /// A parameter.
    Named(Parameter),
    /// Any other number of the file.
    Entry(Entry),
    /// A kinematic mass, which changes no coupling.
    Mass(Particle),
    /// A name of the user's own, which only enters formulas.
    Free(String),
}

impl Variable {
    /// Its own entry, and then those that setting it removes.
    pub(crate) fn entries(&self, document: &Document) -> Vec<Entry> {
        match self {
            Self::Named(parameter) => (parameter.places)(document),
            Self::Entry(entry) => vec![entry.clone()],
            Self::Mass(_) | Self::Free(_) => Vec::new(),
        }
    }

    /// The value that the document gives a parameter or an entry.
    pub(crate) fn read(&self, document: &Document) -> Option<f64> {
        self.entries(document).first()?.read(document)
    }

    /// Whether the two are one, whatever the document.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Mass(own), Self::Mass(other)) => match own.code().zip(other.code()) {
                Some((own, other)) => own.unsigned_abs() == other.unsigned_abs(),
                None => own == other,
            },
            _ => self == other,
        }
    }
}
