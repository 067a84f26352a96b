//! The limits that a spectrum program finds a point to break. NMSSMTools lists them as SPINFO 3.

use slha_format::{Block, Document};

/// The name of the column that holds them.
pub const EXCLUSIONS: &str = "exclusions";
const SEPARATOR: &str = " | ";

/// The warnings of block SPINFO, as one line. Those that the `notes` pass on are about the spectrum's accuracy, and
/// exclude nothing.
pub fn exclusions(document: &Document, notes: &[String]) -> String {
    let entries = document.blocks_named("SPINFO").flat_map(|block| Block::entries(&block));
    let warnings =
        entries.filter(|entry| entry.indices() == Ok([3])).map(|entry| entry.quote().replace(SEPARATOR, " "));
    let is_noted = |warning: &String| notes.iter().any(|note| note.contains(warning.trim_end_matches('.')));
    warnings.filter(|warning| !warning.is_empty() && !is_noted(warning)).collect::<Vec<_>>().join(SEPARATOR)
}

/// How many of the exclusions in such a line contain this text, in any letter case.
pub fn count_exclusions(line: &str, wanted: &str) -> f64 {
    let wanted = wanted.to_lowercase();
    line.to_lowercase().split(SEPARATOR).filter(|own| !own.is_empty() && own.contains(&wanted)).count() as f64
}
