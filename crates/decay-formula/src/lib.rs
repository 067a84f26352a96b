//! Formulas such as `0.5*lambda`, `mass(C1) - mass(N1)` or `l == 3 and b == 0`.
//!
//! This crate knows the grammar and the arithmetic. What a [`Name`] means is the caller's to say, once when the formula
//! is read and again for each value. A condition is a number too: 1 if it holds, 0 if not, and NaN if that is unknown.
//!
//! ```
//! use decay_formula::{Dialect, Formula};
//!
//! let position = |name: &str| ["x", "y"].iter().position(|own| *own == name).ok_or("there is no such name");
//! let formula = Formula::parse("sqrt(x^2 + y^2) < 6", Dialect::Quantities, |name| position(name.text))?;
//! assert_eq!(formula.value(|&position| [3.0, 4.0][position]), 1.0);
//! # Ok::<(), decay_formula::Error>(())
//! ```

mod error;
mod formula;
mod parser;
mod scanner;
mod tree;

pub use error::Error;
pub use formula::Formula;
pub use scanner::{Dialect, Name, split_list};
pub use tree::FUNCTIONS;

#[cfg(test)]
mod tests;
