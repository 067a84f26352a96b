//! The infrared part of a two-body decay: a massless vector, emitted or exchanged between two legs.
//!
//! The closed forms are those of Denner's appendix D and, for the soft triangle, of Beenakker and
//! Denner, Nucl. Phys. B338 (1990) 349.

use fearless_simd::{dispatch, f64x8, prelude::*};

use super::dilogarithm::ZETA2;
use super::edge::excess;
use crate::lanes::Instructions;
use crate::wide;

/// Integrals over the momentum k of a vector emitted in the decay of leg 0 into legs 1 and 2.
///
/// They are functions of x0 = −2 k·p0, x1 = 2 k·p1 and x2 = 2 k·p2, which sum to zero. Each is
/// 16π² times the integral over three-body phase space, divided by the two-body phase space.
#[derive(Clone, Copy, Debug)]
pub struct Emission {
    squares: [f64; 3],
    /// The square root κ of Källén's function.
    root: f64,
    /// ln βi: the rapidities, with the signs that make them sum to zero.
    rapidities: [f64; 3],
    /// ln(κ / (mj mk)), for the two other legs.
    mass_logs: [f64; 3],
    /// ln(κ / λ²).
    regulator_log: f64,
    /// The two dilogarithms of the exchange between the other legs that hold their masses' ratio.
    crossed: [f64; 3],
    /// ln(κ² / (λ m0 m1 m2)), with λ the vector's mass.
    soft_log: f64,
    /// Li2(βi^∓2), with the argument below one.
    dilogarithms: [f64; 3],
    /// ln(1 − βi^∓2).
    velocity_logs: [f64; 3],
}

/// The leg that is neither `i` nor `j`.
#[inline]
fn third(i: usize, j: usize) -> usize {
    3 - i - j
}

impl Emission {
    /// From the three masses, parent first, and the mass λ that regulates the soft singularity.
    ///
    /// The decay must be open and every mass positive. Terms of order λ are dropped, and a mass
    /// may be as small as one likes, to regulate a collinear singularity.
    pub fn new(masses: [f64; 3], vector_mass: f64, instructions: Instructions) -> Self {
        dispatch!(instructions.0, simd => Self::with(simd, masses, vector_mass))
    }

    #[inline(always)]
    fn with<S: Simd>(simd: S, [m0, m1, m2]: [f64; 3], vector_mass: f64) -> Self {
        let squares @ [s0, s1, s2] = [m0 * m0, m1 * m1, m2 * m2];
        let (heavy, light) = (m1.max(m2), m1.min(m2));
        let (gap, sum) = (m0 - heavy, m0 + heavy);
        let root = ((gap - light) * (gap + light) * (sum - light) * (sum + light)).sqrt();
        // 2 / (2 |pj·pk| + κ), and exp(−|rapidity|), for the two legs other than i.
        let [r0, r1, r2] =
            [2.0 / (root - excess(s1, s2, s0)), 2.0 / (root + excess(s0, s2, s1)), 2.0 / (root + excess(s0, s1, s2))];
        let [x0, x1, x2] = [m1 * m2 * r0, m0 * m2 * r1, m0 * m1 * r2];
        let logs = [x1, x2, root * r0, root * r1, root * r2, root / (vector_mass * vector_mass), 1.0, 1.0];
        let [y1, y2, v0, v1, v2, regulator_log, ..] = wide::ln(simd, f64x8::load_array(simd, logs)).to_array();
        let own = f64x8::load_array(simd, [x0 * x0, x1 * x1, x2 * x2, 0.0, 0.0, 0.0, 0.0, 0.0]);
        let crossed =
            f64x8::load_array(simd, [s1 * r0, s2 * r0, -s0 * r1, -s2 * r1, -s0 * r2, -s1 * r2, 0.0, 0.0]) + 1.0;
        let (own, crossed) = (wide::li2(simd, own).to_array(), wide::li2(simd, crossed).to_array());
        let mass_logs = [v0 - y1 - y2, v1 - y1, v2 - y2];
        Self {
            squares,
            root,
            rapidities: [-y1 - y2, y1, y2],
            mass_logs,
            regulator_log,
            crossed: [crossed[0] + crossed[1], crossed[2] + crossed[3], crossed[4] + crossed[5]],
            soft_log: 0.5 * (mass_logs[0] + mass_logs[1] + mass_logs[2] + regulator_log),
            dilogarithms: [own[0], own[1], own[2]],
            velocity_logs: [v0, v1, v2],
        }
    }

