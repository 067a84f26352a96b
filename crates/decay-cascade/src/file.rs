//! The decay tables of an SLHA file.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use slha_format::{Block, DecaySection, Document};

use crate::standard;
use crate::tables::{Table, Tables};

/// A file's `DECAY` tables, with what its blocks `QNUMBERS` say of the particles. A table is parsed when it is asked for.
pub struct FileTables<'a> {
    /// Of two tables for one code, the last.
    sections: FxHashMap<i32, DecaySection<'a>>,
    described: FxHashMap<i32, Description<'a>>,
    negative_codes: OnceCell<FxHashSet<i32>>,
}

/// One block `QNUMBERS`.
struct Description<'a> {
    /// The particle's and the antiparticle's, as far as the header's comment has them.
    names: Vec<&'a str>,
    block: Block<'a>,
}

impl<'a> FileTables<'a> {
    /// Finds the tables.
    pub fn new(document: &Document<'a>) -> Self {
        Self {
            sections: document.decay_sections().map(|section| (section.parent(), section)).collect(),
            described: document.blocks_named("QNUMBERS").filter_map(|block| describe(document, block)).collect(),
            negative_codes: OnceCell::new(),
        }
    }

    /// Whether the file gives channels for this particle or its antiparticle.
    pub fn has_channels(&self, code: i32) -> bool {
        let sections = [code, code.saturating_neg()].map(|code| self.sections.get(&code));
        sections.into_iter().flatten().any(DecaySection::has_channels)
    }

    /// The width that the file gives this particle or its antiparticle.
    pub fn width(&self, code: i32) -> Option<f64> {
        [code, code.saturating_neg()].into_iter().find_map(|code| self.sections.get(&code)?.width())
    }

    /// Whether the file knows this particle: as a parent, as a daughter, or from `QNUMBERS`.
    pub fn mentions(&self, code: i32) -> bool {
        let is_it = |own: i32| own.unsigned_abs() == code.unsigned_abs();
        self.described.contains_key(&code.saturating_abs())
            || self.sections.values().any(|section| is_it(section.parent()) || section.daughters().any(is_it))
    }

    /// Whether a particle has neither charge nor colour, if `QNUMBERS` tells.
    pub fn is_neutral(&self, code: i32) -> Option<bool> {
        let description = self.described.get(&code.saturating_abs())?;
        Some(description.entry(1)? == 0.0 && description.entry(3)? == 1.0)
    }

    /// The signed code that `QNUMBERS` gives this name.
    pub fn code(&self, name: &str) -> Option<i32> {
        let named = self.described.iter().filter_map(|(&code, description)| {
            let position = description.names.iter().position(|own| *own == name)?;
            Some(if position == 0 { code } else { -code })
        });
        named.max()
    }
}

impl Tables for FileTables<'_> {
    /// A table with no channels counts as none.
    fn table(&self, code: i32) -> Result<Option<Table>, String> {
        let Some(section) = self.sections.get(&code).filter(|section| section.has_channels()) else { return Ok(None) };
        let table = section.parse().map_err(|error| error.to_string())?;
        let channels = table.channels.into_iter().map(|channel| (channel.daughters, channel.ratio));
        Ok(Some(Table::new(table.width, channels)))
    }

    /// If nothing says so, a particle has one if the file ever writes its code with a minus, or if it decays. Conjugating
    /// the table of a particle that is its own antiparticle changes no rate, whereas the other mistake would.
    fn has_antiparticle(&self, code: i32) -> bool {
        let stated = self.described.get(&code).and_then(|description| description.entry(4));
        stated.map(|entry| entry != 0.0).or(standard::has_antiparticle(code)).unwrap_or_else(|| {
            let negative_codes = self.negative_codes.get_or_init(|| {
                let codes = self.sections.values().flat_map(|section| section.daughters().chain([section.parent()]));
                codes.filter(|&code| code < 0).collect()
            });
            negative_codes.contains(&-code) || self.has_channels(code)
        })
    }

    fn name(&self, code: i32) -> String {
        let names = self.described.get(&code.saturating_abs()).map_or(&[][..], |description| &description.names);
        match (names, code > 0) {
            ([name, ..], true) | ([_, name], false) => (*name).to_owned(),
            ([name], false) => format!("{name}~"),
            _ => code.to_string(),
        }
    }
}

impl Description<'_> {
    fn entry(&self, index: i32) -> Option<f64> {
        self.block.entries().filter_map(|entry| entry.indexed().ok()).find(|own| own.0 == [index]).map(|own| own.1)
    }
}

/// Reads a header such as `BLOCK QNUMBERS 9000005 # x+ x-`.
fn describe<'a>(document: &Document<'a>, block: Block<'a>) -> Option<(i32, Description<'a>)> {
    let start = block.name().as_ptr().addr().checked_sub(document.text().as_ptr().addr())?;
    let header = document.text().get(start..)?.split(['\n', '\r']).next()?;
    let (fields, comment) = header.split_once('#').unwrap_or((header, ""));
    let code: i32 = fields.split_whitespace().nth(1)?.parse().ok()?;
    let mut names: Vec<&str> = comment.split_whitespace().collect();
    if names.len() > 2 || comment.trim().contains(|c: char| c.is_control() && c != '\t') {
        names.clear();
    }
    (code > 0).then_some((code, Description { names, block }))
}
