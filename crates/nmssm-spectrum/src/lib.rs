//! The typed NMSSM spectrum behind nmssm-decay.

mod mass_matrices;
mod parameters;
mod running;

pub use parameters::Parameters;
