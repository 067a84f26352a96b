//! αs and the quark masses of the Standard Model at any scale: MS-bar, at three loops.
//!
//! The solutions are closed forms, up to a few Newton steps, since a table asks for many scales.
//! The coupling and the masses are continuous where a flavour enters, which is right to 0.2%.

use std::f64::consts::PI;

use crate::running::StandardModelInputs;

/// In GeV. Perturbation theory ends here, and nothing runs below it.
const LOWEST_SCALE: f64 = 1.0;
/// mc(mc) and ms(2 GeV), in GeV. SLHA1 has no place for them.
const CHARM: f64 = 1.27;
const STRANGE: f64 = 0.0935;

/// The running with a fixed number of flavours, in terms of a = αs/π.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    /// The scale at which its heaviest flavour enters.
    start: f64,
    /// da/d ln Q² = −β0 a² (1 + b1 a + b2 a²), as [β0, b1, b2].
    beta: [f64; 3],
    /// d ln m/d ln Q² = −a (1 + g1 a + g2 a²), as [g1, g2].
    gamma: [f64; 2],
    /// The constants of integration of [`clock`](Self::clock) and [`log_mass`](Self::log_mass).
    offsets: [f64; 2],
}

impl Stretch {
    /// The stretch that passes through `a` and `log_mass` at `scale`.
    fn new(flavours: f64, start: f64, scale: f64, [a, log_mass]: [f64; 2]) -> Self {
        let n = flavours;
        let beta0 = (11.0 - 2.0 / 3.0 * n) / 4.0;
        let beta1 = (102.0 - 38.0 / 3.0 * n) / 16.0;
        let beta2 = (2857.0 / 2.0 - n * (5033.0 / 18.0 - 325.0 / 54.0 * n)) / 64.0;
        let gamma = [(202.0 / 3.0 - 20.0 / 9.0 * n) / 16.0, (1249.0 - n * (146.184 + 140.0 / 81.0 * n)) / 64.0];
        let bare = Self { start, beta: [beta0, beta1 / beta0, beta2 / beta0], gamma, offsets: [0.0; 2] };
        Self { offsets: [2.0 * beta0 * scale.ln() - bare.clock(a), log_mass - bare.log_mass(a)], ..bare }
    }

    /// β0 ln Q² as a function of a.
    fn clock(&self, a: f64) -> f64 {
        let [_, b1, b2] = self.beta;
        self.offsets[0] + 1.0 / a + b1 * a.ln() + (b2 - b1 * b1) * a
    }

    /// The logarithm of any quark's mass over its value at MZ.
    fn log_mass(&self, a: f64) -> f64 {
        let ([beta0, b1, b2], [g1, g2]) = (self.beta, self.gamma);
        self.offsets[1] + (a.ln() + a * (g1 - b1 + 0.5 * a * (g2 - b2 - b1 * (g1 - b1)))) / beta0
    }

    fn coupling(&self, scale: f64) -> f64 {
        // αs(MZ) may be so large that the pole is above the lowest scale. Then αs stops at π/3.
        const LEAST_INVERSE: f64 = 3.0;
        let ([beta0, b1, b2], mut inverse) = (self.beta, 30.0);
        let target = 2.0 * beta0 * scale.ln();
        for _ in 0..12 {
            let a = f64::recip(inverse);
            let step = (self.clock(a) - target) / (1.0 - a * (b1 + (b2 - b1 * b1) * a));
            inverse = (inverse - step).max(LEAST_INVERSE);
            if step.abs() < 1e-5 {
                break;
            }
        }
        inverse.recip()
    }

    fn at(&self, scale: f64) -> [f64; 2] {
        let a = self.coupling(scale);
        [a, self.log_mass(a)]
    }
}

/// A quark whose running mass is known.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Quark {
    Strange,
    Charm,
    Bottom,
    Top,
}

/// QCD with three to six flavours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LowEnergyQcd {
    stretches: [Stretch; 4],
    /// The running masses at MZ, by [`Quark`].
    masses: [f64; 4],
}

impl LowEnergyQcd {
    pub(crate) fn new(inputs: &StandardModelInputs) -> Self {
        let (bottom, top) = (inputs.m_bottom, inputs.m_top);
        let five = Stretch::new(5.0, bottom, inputs.m_z, [inputs.alpha_s / PI, 0.0]);
        let (at_top, at_bottom) = (five.at(top), five.at(bottom));
        let four = Stretch::new(4.0, CHARM, bottom, at_bottom);
        let at_charm = four.at(CHARM);
        let stretches = [Stretch::new(3.0, 0.0, CHARM, at_charm), four, five, Stretch::new(6.0, top, top, at_top)];
        let a = at_top[0];
        let running_top = top * (1.0 - a * (4.0 / 3.0 + 9.125 * a));
        let known = [(STRANGE, four.at(2.0)), (CHARM, at_charm), (bottom, at_bottom), (running_top, at_top)];
        Self { stretches, masses: known.map(|(mass, [_, log_mass])| mass * (-log_mass).exp()) }
    }

    fn stretch(&self, scale: f64) -> &Stretch {
        self.stretches.iter().rfind(|stretch| stretch.start <= scale).unwrap_or(&self.stretches[0])
    }

    pub(crate) fn alpha_s(&self, scale: f64) -> f64 {
        PI * self.stretch(scale).coupling(scale.max(LOWEST_SCALE))
    }

    pub(crate) fn mass(&self, quark: Quark, scale: f64) -> f64 {
        self.masses[quark as usize] * self.stretch(scale).at(scale.max(LOWEST_SCALE))[1].exp()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closed_forms_follow_the_integrated_running() {
        let inputs = StandardModelInputs::default();
        let qcd = LowEnergyQcd::new(&inputs);
        for scale in [5.0, 20.0, 125.0, 170.0] {
            let (a, ratio) = inputs.five_flavour_qcd(scale);
            let mass = inputs.m_bottom * ratio / inputs.five_flavour_qcd(inputs.m_bottom).1;
            assert!((qcd.alpha_s(scale) / (PI * a) - 1.0).abs() < 1e-3, "{scale}");
            assert!((qcd.mass(Quark::Bottom, scale) / mass - 1.0).abs() < 1e-3, "{scale}");
        }
    }

    #[test]
    fn nothing_jumps_where_a_flavour_enters_or_diverges_below() {
        for alpha_s in [0.08, 0.118, 0.15] {
            let inputs = StandardModelInputs { alpha_s, ..Default::default() };
            let qcd = LowEnergyQcd::new(&inputs);
            for scale in [LOWEST_SCALE, CHARM, inputs.m_bottom, inputs.m_top] {
                let [below, above] = [1.0 - 1e-9, 1.0 + 1e-9].map(|side| qcd.mass(Quark::Strange, side * scale));
                assert!((below / above - 1.0).abs() < 1e-5, "{alpha_s} at {scale}");
            }
            assert!((0.1..1.1).contains(&qcd.alpha_s(0.0)));
        }
    }
}
