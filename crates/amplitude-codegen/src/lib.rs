//! Writes derived amplitudes as Rust.
