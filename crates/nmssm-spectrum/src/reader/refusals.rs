//! Files that describe a failed point or another model.

use slha_format::{Block, Document, Entry};

use super::blocks::Reader;
use super::table::{Result, place};
use crate::error::SpectrumError;

/// What makes an SPINFO 4 a doubt rather than a failure. SuSpect writes "EWSB maybe unconsistent"
/// there when a rough test of the vacuum fails, and completes the spectrum all the same.
const HEDGES: [&str; 1] = ["maybe"];

const ACCURACY_WARNINGS: [&str; 3] = ["approximate", "converg", "accuracy"];

const SARAH_BILINEAR: &str = "the neutrinos mix with the neutralinos, which is bilinear R-parity violation in SARAH's \
                              blocks, and its decays are not computed";

const SIXTH_NEUTRALINO: &str = "a sixth neutralino shows a larger model, such as the UMSSM or the E6SSM";

/// Mixing matrices with their size in the NMSSM, and what a larger one shows.
const OVERSIZED: [(&str, i32, &str); 8] = [
    ("NMNMIX", 5, SIXTH_NEUTRALINO),
    ("NMIX", 5, SIXTH_NEUTRALINO),
    ("UMIX", 2, "a third chargino shows a larger model"),
    ("SNUMIX", 3, "a fourth sneutrino shows a larger model, such as one with right-handed neutrinos"),
    ("USQMIX", 6, "a seventh up squark shows a larger model"),
    ("DSQMIX", 6, "a seventh down squark shows a larger model"),
    ("SELMIX", 6, "a seventh charged slepton shows a larger model"),
    ("PSEUDOSCALARMIX", 3, "a third pseudoscalar shows a larger model"),
];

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

    /// A missing or oversized part may be only the symptom of another model, or of a file that has lost its end.
    pub fn true_cause(&self, document: &Document, error: SpectrumError) -> SpectrumError {
        use SpectrumError::{IndexOutOfRange, MissingBlock, MissingEntry, NoImaginaryParts, NotUnitary};
        match error {
            MissingBlock { .. }
            | MissingEntry { .. }
            | IndexOutOfRange { .. }
            | NotUnitary { .. }
            | NoImaginaryParts { .. } => self.larger_model().unwrap_or_else(|| self.suspect_cut(document, error)),
            _ => error,
        }
    }

    fn larger_model(&self) -> Option<SpectrumError> {
        let refusal = |block: &Block, sign| SpectrumError::LargerModel {
            place: place(&block.name().to_ascii_uppercase(), block.line()),
            sign,
        };
        let oversized = |name, size| {
            let is_beyond = |entry: Entry| entry.indices().is_ok_and(|[row, column]| row.min(column) > size);
            self.named(name).find(|block| block.entries().any(is_beyond))
        };
        let listing =
            |code| self.named("MASS").find(|block| block.entries().any(|entry| entry.indices() == Ok([code])));
        let has_neutralinos = ["NMIX", "NMNMIX", "RVNMIX"].iter().any(|name| self.named(name).next().is_some());
        if let Some(block) = oversized("UVMIX", 6).filter(|_| !has_neutralinos) {
            return Some(refusal(block, SARAH_BILINEAR));
        }
        if let Some((block, sign)) =
            OVERSIZED.iter().find_map(|&(name, size, sign)| Some((oversized(name, size)?, sign)))
        {
            return Some(refusal(block, sign));
        }
        if let Some(block) = listing(1000055) {
            return Some(refusal(block, SIXTH_NEUTRALINO));
        }
        // A Z′ eats the singlet pseudoscalar.
        let z_prime = listing(32).or(listing(31)).filter(|_| listing(45).is_some() && listing(46).is_none());
        z_prime.map(|block| {
            refusal(block, "a Z' in place of the second pseudoscalar shows a larger model, such as the UMSSM")
        })
    }

    /// Adds to the refusal for a missing block whether the file seems to have lost its end: a program wrote
    /// it, and it stops short of the A terms, the soft masses and the decay tables, which programs write last.
    fn suspect_cut(&self, document: &Document, mut error: SpectrumError) -> SpectrumError {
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
