//! Particles as the user names them, in one spectrum's own codes.

use decay_engine::{DecayTable, DecayTables, Error, Subject};
use decay_model::State;
use decay_scan::parts::{Particle, Refusal};

use crate::model::{Loaded, Model};

pub fn find(model: &dyn Model, text: &str) -> Result<Particle, Refusal> {
    Particle::find(model.catalogue(), text)
}

pub fn code(loaded: &Loaded, text: &str) -> Result<i32, Refusal> {
    find(loaded.model, text)?.file_code(loaded.subject(), &loaded.settings)
}

pub fn codes(loaded: &Loaded, texts: &[String]) -> Result<Vec<i32>, Refusal> {
    texts.iter().map(|text| code(loaded, text)).collect()
}

pub fn state(subject: Subject, code: i32) -> Option<State> {
    subject.catalogue.state(subject.inputs.canonical_code(code))
}

pub fn name(subject: Subject, code: i32) -> &'static str {
    state(subject, code).map_or("?", |state| subject.catalogue.name_of(state))
}

/// The table of a particle, which also serves its antiparticle.
pub fn table<'a>(subject: Subject, tables: &'a DecayTables, code: i32) -> Result<&'a DecayTable, Error> {
    let is_there = |state: &State| !subject.inputs.lacks(subject.catalogue.particle(*state).code);
    let error = || state(subject, code).filter(is_there).map_or(Error::UnknownParticle(code), |_| Error::NoTable(code));
    tables.get(code.saturating_abs()).ok_or_else(error)
}

/// Why no spectrum can have this channel, with a suggestion.
pub fn impossibility(subject: Subject, parent: i32, daughters: &[i32]) -> Option<String> {
    let daughters: Vec<State> = daughters.iter().map(|&code| state(subject, code)).collect::<Option<_>>()?;
    decay_scan::parts::impossibility(subject.catalogue, state(subject, parent)?, &daughters)
        .filter(|_| daughters.len() > 1)
}
