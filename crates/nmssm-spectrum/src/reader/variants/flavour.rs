//! The Yukawa and trilinear matrices of a spectrum whose sfermions mix across the generations.

use nalgebra::Matrix3;
use num_complex::Complex64;

use crate::error::SpectrumError;
use crate::mixing::{Mixed, scalar_matrix};
use crate::reader::blocks::Reader;
use crate::reader::sfermions::FAMILIES;
use crate::reader::table::Result;

pub(super) type Matrix = Matrix3<Complex64>;

/// The Yukawa, T and A matrices of each kind, with their imaginary parts.
const BLOCKS: [[[&str; 2]; 3]; 3] = [
    [["YU", "IMYU"], ["TU", "IMTU"], ["AU", "IMAU"]],
    [["YD", "IMYD"], ["TD", "IMTD"], ["AD", "IMAD"]],
    [["YE", "IMYE"], ["TE", "IMTE"], ["AE", "IMAE"]],
];

/// In the basis of the fermion masses, loops leave a Yukawa matrix diagonal to this share.
const OFF_DIAGONAL_YUKAWA: f64 = 0.01;

pub(super) fn matrix(rows: [[Complex64; 3]; 3]) -> Matrix {
    Matrix::from_fn(|i, j| rows[i][j])
}

pub(super) fn rows(matrix: &Matrix) -> [[Complex64; 3]; 3] {
    std::array::from_fn(|i| std::array::from_fn(|j| matrix[(i, j)]))
}

pub(super) fn off_diagonal(matrix: &Matrix) -> f64 {
    (0..9).filter(|n| n % 4 != 0).map(|n| matrix[n].norm_sqr()).sum::<f64>().sqrt()
}

impl Reader<'_> {
    /// Completes a spectrum of general flavour, whose sfermion mixing and third generation are read.
    pub(in crate::reader) fn read_flavour_couplings(&mut self, t_holds_a: bool) -> Result<()> {
        let Some(mut flavour) = self.draft.parameters.flavour.take() else { return Ok(()) };
        for kind in Mixed::ALL {
            let (mixing, light_yukawas, trilinears) = flavour.parts_mut(kind);
            let [yukawas, mut given] = self.couplings_in_mass_basis(kind)?;
            if t_holds_a {
                (0..3).for_each(|generation| given[(generation, generation)] *= yukawas[(generation, generation)]);
            }
            // The phase of a Yukawa coupling goes into the right-handed superfield.
            for generation in (0..3).filter(|&at| yukawas[(at, at)] != Complex64::ZERO) {
                let phase = Complex64::cis(yukawas[(generation, generation)].arg());
                mixing.iter_mut().for_each(|row| row[3 + generation] *= phase);
                given.row_mut(generation).iter_mut().for_each(|entry| *entry *= phase.conj());
            }
            // Beside a rotated or complex Yukawa matrix, the entries 3 3 are not the third generation's.
            let size = yukawas[(2, 2)].norm();
            if size > 0.0 && self.table(BLOCKS[kind as usize][0][0])?.get([3, 3])?.map(f64::abs) != Some(size) {
                let (yukawa, a) = kind.couplings_mut(&mut self.draft.parameters);
                (*yukawa, *a) = (size, if given == Matrix::zeros() { *a } else { given[(2, 2)] / size });
            }
            *light_yukawas = [0, 1].map(|generation| yukawas[(generation, generation)].norm());
            *trilinears = match given == Matrix::zeros() {
                true => self.derive_trilinears(kind, mixing, *light_yukawas)?,
                false => rows(&given),
            };
        }
        self.draft.parameters.flavour = Some(flavour);
        self.note_absent_stop_estimate();
        Ok(())
    }

    /// The rotations of the left- and the right-handed fermions to their mass basis, as SARAH gives them.
    pub(super) fn fermion_rotations(&mut self, kind: Mixed) -> Result<[Option<Matrix>; 2]> {
        let [left, right] = FAMILIES[kind as usize].rotations.map(|names| self.mixing::<3>(names));
        Ok([left?, right?].map(|rotation| rotation.map(|rotation| matrix(rotation.rows))))
    }

    /// Y and T in the basis where the fermion masses are diagonal.
    fn couplings_in_mass_basis(&mut self, kind: Mixed) -> Result<[Matrix; 2]> {
        let [y_names, t_names, _] = BLOCKS[kind as usize];
        let given = [matrix(self.complex_matrix(y_names)?), matrix(self.complex_matrix(t_names)?)];
        let rotations = self.fermion_rotations(kind)?;
        let [left, right] = rotations.map(|rotation| rotation.unwrap_or_else(Matrix::identity));
        // The row is the right-handed generation, but in old versions of SARAH the column.
        let turned = |couplings: Matrix| right.conjugate() * couplings * left.adjoint();
        let (usual, transposed) = (given.map(turned), given.map(|couplings| turned(couplings.transpose())));
        let is_transposed = off_diagonal(&transposed[0]) < 0.5 * off_diagonal(&usual[0]);
        let [yukawas, trilinears] = if is_transposed { transposed } else { usual };
        if off_diagonal(&yukawas) > OFF_DIAGONAL_YUKAWA * yukawas.norm() {
            let what = "flavour violation in a basis where the Yukawa couplings are not diagonal";
            return Err(SpectrumError::Unsupported { place: self.table::<2>(y_names[0])?.place(), what });
        }
        Ok([yukawas, trilinears])
    }

    /// Without a T block, the diagonal comes from A and the rest from the sfermion masses and mixing.
    fn derive_trilinears(
        &mut self,
        kind: Mixed,
        mixing: &[[Complex64; 6]; 6],
        light_yukawas: [f64; 2],
    ) -> Result<[[Complex64; 3]; 3]> {
        let [_, t_names, a_names] = BLOCKS[kind as usize];
        let mut trilinears = Matrix::zeros();
        if self.filled(t_names[0]).is_none() {
            let squares = scalar_matrix(mixing, self.draft.masses_of(kind.all_codes()));
            let vev = kind.vevs(&self.draft.parameters).0;
            trilinears = Matrix::from_fn(|i, j| squares[(3 + i, j)] * (f64::from(i != j) / vev));
            if trilinears.norm() > 1.0 {
                let name = t_names[0];
                self.draft.note(format!(
                    "{name} is not given; its entries between generations are derived from the sfermion mixing."
                ));
            }
        }
        let a = self.complex_matrix::<3>(a_names)?;
        (0..2).for_each(|i| trilinears[(i, i)] = light_yukawas[i] * a[i][i]);
        Ok(rows(&trilinears))
    }

    pub(in crate::reader) fn has_lqd_couplings(&self) -> bool {
        self.draft.parameters.r_parity.as_ref().is_some_and(|couplings| couplings.strengths()[1] > 0.0)
    }

    /// A light stop that has no charm in it lacks the decay that the standard variant estimates.
    fn note_absent_stop_estimate(&mut self) {
        let Some(flavour) = &self.draft.parameters.flavour else { return };
        let is_pure = [0, 1, 3, 4].iter().all(|&column| flavour.up_squark_mixing[2][column] == Complex64::ZERO);
        let [stop, neutralino, chargino, w] = self.draft.masses_of([1000006, 1000022, 1000024, 24]).map(f64::abs);
        if is_pure && neutralino < stop && stop < chargino.min(neutralino + w) + 5.0 {
            self.draft
                .note("With general flavour, stop1 -> c neutralino comes from USQMIX alone, which has no such mixing.");
        }
    }
}
