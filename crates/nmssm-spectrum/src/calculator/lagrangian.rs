//! The parameters of the Z3-invariant NMSSM at one scale, and their running.

use std::f64::consts::SQRT_2;

use crate::parameters::Parameters;
use crate::running::{LOOP_FACTOR, integrate};

// Chiral multiplets. The first five index a generation of `Lagrangian::soft`.
pub(super) const Q: usize = 0;
pub(super) const U: usize = 1;
pub(super) const D: usize = 2;
pub(super) const L: usize = 3;
pub(super) const E: usize = 4;
const HD: usize = 5;
const HU: usize = 6;
const S: usize = 7;

// Terms of the superpotential, which index `Lagrangian::yukawa` and `Lagrangian::trilinear`.
pub(super) const TOP: usize = 0;
pub(super) const BOTTOM: usize = 1;
pub(super) const TAU: usize = 2;
pub(super) const LAMBDA: usize = 3;
pub(super) const KAPPA: usize = 4;

/// The multiplets in each term, with the weight of its squared coupling in their anomalous dimension.
const TERMS: [[(usize, f64); 3]; 5] = [
    [(Q, 1.0), (U, 2.0), (HU, 3.0)],
    [(Q, 1.0), (D, 2.0), (HD, 3.0)],
    [(L, 1.0), (E, 2.0), (HD, 1.0)],
    [(S, 2.0), (HU, 1.0), (HD, 1.0)],
    [(S, 2.0 / 3.0); 3],
];

/// The quadratic Casimirs of each multiplet under U(1), SU(2) and SU(3).
const CASIMIRS: [[f64; 3]; 8] = [
    [1.0 / 36.0, 0.75, 4.0 / 3.0],
    [4.0 / 9.0, 0.0, 4.0 / 3.0],
    [1.0 / 9.0, 0.0, 4.0 / 3.0],
    [0.25, 0.75, 0.0],
    [1.0, 0.0, 0.0],
    [0.25, 0.75, 0.0],
    [0.25, 0.75, 0.0],
    [0.0; 3],
];

/// The one-loop coefficients of g′, g and g3.
const GAUGE_BETA: [f64; 3] = [11.0, 1.0, -3.0];

/// How many of a [`Lagrangian`]'s numbers run.
const RUNNING: usize = 34;

/// Real DR-bar parameters, in GeV to the power of their dimension.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lagrangian {
    pub scale: f64,
    /// g′, g, g3.
    pub gauge: [f64; 3],
    /// M1, M2, M3.
    pub gaugino: [f64; 3],
    pub yukawa: [f64; 5],
    /// The A terms, without their Yukawa factors.
    pub trilinear: [f64; 5],
    /// λ⟨S⟩.
    pub mu: f64,
    /// ⟨Hd⟩ and ⟨Hu⟩, whose squares add up to about (174 GeV)².
    pub vevs: [f64; 2],
    /// Squared sfermion masses, by generation and multiplet.
    pub soft: [[f64; 5]; 3],
}

impl Lagrangian {
    /// The same values as the mass matrices take them, without any mixing.
    pub(super) fn parameters(&self) -> Parameters {
        let [g1, g2, g3] = self.gauge;
        let [y_top, y_bottom, y_tau, lambda, kappa] = self.yukawa;
        let [vd, vu] = self.vevs;
        Parameters {
            scale: self.scale,
            g1,
            g2,
            g3,
            tan_beta: vu / vd,
            v: SQRT_2 * vd.hypot(vu),
            lambda,
            kappa,
            mu: self.mu.into(),
            y_top,
            y_bottom,
            y_tau,
            a_top: self.trilinear[TOP].into(),
            a_bottom: self.trilinear[BOTTOM].into(),
            a_tau: self.trilinear[TAU].into(),
            ..Parameters::default()
        }
    }

    /// cos β and sin β.
    pub(super) fn vev_direction(&self) -> [f64; 2] {
        let [vd, vu] = self.vevs;
        self.vevs.map(|vev| vev / vd.hypot(vu))
    }

    /// κ⟨S⟩.
    pub(super) fn kappa_s(&self) -> f64 {
        if self.has_singlet() { self.mu * self.yukawa[KAPPA] / self.yukawa[LAMBDA] } else { 0.0 }
    }

    /// The MSSM is λ = κ = 0, with its B term as A_λ.
    pub(super) fn has_singlet(&self) -> bool {
        self.yukawa[LAMBDA] != 0.0
    }

    /// MA², the squared tree-level mass of the heavy Higgs doublet.
    pub(super) fn heavy_doublet_squared(&self) -> f64 {
        let [cos, sin] = self.vev_direction();
        self.mu * (self.trilinear[LAMBDA] + self.kappa_s()) / (sin * cos)
    }

