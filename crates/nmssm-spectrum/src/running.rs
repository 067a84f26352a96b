//! From measured Standard Model quantities to DR-bar couplings at the SUSY scale.
//!
//! Five-flavour QCD runs at three loops up to the top mass. The Standard Model runs on from there at
//! one loop, with the two-loop QCD terms, and the sparticles enter by their leading logarithms.

use std::f64::consts::{PI, SQRT_2};
use std::ops::{Add, Div, Mul};

/// 1/(16π²).
pub(crate) const LOOP_FACTOR: f64 = 1.0 / (16.0 * PI * PI);

/// The shares of a sfermion multiplet Q, U, D, L or E in the one-loop coefficients of g′, g and g3.
pub(crate) const SFERMION_SHARES: [[f64; 3]; 5] = [
    [1.0 / 18.0, 0.5, 1.0 / 3.0],
    [4.0 / 9.0, 0.0, 1.0 / 6.0],
    [1.0 / 9.0, 0.0, 1.0 / 6.0],
    [1.0 / 6.0, 1.0 / 6.0, 0.0],
    [1.0 / 3.0, 0.0, 0.0],
];

/// The entries of SMINPUTS. Masses are in GeV.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StandardModelInputs {
    /// 1/α(MZ), MS-bar.
    pub alpha_em_inverse: f64,
    /// G_F, in GeV⁻².
    pub fermi_constant: f64,
    /// αs(MZ), MS-bar.
    pub alpha_s: f64,
    /// The Z pole mass.
    pub m_z: f64,
    /// mb(mb), MS-bar.
    pub m_bottom: f64,
    /// The top pole mass.
    pub m_top: f64,
    /// The tau pole mass.
    pub m_tau: f64,
}

impl Default for StandardModelInputs {
    fn default() -> Self {
        Self {
            alpha_em_inverse: 127.92,
            fermi_constant: 1.16639e-5,
            alpha_s: 0.1181,
            m_z: 91.187,
            m_bottom: 4.18,
            m_top: 173.1,
            m_tau: 1.777,
        }
    }
}

/// DR-bar couplings at one scale, named and normalised as in [`crate::Parameters`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Couplings {
    pub g1: f64,
    pub g2: f64,
    pub g3: f64,
    pub y_top: f64,
    pub y_bottom: f64,
    pub y_tau: f64,
    /// In the Landau gauge.
    pub v: f64,
}

impl StandardModelInputs {
    /// The b pole mass, at two loops.
    pub(crate) fn bottom_pole_mass(&self) -> f64 {
        let (a, _) = self.five_flavour_qcd(self.m_bottom);
        self.m_bottom * (1.0 + a * (4.0 / 3.0 + 9.278 * a))
    }

    /// The W pole mass, with the top loop's correction to the ρ parameter.
    pub(crate) fn w_mass(&self) -> f64 {
        self.m_z * ((1.0 - self.sin_squared_weak_angle()) * (1.0 + self.delta_rho())).sqrt()
    }

    /// The couplings at `scale`, if every sparticle and heavy Higgs boson has that mass.
    /// [`Couplings::with_thresholds`] takes the real masses into account.
    pub(crate) fn couplings_at(&self, scale: f64, tan_beta: f64) -> Couplings {
        let [g1, g2, g3, top, bottom, tau, v] = self.standard_model_at(scale);
        // MS-bar to DR-bar: a gauge coupling shifts by its adjoint Casimir, a quark mass by αs/3π.
        let scheme = |g: f64, casimir: f64| g * (1.0 + LOOP_FACTOR * g * g * casimir / 6.0);
        let quark_scheme = 1.0 - LOOP_FACTOR * g3 * g3 * 4.0 / 3.0;
        let cos_beta = tan_beta.hypot(1.0).recip();
        Couplings {
            g1,
            g2: scheme(g2, 2.0),
            g3: scheme(g3, 3.0),
            y_top: top * quark_scheme / (cos_beta * tan_beta),
            y_bottom: bottom * quark_scheme / cos_beta,
            y_tau: tau / cos_beta,
            v,
        }
    }

