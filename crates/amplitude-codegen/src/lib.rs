//! Prints a derived model: its kernels as Rust, and its tables as text.
//!
//! `amplitude-lowering` derives the model. `function` then prints each tape as a function, with its `body` and its
//! `leaves`; `tables` lets the variants share the lines of their tables; and `module` puts the files together.

mod body;
mod build_script;
mod function;
mod layout;
mod leaves;
mod module;
mod names;
mod tables;

pub use amplitude_lowering::derive_all;
pub use amplitude_syntax::{files_below, read_sources};

pub use crate::build_script::{BuildError, build_script};
pub use crate::module::{Files, generate, generate_all, generate_tested};
