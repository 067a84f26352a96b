//! What kernels take and give.

use std::cell::Cell;

use decay_ir::Link;
use decay_numerics::lanes::overlap;
use num_complex::Complex64;

use crate::inputs::Numbers;

/// The one or two couplings of a vertex, or form factors of an amplitude. A missing one is zero.
pub type Pair = [Complex64; 2];

/// A real symmetric matrix in a [`Pair`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Form {
    /// The diagonal entries.
    pub same: f64,
    /// The others.
    pub opposite: f64,
}

impl Form {
    /// The real part of a, times the matrix, times the conjugate of b.
    #[inline]
    pub fn between(self, [a0, a1]: Pair, [b0, b1]: Pair) -> f64 {
        self.same * (overlap(a0, b0) + overlap(a1, b1)) + self.opposite * (overlap(a0, b1) + overlap(a1, b0))
    }
}

/// The evaluated couplings of one vertex, from some choice of indices on.
#[derive(Clone, Copy)]
pub struct Table<'a>(pub(crate) &'a [Pair]);

/// A [`Table`] that starts at the couplings that are meant.
pub type Entry<'a> = Table<'a>;

impl Table<'_> {
    /// The rest of the table after so many steps.
    #[inline(always)]
    pub fn skip(self, offset: usize) -> Self {
        Self(&self.0[offset..])
    }

    /// The first two couplings after so many steps.
    #[inline(always)]
    pub fn pair(self, offset: usize) -> Pair {
        self.0[offset]
    }

    /// The first two couplings for these indices of a diagram's lines, conjugated if its vertex is.
    #[inline(always)]
    pub fn linked(self, link: &Link, indices: &[usize; 6]) -> Pair {
        let [first, second] = self.pair(link.offset(indices));
        let sign = if link.is_conjugate { -1.0 } else { 1.0 };
        [Complex64::new(first.re, sign * first.im), Complex64::new(second.re, sign * second.im)]
    }

    /// The coupling with this position in [`Vertex::names`](decay_ir::Vertex::names), as declared.
    #[inline(always)]
    pub fn get(self, coupling: usize) -> Complex64 {
        self.0[coupling / 2][coupling % 2]
    }
}

/// What stands in the slots of a formula, at one point.
pub trait Scope {
    /// The entries of an input or a parameter, the last index running fastest.
    fn numbers(&self, slot: usize) -> &[Cell<Complex64>];

    /// The kinematic mass of a member of a family, or 0 if it takes no part.
    fn pole_mass(&self, slot: usize, member: usize) -> f64;

    /// The value of a function.
    fn apply(&self, slot: usize, arguments: &[Complex64]) -> Complex64;
}

impl dyn Scope + '_ {
    /// The value of an input or a parameter, as a number or an array of its shape.
    #[inline(never)]
    pub fn read<T: Numbers>(&self, slot: usize) -> T {
        let cells = &self.numbers(slot)[..T::COUNT];
        T::read(&|position| cells[position].get(), 0)
    }
}

/// 1 where two indices are equal, else 0.
#[inline(always)]
pub fn delta(a: usize, b: usize) -> f64 {
    f64::from(a == b)
}

/// 1 for a positive number, else 0.
#[inline(always)]
pub fn step(x: f64) -> f64 {
    f64::from(x > 0.0)
}

/// Whether all are zero.
#[inline(always)]
pub fn are_zero<const N: usize>(values: [Complex64; N]) -> bool {
    values.iter().all(|&value| value == Complex64::ZERO)
}
