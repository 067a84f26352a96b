//! The names that the formulas of one model know.

use decay_engine::names::UnknownName;
use decay_model::Catalogue;

use crate::entry::Entry;
use crate::groups;
use crate::particle::Particle;
use crate::refusal::Refusal;
use crate::variable::{Parameter, Variable};

/// What a user can name in `--set`, `--vary` and columns.
#[derive(Clone)]
pub struct Vocabulary {
    /// It has the names of the particles.
    pub catalogue: &'static Catalogue,
    /// The gauge eigenstates whose share in a particle the model can tell.
    pub fractions: &'static [&'static str],
    parameters: Vec<Parameter>,
    free: Vec<String>,
}

impl Vocabulary {
    /// With these parameters, beside the inputs that the catalogue reads from blocks.
    pub fn new(
        catalogue: &'static Catalogue,
        mut parameters: Vec<Parameter>,
        fractions: &'static [&'static str],
    ) -> Self {
        parameters.extend(Parameter::declared(catalogue));
        Self { catalogue, fractions, parameters, free: Vec::new() }
    }

    /// Makes a name that means nothing else a [free](Variable::Free) one, if one of the formulas has it as a word.
    /// Otherwise it is most likely mistyped.
    pub fn admit<'a>(&mut self, name: &str, formulas: impl IntoIterator<Item = &'a str>) {
        let mut words = formulas.into_iter().flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_'));
        let is_unknown = self.variable(name).is_err() && self.members(name).is_empty();
        if name.starts_with(char::is_alphabetic) && is_unknown && words.any(|word| word == name) {
            self.free.push(name.to_owned());
        }
    }

    /// The names of a group's members. A name that is a particle's has none. Optional particles take no part.
    pub(crate) fn members(&self, name: &str) -> Vec<&'static str> {
        let group = groups::find(self.catalogue, name).filter(|_| Particle::find(self.catalogue, name).is_err());
        let states = group.into_iter().flat_map(|group| group.1).filter_map(|code| self.catalogue.state(code));
        states.map(|state| self.catalogue.particle(state)).filter(|own| !own.is_optional).map(|own| own.name).collect()
    }

    /// A parameter's name, `BLOCK[INDEX]`, a particle, or `mass(PARTICLE)` where a parameter has its name.
    pub fn variable(&self, text: &str) -> Result<Variable, Refusal> {
        let text = text.trim();
        let loose = |name: &str| name.replace('_', "").to_lowercase();
        let exact = self.parameters.iter().find(|known| known.name == text);
        let parameter = exact.or_else(|| self.parameters.iter().find(|known| loose(&known.name) == loose(text)));
        if let Some(parameter) = parameter {
            return Ok(Variable::Named(parameter.clone()));
        }
        if let Some(particle) = text.strip_prefix("mass(").and_then(|rest| rest.strip_suffix(')')) {
            return Ok(Variable::Mass(Particle::find(self.catalogue, particle)?));
        }
        if let Some(entry) = Entry::parse(text) {
            return Ok(Variable::Entry(entry));
        }
        if self.free.iter().any(|name| name == text) {
            return Ok(Variable::Free(text.to_owned()));
        }
        Particle::find(self.catalogue, text).map(Variable::Mass).map_err(|refusal| {
            if !self.members(text).is_empty() {
                return refusal;
            }
            let known = self.parameters.iter().map(|known| known.name.as_str());
            let known = known.chain(self.free.iter().map(String::as_str));
            let known = known.chain(Particle::names(self.catalogue).map(|name| -> &str { name }));
            UnknownName::new("parameter or particle", text, known).into()
        })
    }
}
