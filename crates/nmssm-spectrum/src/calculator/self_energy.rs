//! The leading one-loop corrections to sparticle and quark masses.
//!
//! They follow Pierce, Bagger, Matchev and Zhang (hep-ph/9606211), whose μ has the opposite sign.
//! The electroweak and Yukawa loops neglect electroweak symmetry breaking.

use decay_numerics::loops::{Bubble, tadpole};

use super::lagrangian::{BOTTOM, D, E, L, Lagrangian, Q, TAU, TOP, U};
use crate::running::{LOOP_FACTOR, SFERMION_SHARES};

/// Two sfermions of one flavour: their squared masses, and their parts of (left, right).
pub(super) struct SfermionPair {
    pub squared: [f64; 2],
    pub mixing: [[f64; 2]; 2],
}

/// The real parts of the one-loop functions in DR-bar, with squared masses as their arguments.
#[derive(Clone, Copy)]
struct Loops {
    scale_squared: f64,
}

impl Loops {
    fn at(lagrangian: &Lagrangian) -> Self {
        Self { scale_squared: lagrangian.scale.powi(2) }
    }

    fn a0(self, m: f64) -> f64 {
        tadpole(m, self.scale_squared)
    }

    fn b0(self, p: f64, m1: f64, m2: f64) -> f64 {
        Bubble::new(p, m1, m2).values(self.scale_squared)[0].re
    }

    /// With the sign that makes it B0/2 for equal masses.
    fn b1(self, p: f64, m1: f64, m2: f64) -> f64 {
        -Bubble::new(p, m1, m2).values(self.scale_squared)[1].re
    }

    /// A scalar's loop of two fermions, without the mass insertions.
    fn fermion_pair(self, p: f64, m1: f64, m2: f64) -> f64 {
        (p - m1 - m2) * self.b0(p, m1, m2) - self.a0(m1) - self.a0(m2)
    }

    /// A fermion's loop with a gauge boson, on shell and per unit Casimir.
    fn gauge_boson(self, fermion: f64, boson: f64) -> f64 {
        4.0 * self.b0(fermion, fermion, boson) - 2.0 * self.b1(fermion, fermion, boson)
    }
}

/// The masses that run in the loops, where a tachyonic value would have no meaning.
impl Lagrangian {
    fn soft_in_loops(&self) -> [[f64; 5]; 3] {
        self.soft.map(|generation| generation.map(|soft| soft.max(self.light_doublet_in_loops())))
    }

    /// The light Higgs doublet and the weak bosons all count as having the Z mass.
    fn light_doublet_in_loops(&self) -> f64 {
        let [vd, vu] = self.vevs;
        0.5 * (self.gauge[0].powi(2) + self.gauge[1].powi(2)) * (vd * vd + vu * vu)
    }

    /// Σ f(m²) over the sfermion multiplets, weighted by their shares in a gauge beta function.
    fn sum_over_sfermions(&self, group: usize, f: impl Fn(f64) -> f64) -> f64 {
        let soft = self.soft_in_loops();
        let sfermions = soft.iter().flat_map(|generation| generation.iter().zip(SFERMION_SHARES));
        sfermions.map(|(&squared, share)| share[group] * f(squared)).sum()
    }

    fn doublets_in_loops(&self) -> [f64; 2] {
        let light = self.light_doublet_in_loops();
        [light, self.heavy_doublet_squared().max(light)]
    }
}

/// M1, M2 and M3 with their corrections. The last is the gluino's pole mass, with its sign.
pub(super) fn gaugino_masses(lagrangian: &Lagrangian) -> [f64; 3] {
    let loops = Loops::at(lagrangian);
    let [light, heavy] = lagrangian.doublets_in_loops();
    let [cos, sin] = lagrangian.vev_direction();
    let mu = lagrangian.mu;
    let [bino, wino] = [(0, 0.0), (1, 2.0)].map(|(group, casimir)| {
        let mass = lagrangian.gaugino[group];
        let p = mass * mass;
        let kinetic = casimir * loops.gauge_boson(p, light)
            - sfermion_loops(lagrangian, group)
            - loops.b1(p, mu * mu, heavy)
            - loops.b1(p, mu * mu, light);
        let flip = 2.0 * sin * cos * (loops.b0(p, mu * mu, heavy) - loops.b0(p, mu * mu, light));
        mass + LOOP_FACTOR * lagrangian.gauge[group].powi(2) * (mass * kinetic + mu * flip)
    });
    [bino, wino, gluino_mass(lagrangian)]
}

