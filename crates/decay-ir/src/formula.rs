//! Inputs, parameters and functions, and the formulas that use them.

use crate::ids::{FunctionId, KernelId, QuantityId};
use crate::particle::Field;

/// A declared formula: its arithmetic, and what that reads. Formulas that differ only in the latter share a kernel.
#[derive(Clone, Copy)]
pub struct Formula {
    /// The arithmetic.
    pub kernel: KernelId,
    /// What stands in each of the kernel's slots.
    pub reads: &'static [Read],
}

/// What a formula reads from a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Read {
    /// The entries of an input or a parameter.
    Quantity(QuantityId),
    /// The masses of a family of particles.
    Masses(Field),
    /// A function.
    Function(FunctionId),
}

/// An input or a parameter.
pub struct Quantity {
    /// The declared name.
    pub name: &'static str,
    /// The range of each index.
    pub shape: &'static [usize],
    /// Where its value comes from.
    pub source: Source,
    /// The value of an entry that the spectrum lacks.
    pub default: Option<f64>,
    /// Whether the user is told when that is taken.
    pub is_assumed: bool,
}

/// Where the value of a [`Quantity`] comes from.
pub enum Source {
    /// The reader of the spectrum knows it by this name.
    Named(&'static str),
    /// From a block, under these keys and then the indices.
    Block(&'static str, &'static [i32]),
    /// The same, with imaginary parts in the block whose name has `IM` in front.
    ComplexBlock(&'static str, &'static [i32]),
    /// From other quantities.
    Formula(Formula),
    /// From the matrix with these entries, row by row: its values for 0, and else that mixing matrix.
    Matrix(MatrixKind, &'static [QuantityId], usize),
}

/// How a matrix M is diagonalised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatrixKind {
    /// As R M R†.
    Hermitian,
    /// As N* M N†.
    Symmetric,
    /// As U* M V†.
    General,
}

/// A declared function.
pub struct Function {
    /// The declared name.
    pub name: &'static str,
    /// Its value. Without one, the spectrum supplies the function.
    pub body: Option<Formula>,
}
