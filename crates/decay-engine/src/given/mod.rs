//! The decay tables that came with the spectrum, and which of them stay in place of ours.
//!
//! A table stays if it holds physics that the model lacks: a daughter that takes no part, or a width for a
//! particle that we find stable. So does one that we compute only where the input has none. No table stays if we
//! computed it, if an option switched its channels off, or if it has a [fault](faults).

mod comparison;
mod faults;
mod verdict;

use decay_model::State;
use slha_format::{DecaySection, Document};

use self::verdict::{Judge, Verdict};
use crate::error::Error;
use crate::point::Point;
use crate::settings::Request;
use crate::tables::DecayTables;

/// The input's tables.
pub struct Given<'a>(Option<Document<'a>>);

impl<'a> Given<'a> {
    pub fn new(text: &'a str) -> Self {
        Self(Document::parse(text).ok())
    }

    /// The particles whose table is computed only if the input lacks it, and for which the input's will not do.
    pub fn unfit(&self, point: &Point) -> Vec<State> {
        let Some(document) = &self.0 else { return Vec::new() };
        let is_unfit = |&state: &State| {
            let given = table_of(document, point.code(state));
            given.is_some_and(|given| faults::of_relied_on(point, &given).is_some())
        };
        relied_on(point).filter(is_unfit).collect()
    }

    /// Fills in which of the given tables stay, and the notes on them.
    pub fn review(&self, point: &Point, tables: &mut DecayTables) -> Result<(), Error> {
        let asked = &point.settings.kept_tables;
        asked.iter().try_for_each(|&code| point.state(code).map(drop))?;
        let Some(document) = &self.0 else { return Ok(()) };
        let mut judge = Judge::new(point, document);
        let (mut kept, mut lost, mut absent) = (Vec::new(), Vec::new(), Vec::new());
        for ours in &tables.tables {
            let is_asked = asked.iter().any(|code| code.saturating_abs() == ours.code);
            match judge.verdict(table_of(document, ours.code), ours, is_asked)? {
                Verdict::Replaced => {}
                Verdict::NoneToKeep => absent.push(ours.name),
                Verdict::Lost(reason) => add(&mut lost, reason, ours.name),
                Verdict::Kept(reason) => {
                    add(&mut kept, reason, ours.name);
                    tables.kept.push(ours.code);
                }
            }
        }
        for (reason, names) in kept {
            let note =
                format!("SLHA output and param cards keep the input's table of {names} in place of ours, {reason}");
            tables.notes.push(note);
        }
        let lasting = tables.notes.len();
        for (reason, names) in lost {
            tables.notes.push(format!("Our table of {names} replaces the input's: {reason}"));
        }
        if !absent.is_empty() {
            tables.notes.push(format!("Our table of {} is used, since the input has none to keep", absent.join(", ")));
        }
        tables.passing_notes = tables.notes.len() - lasting;
        tables.not_computed = not_computed(point, tables);
        Ok(())
    }
}

/// The last table of a particle. An antiparticle's goes with the particle's.
fn table_of<'a>(document: &Document<'a>, code: i32) -> Option<DecaySection<'a>> {
    let of = |code: i32| document.decay_sections().rfind(|given| given.parent() == code);
    of(code.abs()).or_else(|| of(-code.abs()))
}

/// The particles whose tables are to be computed only if the input lacks them, and which it has.
fn relied_on(point: &Point) -> impl Iterator<Item = State> {
    point.catalogue.states().filter(|&state| {
        let particle = point.particle(state);
        let is_on_demand = particle.table_group.is_some_and(|group| point.settings.request(group) == Request::Missing);
        is_on_demand && point.has(state) && point.inputs.has_table(particle.code)
    })
}

/// The sentence that says whose tables are the input's, where we have computed none.
///
/// It speaks in flags, as the line of provenance does, so that every front end writes the same file.
fn not_computed(point: &Point, tables: &DecayTables) -> Option<String> {
    let is_the_inputs = |&state: &State| {
        let particle = point.particle(state);
        let is_computed = tables.get(point.code(state).abs()).is_some();
        particle.table_group.is_some() && point.has(state) && point.inputs.has_table(particle.code) && !is_computed
    };
    let states: Vec<State> = point.catalogue.states().filter(is_the_inputs).collect();
    let group = point.particle(*states.first()?).table_group?;
    let kept = format!(
        "This file keeps the input's table of {}",
        states.iter().map(|&state| point.name(state)).collect::<Vec<_>>().join(", ")
    );
    Some(if point.settings.only.is_some() { kept } else { format!("{kept}; --{group}-tables all computes ours") })
}

/// Adds a particle to those that share a reason.
fn add(groups: &mut Vec<(String, String)>, reason: String, name: &str) {
    match groups.iter_mut().find(|group| group.0 == reason) {
        Some((_, names)) => names.extend([", ", name]),
        None => groups.push((reason, name.to_owned())),
    }
}
