//! A channel integrated over the mass of a virtual vector boson.

use std::f64::consts::PI;

use decay_model::State;
use decay_numerics::quadrature::{Estimate, integrate};

use super::fade::fade;

/// The propagator of the boson.
#[derive(Clone, Copy)]
pub struct Boson {
    pub mass: f64,
    pub width: f64,
}

impl Boson {
    /// The width of a decay through the boson, whose mass runs from `low` to `high`. At each mass,
    /// `widths` is the parent's width into a boson of that mass, times that boson's own.
    pub fn integrate(self, [low, high]: [f64; 2], tolerance: f64, mut widths: impl FnMut(f64) -> f64) -> Estimate {
        let ends = [low, self.mass.clamp(low, high), high];
        // The substitution takes the square roots out of both ends, and widens the resonance.
        let part = |ends: &[f64]| {
            let integrand = |u: f64| {
                let (mass, slope) = (ends[1] + (ends[0] - ends[1]) * fade(u), 6.0 * u * (1.0 - u));
                let distance = (mass - self.mass) * (mass + self.mass);
                slope * mass * mass * widths(mass) / (distance.powi(2) + (self.mass * self.width).powi(2))
            };
            integrate(integrand, &[0.0, 1.0], tolerance) * (2.0 / PI * (ends[1] - ends[0]))
        };
        ends.windows(2).filter(|ends| ends[1] > ends[0]).map(part).sum()
    }
}

/// The `spectators`, then what the `boson` turns into, given what its particle turns into.
pub fn daughters(spectators: &[State], boson: State, products: &[State]) -> Vec<State> {
    let products = products.iter().map(|&state| if boson.anti { state.conjugate() } else { state });
    spectators.iter().copied().chain(products).collect()
}
