//! Files that describe a failed point, or a model that we do not compute.

use slha_format::{Block, Document, Entry, parse_number};

use super::blocks::{Table, place};
use super::{Reader, Result};
use crate::SpectrumError;

/// The least CP-even and CP-odd component that make a state count as mixed.
const CP_MIXING: f64 = 1e-4;

/// What makes an SPINFO 4 a doubt rather than a failure. SuSpect writes "EWSB maybe unconsistent"
/// there when a rough test of the vacuum fails, and completes the spectrum all the same.
const HEDGES: [&str; 1] = ["maybe"];

const ACCURACY_WARNINGS: [&str; 3] = ["approximate", "converg", "accuracy"];

const MOST_QUOTED: usize = 5;

const R_PARITY_BLOCKS: [&str; 14] = [
    "RVLAMLLE", "RVLAMLQD", "RVLAMUDD", "RVTLLE", "RVTLQD", "RVTUDD", "RVKAPPA", "RVD", "RVSNVEV", "RVM2LH1", "RVNMIX",
    "RVUMIX", "RVVMIX", "RVHMIX",
];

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

    pub fn refuse_unsupported_model(&mut self, model: &Table) -> Result<()> {
        if model.get([4])?.is_some_and(|switch| switch != 0.0) {
            let place = model.place_of([4]);
            return Err(SpectrumError::RParityViolation { place });
        }
        let mut candidates = self.blocks.iter().map(|(_, block)| block).filter(|b| b.name().starts_with(['R', 'r']));
        if let Some(place) = candidates.find_map(r_parity_violation) {
            return Err(SpectrumError::RParityViolation { place });
        }
        match self.higgs_cp_mixing()? {
            Some(place) => Err(SpectrumError::HiggsCpMixing { place }),
            None => Ok(()),
        }
    }

    /// Where the file shows that CP-even and CP-odd Higgs bosons mix.
    fn higgs_cp_mixing(&mut self) -> Result<Option<String>> {
        let present = |name| self.named(name).next().is_some();
        let has_real_basis = ["NMHMIX", "ALPHA", "FRALPHA"].into_iter().any(present);
        for (name, even_columns) in [("CVHMIX", 2), ("CVNMHMIX", 3)] {
            let table = self.table::<2>(name)?;
            if !table.is_empty() && (!has_real_basis || mixes_cp(&table, even_columns)?) {
                return Ok(Some(table.place()));
            }
        }
        // SARAH puts all neutral Higgs bosons in one matrix when they mix.
        let scalars = self.first_table::<2>(["NMHMIX", "SCALARMIX"])?;
        let pseudoscalars = ["NMAMIX", "PSEUDOSCALARMIX"].into_iter().any(|name| self.named(name).next().is_some());
        if !pseudoscalars && scalars.entries().iter().any(|([_, column], _)| *column > 3) {
            return Ok(Some(scalars.place()));
        }
        // A phase in λ or κ mixes them at tree level.
        let phases = self.table("IMNMSSMRUN")?;
        for index in [[1], [2]] {
            if phases.get(index)?.is_some_and(|part| part != 0.0) {
                return Ok(Some(phases.place_of(index)));
            }
        }
        Ok(None)
    }
}

fn mentions(entry: &Entry, stems: &[&str]) -> bool {
    let mut words = entry.fields().chain(entry.comment().split(' '));
    let holds = |word: &str, stem: &str| {
        word.as_bytes().windows(stem.len()).any(|part| part.eq_ignore_ascii_case(stem.as_bytes()))
    };
    words.any(|word| stems.iter().any(|stem| holds(word, stem)))
}

fn r_parity_violation(block: &Block) -> Option<String> {
    let is_named = |name: &&str| name.eq_ignore_ascii_case(block.name());
    let name = R_PARITY_BLOCKS.into_iter().find(is_named)?;
    let value = |entry: &Entry| entry.fields().last().and_then(parse_number);
    let entry = block.entries().find(|entry| value(entry) != Some(0.0))?;
    Some(place(name, entry.line()))
}

fn mixes_cp(table: &Table<2>, even_columns: usize) -> Result<bool> {
    let is_present = |part: &[f64]| part.iter().any(|entry| entry.abs() > CP_MIXING);
    Ok(table.dense::<6, 6>()?.iter().any(|row| {
        let (even, odd) = row.split_at(even_columns);
        is_present(even) && is_present(odd)
    }))
}
