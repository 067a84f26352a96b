//! The matrices in which broken lepton number mixes leptons with inos, and sleptons with Higgs bosons. They are cut
//! down to their R-parity-conserving parts.
//!
//! SPheno's differ from SLHA2's: the inos' columns come before the leptons', and the Goldstone bosons keep their rows.

use std::ops::Range;

use num_complex::Complex64;
use slha_format::Block;

use super::translation::Translation;
use crate::codes::{CHARGED_HIGGS, SLEPTONS, SNEUTRINOS};
use crate::error::SpectrumError;
use crate::reader::blocks::Reader;
use crate::reader::table::{Result, place};

/// The codes of the sneutrinos' CP-odd parts.
const ODD_SNEUTRINOS: [i32; 3] = [1000017, 1000018, 1000019];

/// A state with a larger share of the other R-parity is no longer the particle that we compute.
const LARGEST_ADMIXTURE: f64 = 0.01;

/// A row of a large matrix, with zeros after its end.
type Row = [Complex64; 8];

/// A large matrix, whose rows are sorted by whether they lie within some of its columns.
struct Split<'a> {
    source: Block<'a>,
    rows: [Row; 8],
    inside: Vec<usize>,
    outside: Vec<usize>,
}

impl Split<'_> {
    fn write(&self, name: &str, rows: &[usize], columns: Range<usize>, translation: &mut Translation) -> Result<()> {
        let entries = rows.iter().zip(1..).flat_map(|(&row, i)| {
            self.rows[row][columns.clone()].iter().zip(1..).map(move |(&entry, j)| ([i, j], entry))
        });
        translation.set_complex(name, &self.source, &entries.collect::<Vec<_>>())
    }
}

pub(super) fn refusal(place: String) -> SpectrumError {
    SpectrumError::RParityViolation { place }
}

impl<'a> Reader<'a> {
    pub(super) fn translate_bilinear_mixing(&mut self, translation: &mut Translation) -> Result<()> {
        self.refuse_scalars_without_mixing()?;
        for (names, usual, columns) in [
            (["RVNMIX", "IMRVNMIX"], "NMIX", 3..7),
            (["RVUMIX", "IMRVUMIX"], "UMIX", 3..5),
            (["RVVMIX", "IMRVVMIX"], "VMIX", 3..5),
        ] {
            if let Some(split) = self.split(names, usual, columns.clone(), [columns.len(), 3])? {
                split.write(usual, &split.inside, columns, translation)?;
            }
        }
        if let Some(split) = self.split(["RVHMIX", "IMRVHMIX"], "SNUMIX", 0..2, [2, 3])? {
            self.identify_scalars(&split, &[25, 35], &SNEUTRINOS, translation)?;
            split.write("SCALARMIX", &split.inside, 0..2, translation)?;
            split.write("SNUMIX", &split.outside, 2..5, translation)?;
        }
        if let Some(split) = self.split(["RVAMIX", "IMRVAMIX"], "SNAMIX", 0..2, [1, 3])? {
            self.identify_scalars(&split, &[36], &ODD_SNEUTRINOS, translation)?;
        }
        if let Some(split) = self.split(["RVLMIX", "IMRVLMIX"], "SELMIX", 0..2, [1, 6])? {
            self.identify_scalars(&split, &[CHARGED_HIGGS], &SLEPTONS, translation)?;
            split.write("SELMIX", &split.outside, 2..8, translation)?;
        }
        Ok(())
    }

    /// `None` if the file lacks the large matrix, or has the usual one. `counts` are those of the rows
    /// within `columns` and of the others.
    fn split(
        &mut self,
        names: [&'static str; 2],
        usual: &str,
        columns: Range<usize>,
        counts: [usize; 2],
    ) -> Result<Option<Split<'a>>> {
        let Some(source) = self.filled(names[0]).filter(|_| self.filled(usual).is_none()) else { return Ok(None) };
        let size = counts[0] + counts[1];
        let rows = if columns.start > 0 { self.fermion_rows(names, size)? } else { self.scalar_rows(names, size)? };
        let share = |row: &usize| rows[*row][columns.clone()].iter().map(Complex64::norm_sqr).sum::<f64>();
        let all = 0..size;
        let inside: Vec<_> = all.clone().filter(|row| share(row) > 1.0 - LARGEST_ADMIXTURE).collect();
        let outside: Vec<_> = all.filter(|row| share(row) < LARGEST_ADMIXTURE).collect();
        if [inside.len(), outside.len()] != counts {
            return Err(refusal(place(names[0], source.line())));
        }
        Ok(Some(Split { source, rows, inside, outside }))
    }

