//! Three-point functions in the kinematics of a two-body decay.
//!
//! The closed forms divide by the Gram determinant and cancel when it is small beside the masses:
//! near a threshold, or with a heavy particle in the loop. Each comes with an estimate of its
//! rounding error, and where that is too large the Feynman integral is done by quadrature.

use super::bubble::Bubble;
use super::dilogarithm::{li2, li2_real};
use super::edge::{Edge, Factor, Factors, excess, kallen};
use super::simplex;
use num_complex::Complex64;
use std::f64::consts::PI;

/// The largest estimated relative error with which a closed form is accepted.
pub(super) const ACCURACY: f64 = 1e-9;

/// A loop of three propagators.
#[derive(Clone, Copy, Debug)]
pub struct Triangle {
    /// The squared momentum at the corner opposite each propagator.
    pub(super) opposite: [f64; 3],
    pub(super) masses: [f64; 3],
}

/// C0, C^μ = Σ pi^μ Ci and C^μν = g^μν C00 + Σ pi^μ pj^ν Cij.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TriangleTensors {
    /// The scalar integral.
    pub c0: Complex64,
    /// The coefficient of p1^μ.
    pub c1: Complex64,
    /// The coefficient of p2^μ.
    pub c2: Complex64,
    /// The coefficient of g^μν, the only one with an ultraviolet pole (Δ/4).
    pub c00: Complex64,
    /// The coefficient of p1^μ p1^ν.
    pub c11: Complex64,
    /// The coefficient of p1^μ p2^ν + p2^μ p1^ν.
    pub c12: Complex64,
    /// The coefficient of p2^μ p2^ν.
    pub c22: Complex64,
}

impl Triangle {
    /// From [p1², (p1 − p2)², p2²] and [m0², m1², m2²].
    ///
    /// The momenta are those of a decay, in any order: none is negative, and the largest mass is
    /// at least the sum of the others. Any may be zero, as may the masses, so long as the integral
    /// is finite; [`Emission`](super::Emission) has the one with a soft singularity.
    pub fn new(momenta: [f64; 3], masses: [f64; 3]) -> Self {
        let [p1, difference, p2] = momenta;
        Self { opposite: [difference, p2, p1], masses }
    }

    /// C0.
    pub fn scalar(&self) -> Complex64 {
        match self.dilogarithms() {
            (c0, error) if error < ACCURACY => c0,
            _ => -simplex::moments(self.opposite, self.masses).total(),
        }
    }

    /// C0 and the tensor coefficients, at the squared scale Q².
    pub fn tensors(&self, scale_squared: f64) -> TriangleTensors {
        let (c0, error) = self.dilogarithms();
        let [q, p2, p1] = self.opposite;
        let [m0, m1, m2] = self.masses;
        // Each step of the reduction multiplies the error by about this much.
        let reach = excess(p1, m0, m1).abs().max(excess(p2, m0, m2).abs());
        let loss = (reach + 1.0 / c0.l1_norm()) * 2.0 * q.max(p1).max(p2) / kallen(q, p1, p2);
        if error * loss * loss < ACCURACY { self.reduce(c0, scale_squared) } else { self.integrate(scale_squared) }
    }

    /// 't Hooft and Veltman's C0, a sum over the edges of the Feynman simplex, and its relative
    /// error. The error is not a number where the form is singular.
    fn dilogarithms(&self) -> (Complex64, f64) {
        let ((root, dropped), mut sum) = (self.root(), EdgeSum::default());
        for i in (0..3).filter(|&i| dropped != Some(i)) {
            self.add_edge(i, root, &mut sum);
        }
        (-sum.value / root, f64::EPSILON * sum.rounding / sum.value.l1_norm())
    }

    /// The square root of Källén's function of the momenta, and the edge that adds nothing. Either sign
    /// of the root serves. With this one, the edge of one massless leg drops out.
    #[inline]
    pub(super) fn root(&self) -> (f64, Option<usize>) {
        let p = self.opposite;
        let lightest = (0..3).fold(0, |best, i| if p[i] < p[best] { i } else { best });
        let difference = p[(lightest + 1) % 3] - p[(lightest + 2) % 3];
        (kallen(p[0], p[1], p[2]).sqrt().copysign(difference), (p[lightest] == 0.0).then_some(lightest))
    }

    /// The edge opposite a line.
    pub(super) fn edge(&self, i: usize) -> Edge {
        Edge::new(self.opposite[i], self.masses[(i + 2) % 3], self.masses[(i + 1) % 3])
    }

    pub(super) fn add_edge(&self, i: usize, root: f64, sum: &mut EdgeSum) {
        let (edge, j, k) = (self.edge(i), (i + 1) % 3, (i + 2) % 3);
        let (pole, rest) = (self.pole([i, j, k], root), self.pole([i, k, j], -root));
        if edge.reversed {
            sum.add(&edge, [rest, pole], -1.0);
        } else {
            sum.add(&edge, [pole, rest], 1.0);
        }
    }

