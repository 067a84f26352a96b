//! Yukawa couplings that are negative or complex.
//!
//! Our vertices hold positive ones. The phase of a coupling moves into the right-handed superfield, so the
//! right-handed column of the sfermion mixing takes it, and A = T / y stays as it is.

use num_complex::Complex64;

use super::blocks::Reader;
use super::table::Result;
use crate::bounds::MASS_TERM;
use crate::cross_check::LeftRight;
use crate::mixing::Mixed;

/// The coupling's real and imaginary block, and the rotation of the right-handed fermions.
const BLOCKS: [[&str; 3]; 3] = [["YU", "IMYU", "UURMIX"], ["YD", "IMYD", "UDRMIX"], ["YE", "IMYE", "UERMIX"]];

impl Reader<'_> {
    /// The third generation's entry of the Yukawa matrix, as the file has it.
    pub fn given_yukawa(&mut self, pair: Mixed) -> Result<Option<Complex64>> {
        let [real, imaginary, _] = BLOCKS[pair as usize];
        let table = self.table(real)?;
        self.complex(&table, imaginary, [3, 3], MASS_TERM)
    }

    /// Moves each phase into the mixing, and returns them. A rotation of the fermions has done so already.
    pub fn absorb_yukawa_phases(&mut self) -> Result<[Complex64; 3]> {
        let mut phases = [Complex64::ONE; 3];
        if self.draft.parameters.flavour.is_some() {
            // Those of all three generations are moved when the whole matrices are read.
            return Ok(phases);
        }
        for (phase, pair) in phases.iter_mut().zip(Mixed::ALL) {
            let yukawa = self.given_yukawa(pair)?.filter(|yukawa| yukawa.re < 0.0 || yukawa.im != 0.0);
            if let Some(yukawa) = yukawa.filter(|_| self.named(BLOCKS[pair as usize][2]).next().is_none()) {
                *phase = yukawa / yukawa.norm();
                self.turn_right_handed(pair, *phase);
            }
        }
        Ok(phases)
    }

    /// Takes a phase back where the mixing fits A and μ only without it, once those are known.
    pub fn check_yukawa_phases(&mut self, phases: [Complex64; 3]) {
        for (phase, pair) in phases.into_iter().zip(Mixed::ALL).filter(|(phase, _)| *phase != Complex64::ONE) {
            let entry = LeftRight::of(&self.draft, pair);
            let miss = |turn: Complex64| (entry.implied * turn - entry.tree).norm();
            if miss(Complex64::ONE) > 2.0 * miss(phase.conj()) && miss(Complex64::ONE) > 0.5 * entry.slack {
                self.turn_right_handed(pair, phase.conj());
                self.draft.note(format!(
                    "The Yukawa coupling {} 3 3 is not positive, but the {} mixing is that of a positive one; \
                     its size is used.",
                    BLOCKS[pair as usize][0],
                    pair.name()
                ));
            }
        }
    }

    pub fn turn_right_handed(&mut self, pair: Mixed, phase: Complex64) {
        for [_, right] in pair.mixing_mut(&mut self.draft.parameters) {
            *right *= phase;
        }
        if let Some(flavour) = &mut self.draft.parameters.flavour {
            flavour.parts_mut(pair).0.iter_mut().for_each(|row| row[5] *= phase);
        }
    }
}
