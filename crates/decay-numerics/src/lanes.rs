//! Eight numbers at a time, on the widest instructions that the processor has.
//!
//! No operation is fused or reordered, so every instruction set gives the same bits.

use fearless_simd::{Level, Simd};
use num_complex::Complex64;

/// The number of quadrature nodes that are evaluated together.
pub const LANES: usize = 8;

/// A real number for each node.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Lanes(pub [f64; LANES]);

impl Lanes {
    /// The sum of the products of the lanes, in a fixed order.
    #[inline(always)]
    pub(crate) fn dot(&self, other: &[f64; LANES]) -> f64 {
        Lanes(std::array::from_fn(|lane| self.0[lane] * other[lane])).sum()
    }

    /// The sum of the lanes, in a fixed order.
    #[inline(always)]
    pub(crate) fn sum(&self) -> f64 {
        let x = self.0;
        ((x[0] + x[4]) + (x[2] + x[6])) + ((x[1] + x[5]) + (x[3] + x[7]))
    }
}

/// A complex number for each node.
#[derive(Clone, Copy, Debug, Default)]
pub struct ComplexLanes {
    pub(crate) re: Lanes,
    pub(crate) im: Lanes,
}

impl ComplexLanes {
    /// The number at one node.
    #[inline(always)]
    pub fn at(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re.0[lane], self.im.0[lane])
    }

    /// The real parts, then the imaginary parts.
    #[inline(always)]
    pub fn parts(&self) -> [[f64; LANES]; 2] {
        [self.re.0, self.im.0]
    }
}

/// The instruction set in use.
#[derive(Clone, Copy, Debug)]
pub struct Instructions(pub(crate) Level);

impl Instructions {
    /// The widest set that this processor has.
    pub fn widest() -> Self {
        Self(Level::new())
    }

    /// The set that every processor of this architecture has.
    pub fn portable() -> Self {
        Self(Level::baseline())
    }

    /// Runs code that is compiled for this set, provided that it is marked `#[inline(always)]`.
    #[inline(always)]
    pub fn vectorize<T>(self, code: impl FnOnce() -> T) -> T {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        match (self.0.as_avx512(), self.0.as_avx2()) {
            (Some(avx512), _) => return avx512.vectorize(code),
            (_, Some(avx2)) => return avx2.vectorize(code),
            _ => {}
        }
        code()
    }

    /// Evaluates a formula for each lane. The compiler turns the loop into vector instructions,
    /// provided that the closure is marked `#[inline(always)]`.
    #[inline(always)]
    pub fn map(self, formula: impl Fn(usize) -> f64) -> Lanes {
        self.vectorize(
            #[inline(always)]
            || {
                let mut result = Lanes::default();
                for lane in 0..LANES {
                    result.0[lane] = formula(lane);
                }
                result
            },
        )
    }
}

/// The first elements as an array, so that a kernel's loop has no bounds checks.
#[inline(always)]
pub fn first<const N: usize>(forms: &[ComplexLanes]) -> &[ComplexLanes; N] {
    forms.first_chunk().expect("a pass states the number of form factors that its kernels read")
}

/// The real part of a conj(b).
#[inline(always)]
pub fn overlap(a: Complex64, b: Complex64) -> f64 {
    a.re * b.re + a.im * b.im
}
