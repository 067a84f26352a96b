//! The Yukawa couplings and A terms of the electron and the muon. What is absent is derived when it is needed.

use num_complex::Complex64;

use super::blocks::Reader;
use super::table::Result;
use crate::bounds::{MASS_TERM, YUKAWA};

impl Reader<'_> {
    /// `t_holds_a` if TE is known to hold A itself.
    pub fn read_light_leptons(&mut self, t_holds_a: bool) {
        let [yukawas, a_terms, t_terms] = ["YE", "AE", "TE"].map(|name| self.table(name));
        for generation in 0..2 {
            let index = [generation as i32 + 1; 2];
            // No file is refused for these, since they change few widths.
            let mut entry = |table: &Result<_>, imaginary| {
                self.complex(table.as_ref().ok()?, imaginary, index, MASS_TERM).ok().flatten()
            };
            let yukawa =
                entry(&yukawas, "IMYE").filter(|y| y.norm() > 0.0 && YUKAWA.check(y.norm(), String::new).is_ok());
            let a_term = entry(&a_terms, "IMAE");
            let t_term = entry(&t_terms, "IMTE");
            self.draft.parameters.light_leptons[generation].yukawa = yukawa.map_or(0.0, Complex64::norm);
            let a_term = match (a_term, t_term) {
                (None, Some(t)) if t_holds_a || self.t_blocks_repeat_a() => Some(t),
                (None, Some(t)) => Some(t / yukawa.unwrap_or(self.draft.light_yukawa(generation).into())),
                (given, _) => given,
            };
            // The phase of a Yukawa coupling goes into the right-handed superfield, unless a rotation has taken it.
            let is_rotated = self.named("UERMIX").next().is_some();
            let phase = yukawa.filter(|_| !is_rotated).map_or(Complex64::ONE, |yukawa| yukawa / yukawa.norm());
            let lepton = &mut self.draft.parameters.light_leptons[generation];
            lepton.a_term = a_term.filter(|a| MASS_TERM.check(a.norm(), String::new).is_ok());
            lepton.mixing = lepton.mixing.map(|mixing| mixing * phase);
        }
    }

    /// Keeps the two parts of a mostly left-handed selectron or smuon. A file that has no such mixing writes a zero.
    pub fn keep_slepton_mixing(&mut self, generation: usize, left: Complex64, right: Complex64) {
        let is_given = right != Complex64::ZERO && left.norm() > 0.1;
        self.draft.parameters.light_leptons[generation].mixing = is_given.then(|| right / left);
    }
}
