//! The generated catalogues of nmssm-decay: one for each variant of the model.
//!
//! `cargo xtask regen` writes `generated/` from `amplitudes/`. This crate is internal to `nmssm-decay`.

#[rustfmt::skip]
mod generated;

pub use generated::{EXTENDED, FLAVOURED, KERNELS, SOURCES, STANDARD};