    /// The Standard Model's MS-bar top Yukawa coupling at `scale`.
    pub(crate) fn top_yukawa_at(&self, scale: f64) -> f64 {
        self.standard_model_at(scale)[3]
    }

    /// The squared pole mass of a Standard Model Higgs boson whose running mass at `scale` is given,
    /// and the ratio of v at `scale` to v at the top mass.
    pub(crate) fn higgs_pole_mass_squared(&self, scale: f64, running_squared: f64) -> (f64, f64) {
        let high = self.standard_model_at(scale);
        let join = |couplings: [f64; 7], quartic| std::array::from_fn(|i| couplings.get(i).copied().unwrap_or(quartic));
        let beta = |[couplings @ .., quartic]: [f64; 8]| {
            join(standard_model_beta(couplings), quartic_beta(couplings, quartic))
        };
        let start = join(high, running_squared / high[6].powi(2));
        let [_, _, _, top, _, _, v, quartic] = integrate(beta, start, (self.m_top / scale).ln());
        // The top loop, to first order in the squared momentum.
        let log = (0.5 * (top * v / self.m_top).powi(2)).ln();
        let self_energy = 3.0 * top * top * (quartic * (log + 2.0 / 3.0) - 2.0 * top * top * log);
        ((quartic + LOOP_FACTOR * self_energy) * v * v, high[6] / v)
    }

    fn standard_model_at(&self, scale: f64) -> [f64; 7] {
        integrate(standard_model_beta, self.at_top_mass(), (scale / self.m_top).ln())
    }

    /// αs/π at `scale`, and the ratio of a running quark mass there to its value at MZ.
    pub(crate) fn five_flavour_qcd(&self, scale: f64) -> (f64, f64) {
        let beta = |[a, mass]: [f64; 2]| {
            [
                -2.0 * a * a * (23.0 / 12.0 + a * (29.0 / 12.0 + a * 9769.0 / 3456.0)),
                -2.0 * a * mass * (1.0 + a * (253.0 / 72.0 + a * 7.4199)),
            ]
        };
        integrate(beta, [self.alpha_s / PI, 1.0], (scale / self.m_z).ln()).into()
    }

    /// The top loop's share of the ρ parameter, with its QCD correction.
    fn delta_rho(&self) -> f64 {
        let qcd = 1.0 - 2.86 * self.alpha_s / PI;
        3.0 * SQRT_2 * LOOP_FACTOR * self.fermi_constant * self.m_top.powi(2) * qcd
    }

    /// MS-bar, at MZ.
    fn sin_squared_weak_angle(&self) -> f64 {
        let tree = PI / (SQRT_2 * self.alpha_em_inverse * self.fermi_constant * self.m_z.powi(2));
        0.5 - (0.25 - tree / (1.0 + self.delta_rho())).sqrt()
    }

    /// The MS-bar state of [`standard_model_beta`] at the top pole mass.
    fn at_top_mass(&self) -> [f64; 7] {
        let e_squared = 4.0 * PI / self.alpha_em_inverse;
        let sin_squared = self.sin_squared_weak_angle();
        let span = (self.m_top / self.m_z).ln();
        let run = |g_squared: f64, b: f64| (1.0 / g_squared - 2.0 * LOOP_FACTOR * b * span).powf(-0.5);
        let v = (SQRT_2 * self.fermi_constant).powf(-0.5);
        let (a, mass_ratio) = self.five_flavour_qcd(self.m_top);
        let top = self.m_top * (1.0 - a * (4.0 / 3.0 + 9.125 * a));
        let bottom = self.m_bottom * mass_ratio / self.five_flavour_qcd(self.m_bottom).1;
        let qed = (1.0 + 1.5 * (self.m_z / self.m_tau).ln()) / (PI * self.alpha_em_inverse);
        let tau = self.m_tau * (1.0 - qed);
        [
            run(e_squared / (1.0 - sin_squared), 41.0 / 6.0),
            run(e_squared / sin_squared, -19.0 / 6.0),
            2.0 * PI * a.sqrt(),
            SQRT_2 * top / v,
            SQRT_2 * bottom / v,
            SQRT_2 * tau / v,
            v,
        ]
    }
}

