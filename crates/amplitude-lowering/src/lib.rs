//! Turns checked declarations into the tables and tapes of `decay-ir`. Floats first appear here.
//!
//! [`lower`] takes these steps:
//!
//! 1. `particles` and `quantities` list what is declared, with a tape for each formula (`formulas`).
//! 2. `decays` has `amplitude-algebra` derive each decay, and makes a family of it with `two_body`, `three_body` or
//!    `loops`. A family is data: it names its vertices and its kernels.
//! 3. The kernels go into a [`Library`], which keeps equal arithmetic once. Hundreds of families share a few dozen
//!    patterns of spins and colours, and the variants of a model share one library.

mod arithmetic;
mod cascades;
mod checks;
mod context;
mod decays;
mod formulas;
mod library;
mod list;
mod loop_kernels;
mod loops;
mod particles;
mod passes;
mod quantities;
mod residues;
mod tables;
mod three_body;
mod titles;
mod two_body;

pub use decays::derive_all;
pub use library::{Library, Written};
pub use list::list;
pub use tables::lower;
