//! Random parameters and momenta, from a seed.

use std::array::from_fn;
use std::f64::consts::TAU;

use nmssm_spectrum::Parameters;
use num_complex::Complex64 as C;

use super::dirac::Momentum;

/// A linear congruential generator.
pub struct Random(pub u64);

impl Random {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        low + (high - low) * (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.between(0.0, count as f64) as usize
    }

    pub fn complex(&mut self) -> C {
        C::from_polar(self.between(0.3, 1.0), self.between(0.0, TAU))
    }

    fn matrix<const N: usize>(&mut self) -> [[C; N]; N] {
        from_fn(|_| from_fn(|_| self.complex()))
    }

    /// All of order one, so that no diagram hides behind another. No matrix is unitary.
    pub fn parameters(&mut self) -> Parameters {
        let mut p = Parameters::default();
        [p.g1, p.g2, p.g3, p.tan_beta, p.v, p.lambda, p.kappa, p.y_top, p.y_bottom, p.y_tau] =
            from_fn(|_| self.between(0.5, 1.5));
        [p.mu, p.a_top, p.a_bottom, p.a_tau, p.gluino_phase] = from_fn(|_| self.complex());
        [p.chargino_u, p.chargino_v, p.stop_mixing, p.sbottom_mixing, p.stau_mixing] = from_fn(|_| self.matrix());
        p.neutralino_mixing = self.matrix();
        p.scalar_mixing = from_fn(|_| from_fn(|_| self.complex().re));
        p.pseudoscalar_mixing = from_fn(|_| from_fn(|_| self.complex().re));
        p
    }

    /// A momentum of this mass and size, in any direction.
    fn momentum(&mut self, mass: f64, size: f64) -> Momentum {
        let (cosine, angle) = (self.between(-1.0, 1.0), self.between(0.0, TAU));
        let across = size * (1.0 - cosine * cosine).sqrt();
        [mass.hypot(size), across * angle.cos(), across * angle.sin(), size * cosine]
    }

    /// The momenta of daughters with these masses, in no special frame. Their sum is the parent's.
    pub fn daughters(&mut self, masses: &[f64]) -> Vec<Momentum> {
        let one = |&mass: &f64| {
            let size = self.between(0.3, 2.0);
            self.momentum(mass, size)
        };
        masses.iter().map(one).collect()
    }
}