    /// The integral of 1.
    #[inline(always)]
    pub fn volume(&self) -> f64 {
        let ([s0, s1, s2], [y0, y1, y2]) = (self.squares, self.rapidities);
        0.5 * (s0 + s1 + s2) + 2.0 * (s0 * s1 * y2 + s0 * s2 * y1 + s1 * s2 * y0) / self.root
    }

    /// The integral of 1/xi.
    #[inline(always)]
    pub fn inverse(&self, i: usize) -> f64 {
        let (j, k) = ((i + 1) % 3, (i + 2) % 3);
        let (s, y) = (self.squares, self.rapidities);
        -2.0 * (s[j] * y[k] + s[k] * y[j]) / self.root - 1.0
    }

    /// The integral of xj/xi, for different legs.
    #[inline(always)]
    pub fn ratio(&self, j: usize, i: usize) -> f64 {
        let k = third(i, j);
        let (s, y) = (self.squares, self.rapidities);
        let logs = s[j] * s[j] * y[k] - s[k] * (2.0 * (s[i] - s[j]) + s[k]) * y[j];
        logs / self.root - 0.25 * (s[i] - 3.0 * s[j] + 5.0 * s[k])
    }

    /// The integral of 1/(xi xj), which has the soft singularity.
    #[inline(always)]
    pub fn eikonal(&self, i: usize, j: usize) -> f64 {
        let (s, y) = (self.squares, self.rapidities);
        if i == j {
            let (j, k) = ((i + 1) % 3, (i + 2) % 3);
            let logs = (s[j] - s[k]) * (y[j] - y[k]) + s[i] * y[i];
            return (self.soft_log - 1.0 - logs / self.root) / s[i];
        }
        let k = third(i, j);
        let (at_i, at_j, at_k) = (self.soft_function(i), self.soft_function(j), self.soft_function(k));
        (2.0 * self.soft_log * y[k] + 2.0 * at_k - at_i - at_j) / self.root
    }

    /// ln² βi + Li2(1 − βi²), which is odd in ln βi.
    #[inline(always)]
    fn soft_function(&self, i: usize) -> f64 {
        let log = -self.rapidities[i].abs();
        let value = log * (log - 2.0 * self.velocity_logs[i]) + ZETA2 - self.dilogarithms[i];
        if i == 0 { -value } else { value }
    }

    /// The real part of C0 for the vector's exchange between two different legs:
    /// C0(mi², mk², mj²; λ², mi², mj²). Between the daughters it has the Coulomb singularity.
    #[inline(always)]
    pub fn exchange(&self, i: usize, j: usize) -> f64 {
        let k = third(i, j);
        let (log, ratio_log) = (-self.rapidities[k].abs(), self.mass_logs[i] - self.mass_logs[j]);
        let infrared = self.regulator_log - self.mass_logs[k];
        let (sign, coulomb) = if k == 0 { (-1.0, 3.0 * ZETA2) } else { (1.0, 0.0) };
        let logs = log * (infrared + 2.0 * self.velocity_logs[k] - 0.5 * log) + 0.5 * ratio_log.powi(2);
        let dilogarithms = self.dilogarithms[k] + self.crossed[k];
        sign * (logs + dilogarithms + coulomb - ZETA2) / self.root
    }
}
