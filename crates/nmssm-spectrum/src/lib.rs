//! The typed NMSSM spectrum behind nmssm-decay.

mod parameters;

pub use parameters::Parameters;