/// Masses, in GeV, at which the multiplets beyond the Standard Model start to affect the running.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Thresholds {
    pub wino: f64,
    pub gluino: f64,
    pub higgsino: f64,
    pub heavy_higgs: f64,
    /// The multiplets Q, U, D, L, E of each generation.
    pub sfermions: [[f64; 5]; 3],
}

impl Couplings {
    /// Corrects the gauge couplings at `scale` for multiplets whose masses differ from it.
    pub(crate) fn with_thresholds(self, scale: f64, masses: &Thresholds, m_z: f64) -> Self {
        let others = [
            (masses.wino, [0.0, 4.0 / 3.0, 0.0]),
            (masses.gluino, [0.0, 0.0, 2.0]),
            (masses.higgsino, [2.0 / 3.0, 2.0 / 3.0, 0.0]),
            (masses.heavy_higgs, [1.0 / 6.0, 1.0 / 6.0, 0.0]),
        ];
        let sfermions = masses.sfermions.iter().flat_map(|m| (*m).into_iter().zip(SFERMION_SHARES));
        let mut inverse_squares = [self.g1, self.g2, self.g3].map(|g| g.powi(-2));
        for (mass, shares) in sfermions.chain(others) {
            // The inputs are measured at MZ, so they already hold the effect of anything lighter.
            let log = (scale / mass.abs().max(m_z)).ln();
            for (inverse_square, share) in inverse_squares.iter_mut().zip(shares) {
                *inverse_square -= 2.0 * LOOP_FACTOR * share * log;
            }
        }
        let [g1, g2, g3] = inverse_squares.map(|x| x.powf(-0.5));
        Self { g1, g2, g3, ..self }
    }
}

/// Derivatives by ln Q of g′, g, g3, the Standard Model's three large Yukawa couplings, and v.
fn standard_model_beta(state: [f64; 7]) -> [f64; 7] {
    let [g1, g2, g3, top, bottom, tau, _] = state.map(|x| LOOP_FACTOR * x * x);
    let higgs_field = 3.0 * (top + bottom) + tau - 2.25 * g2;
    let qcd = -g3 * (8.0 + 108.0 * g3);
    let rates = [
        41.0 / 6.0 * g1,
        -19.0 / 6.0 * g2,
        -g3 * (7.0 + 26.0 * g3),
        higgs_field + qcd + 1.5 * (top - bottom) - 17.0 / 12.0 * g1 + 36.0 * g3 * top,
        higgs_field + qcd + 1.5 * (bottom - top) - 5.0 / 12.0 * g1 + 24.0 * g3 * top,
        higgs_field + 1.5 * tau - 3.75 * g1 + 20.0 * g3 * top,
        0.75 * g1 - higgs_field - 20.0 * g3 * top,
    ];
    std::array::from_fn(|i| rates[i] * state[i])
}

/// The derivative by ln Q of the Higgs self-coupling mh²/v², with the two-loop top and QCD terms.
fn quartic_beta(couplings: [f64; 7], quartic: f64) -> f64 {
    let [g1, g2, g3, top, bottom, tau, _] = couplings.map(|x| x * x);
    let one_loop = quartic * (12.0 * (quartic + top + bottom) + 4.0 * tau - 9.0 * g2 - 3.0 * g1)
        + 0.75 * (2.0 * g2 * g2 + (g1 + g2).powi(2))
        - 12.0 * (top * top + bottom * bottom)
        - 4.0 * tau * tau;
    let two_loop = top * (top * (60.0 * top - 64.0 * g3) + 80.0 * g3 * quartic);
    LOOP_FACTOR * (one_loop + LOOP_FACTOR * two_loop)
}

