//! One mixing matrix for all neutral Higgs bosons, and the phases of λ, κ and the vevs.

use num_complex::Complex64;

use crate::bounds::{PHASE, SINGLET_COUPLING};
use crate::canonical::mass_order;
use crate::codes::{CHARGED_HIGGS, NEUTRAL_HIGGS};
use crate::error::SpectrumError;
use crate::mixing::{check_unitarity, unitarity_defect};
use crate::reader::blocks::Reader;
use crate::reader::higgs_order::OBSERVED_HIGGS_MASS;
use crate::reader::table::{Result, Table};
use crate::variant_parameters::CpMixing;

/// Beside the usual blocks, a matrix counts if a state has this much of either CP.
const CP_MIXING: f64 = 1e-4;

/// The real parts of Hd, Hu and S, then their imaginary parts.
type Row = [f64; 6];

fn dot(a: &Row, b: &Row) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn mixes_cp(rows: &[Row], least: f64) -> bool {
    let is_present = |part: &[f64]| part.iter().any(|entry| entry.abs() > least);
    rows.iter().any(|row| is_present(&row[..3]) && is_present(&row[3..]))
}

impl<'a> Reader<'a> {
    fn cp_mixing(&mut self) -> &mut CpMixing {
        self.draft.parameters.cp_mixing.get_or_insert_default()
    }

    /// Makes the vevs real, where SARAH's HMIX 500 and 501 give Hu and S phases. Each phase goes into the
    /// whole superfield, so into the ino mixing and the couplings. Gives the factor for an explicit μ.
    ///
    /// It follows the real parts of λ and κ, and adds their imaginary ones.
    pub(in crate::reader) fn read_higgs_phases(&mut self, higgs: &Table) -> Result<Complex64> {
        let [up, singlet] = [500, 501].map(|index| higgs.within([index], PHASE));
        let (up, singlet) = (up?.unwrap_or(0.0), singlet?.unwrap_or(0.0));
        let imaginary = self.table("IMNMSSMRUN")?;
        let [lambda, kappa] = [1, 2].map(|index| imaginary.within([index], SINGLET_COUPLING));
        let parts = [lambda?.unwrap_or(0.0), kappa?.unwrap_or(0.0)];
        if (up, singlet, parts) == (0.0, 0.0, [0.0; 2]) {
            return Ok(Complex64::ONE);
        }
        let p = &mut self.draft.parameters;
        for row in &mut p.neutralino_mixing {
            row[3] *= Complex64::cis(up);
            row[4] *= Complex64::cis(singlet);
        }
        p.chargino_v.iter_mut().for_each(|row| row[1] *= Complex64::cis(up));
        if self.draft.is_nmssm() {
            let p = &mut self.draft.parameters;
            let (lambda, kappa) = (Complex64::new(p.lambda, parts[0]), Complex64::new(p.kappa, parts[1]));
            (p.lambda, p.kappa) = (lambda.norm(), kappa.norm());
            let cp = self.cp_mixing();
            (cp.lambda_phase, cp.kappa_phase) = (lambda.arg() + up + singlet, kappa.arg() + 3.0 * singlet);
        }
        Ok(Complex64::cis(up))
    }

