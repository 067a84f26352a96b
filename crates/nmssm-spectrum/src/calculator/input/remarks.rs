//! What a file of parameters says in vain. A slip there changes the point, so each gets a note.

use std::collections::BTreeMap;

use slha_format::{Block, Document};

use crate::spectrum::listing;

/// A note is an entry of SPINFO, which holds this many characters.
const LONGEST_NOTE: usize = 160;

/// The blocks that are read, and those that only describe other particles or tables.
const KNOWN_BLOCKS: [&str; 7] = ["MODSEL", "SMINPUTS", "MINPAR", "EXTPAR", "MASS", "QNUMBERS", "DCINFO"];

/// How the names of the blocks start that change no mass here, and that the decays read.
const FOR_DECAYS: [&str; 4] = [R_PARITY, "IMRVLAM", "VCKM", "IMVCKM"];
const R_PARITY: &str = "RVLAM";

/// Collects the remarks while a file is read.
#[derive(Default)]
pub(super) struct Remarks {
    seen: BTreeMap<String, f64>,
    repeated: Vec<String>,
    unread: Vec<String>,
    with_text: Vec<String>,
    /// Whether the decays will see the file's other blocks.
    is_copied: bool,
}

impl Remarks {
    pub fn beside_copy() -> Self {
        Self { is_copied: true, ..Self::default() }
    }

    /// Whether the decays will find trilinear R-parity-violating couplings.
    pub fn passes_on_r_parity(&self, document: &Document) -> bool {
        self.is_copied && document.blocks().any(|block| block.name().to_ascii_uppercase().starts_with(R_PARITY))
    }

    /// The entries of `block`, in its order.
    pub fn entries(&mut self, block: &Block) -> Result<Vec<(i32, f64)>, slha_format::Error> {
        let name = block.name().to_ascii_uppercase();
        let mut entries = Vec::new();
        for entry in block.entries() {
            let ([index], value) = entry.indexed()?;
            let place = format!("{name} {index}");
            // MODSEL is commonly written with the model's name after its number.
            if let Some(text) = entry.indexed_with_rest::<1>()?.2.filter(|_| name != "MODSEL") {
                self.with_text.push(format!("`{text}` in {place}"));
            }
            if self.seen.insert(place.clone(), value).is_some_and(|old| old != value) {
                self.repeat(place);
            }
            entries.push((index, value));
        }
        Ok(entries)
    }

    /// `place` has been given more than one value.
    pub fn repeat(&mut self, place: String) {
        if !self.repeated.contains(&place) {
            self.repeated.push(place);
        }
    }

    /// Nothing depends on the entry at `place`.
    pub fn pass_over(&mut self, place: String) {
        self.unread.push(place);
    }

    pub fn into_notes(self, document: &Document) -> Vec<String> {
        let is_unknown = |block: &Block| !KNOWN_BLOCKS.iter().any(|known| known.eq_ignore_ascii_case(block.name()));
        let unknown = document.blocks().filter(|block| is_unknown(block) && block.entries().next().is_some());
        let names = unknown.map(|block| block.name().to_ascii_uppercase().escape_default().to_string());
        let (for_decays, blocks): (Vec<_>, Vec<_>) =
            names.partition(|name| self.is_copied && FOR_DECAYS.iter().any(|start| name.starts_with(start)));
        let stray: Vec<_> = document.stray_lines().iter().map(|line| format!("`{line}`")).collect();
        let kinds = [
            ("Given more than once with different values, of which the last is used", self.repeated),
            ("Blocks that the decays use as given, and that change no mass", for_decays),
            ("Blocks that the spectrum calculator does not read", blocks),
            ("Entries that the spectrum calculator does not read", self.unread),
            ("Text after a value that is not read", self.with_text),
            ("Lines that are no entry of any block and are not read", stray),
        ];
        let found = kinds.into_iter().filter(|(_, items)| !items.is_empty());
        found.map(|(kind, items)| format!("{kind}: {}", listing(&items, LONGEST_NOTE - kind.len() - 2))).collect()
    }
}
