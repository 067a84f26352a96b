//! `nmssm-channels`, with the code that `build.rs` generates from `toy.amp` in place of the NMSSM's.

#[allow(dead_code, reason = "the toy model has no loops")]
#[path = "../../../crates/nmssm-channels/src/catalogue.rs"]
mod catalogue;

include!(concat!(env!("OUT_DIR"), "/root.rs"));

pub use catalogue::*;
pub use generated::couplings::{CURRENTS, Couplings, VERTICES};
pub use generated::particles::PARTICLES;
