//! The decay tables of the card. MadGraph needs a width for each massive boson, the top and each sparticle.

use decay_engine::Inputs;
use slha_format::{Document, Writer};

use super::Card;
use super::blocks::MASSLESS;
use crate::particle_name;
use crate::program::PROGRAM;

/// The measured widths of the Z and the W, in GeV.
const MEASURED: [(i32, f64); 2] = [(23, 2.4952), (24, 2.085)];

/// The Higgs bosons and the top.
const NEEDED: [i32; 7] = [6, 25, 35, 45, 36, 46, 37];

/// A width that nobody gives is this share of the mass, which keeps the resonance narrow.
const PLACEHOLDER: f64 = 1e-2;

/// A table with canonical codes.
struct Table {
    width: f64,
    channels: Vec<(f64, Vec<i32>)>,
    /// Who computed it, if not we.
    credit: Option<String>,
}

impl Card<'_> {
    pub(super) fn write_tables(&mut self, writer: &mut Writer) {
        let given = Document::parse(self.spectrum.decay_text()).ok();
        MASSLESS.into_iter().chain([5, 15]).for_each(|code| writer.decay(code, 0.0, "fixed by the model"));
        let mut placeholders = Vec::new();
        for code in [6, 23, 24].into_iter().chain(self.new_particles()) {
            let name = particle_name(code).unwrap_or_default();
            let Some(table) = self.table(given.as_ref(), code) else {
                if let Some(&(_, width)) = MEASURED.iter().find(|measured| measured.0 == code) {
                    writer.decay(code, width, &format!("{name}, as measured"));
                } else if NEEDED.contains(&code) {
                    writer.decay(code, PLACEHOLDER * self.mass(code), &format!("{name}: a placeholder"));
                    placeholders.push(name);
                }
                continue;
            };
            let width =
                self.shared(code, |card, code| card.table(given.as_ref(), code).map_or(0.0, |table| table.width));
            match &table.credit {
                Some(credit) => writer.decay(code, width, &format!("{name} [from {credit}]")),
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

    /// Our table unless the source's is kept, or else the source's.
    fn table(&self, given: Option<&Document>, code: i32) -> Option<Table> {
        let file_code = self.spectrum.file_code(code);
        if let Some(ours) = self.tables.get(file_code).filter(|_| !self.tables.kept().contains(&file_code)) {
            let channels = self.recode(ours.channels.iter().map(|channel| (channel.ratio, channel.daughters())));
            return Some(Table { width: ours.width, channels, credit: None });
        }
        let section = given?.decay_sections().rfind(|section| section.parent() == file_code)?;
        let is_resonance = NEEDED.contains(&code) || MEASURED.iter().any(|measured| measured.0 == code);
        let width = section.width().filter(|&width| width > 0.0 || !is_resonance)?;
        let lines = section.parse().map(|table| table.channels).unwrap_or_default();
        let channels = self.recode(lines.iter().map(|line| (line.ratio, &line.daughters[..])));
        let credit = given?.credit(&section, PROGRAM.name).unwrap_or_else(|| "the input".into());
        Some(Table { width, channels, credit: Some(credit) })
    }

    /// The channels with canonical codes, the largest first. MadGraph stops at one that comes twice.
    fn recode<'c>(&self, channels: impl Iterator<Item = (f64, &'c [i32])>) -> Vec<(f64, Vec<i32>)> {
        let mut merged = std::collections::BTreeMap::new();
        for (ratio, daughters) in channels.filter(|&(ratio, _)| ratio > 0.0 && ratio.is_finite()) {
            let daughters: Vec<_> = daughters.iter().map(|&code| self.spectrum.canonical_code(code)).collect();
            let mut key = daughters.clone();
            key.sort_unstable();
            merged.entry(key).or_insert((0.0, daughters)).0 += ratio;
        }
        let mut channels: Vec<_> = merged.into_values().collect();
        channels.sort_by(|a, b| b.0.total_cmp(&a.0));
        channels
    }
}
