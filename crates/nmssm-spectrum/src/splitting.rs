//! The loops of the photon, the Z and the W that lift a chargino above its neutral partner.
//!
//! They act on the wino's and the higgsino's diagonal entry of the chargino mass matrix, so a mixed state gets each
//! in proportion to its share. The closed forms are those of a pure multiplet (hep-ph/0512090).

use std::f64::consts::{PI, SQRT_2};

use num_complex::Complex64;

use crate::codes::{CHARGINOS, NEUTRALINOS};
use crate::running::StandardModelInputs;
use crate::spectrum::Spectrum;

/// Above this gap in GeV, the loops change a chargino's lifetime by less than a factor of 2 or so.
const LARGEST_GAP: f64 = 1.0;

/// A fermion's loop with a boson that is `r` times as heavy, less that with a massless one. It starts as 2π r.
fn boson_loop(r: f64) -> f64 {
    // The closed form loses its digits here.
    if r > 100.0 {
        return 6.0 * r.ln() + 1.5;
    }
    let half = 0.5 * r;
    let root = match half < 1.0 {
        true => (1.0 - half * half).sqrt() * half.acos(),
        false => -(half * half - 1.0).sqrt() * half.acosh(),
    };
    r.powi(4) * r.ln() - r * r + 2.0 * r * (r * r + 2.0) * root
}

/// What the loops add to the size of the charged wino's and the charged higgsino's mass term, in GeV.
pub(crate) fn charged_shifts(inputs: &StandardModelInputs, m_w: f64, wino: f64, higgsino: f64) -> [f64; 2] {
    let with = |boson: f64, mass: f64| if mass == 0.0 { 0.0 } else { mass.abs() * boson_loop(boson / mass.abs()) };
    // The W and the Z nearly cancel for the wino, so their couplings must share one scheme: that of the Fermi constant.
    let alpha_weak = SQRT_2 * inputs.fermi_constant * m_w * m_w / PI;
    let of_wino = alpha_weak * (with(m_w, wino) - (m_w / inputs.m_z).powi(2) * with(inputs.m_z, wino));
    let of_higgsino = with(inputs.m_z, higgsino) / inputs.alpha_em_inverse;
    [of_wino, of_higgsino].map(|shift| shift / (4.0 * PI))
}

impl Spectrum {
    /// Notes a chargino just above the lightest neutralino whose mass lacks most of those loops.
    pub(crate) fn check_splitting(&mut self) {
        let [chargino, neutralino] = self.masses_of([CHARGINOS[0], NEUTRALINOS[0]]);
        let gap = chargino - neutralino;
        if gap.abs() > LARGEST_GAP {
            return;
        }
        let [loops, given] = self.chargino_shifts();
        // A program with all loops moves the mixing too, so `given` may be off by the size of the gap.
        let is_short = given.abs() < 0.05 * loops || given + gap.max(0.0) < loops && given < 0.5 * loops;
        if is_short && gap + loops > 0.0 {
            let lifted = chargino + loops - given.max(0.0);
            self.note(format!(
                "The mass of chargino1 lacks the radiative splitting from the neutralino, which is {:.0} MeV, so its \
                 lifetime is too long. With that splitting MASS {} would be {lifted:.4} and its decay length about {:.1e} m.",
                1e3 * loops,
                self.file_code(CHARGINOS[0]),
                self.chargino_decay_length(lifted),
            ));
        }
    }

    /// What the loops add to the lighter chargino's mass, and what the masses and mixing show of that.
    fn chargino_shifts(&self) -> [f64; 2] {
        let (p, [m_z, m_w]) = (&self.parameters, self.masses_of([23, 24]));
        let charged = self.implied_chargino_matrix();
        let neutral = self.implied_neutralino_matrix();
        let inputs = StandardModelInputs { m_z, fermi_constant: p.fermi_constant, ..Default::default() };
        let loops = charged_shifts(&inputs, m_w, neutral.m22.norm(), neutral.m34.norm());
        let given = [charged.m11.norm() - neutral.m22.norm(), charged.m22.norm() - neutral.m34.norm()];
        let [wino, higgsino] = [0, 1].map(|column| (p.chargino_u[0][column] * p.chargino_v[0][column]).norm());
        [loops, given].map(|shifts| wino * shifts[0] + higgsino * shifts[1])
    }

    /// In metres, for a lighter chargino of this mass: its decays to a pion or to leptons through a W.
    fn chargino_decay_length(&self, mass: f64) -> f64 {
        const HBAR_C: f64 = 1.973e-16;
        const PION: f64 = 0.1396;
        const MUON: f64 = 0.1057;
        /// The pion's decay constant times Vud.
        const TO_PION: f64 = 0.1268;
        let p = &self.parameters;
        let ([u_wino, u_higgsino], [v_wino, v_higgsino]) = (p.chargino_u[0], p.chargino_v[0]);
        let width = |(row, neutralino): (&[Complex64; 5], f64)| {
            let left = row[1] * v_wino.conj() - row[3] * v_higgsino.conj() / SQRT_2;
            let right = row[1].conj() * u_wino + row[2].conj() * u_higgsino / SQRT_2;
            let gap = (mass - neutralino).clamp(0.0, 2.0 * LARGEST_GAP);
            let velocity = |daughter: f64| (1.0 - (daughter / gap).powi(2)).max(0.0).sqrt();
            let pion = TO_PION.powi(2) * gap.powi(3) * velocity(PION) / PI;
            let leptons = gap.powi(5) * (1.0 + velocity(MUON).powi(9)) / (15.0 * PI.powi(3));
            p.fermi_constant.powi(2) * (left.norm_sqr() + right.norm_sqr()) * (pion + leptons)
        };
        HBAR_C / p.neutralino_mixing.iter().zip(self.masses_of(NEUTRALINOS)).map(width).sum::<f64>()
    }
}

#[cfg(test)]
mod tests {
    use decay_numerics::quadrature::integrate;

    use super::boson_loop;

    #[test]
    fn the_loop_is_its_feynman_integral() {
        for r in [0.05_f64, 1.0, 2.0, 7.0, 99.0, 150.0] {
            let integrand = |x: f64| 2.0 * (1.0 + x) * ((1.0 - x) * (r / x).powi(2)).ln_1p();
            let expected = integrate(integrand, &[0.0, 0.01, 0.5, 0.99, 1.0], 1e-7).value;
            assert!((boson_loop(r) / expected - 1.0).abs() < 2e-4, "{r}");
        }
    }
}