/// Runge-Kutta over `span` in ln Q. The steps are fixed, so the result is smooth in its inputs.
pub(crate) fn integrate<T, const N: usize>(beta: impl Fn([T; N]) -> [T; N], start: [T; N], span: f64) -> [T; N]
where
    T: Copy + Add<Output = T> + Mul<f64, Output = T> + Div<f64, Output = T>,
{
    const STEPS: u32 = 6;
    let step = span / f64::from(STEPS);
    let advance = |y: [T; N], slope: [T; N], h: f64| std::array::from_fn(|i| y[i] + slope[i] * h);
    (0..STEPS).fold(start, |y, _| {
        let k1 = beta(y);
        let k2 = beta(advance(y, k1, 0.5 * step));
        let k3 = beta(advance(y, k2, 0.5 * step));
        let k4 = beta(advance(y, k3, step));
        let slope = std::array::from_fn(|i| (k1[i] + (k2[i] + k3[i]) * 2.0 + k4[i]) / 6.0);
        advance(y, slope, step)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_within(found: f64, expected: f64, tolerance: f64) {
        assert!((found / expected - 1.0).abs() < tolerance, "{found} against {expected}");
    }

    #[test]
    fn derived_masses_match_the_measured_ones() {
        let inputs = StandardModelInputs::default();
        assert_within(inputs.bottom_pole_mass(), 4.78, 3e-3);
        assert_within(inputs.w_mass(), 80.38, 1e-3);
        assert_within(inputs.sin_squared_weak_angle(), 0.2312, 3e-3);
    }

    /// The values are those of NMSSMTools 5.6.2 for sparticles between 0.6 and 2.1 TeV.
    #[test]
    fn couplings_match_nmssmtools() {
        let couplings = StandardModelInputs::default().couplings_at(1020.47, 4.2);
        assert_within(couplings.g1, 0.362095, 3e-3);
        assert_within(couplings.g2, 0.637543, 5e-3);
        assert_within(couplings.g3, 1.065230, 1e-2);
        assert_within(couplings.y_top, 0.878709, 2e-2);
        assert_within(couplings.y_tau, 0.043476, 2e-2);
        assert_within(couplings.v, 244.0, 1e-2);
    }

    /// Buttazzo et al. (arXiv:1307.3536) relate 125.15 GeV to λ(Mt) = 0.12604 at two loops.
    #[test]
    fn higgs_pole_mass_matches_the_two_loop_relation() {
        let inputs = StandardModelInputs::default();
        let running = 2.0 * 0.12604 * 246.22 * 246.22;
        let (pole, _) = inputs.higgs_pole_mass_squared(inputs.m_top, running);
        assert_within(pole.sqrt(), 125.15, 3e-3);
    }

    #[test]
    fn above_the_thresholds_gauge_couplings_run_as_in_the_mssm() {
        let inputs = StandardModelInputs::default();
        let masses =
            Thresholds { wino: 300.0, gluino: 900.0, higgsino: 200.0, heavy_higgs: 500.0, sfermions: [[700.0; 5]; 3] };
        let inverse_squares = |scale: f64| {
            let c = inputs.couplings_at(scale, 10.0).with_thresholds(scale, &masses, inputs.m_z);
            [c.g1, c.g2, c.g3].map(|g| g.powi(-2))
        };
        let (low, high) = (inverse_squares(1000.0), inverse_squares(2000.0));
        let coefficient = |i: usize| (low[i] - high[i]) / (2.0 * LOOP_FACTOR * 2f64.ln());
        assert_within(coefficient(0), 11.0, 1e-6);
        assert_within(coefficient(1), 1.0, 1e-2);
        // The two-loop term adds 26 g3²/16π², which is 6% of this.
        assert_within(coefficient(2), -3.0, 7e-2);
    }
}
