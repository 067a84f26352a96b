//! Finds Feynman diagrams and squares them exactly.
//!
//! Throughout, leg 0 is the parent, every momentum is incoming, and every number is a fraction.
//! [`derive()`] takes a declared decay through [`rules`] and [`colour`] to a sum of form factors times
//! structures, and then to the spin sum of every pair of structures. `docs/algebra.md` follows one diagram all the way.

pub mod colour;
mod derivation;
pub mod lorentz;
pub mod one_loop;
mod polarisations;
pub mod polynomial;
pub mod rules;
pub mod square;
mod topology;
pub mod trace;

pub use derivation::{Derivation, Diagram, Patterns, Product, Residue, Structure, derive, derive_scalar_part};
pub use topology::{Exchange, Tree};
