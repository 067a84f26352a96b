//! Decay tables as text: SLHA, JSON, and a table for people. `docs/formats.md` describes each.

mod card;
mod json;
mod names;
mod provenance;
mod qnumbers;
mod slha;
mod table;

use self::names::Names;
pub use self::provenance::{Program, provenance};
use crate::{Channel, DecayTable, DecayTables, Settings, Subject};

/// A result, ready to be written in any format. Each format lists the largest channels first.
pub struct Report<'a> {
    tables: &'a DecayTables,
    catalogue: &'static decay_model::Catalogue,
    names: Names,
    program: Program,
    provenance: String,
    /// The input's tables, if any of them is kept.
    given: String,
    /// The particles whose tables the settings ask to keep.
    asked: Vec<i32>,
    /// The code, the name and the mass of each optional particle that takes part.
    optional: Vec<(i32, &'static str, f64)>,
}

impl<'a> Report<'a> {
    /// `tables` is what [`decays`](crate::decays) gave for this subject and these settings.
    pub fn new(program: Program, subject: Subject, settings: &Settings, tables: &'a DecayTables) -> Self {
        let given = if tables.kept().is_empty() { "" } else { subject.inputs.decay_text() };
        let optional = subject.catalogue.particles.iter().filter(|particle| particle.is_optional);
        let optional = optional.filter_map(|particle| tables.get(subject.inputs.file_code(particle.code)));
        Self {
            tables,
            catalogue: subject.catalogue,
            names: Names::new(subject),
            program,
            provenance: provenance(program, settings),
            given: given.to_owned(),
            asked: settings.kept_tables.iter().map(|code| code.saturating_abs()).collect(),
            optional: optional.map(|table| (table.code, table.name, table.mass)).collect(),
        }
    }

    /// Appends the names of a channel's daughters, with a space before each.
    fn push_daughters(&self, text: &mut String, channel: &Channel) {
        for &code in channel.daughters() {
            text.push(' ');
            text.push_str(self.names.of(code));
        }
    }
}

/// The sort is stable, so conjugate channels stay side by side.
fn largest_first(table: &DecayTable) -> Vec<&Channel> {
    let mut channels: Vec<&Channel> = table.channels.iter().collect();
    channels.sort_by(|a, b| b.ratio.total_cmp(&a.ratio));
    channels
}
