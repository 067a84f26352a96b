//! The catalogue that `build.rs` generates from `amplitudes/`.

include!(concat!(env!("OUT_DIR"), "/generated.rs"));

pub use generated::STANDARD;
