//! Files that describe a failed point.

use slha_format::{Block, Document, Entry};

use super::blocks::Reader;
use super::table::{Result, place};
use crate::error::SpectrumError;

/// What makes an SPINFO 4 a doubt rather than a failure. SuSpect writes "EWSB maybe unconsistent"
/// there when a rough test of the vacuum fails, and completes the spectrum all the same.
const HEDGES: [&str; 1] = ["maybe"];

const ACCURACY_WARNINGS: [&str; 3] = ["approximate", "converg", "accuracy"];

const MOST_QUOTED: usize = 5;

impl Reader<'_> {
    /// SPINFO 4 marks a failed point, and SPINFO 3 a warning. Most warnings are about experimental
    /// limits, so only those about the spectrum's accuracy are passed on, and all of our own calculator.
    pub fn refuse_failed_point(&mut self) -> Result<()> {
        if self.blocks.is_empty() {
            return Err(SpectrumError::NoBlocks);
        }
        let is_own = self.is_own();
        let (mut failures, mut doubts) = (Vec::new(), Vec::new());
        for entry in self.named("SPINFO").flat_map(Block::entries) {
            match entry.indices() {
                Ok([4]) if mentions(&entry, &HEDGES) => doubts.push(entry),
                Ok([4]) => failures.push(entry),
                Ok([3]) if is_own || mentions(&entry, &ACCURACY_WARNINGS) => doubts.push(entry),
                _ => {}
            }
        }
        if let Some(first) = failures.first() {
            let reasons: Vec<_> = failures.iter().take(MOST_QUOTED).map(Entry::quote).collect();
            let place = place("SPINFO", first.line());
            return Err(SpectrumError::FailedPoint { place, reason: reasons.join("; ") });
        }
        for entry in doubts.iter().take(if is_own { usize::MAX } else { MOST_QUOTED }) {
            self.draft.note(format!("The spectrum program warns (SPINFO): {}.", entry.quote().trim_end_matches('.')));
        }
        Ok(())
    }

    /// Whether the spectrum is from our own calculator.
    pub fn is_own(&self) -> bool {
        let first = self.named("SPINFO").next().and_then(|block| block.entries().next());
        first.is_some_and(|entry| entry.fields().eq(["1", "nmssm-decay"]))
    }

    /// Adds to the refusal for a missing block whether the file seems to have lost its end: a program wrote
    /// it, and it stops short of the A terms, the soft masses and the decay tables, which programs write last.
    pub fn suspect_cut(&self, document: &Document, mut error: SpectrumError) -> SpectrumError {
        if let SpectrumError::MissingBlock { looks_cut, .. } = &mut error {
            let has = |name| self.named(name).next().is_some();
            *looks_cut = has("SPINFO")
                && !["AU", "TU", "MSOFT"].into_iter().any(has)
                && document.decay_sections().next().is_none();
        }
        error
    }
}

fn mentions(entry: &Entry, stems: &[&str]) -> bool {
    let text = entry.fields().chain([entry.comment()]).collect::<Vec<_>>().join(" ").to_ascii_lowercase();
    stems.iter().any(|stem| text.contains(stem))
}
