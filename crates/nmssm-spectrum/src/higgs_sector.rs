//! What the masses and mixing of the Higgs bosons say about their potential.

use std::f64::consts::FRAC_1_SQRT_2;

use nalgebra::{Matrix3, Vector3};

use crate::Spectrum;
use crate::codes::{PSEUDOSCALARS, SCALARS};

/// tan β at MZ and at the SUSY scale differ by less than this share.
pub(crate) const TAN_BETA_RUNNING: f64 = 0.2;

/// No loop moves the quartic coupling that mixes the two doublets by this much.
const LARGEST_LOOP_QUARTIC: f64 = 0.3;

/// Σ m² row rowᵀ.
fn squared_masses<const N: usize>(rows: &[[f64; 3]; N], masses: [f64; N]) -> Matrix3<f64> {
    let weighted = rows.iter().zip(masses).map(|(&row, mass)| mass * Vector3::from(row));
    weighted.map(|row| row * row.transpose()).sum()
}

impl Spectrum {
    /// The tan β to which the scalar mixing belongs.
    ///
    /// A heavy scalar's couplings to W W and to two light ones come from the small angle between the
    /// light one and the vev. Rounding, or another scheme for β, can make that angle far larger than
    /// any quartic coupling allows. Then β is moved to where the angle has its tree-level size.
    pub(crate) fn mixing_tan_beta(&self) -> f64 {
        let p = &self.parameters;
        let is_usable = (p.higgs_tan_beta / p.tan_beta - 1.0).abs() < TAN_BETA_RUNNING;
        let given = if is_usable { p.higgs_tan_beta } else { p.tan_beta };
        let (sin, cos) = given.atan().sin_cos();
        let (light, heavy) = (Vector3::new(cos, sin, 0.0), Vector3::new(sin, -cos, 0.0));
        let matrix = squared_masses(&p.scalar_mixing, self.masses_of(SCALARS));
        let quartic = 0.25 * (p.g1 * p.g1 + p.g2 * p.g2) - 0.5 * p.lambda * p.lambda;
        let excess = light.dot(&(matrix * heavy)) - quartic * p.v * p.v * 2.0 * sin * cos * (cos * cos - sin * sin);
        let splitting = heavy.dot(&(matrix * heavy)) - light.dot(&(matrix * light));
        let moved = (given.atan() + excess / splitting).tan();
        let is_spurious = excess.abs() > LARGEST_LOOP_QUARTIC * p.v * p.v;
        if is_spurious && (moved / given - 1.0).abs() < TAN_BETA_RUNNING { moved } else { given }
    }

    /// The singlino's mass term: 2κ⟨S⟩, plus any explicit one.
    pub(crate) fn singlino_mass(&self) -> num_complex::Complex64 {
        self.implied_neutralino_matrix().m55
    }

    /// λ A_λ and κ A_κ as the pseudoscalars' masses and mixing give them, loop corrections included.
    ///
    /// A file's own values hold at another scale, and some programs write them with their couplings
    /// and some without. Only where Z3 is broken do the masses not fix A_κ.
    pub(crate) fn singlet_trilinears(&self) -> [f64; 2] {
        let p = &self.parameters;
        if !self.is_nmssm() {
            return [0.0; 2];
        }
        let (sin, cos) = p.tan_beta.atan().sin_cos();
        let (vev, singlino) = (p.v * FRAC_1_SQRT_2, p.lambda * self.singlino_mass().re);
        let matrix = squared_masses(&p.pseudoscalar_mixing, self.masses_of(PSEUDOSCALARS));
        let with_doublets = singlino + (sin * matrix.m13 + cos * matrix.m23) / vev;
        let inverse_vev = if p.mu.re == 0.0 { 0.0 } else { p.lambda / p.mu.re };
        let from_doublets = (with_doublets + 2.0 * singlino) * vev * vev * sin * cos * inverse_vev;
        let alone = p.a_kappa.map_or((from_doublets - matrix.m33) * inverse_vev / 3.0, |a_kappa| p.kappa * a_kappa);
        [with_doublets, alone]
    }
}
