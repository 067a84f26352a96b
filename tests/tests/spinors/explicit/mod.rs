//! The evaluation with explicit spinors, for whichever catalogue the crate calls `MODEL`.

mod colour;
mod compare;
mod contacts;
mod diagrams;
pub mod dirac;
pub mod random;
mod vertices;

use decay_model::{Particle, State};

pub use self::compare::Trial;
use crate::MODEL;

/// What the catalogue says of a state.
pub trait Listed {
    fn particle(self) -> &'static Particle;
    fn name(self) -> &'static str;
}

impl Listed for State {
    fn particle(self) -> &'static Particle {
        MODEL.particle(self)
    }

    fn name(self) -> &'static str {
        MODEL.name_of(self)
    }
}
