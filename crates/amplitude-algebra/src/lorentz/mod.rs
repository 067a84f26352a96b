//! The spin part of an amplitude: Dirac chains and scalar products, and their reduction on shell.

mod display;
mod expression;
mod ids;
mod simplify;

pub use self::expression::{Chain, Expression, Factors, Gammas};
pub use self::ids::{
    Combination, Feynman, Momentum, Port, Scalar, Symbol, Vector, index, loop_momentum, momentum, negated,
};
