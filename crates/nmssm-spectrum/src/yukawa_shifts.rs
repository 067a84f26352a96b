//! The mass that a down-type fermion gets from the other Higgs doublet, through sparticle loops.
//!
//! The mass is y ⟨Hd⟩ (1 + Δ). Only the terms of Δ that grow with tan β are kept, with one insertion
//! of electroweak symmetry breaking. They need no Yukawa coupling of the fermion itself.

use num_complex::Complex64;

use crate::codes::GLUINO;
use crate::mixing::Mixed;
use crate::running::LOOP_FACTOR;
use crate::spectrum::Spectrum;

/// The loop of three lines with these squared masses at zero momentum. It is 1/2m² for equal ones.
fn triangle(squares: [f64; 3]) -> f64 {
    // A second divided difference of x ln x, with the masses moved apart so that it keeps its digits.
    const APART: f64 = 1e-4;
    let mut sorted = squares.map(|square| square.max(1e-6));
    sorted.sort_by(f64::total_cmp);
    let (low, high) = (sorted[0] / sorted[1] * (1.0 - APART), sorted[2] / sorted[1] * (1.0 + APART));
    let slope = |x: f64| x * x.ln() / (x - 1.0);
    (slope(high) - slope(low)) / ((high - low) * sorted[1])
}

impl Spectrum {
    /// Δb: from the gluino, the charged higgsino, the wino and the bino.
    pub(crate) fn bottom_mass_shift(&self) -> Complex64 {
        let p = &self.parameters;
        let [left, right] = self.chiral_squares(Mixed::Stop);
        let higgsino = p.y_top.powi(2) * (p.a_top * p.mu).conj() * triangle([left, right, p.mu.norm_sqr()]);
        self.gaugino_loops(self.chiral_squares(Mixed::Sbottom), true) + LOOP_FACTOR * p.tan_beta * higgsino
    }

    /// Δτ: from the wino and the bino.
    pub(crate) fn tau_mass_shift(&self) -> Complex64 {
        self.gaugino_loops(self.chiral_squares(Mixed::Stau), false)
    }

    /// Δ of the down quark, the strange quark, the electron or the muon, by its code.
    pub(crate) fn light_mass_shift(&self, code: i32) -> Complex64 {
        let sfermions = self.masses_of([1_000_000 + code, 2_000_000 + code]);
        self.gaugino_loops(sfermions.map(|mass| mass * mass), code < 10)
    }

    /// The squared masses of the left- and the right-handed state, before they mix.
    fn chiral_squares(&self, pair: Mixed) -> [f64; 2] {
        let matrix = self.implied_sfermion_matrix(pair);
        [matrix.m11.re, matrix.m22.re]
    }

    fn gaugino_loops(&self, [left, right]: [f64; 2], is_quark: bool) -> Complex64 {
        let p = &self.parameters;
        let [bino, wino] = [0, 1].map(|column| self.implied_ino_mass(column));
        let gluino = self.masses_of([GLUINO])[0] * p.gluino_phase.powi(2);
        let with = |gaugino: Complex64, first: f64, second: f64| {
            (gaugino * p.mu).conj() * triangle([gaugino.norm_sqr(), first, second])
        };
        let (colour, [y_left, y_right]) =
            if is_quark { (4.0 / 3.0, [1.0 / 6.0, -1.0 / 3.0]) } else { (0.0, [-0.5, -1.0]) };
        let higgsino = p.mu.norm_sqr();
        let strong = 2.0 * colour * with(gluino, left, right);
        let weak = -1.5 * with(wino, left, higgsino);
        let hypercharge = 2.0 * y_left * y_right * with(bino, left, right) - y_left * with(bino, left, higgsino)
            + y_right * with(bino, right, higgsino);
        LOOP_FACTOR * p.tan_beta * (p.g3.powi(2) * strong + p.g2.powi(2) * weak + p.g1.powi(2) * hypercharge)
    }
}

#[cfg(test)]
mod tests {
    use super::triangle;

    #[test]
    fn the_loop_has_its_limits() {
        assert!((triangle([4.0; 3]) - 1.0 / 8.0).abs() < 1e-7);
        let expected = 9f64.ln() / 8e6;
        assert!((triangle([1e6, 0.0, 9e6]) / expected - 1.0).abs() < 1e-3);
    }
}