/// The fermion-sfermion loops of a gaugino, in units of its mass times g²/16π².
fn sfermion_loops(lagrangian: &Lagrangian, group: usize) -> f64 {
    let (loops, p) = (Loops::at(lagrangian), lagrangian.gaugino[group].powi(2));
    // A scalar's share in the gauge beta function is a third of its Dynkin index.
    lagrangian.sum_over_sfermions(group, |sfermion| 6.0 * loops.b1(p, 0.0, sfermion))
}

/// The squarks are removed at the input scale, and QCD with a gluino runs on to the gluino's mass.
/// This sums logarithms that reach 30% for heavy squarks.
fn gluino_mass(lagrangian: &Lagrangian) -> f64 {
    // Without squarks, g3 and M3 run with these one-loop coefficients.
    const GAUGE_BETA: f64 = -5.0;
    const MASS_BETA: f64 = -18.0;
    let (mass, coupling) = (lagrangian.gaugino[2], LOOP_FACTOR * lagrangian.gauge[2].powi(2));
    let loops = Loops { scale_squared: (mass * mass).max(lagrangian.light_doublet_in_loops()) };
    let log = |squared: f64| (lagrangian.scale.powi(2) / squared.max(loops.scale_squared)).ln();
    let matched = (coupling.recip() + lagrangian.sum_over_sfermions(2, log)).recip();
    let at_gluino = (matched.recip() + GAUGE_BETA * log(0.0)).recip();
    mass * (1.0 - coupling * sfermion_loops(lagrangian, 2))
        * (at_gluino / matched).powf(0.5 * MASS_BETA / GAUGE_BETA)
        * (1.0 + at_gluino * 3.0 * loops.gauge_boson(mass * mass, 0.0))
}

/// What the gaugino-higgsino loops add to A_λ in the Higgs potential.
pub(super) fn a_lambda_shift(lagrangian: &Lagrangian) -> f64 {
    let loops = Loops::at(lagrangian);
    let term = |group: usize| {
        let (g, mass) = (lagrangian.gauge[group], lagrangian.gaugino[group]);
        g * g * mass * loops.b0(0.0, mass * mass, lagrangian.mu.powi(2))
    };
    -LOOP_FACTOR * (term(0) + 3.0 * term(1))
}

/// μ with its corrections, as it enters the chargino and neutralino matrices.
pub(super) fn higgsino_mass(lagrangian: &Lagrangian) -> f64 {
    let loops = Loops::at(lagrangian);
    let [light, heavy] = lagrangian.doublets_in_loops();
    let [cos, sin] = lagrangian.vev_direction();
    let (mu, soft) = (lagrangian.mu, lagrangian.soft_in_loops()[2]);
    let p = mu * mu;
    let mut shift = 0.0;
    for (term, colours, left, right) in [(TOP, 3.0, Q, U), (BOTTOM, 3.0, Q, D), (TAU, 1.0, L, E)] {
        let sfermions = loops.b1(p, 0.0, soft[left]) + loops.b1(p, 0.0, soft[right]);
        shift -= 0.5 * colours * lagrangian.yukawa[term].powi(2) * mu * sfermions;
    }
    for (group, casimir) in [(0, 0.25), (1, 0.75)] {
        let gaugino = lagrangian.gaugino[group];
        let m = gaugino * gaugino;
        let kinetic = loops.gauge_boson(p, light) - loops.b1(p, m, heavy) - loops.b1(p, m, light);
        let flip = 2.0 * sin * cos * (loops.b0(p, m, heavy) - loops.b0(p, m, light));
        shift += casimir * lagrangian.gauge[group].powi(2) * (mu * kinetic + gaugino * flip);
    }
    mu + LOOP_FACTOR * shift
}