    /// The squared soft masses of Hd, Hu and S that make the vevs stationary at tree level.
    pub(super) fn higgs_soft_masses(&self) -> [f64; 3] {
        let [vd, vu] = self.vevs;
        let [g1, g2, _] = self.gauge;
        let (lambda_sq, kappa_s, mu) = (self.yukawa[LAMBDA].powi(2), self.kappa_s(), self.mu);
        let b = self.trilinear[LAMBDA] + kappa_s;
        let d_term = 0.25 * (g1 * g1 + g2 * g2) * (vd * vd - vu * vu);
        [
            mu * (b * vu / vd - mu) - lambda_sq * vu * vu - d_term,
            mu * (b * vd / vu - mu) - lambda_sq * vd * vd + d_term,
            lambda_sq * (vu * vd * (b + kappa_s) / mu - vd * vd - vu * vu)
                - kappa_s * (self.trilinear[KAPPA] + 2.0 * kappa_s),
        ]
    }

    /// The same theory at another scale.
    pub(super) fn run_to(&self, scale: f64) -> Self {
        let beta = |values| self.with_values(values).beta().values().map(|x| LOOP_FACTOR * x);
        let values = integrate(beta, self.values(), (scale / self.scale).ln());
        Self { scale, ..self.with_values(values) }
    }

    /// 16π² times the derivatives by ln Q: one loop without the hypercharge trace, and one two-loop term.
    fn beta(&self) -> Self {
        let mut beta = Self::default();
        let masses = [&self.soft[2][..], &self.higgs_soft_masses()].concat();
        // By multiplet: its anomalous dimension, its part in the running of an A term, and the
        // Yukawa terms in the running of its soft mass.
        let mut anomalous = self.casimir_sums(|_| -2.0);
        let mut trilinear = self.casimir_sums(|gaugino| 4.0 * gaugino);
        let mut soft = [0.0; 8];
        for ((term, y), a) in TERMS.iter().zip(self.yukawa).zip(self.trilinear) {
            let breaking = a * a + term.iter().map(|&(field, _)| masses[field]).sum::<f64>();
            for &(field, weight) in term {
                anomalous[field] += weight * y * y;
                trilinear[field] += 2.0 * weight * y * y * a;
                soft[field] += 2.0 * weight * y * y * breaking;
            }
        }
        for (i, term) in TERMS.iter().enumerate() {
            let sum = |parts: [f64; 8]| term.iter().map(|&(field, _)| parts[field]).sum::<f64>();
            beta.yukawa[i] = self.yukawa[i] * sum(anomalous);
            beta.trilinear[i] = sum(trilinear);
        }
        for (i, g) in self.gauge.into_iter().enumerate() {
            beta.gauge[i] = GAUGE_BETA[i] * g * g * g;
            beta.gaugino[i] = 2.0 * GAUGE_BETA[i] * g * g * self.gaugino[i];
        }
        beta.mu = self.mu * (anomalous[HD] + anomalous[HU]);
        beta.vevs = [-anomalous[HD] * self.vevs[0], -anomalous[HU] * self.vevs[1]];
        let gauginos = self.casimir_sums(|gaugino| -8.0 * gaugino * gaugino);
        let colour = self.two_loop_colour_term();
        let universal: [f64; 5] = std::array::from_fn(|i| gauginos[i] + CASIMIRS[i][2] * colour);
        beta.soft = [universal, universal, std::array::from_fn(|i| universal[i] + soft[i])];
        beta
    }

    /// Σ C g² f(M) over the gauge groups, for each multiplet.
    fn casimir_sums(&self, of_gaugino: impl Fn(f64) -> f64) -> [f64; 8] {
        CASIMIRS.map(|casimirs| (0..3).map(|i| casimirs[i] * self.gauge[i].powi(2) * of_gaugino(self.gaugino[i])).sum())
    }

    /// The g3⁴ term in the running of a squark mass, per unit Casimir. It is how heavy squarks of
    /// the first two generations pull light stops down (Martin and Vaughn, hep-ph/9311340).
    fn two_loop_colour_term(&self) -> f64 {
        let squarks: f64 = self.soft.iter().map(|m| 2.0 * m[Q] + m[U] + m[D]).sum();
        LOOP_FACTOR * self.gauge[2].powi(4) * (4.0 * squarks - 32.0 * self.gaugino[2].powi(2))
    }

    fn running_values(&mut self) -> impl Iterator<Item = &mut f64> {
        let groups: [&mut [f64]; 7] = [
            &mut self.gauge,
            &mut self.gaugino,
            &mut self.yukawa,
            &mut self.trilinear,
            std::slice::from_mut(&mut self.mu),
            &mut self.vevs,
            self.soft.as_flattened_mut(),
        ];
        groups.into_iter().flatten()
    }

    fn values(mut self) -> [f64; RUNNING] {
        let mut values = [0.0; RUNNING];
        values.iter_mut().zip(self.running_values()).for_each(|(to, from)| *to = *from);
        values
    }

    fn with_values(mut self, values: [f64; RUNNING]) -> Self {
        self.running_values().zip(values).for_each(|(to, from)| *to = from);
        self
    }
}
