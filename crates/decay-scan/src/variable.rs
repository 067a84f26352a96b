//! What a user can set or vary: a number in the input file, or a particle's kinematic mass.

use std::sync::Arc;

use decay_engine::names::{self, UnknownName};
use decay_model::{Catalogue, Inputs, Source};
use slha_format::Document;

use crate::entry::{Entry, edited};
use crate::refusal::Refusal;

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
    needs_input: bool,
    places: Arc<Places>,
}

impl PartialEq for Parameter {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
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

/// A particle as the user gave it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Particle {
    /// By a name, which stands for this code of the catalogue.
    Named(i32),
    /// By the code that it has in the file.
    Numbered(i32),
}

impl Particle {
    /// A PDG code, a name or an alias.
    pub fn find(catalogue: &Catalogue, text: &str) -> Result<Self, UnknownName> {
        text.trim().parse().map(Self::Numbered).or_else(|_| names::code(catalogue, text).map(Self::Named))
    }

    /// Its code in one spectrum.
    pub fn file_code(self, inputs: &dyn Inputs) -> i32 {
        match self {
            Self::Named(code) => inputs.file_code(code),
            Self::Numbered(code) => code,
        }
    }

    /// Its code where no spectrum is at hand.
    pub fn code(self) -> i32 {
        let (Self::Named(code) | Self::Numbered(code)) = self;
        code
    }
}

/// What a name in `--set` or `--vary` stands for.
#[derive(Clone, PartialEq)]
pub enum Variable {
    /// A parameter.
    Named(Parameter),
    /// Any other number of the file.
    Entry(Entry),
    /// A kinematic mass, which changes no coupling.
    Mass(Particle),
}

impl Variable {
    /// A parameter's name, `BLOCK[INDEX]`, a particle, or `mass(PARTICLE)` where a parameter has its name.
    pub fn find(catalogue: &Catalogue, parameters: &[Parameter], text: &str) -> Result<Self, Refusal> {
        let (text, entry) = (text.trim(), Entry::parse(text));
        let loose = |name: &str| name.replace('_', "").to_lowercase();
        let exact = parameters.iter().find(|known| known.name == text);
        if let Some(parameter) = exact.or_else(|| parameters.iter().find(|known| loose(&known.name) == loose(text))) {
            return Ok(Self::Named(parameter.clone()));
        }
        if let Some(particle) = text.strip_prefix("mass(").and_then(|rest| rest.strip_suffix(')')) {
            return Ok(Self::Mass(Particle::find(catalogue, particle)?));
        }
        entry.map(Self::Entry).or_else(|| Particle::find(catalogue, text).ok().map(Self::Mass)).ok_or_else(|| {
            let known = parameters.iter().map(|known| known.name.as_str());
            let known = known.chain(names::all(catalogue).map(|name| -> &str { name }));
            UnknownName::new("parameter or particle", text, known).into()
        })
    }

    /// Its own entry, and then those that setting it removes.
    fn entries(&self, document: &Document) -> Vec<Entry> {
        match self {
            Self::Named(parameter) => (parameter.places)(document),
            Self::Entry(entry) => vec![entry.clone()],
            Self::Mass(_) => Vec::new(),
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Mass(own), Self::Mass(other)) => own.code().unsigned_abs() == other.code().unsigned_abs(),
            _ => self == other,
        }
    }
}

/// Several variables under the names that the user gave them. Their values come apart, in the same order.
#[derive(Clone, Default)]
pub struct Changes(Vec<(String, Variable)>);

impl Changes {
    /// Adds one, unless it is there.
    pub fn push(&mut self, name: &str, variable: Variable) -> Result<(), Refusal> {
        if self.0.iter().any(|earlier| earlier.1.is_same(&variable)) {
            return Err(Refusal(format!("{name} is given twice")));
        }
        self.0.push((name.to_owned(), variable));
        Ok(())
    }

    /// Each name with its variable.
    pub fn all(&self) -> &[(String, Variable)] {
        &self.0
    }

    /// Refuses a change to this document that nothing would read, or that another would undo.
    pub fn check(&self, document: &Document, is_input: bool) -> Result<(), Refusal> {
        for (count, (name, variable)) in self.0.iter().enumerate() {
            let own = variable.entries(document);
            let overlaps = |other: &&(String, Variable)| {
                let others = other.1.entries(document);
                own.first().is_some_and(|own| others.contains(own))
                    || others.first().is_some_and(|other| own.contains(other))
            };
            if let Some((earlier, _)) = self.0[..count].iter().find(overlaps) {
                return Err(Refusal(format!("{earlier} and {name} fix the same thing; give one of them")));
            }
        }
        self.0.iter().try_for_each(|(name, variable)| match variable {
            Variable::Named(parameter) if parameter.needs_input && !is_input => Err(Refusal(format!(
                "{name} needs an input of parameters; in a spectrum, name a particle to change its mass"
            ))),
            Variable::Entry(entry) if document.blocks_named(entry.block()).next().is_none() => {
                Err(Refusal(format!("{name} needs block {}, which the file lacks", entry.block())))
            }
            Variable::Entry(entry) if !entry.fits(document) => {
                Err(Refusal(format!("{name} has not as many indices as the lines of block {}", entry.block())))
            }
            _ => Ok(()),
        })
    }

    /// The document's text with these values, or `None` if only masses change.
    pub fn text(&self, document: &Document, values: &[f64]) -> Option<String> {
        let edits = self.0.iter().zip(values).flat_map(|(named, &value)| {
            named.1.entries(document).into_iter().zip(std::iter::once(Some(value)).chain(std::iter::repeat(None)))
        });
        let edits: Vec<_> = edits.collect();
        (!edits.is_empty()).then(|| edited(document, &edits))
    }

    /// The masses among these values.
    pub fn masses(&self, values: &[f64]) -> impl Iterator<Item = (Particle, f64)> {
        self.0.iter().zip(values).filter_map(|(named, &value)| match named.1 {
            Variable::Mass(particle) => Some((particle, value)),
            _ => None,
        })
    }
}
