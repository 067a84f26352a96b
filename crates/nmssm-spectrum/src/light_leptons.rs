//! The Yukawa couplings of the electron and the muon, and the mixing that they cause in their sleptons.
//!
//! Most files give neither. A smuon's mixing with a wino then does as much as its Yukawa coupling to a higgsino, and
//! the two interfere, so both are derived. Generations count from 0.

use decay_model::Array;
use num_complex::Complex64;

use crate::builder::LEPTON_MASSES;
use crate::codes::SLEPTONS;
use crate::mass_matrices::doublet_vevs;
use crate::mixing::scalar_matrix;
use crate::spectrum::Spectrum;

/// A 6×6 mixing matrix that implies less than this share of the left-right entry has left that out.
const ABSENT: f64 = 0.01;

impl Spectrum {
    pub(crate) fn light_lepton_input(&self, name: &str) -> Option<Array> {
        Some(match name {
            "light_lepton_y" => Array::of(&[0, 1].map(|generation| self.light_yukawa(generation))),
            "light_lepton_t" => Array::of(&[0, 1].map(|generation| self.light_trilinear(generation))),
            "selectron_mixing" => Array::of(&self.light_mixing(0, Complex64::ONE)),
            "smuon_mixing" => Array::of(&self.light_mixing(1, Complex64::ONE)),
            "mixed_sleptons" => Array::of(&self.completed_slepton_mixing()?.map(halves)),
            _ => return None,
        })
    }

    pub(crate) fn light_yukawa(&self, generation: usize) -> f64 {
        let p = &self.parameters;
        let general = p.flavour.as_ref().map_or(0.0, |flavour| flavour.light_y_lepton[generation]);
        let [tau] = self.masses_of([15]);
        let scaled = if tau == 0.0 { 0.0 } else { p.y_tau * LEPTON_MASSES[generation] / tau };
        [general, p.light_leptons[generation].yukawa].into_iter().find(|&given| given != 0.0).unwrap_or(scaled)
    }

    /// The Yukawa coupling times A.
    fn light_trilinear(&self, generation: usize) -> Complex64 {
        let p = &self.parameters;
        if let Some(flavour) = &p.flavour {
            let given = flavour.t_lepton[generation][generation];
            if given != Complex64::ZERO || flavour.light_y_lepton[generation] != 0.0 {
                return given;
            }
        }
        self.light_yukawa(generation) * p.light_leptons[generation].a_term.unwrap_or(p.a_tau)
    }

    /// The left-right entry of the sleptons' mass matrix at tree level.
    fn left_right(&self, generation: usize) -> Complex64 {
        let (vd, vu) = doublet_vevs(&self.parameters);
        self.light_trilinear(generation).conj() * vd - self.light_yukawa(generation) * self.parameters.mu * vu
    }

    /// The rotation of the left- and the right-handed slepton, which have the part `overlap` of the left-right entry
    /// between them. Where it is derived, their masses are taken as the diagonal entries.
    fn light_mixing(&self, generation: usize, overlap: Complex64) -> [[Complex64; 2]; 2] {
        let tangent = self.parameters.light_leptons[generation].mixing.unwrap_or_else(|| {
            let entry = overlap * self.left_right(generation);
            let [left, right] = self.masses_of([SLEPTONS[generation], SLEPTONS[generation + 3]]);
            let half_splitting = 0.5 * (left - right) * (left + right);
            let distance = half_splitting + half_splitting.hypot(entry.norm()).copysign(half_splitting);
            if distance == 0.0 { Complex64::ZERO } else { entry / distance }
        });
        let cos = Complex64::from((1.0 + tangent.norm_sqr()).sqrt().recip());
        [[cos, cos * tangent], [-cos * tangent.conj(), cos]]
    }

    /// With general flavour, SELMIX with that rotation for each generation whose left and right it does not mix.
    fn completed_slepton_mixing(&self) -> Option<[[Complex64; 6]; 6]> {
        let mut rows = self.parameters.flavour.as_ref()?.slepton_mixing;
        let implied = scalar_matrix(&rows, self.masses_of(SLEPTONS));
        for left in 0..2 {
            let right = left + 3;
            if implied[(left, right)].norm() < ABSENT * self.left_right(left).norm() {
                let rotation = self.light_mixing(left, rows[left][left] * rows[right][right].conj());
                [rows[left], rows[right]] = rotation.map(|[of_left, of_right]| {
                    std::array::from_fn(|column| of_left * rows[left][column] + of_right * rows[right][column])
                });
            }
        }
        Some(rows)
    }
}

/// A state's left- and right-handed parts, by generation.
fn halves(row: [Complex64; 6]) -> [[Complex64; 3]; 2] {
    [[row[0], row[1], row[2]], [row[3], row[4], row[5]]]
}
