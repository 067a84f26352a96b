//! Mixing matrices: unitarity, and the mass matrices that they imply.

use nalgebra::{DMatrix, Matrix2, Matrix5, SMatrix};
use num_complex::Complex64;

use crate::codes::{CHARGINOS, DOWN_SQUARKS, NEUTRALINOS, SBOTTOMS, SLEPTONS, STAUS, STOPS, UP_SQUARKS};
use crate::error::SpectrumError;
use crate::mass_matrices::{self, Sfermion};
use crate::parameters::Parameters;
use crate::spectrum::Spectrum;

/// Higgs mixing with wave-function factors misses unitarity by a few per cent.
const UNITARITY_LIMIT: f64 = 0.05;

/// Entries rounded to three digits stay below this.
pub(crate) const UNITARITY_ROUNDING: f64 = 3e-3;

/// The largest entry of R R† − 1; infinite if an entry of R is not finite.
pub(crate) fn unitarity_defect<T: Copy + Into<Complex64>, const N: usize>(rows: &[[T; N]]) -> f64 {
    let mut worst = 0.0_f64;
    for (i, first) in rows.iter().enumerate() {
        for (j, second) in rows.iter().enumerate().take(i + 1) {
            let terms = first.iter().zip(second);
            let product: Complex64 = terms.map(|(&a, &b)| a.into() * b.into().conj()).sum();
            let miss = (product - f64::from(i == j)).norm_sqr();
            worst = worst.max(if miss.is_nan() { f64::INFINITY } else { miss });
        }
    }
    worst.sqrt()
}

/// Whether a real matrix R stretches no vector, which is so if 1 − R Rᵀ has no negative eigenvalue.
pub(crate) fn is_real_part_of_unitary<const N: usize>(rows: &[[Complex64; N]; N]) -> bool {
    let real = DMatrix::from_fn(N, N, |i, j| rows[i][j].re);
    let rest = DMatrix::identity(N, N) * (1.0 + UNITARITY_ROUNDING) - &real * real.transpose();
    rest.cholesky().is_some()
}

pub(crate) fn check_unitarity(defect: f64, place: impl FnOnce() -> String) -> Result<(), SpectrumError> {
    if defect <= UNITARITY_LIMIT {
        return Ok(());
    }
    let place = place();
    Err(SpectrumError::NotUnitary { place, defect })
}

pub(crate) fn unit<const N: usize>() -> [[Complex64; N]; N] {
    std::array::from_fn(|i| std::array::from_fn(|j| f64::from(i == j).into()))
}

/// Lᵀ diag(masses) R.
fn sandwich<const N: usize>(
    left: &[[Complex64; N]; N],
    masses: [f64; N],
    right: &[[Complex64; N]; N],
) -> SMatrix<Complex64, N, N> {
    SMatrix::from_fn(|i, j| (0..N).map(|k| left[k][i] * masses[k] * right[k][j]).sum())
}

/// The squared-mass matrix R† diag(m²) R of scalars.
pub(crate) fn scalar_matrix<const N: usize>(
    mixing: &[[Complex64; N]; N],
    masses: [f64; N],
) -> SMatrix<Complex64, N, N> {
    let conjugate = mixing.map(|row| row.map(|entry| entry.conj()));
    sandwich(&conjugate, masses.map(|mass| mass * mass), mixing)
}

/// The sfermions whose left- and right-handed states mix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mixed {
    Stop,
    Sbottom,
    Stau,
}

impl Mixed {
    pub const ALL: [Self; 3] = [Self::Stop, Self::Sbottom, Self::Stau];

    pub fn name(self) -> &'static str {
        ["stop", "sbottom", "stau"][self as usize]
    }

    pub fn codes(self) -> [i32; 2] {
        [STOPS, SBOTTOMS, STAUS][self as usize]
    }

    /// The codes of all three generations, in the order of the rows of a 6×6 matrix.
    pub fn all_codes(self) -> [i32; 6] {
        [UP_SQUARKS, DOWN_SQUARKS, SLEPTONS][self as usize]
    }

    /// The Yukawa coupling and the A term.
    pub fn couplings_mut(self, p: &mut Parameters) -> (&mut f64, &mut Complex64) {
        match self {
            Self::Stop => (&mut p.y_top, &mut p.a_top),
            Self::Sbottom => (&mut p.y_bottom, &mut p.a_bottom),
            Self::Stau => (&mut p.y_tau, &mut p.a_tau),
        }
    }

    pub fn mixing(self, p: &Parameters) -> &[[Complex64; 2]; 2] {
        [&p.stop_mixing, &p.sbottom_mixing, &p.stau_mixing][self as usize]
    }

    pub fn mixing_mut(self, p: &mut Parameters) -> &mut [[Complex64; 2]; 2] {
        match self {
            Self::Stop => &mut p.stop_mixing,
            Self::Sbottom => &mut p.sbottom_mixing,
            Self::Stau => &mut p.stau_mixing,
        }
    }

    pub fn yukawa(self, p: &Parameters) -> f64 {
        [p.y_top, p.y_bottom, p.y_tau][self as usize]
    }

    pub fn trilinear(self, p: &Parameters) -> Complex64 {
        [p.a_top, p.a_bottom, p.a_tau][self as usize]
    }

    /// The vev that gives the fermion its mass, then the other one.
    pub fn vevs(self, p: &Parameters) -> (f64, f64) {
        let (vd, vu) = mass_matrices::doublet_vevs(p);
        if self == Self::Stop { (vu, vd) } else { (vd, vu) }
    }

    /// The tree-level mass matrix without its soft masses.
    pub fn tree_matrix(self, p: &Parameters) -> Matrix2<Complex64> {
        let kind = [Sfermion::Up, Sfermion::Down, Sfermion::Electron][self as usize];
        mass_matrices::sfermion(p, kind, [0.0; 2])
    }
}

/// The matrices of [`mass_matrices`] as pole masses and mixing give them back, loop corrections
/// included.
impl Spectrum {
    pub(crate) fn implied_neutralino_matrix(&self) -> Matrix5<Complex64> {
        let mixing = &self.parameters.neutralino_mixing;
        sandwich(mixing, self.masses_of(NEUTRALINOS), mixing)
    }

    /// One diagonal entry of that: M1 for column 0, M2 for column 1, the singlino's mass term for column 4.
    pub(crate) fn implied_ino_mass(&self, column: usize) -> Complex64 {
        let states = self.parameters.neutralino_mixing.iter().zip(self.masses_of(NEUTRALINOS));
        states.map(|(row, mass)| mass * row[column] * row[column]).sum()
    }

    pub(crate) fn implied_chargino_matrix(&self) -> Matrix2<Complex64> {
        let p = &self.parameters;
        sandwich(&p.chargino_u, self.masses_of(CHARGINOS), &p.chargino_v)
    }

    pub(crate) fn implied_sfermion_matrix(&self, pair: Mixed) -> Matrix2<Complex64> {
        match &self.parameters.flavour {
            Some(flavour) => flavour.implied_third_generation(pair, self),
            None => scalar_matrix(pair.mixing(&self.parameters), self.masses_of(pair.codes())),
        }
    }
}
