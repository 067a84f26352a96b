//! The generated couplings and decay channels of nmssm-decay.
//!
//! `cargo xtask regen` writes `generated/` from `amplitudes/`; `catalogue` holds the types that it
//! fills in. This crate is internal to `nmssm-decay`, and its interface follows the generator.

mod catalogue;
#[rustfmt::skip]
mod generated;

pub use catalogue::{
    Ceiling, Correction, Current, Decays, Diagram, Family, Field, Form, HadronicFamily, HadronicRules, Loop,
    LoopFamily, LoopRules, Mechanism, Member, Pair, Particle, Spin, State, ThreeBodyFamily, ThreeBodyRules,
    TwoBodyFamily, Vertex,
};
pub use generated::couplings::{CURRENTS, Couplings, VERTICES};
pub use generated::particles::PARTICLES;
