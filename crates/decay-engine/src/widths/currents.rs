//! The hadrons that a virtual vector boson turns into.

use std::f64::consts::PI;

use decay_model::{Current, State};

use super::virtual_boson::daughters;
use crate::point::Point;

/// One declared current, as it follows from a boson or from its antiparticle.
#[derive(Clone, Copy)]
pub struct Hadrons {
    current: &'static Current,
    pub boson: State,
}

impl Hadrons {
    /// All that this boson turns into.
    pub fn of(point: &Point, boson: State) -> impl Iterator<Item = Self> + use<> {
        let currents = point.catalogue.currents.iter().filter(move |current| current.boson.index == boson.index);
        currents.map(move |current| Self { current, boson })
    }

    /// The `spectators`, then the hadrons. A table has room for four, so more are listed as their resonance, which
    /// several currents may share.
    pub fn daughters(&self, spectators: &[State]) -> Vec<State> {
        let Current { boson, hadrons, resonance, .. } = self.current;
        let listed = if spectators.len() + hadrons.len() > 4 { resonance.as_slice() } else { hadrons };
        daughters(spectators, State { anti: self.boson != *boson, ..self.boson }, listed)
    }

    /// The sum of their masses.
    pub fn threshold(&self, point: &Point) -> f64 {
        self.current.hadrons.iter().map(|&hadron| point.mass(hadron)).sum()
    }

    /// A single meson takes the boson's part of spin 0, and more hadrons that of spin 1.
    pub fn is_single(&self) -> bool {
        self.current.hadrons.len() == 1
    }

    /// For a single meson: its width over that into a boson of its mass and of spin 0.
    pub fn factor(&self, point: &Point) -> f64 {
        (self.value(point, self.threshold(point)) / point.mass(self.boson).powi(2)).powi(2)
    }

    /// For more hadrons: the width into them of a boson of this mass. A density that is declared with other masses
    /// than those in use may have no value near threshold.
    pub fn width(&self, point: &Point, mass: f64) -> f64 {
        self.value(point, mass).max(0.0) * mass / (24.0 * PI)
    }

    fn value(&self, point: &Point, mass: f64) -> f64 {
        point.couplings.formula(&self.current.value, [0; 4], &[(mass * mass).into()])[0].re
    }
}