/// The squared pole masses of two squarks, from the gluon, gluino and quartic loops.
pub(super) fn squarks_with_qcd(lagrangian: &Lagrangian, pair: &SfermionPair, quark: f64) -> [f64; 2] {
    let loops = Loops::at(lagrangian);
    let gluino = lagrangian.gaugino[2];
    std::array::from_fn(|i| {
        let (own, other) = (pair.squared[i], pair.squared[1 - i]);
        let sin_2theta = 2.0 * pair.mixing[i][0] * pair.mixing[i][1];
        let gluon = loops.a0(own) - 4.0 * own * loops.b0(own, own, 0.0);
        let quartic = loops.a0(own) + sin_2theta.powi(2) * (loops.a0(other) - loops.a0(own));
        let (m1, m2) = (gluino * gluino, quark * quark);
        let fermions =
            2.0 * loops.fermion_pair(own, m1, m2) + 4.0 * sin_2theta * quark * gluino * loops.b0(own, m1, m2);
        own - LOOP_FACTOR * 4.0 / 3.0 * lagrangian.gauge[2].powi(2) * (gluon + quartic + fermions)
    })
}

/// What the Higgs and higgsino loops add to the squared masses of the stops (`TOP`) or the
/// sbottoms (`BOTTOM`).
pub(super) fn squark_yukawa_shifts(lagrangian: &Lagrangian, pair: &SfermionPair, term: usize) -> [f64; 2] {
    let loops = Loops::at(lagrangian);
    let [light, heavy] = lagrangian.doublets_in_loops();
    let [cos, sin] = lagrangian.vev_direction();
    let (mu, soft) = (lagrangian.mu, lagrangian.soft_in_loops()[2]);
    // The loops of one superpotential term, in which the squark turns into `partner`.
    let through = |term: usize, partner: usize, p: f64| {
        let (own, other) = if term == TOP { (sin, cos) } else { (cos, sin) };
        let (a, partner) = (lagrangian.trilinear[term], soft[partner]);
        let cubic = (a * own - mu * other).powi(2) * loops.b0(p, partner, light)
            + (a * other + mu * own).powi(2) * loops.b0(p, partner, heavy);
        let quartic = loops.a0(partner) + other * other * loops.a0(heavy);
        lagrangian.yukawa[term].powi(2) * (cubic + quartic + loops.fermion_pair(p, mu * mu, 0.0))
    };
    std::array::from_fn(|i| {
        let (p, [left, right]) = (pair.squared[i], pair.mixing[i]);
        let doublet = through(TOP, U, p) + through(BOTTOM, D, p);
        -LOOP_FACTOR * (left * left * doublet + right * right * 2.0 * through(term, Q, p))
    })
}

/// Δt and Δb: a quark's Standard Model mass is 1 + Δ times its Yukawa coupling times the vev.
pub(super) fn quark_mass_shifts(lagrangian: &Lagrangian) -> [f64; 2] {
    let loops = Loops::at(lagrangian);
    let (mu, soft) = (lagrangian.mu, lagrangian.soft_in_loops()[2]);
    let gluino = lagrangian.gaugino[2];
    let tan_beta = lagrangian.vevs[1] / lagrangian.vevs[0];
    // The loop of a fermion and a left and a right squark, with one mixing insertion.
    let insertion = |fermion: f64, right: usize| {
        // A difference quotient, widened so that degenerate squarks keep their digits.
        let (low, high) = (soft[Q].min(soft[right]) * 0.9999, soft[Q].max(soft[right]) * 1.0001);
        let b0 = |squark| loops.b0(0.0, fermion * fermion, squark);
        fermion * (b0(low) - b0(high)) / (high - low)
    };
    let strong = |right: usize, mixing: f64| {
        let b1 = |field: usize| loops.b1(0.0, gluino * gluino, soft[field]);
        let sum = b1(Q) + b1(right) + 2.0 * mixing * insertion(gluino, right);
        -4.0 / 3.0 * lagrangian.gauge[2].powi(2) * sum
    };
    let (a_top, a_bottom) = (lagrangian.trilinear[TOP], lagrangian.trilinear[BOTTOM]);
    let higgsino = lagrangian.yukawa[TOP].powi(2) * (a_top * tan_beta - mu) * insertion(mu, U);
    [strong(U, a_top - mu / tan_beta), strong(D, a_bottom - mu * tan_beta) + higgsino].map(|shift| LOOP_FACTOR * shift)
}
