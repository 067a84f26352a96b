//! The evaluator of tapes.
//!
//! A tape is first [translated](translate) into steps on real registers, in which nearly all is one kind of
//! operation, ±a b + c. So [running](run) it takes no branch for each operation, and each register can hold several
//! lanes. The product is rounded before the sum, as in the compiled kernels, so both give the same bits.

mod operations;
mod registers;
mod run;
mod steps;
mod translate;

pub use self::run::Numbers;
pub use self::steps::Program;