    /// Reads the matrix of all neutral Higgs bosons. False if the usual blocks are to be read instead.
    pub(in crate::reader) fn read_neutral_higgs_mixing(&mut self) -> Result<bool> {
        let even = if self.draft.is_nmssm() { 3 } else { 2 };
        let found = self.neutral_higgs_table(even)?;
        let usual = if even == 3 { &["NMAMIX", "PSEUDOSCALARMIX"] } else { &["ALPHA", "FRALPHA"] };
        let has_usual = usual.iter().any(|name| self.filled(name).is_some());
        let Some(table) = found else { return Ok(self.note_absent_cp_mixing()) };
        let rows = self.neutral_higgs_rows(&table, even)?;
        if has_usual && !mixes_cp(&rows, CP_MIXING) {
            return Ok(self.note_absent_cp_mixing());
        }
        check_unitarity(unitarity_defect(&rows), || table.place())?;
        let has_goldstone_column = table.entries().iter().any(|([_, column], _)| *column == 2 * even as i32);
        let mut readings = vec![rows];
        if even == 2 && !has_goldstone_column {
            readings.push(self.out_of_tree_level_basis(&readings[0]));
        }
        if even == 3 && !has_goldstone_column {
            // NMSSMTools' matrix belongs to the input tan β.
            let input = self.table("MINPAR").and_then(|table| table.get([3]));
            self.draft.parameters.higgs_tan_beta = input.ok().flatten().unwrap_or(0.0);
        }
        self.cp_mixing().neutral_mixing = self.best_reading(&readings);
        self.check_goldstone_boson(&table)?;
        self.note_imaginary_higgs_mixing(table.name)?;
        self.drop_trivial_cp_mixing()?;
        Ok(true)
    }

