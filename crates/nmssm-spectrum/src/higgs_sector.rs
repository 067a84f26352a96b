//! What the masses and mixing of the Higgs bosons say about their potential.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use crate::codes::NEUTRAL_HIGGS;
use crate::spectrum::Spectrum;

/// tan β at MZ and at the SUSY scale differ by less than this share.
pub(crate) const TAN_BETA_RUNNING: f64 = 0.2;

/// No loop moves the quartic coupling that mixes the two doublets by this much.
const LARGEST_LOOP_QUARTIC: f64 = 0.3;

impl Spectrum {
    /// The entry of the neutral bosons' squared-mass matrix between two directions among the real parts of Hd, Hu
    /// and S and their imaginary parts.
    fn squared_mass(&self, first: [f64; 6], second: [f64; 6]) -> f64 {
        let states = self.parameters.neutral_mixing().into_iter().zip(self.masses_of(NEUTRAL_HIGGS));
        let along = |row: [f64; 6], direction: [f64; 6]| (0..6).map(|n| row[n] * direction[n]).sum::<f64>();
        states.map(|(row, mass)| mass * mass * along(row, first) * along(row, second)).sum()
    }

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
        let (light, heavy) = ([cos, sin, 0.0, 0.0, 0.0, 0.0], [sin, -cos, 0.0, 0.0, 0.0, 0.0]);
        let quartic = 0.25 * (p.g1 * p.g1 + p.g2 * p.g2) - 0.5 * p.lambda * p.lambda;
        let (mixing, at_tree) =
            (self.squared_mass(light, heavy), quartic * p.v * p.v * 2.0 * sin * cos * (cos * cos - sin * sin));
        let splitting = self.squared_mass(heavy, heavy) - self.squared_mass(light, light);
        let moved = (given.atan() + 0.5 * (2.0 * mixing / splitting).atan() - at_tree / splitting).tan();
        let is_spurious = (mixing - at_tree).abs() > LARGEST_LOOP_QUARTIC * p.v * p.v;
        if is_spurious && (moved / given - 1.0).abs() < TAN_BETA_RUNNING { moved } else { given }
    }

    /// The singlino's mass term: 2κ⟨S⟩, plus any explicit one.
    pub(crate) fn singlino_mass(&self) -> Complex64 {
        self.implied_ino_mass(4)
    }

    /// λ A_λ and κ A_κ as the Higgs masses and mixing give them, loop corrections included.
    ///
    /// A file's own values hold at another scale, and some programs write them with their couplings
    /// and some without. Only where Z3 is broken do the masses not fix A_κ.
    pub(crate) fn singlet_trilinears(&self) -> [Complex64; 2] {
        let p = &self.parameters;
        if !self.is_nmssm() {
            return [Complex64::ZERO; 2];
        }
        // With ⟨S⟩ turned onto the real axis, real parts show among the CP-odd fields and imaginary ones in CP mixing.
        let [lambda, kappa] = p.singlet_couplings();
        let inverse = if p.mu == Complex64::ZERO { Complex64::ZERO } else { lambda / p.mu };
        let (inverse_vev, turn) = (inverse.norm(), Complex64::cis(inverse.arg()));
        let (sin, cos) = p.tan_beta.atan().sin_cos();
        let doublet = [0.0, 0.0, 0.0, sin, cos, 0.0];
        let (even, odd) = ([0.0, 0.0, turn.re, 0.0, 0.0, -turn.im], [0.0, 0.0, turn.im, 0.0, 0.0, turn.re]);
        let (vev, singlino) = (p.v * FRAC_1_SQRT_2, lambda * self.singlino_mass().conj() * turn);
        let mixing = Complex64::new(self.squared_mass(doublet, odd), self.squared_mass(doublet, even));
        let with_doublets = singlino.conj() + mixing / vev;
        let doublets = vev * vev * sin * cos * inverse_vev;
        let alone = Complex64::new(
            ((with_doublets.re + 2.0 * singlino.re) * doublets - self.squared_mass(odd, odd)) / 3.0,
            -(singlino.im * doublets + self.squared_mass(even, odd)) / 2.0,
        );
        [with_doublets * turn, p.a_kappa.map_or(alone * inverse_vev * turn.powi(3), |a_kappa| kappa * a_kappa)]
    }
}
