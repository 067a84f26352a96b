//! The decay tables of the card. MadGraph needs a width for each massive boson, the top and each sparticle.

use std::collections::BTreeMap;

use decay_engine::Inputs;
use slha_format::{DecaySection, Document, Writer};

use super::Card;
use super::blocks::MASSLESS;
use crate::program::PROGRAM;
use crate::{particle_name, subject};

/// The measured widths of the Z and the W, in GeV.
const MEASURED: [(i32, f64); 2] = [(23, 2.4952), (24, 2.085)];

/// The Higgs bosons and the top.
const NEEDED: [i32; 7] = [6, 25, 35, 45, 36, 46, 37];

/// A width that nobody gives is this share of the mass, which keeps the resonance narrow.
const PLACEHOLDER: f64 = 1e-2;

/// A table with canonical codes.
struct Table<'a> {
    width: f64,
    channels: Vec<(f64, Vec<i32>)>,
    /// Where the source has it, unless it is ours.
    source: Option<DecaySection<'a>>,
}

/// The source's tables.
struct Given<'a> {
    document: Option<Document<'a>>,
    /// The last of each parent.
    tables: BTreeMap<i32, DecaySection<'a>>,
}

impl<'a> Given<'a> {
    fn new(text: &'a str) -> Self {
        let document = Document::parse(text).ok();
        let tables = document.iter().flat_map(Document::decay_sections).map(|table| (table.parent(), table)).collect();
        Self { document, tables }
    }

    fn credit(&self, table: &DecaySection) -> String {
        let credit = self.document.as_ref().and_then(|document| document.credit(table, PROGRAM.name));
        credit.unwrap_or_else(|| "the input".into())
    }
}

impl Card<'_> {
    pub(super) fn write_tables(&mut self, writer: &mut Writer) {
        let given = Given::new(self.spectrum.decay_text());
        MASSLESS.into_iter().chain([5, 15]).for_each(|code| writer.decay(code, 0.0, "fixed by the model"));
        let mut placeholders = Vec::new();
        for code in [6, 23, 24].into_iter().chain(self.new_particles()) {
            let name = particle_name(code).unwrap_or_default();
            let Some(table) = self.table(&given, code) else {
                if let Some(&(_, width)) = MEASURED.iter().find(|measured| measured.0 == code) {
                    writer.decay(code, width, &format!("{name}, as measured"));
                } else if NEEDED.contains(&code) {
                    writer.decay(code, PLACEHOLDER * self.mass(code), &format!("{name}: a placeholder"));
                    placeholders.push(name);
                }
                continue;
            };
            let width = self.shared(code, |card, code| card.table(&given, code).map_or(0.0, |table| table.width));
            self.note_what_madgraph_does(code, &table);
            match &table.source {
                Some(source) => writer.decay(code, width, &format!("{name} [from {}]", given.credit(source))),
                None => writer.signed_decay(code, width, name, PROGRAM.name),
            }
            table.channels.iter().for_each(|(ratio, daughters)| writer.channel(*ratio, daughters, ""));
        }
        if !placeholders.is_empty() {
            self.notes.push(format!(
                "The width of {} is a placeholder, 1% of the mass: set it to Auto or to its value if the process has \
                 that particle",
                placeholders.join(", ")
            ));
        }
    }

    fn note_what_madgraph_does(&mut self, code: i32, table: &Table) {
        let bottoms = table.channels.iter().find(|(_, daughters)| matches!(daughters[..], [5, -5] | [-5, 5]));
        if let Some((ratio, _)) = bottoms {
            self.note_bottom_yukawa(code, ratio * table.width);
        }
        self.note_reset_width(code, table.width);
    }

    /// Our table unless the source's is kept, or else the source's.
    fn table<'t>(&self, given: &Given<'t>, code: i32) -> Option<Table<'t>> {
        let file_code = self.spectrum.file_code(code);
        if let Some(ours) = self.tables.get(file_code).filter(|ours| !self.tables.kept().contains(&ours.code)) {
            let lines = ours.channels.iter().map(|channel| (channel.ratio, channel.daughters()));
            return Some(Table {
                width: ours.width,
                channels: self.recode(lines, ours.code != file_code),
                source: None,
            });
        }
        let section = *given.tables.get(&file_code).or_else(|| given.tables.get(&-file_code))?;
        let is_resonance = NEEDED.contains(&code) || MEASURED.iter().any(|measured| measured.0 == code);
        let width = section.width().filter(|&width| width > 0.0 || !is_resonance)?;
        let lines = section.parse().map(|table| table.channels).unwrap_or_default();
        let lines = lines.iter().map(|line| (line.ratio, &line.daughters[..]));
        Some(Table { width, channels: self.recode(lines, section.parent() != file_code), source: Some(section) })
    }

    /// The canonical code of a daughter, or of its antiparticle.
    fn daughter(&self, file_code: i32, is_conjugate: bool) -> i32 {
        let code = self.spectrum.canonical_code(file_code);
        if !is_conjugate {
            return code;
        }
        let catalogue = subject(self.spectrum).catalogue;
        catalogue.state(code).map_or(code.saturating_neg(), |state| catalogue.code(state.conjugate()))
    }

    /// The channels with canonical codes, the largest first. MadGraph stops at one that comes twice.
    /// `is_conjugate` if they are those of the antiparticle.
    fn recode<'c>(&self, channels: impl Iterator<Item = (f64, &'c [i32])>, is_conjugate: bool) -> Vec<(f64, Vec<i32>)> {
        let mut merged = BTreeMap::new();
        for (ratio, daughters) in channels.filter(|&(ratio, _)| ratio > 0.0 && ratio.is_finite()) {
            let daughters: Vec<_> = daughters.iter().map(|&code| self.daughter(code, is_conjugate)).collect();
            let mut key = daughters.clone();
            key.sort_unstable();
            merged.entry(key).or_insert((0.0, daughters)).0 += ratio;
        }
        let mut channels: Vec<_> = merged.into_values().collect();
        channels.sort_by(|a, b| b.0.total_cmp(&a.0));
        channels
    }
}
