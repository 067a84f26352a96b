//! A tape as steps on real registers.

use decay_ir::tape::{Leaf, Operation, Signature};

pub type Register = u32;

/// The registers of a real and an imaginary part.
pub type Parts = [Register; 2];

/// The registers that hold these numbers come first. Adding −0 changes no number.
pub const FIXED: [f64; 3] = [0.0, -0.0, 1.0];
pub const ZERO: Register = 0;
pub const NEGATIVE_ZERO: Register = 1;
pub const ONE: Register = 2;
/// It takes what nothing reads.
pub const UNUSED: Register = 3;

pub struct Program {
    pub signature: Signature,
    pub(super) registers: usize,
    /// What the first registers hold.
    pub(super) constants: Vec<f64>,
    pub(super) steps: Vec<Step>,
    pub(super) results: Vec<Parts>,
}

pub enum Step {
    /// Puts leaves into registers.
    Read(Vec<(Leaf, Parts)>),
    Arithmetic(Vec<MultiplyAdd>),
    /// A function's arguments, and where its value goes.
    Call(Callee, Vec<Parts>, Parts),
    /// Ends the run with no result if all these registers hold zero.
    Guard(Vec<Register>),
}

#[derive(Clone, Copy)]
pub enum Callee {
    BuiltIn(Operation),
    /// The one in this slot of the formula.
    Declared(usize),
}

/// `result` = `sign` × `factors` + `term`.
#[derive(Clone, Copy)]
pub struct MultiplyAdd {
    pub factors: [Register; 2],
    pub term: Register,
    pub result: Register,
    /// 1 or −1.
    pub sign: f64,
}

impl Program {
    /// The number of its results.
    pub fn outputs(&self) -> usize {
        self.results.len()
    }
}
