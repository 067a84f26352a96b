//! What some particles turn into, summed exactly over decay tables. Particles are PDG codes, so any model will do.
//!
//! 1. [`Tables`] are the source: a [file's](FileTables), or a program's. The [`standard`] ones of the W, Z, top and τ
//!    fill in.
//! 2. [`Cascade::new`] finds every particle that the parents lead to, and conjugates the tables of antiparticles.
//! 3. Since particles decay independently, each one's outcomes are worked out once, from its daughters'. That gives a
//!    [`rate`](Cascade::rate), the [`final_states`](Cascade::final_states) and the [`chains`](Cascade::chains).
//!
//! ```
//! use decay_cascade::{Cascade, Ends, FileTables};
//! use decay_formula::{Dialect, Formula};
//!
//! let document = slha_format::Document::parse("DECAY 9000001 1.0\n 0.25 2 11 -11\n 0.75 2 5 -5\n")?;
//! let cascade = Cascade::new(&FileTables::new(&document), &[9000001, 9000001], &Ends::default())?;
//! let condition = Formula::parse("11 == 2", Dialect::Counts, |name| name.text.parse::<i32>())?;
//! assert_eq!(cascade.rate(&condition, |&wanted, particle| particle.code.abs() == wanted)?, 2.0 * 0.25 * 0.75);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cascade;
mod error;
mod file;
mod listing;
mod outcomes;
mod rate;
pub mod standard;
mod tables;
mod tree;

pub use cascade::{Cascade, Ends, Particle};
pub use error::Error;
pub use file::FileTables;
pub use listing::{Chain, Listing};
pub use tables::{Table, Tables};
pub use tree::{Branch, Tree};

#[cfg(test)]
mod tests;
