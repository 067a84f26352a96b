//! Random parameters and momenta, from a seed.

use std::f64::consts::TAU;

use decay_model::{Array, Inputs, Quantity, Source};
use num_complex::Complex64 as C;

use super::dirac::Momentum;
use crate::MODEL;

/// Inputs that are all of order one, so that no diagram hides behind another. No matrix is unitary.
pub struct RandomInputs(pub u64);

impl RandomInputs {
    fn for_name(&self, name: &str) -> Random {
        Random(name.bytes().fold(self.0, |seed, byte| seed.wrapping_mul(1099511628211) ^ u64::from(byte)))
    }
}

impl Inputs for RandomInputs {
    fn mass(&self, _: i32) -> Option<f64> {
        None
    }

    fn scale(&self) -> f64 {
        1.0
    }

    /// The real parts, which are all that a real input takes, are positive.
    fn named(&self, name: &str) -> Option<Array> {
        let mut random = self.for_name(name);
        let mut number = || C::new(random.between(0.5, 1.5), random.between(-1.0, 1.0));
        let is_it = |quantity: &&Quantity| matches!(quantity.source, Source::Named(source) if source == name);
        Some(match MODEL.quantities.iter().find(is_it)?.shape.len() {
            0 => Array::of(&number()),
            1 => Array::of(&[(); 8].map(|()| number())),
            2 => Array::of(&[[(); 8]; 8].map(|row| row.map(|()| number()))),
            _ => Array::of(&[[[(); 8]; 8]; 8].map(|plane| plane.map(|row| row.map(|()| number())))),
        })
    }

    fn function(&self, name: &str, argument: f64) -> Option<f64> {
        Some(self.for_name(name).between(0.5, 1.5) / argument)
    }

    fn entry(&self, block: &str, keys: &[i32]) -> Result<Option<f64>, String> {
        Ok(Some(self.for_name(&format!("{block}{keys:?}")).between(0.5, 1.5)))
    }
}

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