    fn neutral_higgs_table(&mut self, even: usize) -> Result<Option<Table<'a, 2>>> {
        let table = self.first_table(if even == 3 { ["CVNMHMIX", "CVHMIX"] } else { ["CVHMIX", "CVNMHMIX"] })?;
        if !table.is_empty() {
            return Ok(Some(table));
        }
        // SARAH widens the matrix of the scalars.
        if ["NMAMIX", "PSEUDOSCALARMIX"].into_iter().any(|name| self.filled(name).is_some()) {
            return Ok(None);
        }
        let table = self.first_table::<2>(["NMHMIX", "SCALARMIX"])?;
        Ok(table.entries().iter().any(|([_, column], _)| *column > 3).then_some(table))
    }

    /// The physical rows. The CP-odd columns are those of all fields, or have the physical doublet in place
    /// of the two doublets. A matrix of the first kind may hold the Goldstone boson as a row.
    fn neutral_higgs_rows(&self, table: &Table<2>, even: usize) -> Result<Vec<Row>> {
        let (sin, cos) = self.draft.parameters.tan_beta.atan().sin_cos();
        let size = |axis: usize| table.entries().iter().map(|(index, _)| index[axis]).max().unwrap_or(0) as usize;
        let given = table.dense::<6, 6>()?;
        if [0, 1].into_iter().any(|axis| size(axis) > 2 * even) {
            let what = "a Higgs mixing matrix with the singlet's columns in a spectrum of the MSSM";
            return Err(SpectrumError::Unsupported { place: table.place(), what });
        }
        let widen = |given: &Row| {
            let mut row = [0.0; 6];
            row[..even].copy_from_slice(&given[..even]);
            if size(1) == 2 * even {
                row[3..3 + even].copy_from_slice(&given[even..2 * even]);
            } else {
                row[3..].copy_from_slice(&[given[even] * sin, given[even] * cos, given[even + 1]]);
            }
            row
        };
        let mut rows: Vec<_> = given[..size(0).max(2 * even - 1)].iter().map(widen).collect();
        if rows.len() == 2 * even {
            let goldstone = |row: &usize| (rows[*row][3] * cos - rows[*row][4] * sin).abs();
            let nearest = (0..rows.len()).max_by(|a, b| goldstone(a).total_cmp(&goldstone(b)));
            rows.remove(nearest.unwrap_or(0));
        }
        Ok(rows)
    }

    /// FeynHiggs' columns are the tree-level h and H, not Hd and Hu.
    fn out_of_tree_level_basis(&self, rows: &[Row]) -> Vec<Row> {
        let [charged, w, z] = self.draft.masses_of([CHARGED_HIGGS, 24, 23]).map(|mass| mass * mass);
        let (a, (sin, cos)) = (charged - w, (2.0 * self.draft.parameters.tan_beta.atan()).sin_cos());
        let (sin, cos) = (0.5 * (-sin * (a + z)).atan2(-cos * (a - z))).sin_cos();
        let turned = |&[light, heavy, _, down, up, _]: &Row| {
            [cos * heavy - sin * light, sin * heavy + cos * light, 0.0, down, up, 0.0]
        };
        rows.iter().map(turned).collect()
    }

    /// Rows are in order of mass, or else of code. Of all readings, this gives the one that puts the
    /// doublets nearest to their expected masses, with its rows in the order of the codes.
    fn best_reading(&self, readings: &[Vec<Row>]) -> [Row; 5] {
        let (sin, cos) = self.draft.parameters.tan_beta.atan().sin_cos();
        let (masses, [charged]) = (self.draft.masses_of(NEUTRAL_HIGGS), self.draft.masses_of([CHARGED_HIGGS]));
        let landmarks = [
            ([cos, sin, 0.0, 0.0, 0.0, 0.0], OBSERVED_HIGGS_MASS),
            ([sin, -cos, 0.0, 0.0, 0.0, 0.0], charged),
            ([0.0, 0.0, 0.0, sin, cos, 0.0], charged),
        ];
        let miss = |rows: &[Row; 5]| -> f64 {
            let off = |(direction, expected): &(Row, f64)| {
                let squares = rows.iter().zip(masses).map(|(row, mass)| (mass * dot(row, direction)).powi(2));
                (squares.sum::<f64>().sqrt() / expected).ln().abs()
            };
            landmarks.iter().map(off).sum()
        };
        let orders = [mass_order(&self.draft, NEUTRAL_HIGGS), [0, 1, 2, 3, 4], [0, 1, 3, 2, 4]];
        let candidates = readings.iter().flat_map(|rows| {
            orders.map(|order| {
                let mut placed = [[0.0; 6]; 5];
                let present = order.into_iter().filter(|&place| masses[place] > 0.0);
                present.zip(rows).for_each(|(place, row)| placed[place] = *row);
                placed
            })
        });
        // A later reading must be clearly better, since nearly degenerate states fit in either order.
        let better = |best: [Row; 5], next: [Row; 5]| if miss(&next) < miss(&best) - 0.2 { next } else { best };
        candidates.reduce(better).unwrap_or_default()
    }

    fn check_goldstone_boson(&self, table: &Table<2>) -> Result<()> {
        let (sin, cos) = self.draft.parameters.tan_beta.atan().sin_cos();
        let leak = self.draft.parameters.neutral_mixing().iter().map(|row| (row[3] * cos - row[4] * sin).powi(2)).sum();
        check_unitarity(leak, || format!("{}, beside the Goldstone boson of tan(beta)", table.place()))
    }

    fn note_imaginary_higgs_mixing(&mut self, name: &str) -> Result<()> {
        let Some(block) = self.filled(&format!("IM{name}")) else { return Ok(()) };
        if super::translation::lines::<2>(&block)?.iter().any(|entry| entry.2.abs() > CP_MIXING) {
            self.draft.note(format!("IM{name} is left out, since the mixing of real fields is taken as real."));
        }
        Ok(())
    }

    /// Always false: the usual blocks are to be read.
    fn note_absent_cp_mixing(&mut self) -> bool {
        if self.draft.parameters.cp_mixing.is_some() {
            self.draft.note("lambda or kappa is complex, but the Higgs bosons are given without CP mixing.");
        }
        false
    }

    /// A file that only has the form of CP violation takes the standard variant.
    fn drop_trivial_cp_mixing(&mut self) -> Result<()> {
        self.draft.normalise_cp_mixing()?;
        let is_trivial = |cp: &mut Box<CpMixing>| {
            (cp.lambda_phase, cp.kappa_phase) == (0.0, 0.0) && !mixes_cp(&cp.neutral_mixing, 1e-10)
        };
        self.draft.parameters.cp_mixing.take_if(is_trivial);
        Ok(())
    }
}
