//! An upper bound on a width, at a small part of the cost of a quadrature.
//!
//! In the square of a pass, each product of momenta is replaced by its greatest value and each form
//! factor by its norm, which Minkowski's inequality bounds by the sum of the norms of its poles. The
//! same inequality adds the passes.

use super::amplitude::{Amplitude, MAX_BOUNDED_FORMS, Pass};
use super::geometry::Extremes;

impl Amplitude<'_> {
    /// A number that the width does not exceed. It may be infinite.
    #[inline]
    pub fn ceiling(&self) -> f64 {
        let norm: f64 = self.passes.iter().map(|pass| self.norm(pass)).sum();
        if norm.is_nan() { f64::INFINITY } else { norm * norm * self.kinematics.phase_space() }
    }

    /// A bound on the square root of the integral of a pass's square.
    #[inline]
    fn norm(&self, pass: &Pass) -> f64 {
        let (kinematics, spectator) = (self.kinematics, pass.spectator);
        let (mut forms, mut is_empty) = ([0.0; MAX_BOUNDED_FORMS], true);
        for pole in self.poles_of(spectator) {
            // The mean of the squared propagator is the inverse product of the distances from both ends.
            let distances = kinematics.excess(spectator, pole.mass) * kinematics.beyond(spectator, pole.mass);
            let norm = if pole.is_contact() { 1.0 } else { 1.0 / distances.sqrt() };
            for (form, residue) in self.residues_of(pole) {
                forms[form % MAX_BOUNDED_FORMS] += norm * (residue.re.abs() + residue.im.abs());
            }
            is_empty = false;
        }
        if is_empty {
            return 0.0;
        }
        let Some(square) = pass.ceiling else { return f64::INFINITY };
        let extremes = Extremes::new(kinematics, spectator);
        (4.0 * extremes.spread * kinematics.length(spectator) * square.ceiling(&extremes, &forms)).sqrt()
    }
}
