//! Finds Feynman diagrams and squares them exactly.
//!
//! Throughout, leg 0 is the parent, every momentum is incoming, and every number is a fraction.
//! [`derive()`] takes a declared decay through [`rules`] and [`colour`] to a sum of form factors times
//! structures, and then to the spin sum of every pair of structures. `docs/algebra.md` follows one diagram all the way.

mod budget;
pub mod colour;
mod derivation;
mod fraction;
mod interned;
pub mod lorentz;
pub mod one_loop;
mod patterns;
mod polarisations;
pub mod polynomial;
mod reduced;
pub mod rules;
pub mod square;
mod topology;
pub mod trace;
mod ward;

pub use derivation::{Derivation, Diagram, Product, Residue, Structure};
pub use patterns::{Patterns, derive, derive_scalar_part};
pub use topology::{Exchange, Tree};
pub use ward::longitudinal;
