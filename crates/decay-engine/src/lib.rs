//! Decay tables for any model: a [`Catalogue`] and one point's [`Inputs`] go in, and widths, rules, tables,
//! explanations and output come out. Nothing here knows a particle.
//!
//! Masses and widths are in GeV. There is no I/O and no global state, so any number of threads may call at once.

mod blocks;
mod card;
mod checks;
mod error;
mod explain;
mod given;
mod masses;
pub mod names;
#[macro_use]
pub mod options;
pub mod output;
mod point;
mod roles;
mod settings;
mod subject;
mod tables;
mod widths;

pub use blocks::{Blocks, BlocksError};
pub use decay_model::{Catalogue, Inputs};
pub use error::Error;
pub use explain::{Coupling, DalitzPlot, Diagram, Explanation, Vertex, explain};
pub use options::Mediators;
pub use roles::Role;
pub use settings::{Mixing, Request, Settings, Wording};
pub use subject::Subject;
pub use tables::{Channel, DecayTable, DecayTables, decay_length, lifetime};

/// Computes the table of every particle that is declared to have one, or of those in [`Settings::only`].
pub fn decays(subject: Subject, settings: &Settings) -> Result<DecayTables, Error> {
    let tables = available_decays(subject, settings)?;
    let missing = settings.only.iter().flatten().find(|code| tables.get(code.saturating_abs()).is_none());
    let Some(&code) = missing else { return Ok(tables) };
    point::Point::new(subject, settings)?.state(code)?;
    Err(Error::NoTable(code))
}

/// As [`decays`], but it is no error if [`Settings::only`] names a particle that has no table at this point.
pub fn available_decays(subject: Subject, settings: &Settings) -> Result<DecayTables, Error> {
    let mut point = point::Point::new(subject, settings)?;
    masses::refuse_massless(&point)?;
    let given = given::Given::new(subject.inputs.decay_text());
    point.unfit_tables = given.unfit(&point);
    let mut tables = widths::tables(&point)?;
    tables.make_codes_positive(|code| {
        let conjugate = point.state(code)?.conjugate();
        Ok((point.code(conjugate), point.name(conjugate)))
    })?;
    tables.notes.splice(..0, checks::notes(&point));
    tables.notes.extend(masses::notes(&point, &tables.tables));
    tables.notes.extend(card::notes(&point));
    tables.formula_masses = card::masses(&point);
    given.review(&point, &mut tables)?;
    Ok(tables)
}