    /// Where a light-like line through the stationary point of the Feynman polynomial meets the
    /// edge from k (y = 0) to j (y = 1), with the size of the terms that made it.
    fn pole(&self, [i, j, k]: [usize; 3], root: f64) -> Rounded {
        let (p, m) = (self.opposite, self.masses);
        let difference = p[j] - p[k];
        let slope = if difference * root >= 0.0 {
            (difference + root) / p[i]
        } else {
            (p[i] - 2.0 * (p[j] + p[k])) / (root - difference)
        };
        let terms = [root - excess(p[j], p[k], p[i]), m[i] - m[j], m[i] - m[k], (m[k] - m[j]) * slope];
        let half = 0.5 / root;
        Rounded {
            value: half * terms.iter().sum::<f64>(),
            size: 0.5 + half.abs() * terms.iter().map(|term| term.abs()).sum::<f64>(),
        }
    }

    /// Passarino and Veltman's reduction.
    fn reduce(&self, c0: Complex64, scale_squared: f64) -> TriangleTensors {
        let [q, p2, p1] = self.opposite;
        let [m0, m1, m2] = self.masses;
        let [b0_1, b1_1] = Bubble::new(p1, m0, m1).values(scale_squared);
        let [b0_2, b1_2] = Bubble::new(p2, m0, m2).values(scale_squared);
        let [b0_q, b1_q] = Bubble::new(q, m1, m2).values(scale_squared);
        let (f1, f2) = (excess(p1, m0, m1), excess(p2, m0, m2));
        let (mixed, inverse) = (excess(p1, p2, q), -1.0 / kallen(q, p1, p2));
        let solve = |r1: Complex64, r2: Complex64| {
            [2.0 * p2 * r1 - mixed * r2, 2.0 * p1 * r2 - mixed * r1].map(|x| x * inverse)
        };
        let [c1, c2] = solve(b0_2 - b0_q - f1 * c0, b0_1 - b0_q - f2 * c0);
        let c00 = 0.25 * (b0_q + 2.0 * m0 * c0 + f1 * c1 + f2 * c2 + 1.0);
        let shifted = b0_q + b1_q;
        let [c11, c12] = solve(shifted - f1 * c1 - 2.0 * c00, b1_1 + shifted - f2 * c1);
        let [_, c22] = solve(b1_2 - b1_q - f1 * c2, -b1_q - f2 * c2 - 2.0 * c00);
        TriangleTensors { c0, c1, c2, c00, c11, c12, c22 }
    }

    /// The coefficients as moments of the Feynman parameters; C00 follows from the trace of C^μν.
    fn integrate(&self, scale_squared: f64) -> TriangleTensors {
        let [q, p2, p1] = self.opposite;
        let [m0, m1, m2] = self.masses;
        let moments = simplex::moments(self.opposite, self.masses);
        let c0 = -moments.total();
        let [c11, c12, c22] = [(1, 1), (1, 2), (2, 2)].map(|(i, j)| -moments.second(i, j));
        let [b0, _] = Bubble::new(q, m1, m2).values(scale_squared);
        let trace = p1 * c11 + excess(p1, p2, q) * c12 + p2 * c22;
        let c00 = 0.25 * (b0 + m0 * c0 - trace + 0.5);
        TriangleTensors { c0, c1: moments.first(1), c2: moments.first(2), c00, c11, c12, c22 }
    }
}

/// A sum, and the size of its terms.
#[derive(Clone, Copy)]
struct Rounded {
    value: f64,
    size: f64,
}

/// Σ ± ∫ dy [ln Q(y) − ln Q(y0)]/(y − y0) over edges Q, and its rounding error in units of ε.
#[derive(Default)]
pub(super) struct EdgeSum {
    pub value: Complex64,
    pub rounding: f64,
}

impl EdgeSum {
    /// Adds an edge, given y0 and 1 − y0.
    #[inline]
    fn add(&mut self, edge: &Edge, [pole, rest]: [Rounded; 2], sign: f64) {
        // 1 − z y0 is taken from the nearer end of the edge.
        let from_start = pole.value.abs() < rest.value.abs();
        let size = if from_start { pole.size } else { rest.size };
        let (pole, rest) = (pole.value, rest.value);
        let at_pole = |f: Factor<f64>| {
            if from_start { 1.0 - f.z * pole } else { f.end + f.z * rest }
        };
        let mut include = |start: f64, end: f64, sensitivity: f64| {
            self.value.re += sign * (start - end);
            self.rounding += start.abs() + end.abs() + sensitivity;
        };
        match edge.factors {
            Factors::Real(pair) => {
                for factor in pair {
                    let ratio = factor.z / at_pole(factor);
                    let end = if factor.end == 0.0 { 1.0 } else { rest * ratio };
                    include(li2_real(-pole * ratio), li2_real(end), size * ratio.abs());
                }
            }
            Factors::Conjugate(Factor { z, end }) => {
                let ratio = z / if from_start { 1.0 - z * pole } else { end + z * rest };
                include(2.0 * li2(-pole * ratio).re, 2.0 * li2(rest * ratio).re, size * ratio.l1_norm());
            }
        }
        if let Some([a, b]) = edge.cut() {
            self.value.im -= sign * PI * (at_pole(b) * a.z / (at_pole(a) * b.z)).abs().ln();
            self.rounding += PI;
        }
    }
}
