//! Kernels that a program has as Rust.

use decay_numerics::dalitz::{Extremes, Lines};
use decay_numerics::lanes::{ComplexLanes, Lanes};
use decay_numerics::loops::{Integrals, Mass};
use decay_numerics::two_body::TwoBody;
use num_complex::Complex64;

use crate::values::{Entry, Form, Pair, Scope};

/// The hash of a tape, and the function that was printed from it. A list of these is sorted by the hash.
pub type Compiled = (u64, Code);

/// A function for each [`Signature`](decay_ir::tape::Signature). [`Kernel`](crate::Kernel) says what they take.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, clippy::type_complexity)]
pub enum Code {
    Formula(fn(&dyn Scope, [usize; 4], &[Complex64]) -> Pair),
    Vertex(fn(&dyn Scope, &mut Vec<Pair>)),
    TwoBody(fn(Entry, &TwoBody) -> f64),
    Residues(fn([Entry; 2], &[f64; 5], &mut Vec<Complex64>)),
    Dalitz(fn(&Lines, &[ComplexLanes], &[ComplexLanes]) -> Lanes),
    Ceiling(fn(&Extremes, &[f64]) -> f64),
    Loop(fn(&mut Integrals, &[Mass; 3], &[Mass; 3], &[Pair; 3]) -> Pair),
    LoopCeiling(fn(&[Mass; 3], &[Mass; 3], &[Pair; 3]) -> Option<f64>),
    Form(fn(&mut Integrals, &[Mass; 3]) -> Form),
}
