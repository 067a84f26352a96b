//! The infrared part of a two-body decay: a massless vector, emitted or exchanged between two legs.
//!
//! The closed forms are those of Denner's appendix D and, for the soft triangle, of Beenakker and
//! Denner, Nucl. Phys. B338 (1990) 349.

use super::dilogarithm::{ZETA2, li2_real};
use super::edge::excess;

/// Integrals over the momentum k of a vector emitted in the decay of leg 0 into legs 1 and 2.
///
/// They are functions of x0 = −2 k·p0, x1 = 2 k·p1 and x2 = 2 k·p2, which sum to zero. Each is
/// 16π² times the integral over three-body phase space, divided by the two-body phase space.
#[derive(Clone, Copy, Debug)]
pub struct Emission {
    masses: [f64; 3],
    squares: [f64; 3],
    vector_mass: f64,
    /// The square root κ of Källén's function.
    root: f64,
    /// exp(−|rapidity|) of the two other legs relative to each other.
    boosts: [f64; 3],
    /// ln βi: the rapidities, with the signs that make them sum to zero.
    rapidities: [f64; 3],
    /// ln(κ² / (λ m0 m1 m2)), with λ the vector's mass.
    soft_log: f64,
    /// Li2(βi^∓2), with the argument below one.
    dilogarithms: [f64; 3],
    /// ln(1 − βi^∓2).
    velocity_logs: [f64; 3],
}

/// The leg that is neither `i` nor `j`.
fn third(i: usize, j: usize) -> usize {
    3 - i - j
}

impl Emission {
    /// From the three masses, parent first, and the mass λ that regulates the soft singularity.
    ///
    /// The decay must be open and every mass positive. Terms of order λ are dropped, and a mass
    /// may be as small as one likes, to regulate a collinear singularity.
    pub fn new(masses: [f64; 3], vector_mass: f64) -> Self {
        let [m0, m1, m2] = masses;
        let squares = masses.map(|m| m * m);
        let (heavy, light) = (m1.max(m2), m1.min(m2));
        let (gap, sum) = (m0 - heavy, m0 + heavy);
        let root = ((gap - light) * (gap + light) * (sum - light) * (sum + light)).sqrt();
        // 2 |pj·pk| + κ for the two legs other than i.
        let [s0, s1, s2] = squares;
        let reach = [-excess(s1, s2, s0), excess(s0, s2, s1), excess(s0, s1, s2)].map(|dot| dot + root);
        let boosts = [2.0 * m1 * m2 / reach[0], 2.0 * m0 * m2 / reach[1], 2.0 * m0 * m1 / reach[2]];
        let (y1, y2) = (boosts[1].ln(), boosts[2].ln());
        Self {
            masses,
            squares,
            vector_mass,
            root,
            boosts,
            rapidities: [-y1 - y2, y1, y2],
            soft_log: (root * root / (vector_mass * m0 * m1 * m2)).ln(),
            dilogarithms: boosts.map(|x| li2_real(x * x)),
            velocity_logs: reach.map(|reach| (2.0 * root / reach).ln()),
        }
    }

    /// The integral of 1.
    pub fn volume(&self) -> f64 {
        let ([s0, s1, s2], [y0, y1, y2]) = (self.squares, self.rapidities);
        0.5 * (s0 + s1 + s2) + 2.0 * (s0 * s1 * y2 + s0 * s2 * y1 + s1 * s2 * y0) / self.root
    }

    /// The integral of 1/xi.
    pub fn inverse(&self, i: usize) -> f64 {
        let (j, k) = ((i + 1) % 3, (i + 2) % 3);
        let (s, y) = (self.squares, self.rapidities);
        -2.0 * (s[j] * y[k] + s[k] * y[j]) / self.root - 1.0
    }

    /// The integral of xj/xi, for different legs.
    pub fn ratio(&self, j: usize, i: usize) -> f64 {
        let k = third(i, j);
        let (s, y) = (self.squares, self.rapidities);
        let logs = s[j] * s[j] * y[k] - s[k] * (2.0 * (s[i] - s[j]) + s[k]) * y[j];
        logs / self.root - 0.25 * (s[i] - 3.0 * s[j] + 5.0 * s[k])
    }

    /// The integral of 1/(xi xj), which has the soft singularity.
    pub fn eikonal(&self, i: usize, j: usize) -> f64 {
        let (s, y) = (self.squares, self.rapidities);
        if i == j {
            let (j, k) = ((i + 1) % 3, (i + 2) % 3);
            let logs = (s[j] - s[k]) * (y[j] - y[k]) + s[i] * y[i];
            return (self.soft_log - 1.0 - logs / self.root) / s[i];
        }
        let k = third(i, j);
        let [at_i, at_j, at_k] = [i, j, k].map(|n| self.soft_function(n));
        (2.0 * self.soft_log * y[k] + 2.0 * at_k - at_i - at_j) / self.root
    }

    /// ln² βi + Li2(1 − βi²), which is odd in ln βi.
    fn soft_function(&self, i: usize) -> f64 {
        let log = -self.rapidities[i].abs();
        let value = log * (log - 2.0 * self.velocity_logs[i]) + ZETA2 - self.dilogarithms[i];
        if i == 0 { -value } else { value }
    }

    /// The real part of C0 for the vector's exchange between two different legs:
    /// C0(mi², mk², mj²; λ², mi², mj²). Between the daughters it has the Coulomb singularity.
    pub fn exchange(&self, i: usize, j: usize) -> f64 {
        let k = third(i, j);
        let (x, log) = (self.boosts[k], -self.rapidities[k].abs());
        let ratio = self.masses[i] / self.masses[j];
        let infrared = (self.masses[i] * self.masses[j] / self.vector_mass.powi(2)).ln();
        let (sign, coulomb) = if k == 0 { (-1.0, 3.0 * ZETA2) } else { (1.0, 0.0) };
        let logs = log * (infrared + 2.0 * self.velocity_logs[k] - 0.5 * log) + 0.5 * ratio.ln().powi(2);
        let dilogarithms = self.dilogarithms[k] + li2_real(1.0 - sign * x * ratio) + li2_real(1.0 - sign * x / ratio);
        sign * (logs + dilogarithms + coulomb - ZETA2) / self.root
    }
}
