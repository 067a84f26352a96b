//! The name and the version that the outputs state.

use decay_engine::output::Program;

/// This program, as its outputs name it.
pub const PROGRAM: Program = Program { name: "nmssm-decay", version: env!("CARGO_PKG_VERSION") };