    /// A matrix of `size` fermions, with the leptons' columns first. Its first three rows are the leptons.
    pub(super) fn fermion_rows(&mut self, names: [&'static str; 2], size: usize) -> Result<[Row; 8]> {
        let mut rows: [Row; 8] = self.complex_matrix(names)?;
        let in_last_columns: f64 = rows[..3].iter().flat_map(|row| &row[size - 3..size]).map(Complex64::norm_sqr).sum();
        if in_last_columns > 2.5 {
            rows.iter_mut().for_each(|row| row[..size].rotate_right(3));
        }
        Ok(rows)
    }

    /// A matrix of `size` scalars. A further row is the Goldstone boson, which for tan β > 1 has most of Hu.
    fn scalar_rows(&mut self, names: [&'static str; 2], size: usize) -> Result<[Row; 8]> {
        let mut rows: [Row; 8] = self.complex_matrix(names)?;
        if rows[size] != Row::default() {
            let goldstone = (0..=size).max_by(|&a, &b| rows[a][1].norm_sqr().total_cmp(&rows[b][1].norm_sqr()));
            rows[goldstone.unwrap_or(0)..=size].rotate_left(1);
        }
        Ok(rows)
    }

    /// SPheno's output for Pythia codes the scalars in order of mass, and lacks the matrices that tell them apart.
    fn refuse_scalars_without_mixing(&self) -> Result<()> {
        let Some(block) = self.filled("MASS") else { return Ok(()) };
        let has_mixing =
            ["RVHMIX", "RVLMIX", "SNUMIX", "SNSMIX", "SELMIX"].iter().any(|name| self.filled(name).is_some());
        if has_mixing || !self.has_r_parity_blocks() {
            return Ok(());
        }
        let mass =
            |&code: &i32| block.entries().filter_map(|entry| entry.indexed().ok()).find(|entry| entry.0 == [code]);
        let is_in_order = |higgs: &[i32], sleptons: &[i32]| {
            let masses = higgs.iter().chain(sleptons).map(|code| Some(mass(code)?.1));
            masses.collect::<Option<Vec<_>>>().is_some_and(|masses| masses.is_sorted())
        };
        if is_in_order(&[36], &ODD_SNEUTRINOS) && is_in_order(&[CHARGED_HIGGS], &SLEPTONS) {
            return Err(SpectrumError::ScalarsInMassOrder { place: place("MASS", block.line()) });
        }
        Ok(())
    }

    /// Gives the states the usual codes. Code 37 is positive and a slepton's is negative, so where one has taken the
    /// other's code, that code stands for its antiparticle.
    pub(in crate::reader) fn rename_scalars(&mut self, translation: &Translation) {
        let (given, usual) = &translation.renamed;
        self.draft.rename(given, usual);
        for (&given, &usual) in given.iter().zip(usual) {
            if (given == CHARGED_HIGGS) != (usual == CHARGED_HIGGS) {
                self.draft.states.entry(usual).and_modify(|state| state.file_code = -given);
            }
        }
        if given.iter().zip(usual).any(|(given, usual)| (*given < 100) != (*usual < 100)) {
            let [heavy, odd, charged] = [35, 36, CHARGED_HIGGS].map(|code| self.draft.file_code(code));
            self.draft.note(format!(
                "The scalars are coded in order of mass, and the tables keep those codes: H is {heavy}, A is {odd} \
                 and H+ is {charged}."
            ));
        }
    }

    /// Finds the code of each row of a matrix that holds Higgs bosons and sleptons.
    ///
    /// SLHA2 gives the codes in mass order, so that 35 may be a sneutrino. SOFTSUSY keeps the Higgs
    /// bosons' codes, and sorts the sleptons' masses but not their rows.
    fn identify_scalars(
        &mut self,
        split: &Split,
        higgs: &[i32],
        sleptons: &[i32],
        translation: &mut Translation,
    ) -> Result<()> {
        let table = self.table("MASS")?;
        let usual = [higgs, sleptons].concat();
        let Some(masses) = usual.iter().map(|&code| table.get([code]).ok()?).collect::<Option<Vec<_>>>() else {
            return Ok(());
        };
        let mut of_row: Vec<_> = masses.into_iter().zip(usual.iter().copied()).collect();
        if !split.inside.iter().copied().eq(0..higgs.len()) {
            of_row.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        let mut found: Vec<_> = split.outside.iter().map(|&row| of_row[row]).collect();
        let estimates = split.outside.iter().map(|&row| self.squared_mass_estimate(&split.rows[row][2..]));
        let estimates = estimates.collect::<Result<Vec<_>>>()?;
        if estimates.iter().all(|&estimate| estimate > 0.0) {
            let (mut by_mass, mut order) = (found.clone(), Vec::from_iter(0..found.len()));
            by_mass.sort_by(|a, b| a.0.total_cmp(&b.0));
            order.sort_by(|&a, &b| estimates[a].total_cmp(&estimates[b]));
            order.into_iter().zip(by_mass).for_each(|(at, state)| found[at] = state);
        }
        let states = split.inside.iter().map(|&row| of_row[row]).chain(found);
        translation.renamed.0.extend(states.map(|(_, code)| code));
        translation.renamed.1.extend(usual);
        Ok(())
    }

    /// A slepton's squared mass from the soft terms and μ, less the D terms, which all share.
    fn squared_mass_estimate(&mut self, row: &[Complex64]) -> Result<f64> {
        const UP_VEV: f64 = 174.0;
        let (left, right) = row.split_at(3);
        let [soft_left, soft_right, yukawas] = ["MSL2", "MSE2", "YE"].map(|name| self.table(name)?.dense::<3, 3>());
        let mu = self.table("HMIX")?.get([1])?.unwrap_or(0.0);
        let between = |a: &[Complex64], matrix: [[f64; 3]; 3], b: &[Complex64]| -> f64 {
            (0..9).map(|n| (a[n / 3] * matrix[n / 3][n % 3] * b[n % 3].conj()).re).sum()
        };
        let mixing = -2.0 * mu * UP_VEV * between(left, yukawas?, right);
        Ok(between(left, soft_left?, left) + between(right, soft_right?, right) + mixing)
    }
}
