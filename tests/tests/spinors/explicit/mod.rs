//! The evaluation with explicit spinors, for whichever generated code the crate calls `model`.

mod colour;
mod compare;
mod diagrams;
mod dirac;
mod random;
mod vertices;

pub use self::compare::Trial;
