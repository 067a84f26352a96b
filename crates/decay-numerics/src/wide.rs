//! Logarithms, angles and dilogarithms of eight numbers at once, with no branch.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, LN_2, PI, SQRT_2};

use fearless_simd::{f64x8, prelude::*};

use crate::loops::dilogarithm::{BERNOULLI, ZETA2};

/// The coefficients of 2 atanh(t)/t in t².
const ATANH: [f64; 20] = {
    let (mut terms, mut n) = ([0.0; 20], 0);
    while n < terms.len() {
        terms[n] = 2.0 / (2 * n + 1) as f64;
        n += 1;
    }
    terms
};

/// The first 4 N terms of a power series, in four chains that run in parallel.
#[inline(always)]
fn series<S: Simd, const N: usize>(simd: S, terms: &[f64], x: f64x8<S>) -> f64x8<S> {
    let x2 = x * x;
    let (x4, mut sum) = (x2 * x2, f64x8::splat(simd, 0.0));
    for n in (0..N).rev() {
        let four = (x * terms[4 * n + 1] + terms[4 * n]) + (x * terms[4 * n + 3] + terms[4 * n + 2]) * x2;
        sum = if n + 1 == N { four } else { sum * x4 + four };
    }
    sum
}

/// ln|x|, given x − 1 too, from which it keeps its digits near 1. It is finite at 0.
#[inline(always)]
pub fn ln_with<S: Simd>(simd: S, x: f64x8<S>, less_one: f64x8<S>) -> f64x8<S> {
    const TWO_TO_52: f64 = (1_u64 << 52) as f64;
    // |x| = 2^exponent × mantissa, with the mantissa between 1/√2 and √2.
    let size = x.abs().max(f64::MIN_POSITIVE);
    let biased = (size * SQRT_2).to_bits() >> 52;
    let mantissa = f64x8::from_bits(size.to_bits() + 1.0_f64.to_bits() - (biased << 52));
    let exponent = f64x8::from_bits(biased | TWO_TO_52.to_bits()) - (TWO_TO_52 + 1023.0);
    let excess = mantissa.simd_eq(x).select(less_one, mantissa - 1.0);
    let t = excess / (excess + 2.0);
    exponent * LN_2 + t * series::<S, 3>(simd, &ATANH, t * t)
}

/// ln|x|.
#[inline(always)]
pub fn ln<S: Simd>(simd: S, x: f64x8<S>) -> f64x8<S> {
    ln_with(simd, x, x - 1.0)
}

/// The angle of x + i y, between −π and π.
#[inline(always)]
pub fn angle<S: Simd>(simd: S, x: f64x8<S>, y: f64x8<S>) -> f64x8<S> {
    let (less, more) = (x.abs().min(y.abs()), x.abs().max(y.abs()));
    // Within an octant, the angle is measured from the nearer side, so that |t| ≤ √2 − 1.
    let is_upper = less.simd_gt(more * (SQRT_2 - 1.0));
    let t = is_upper.select(less - more, less) / is_upper.select(less + more, more);
    let from_side = t * series::<S, 5>(simd, &ATANH, -(t * t)) * 0.5;
    let octant = is_upper.select(from_side + FRAC_PI_4, from_side);
    let quadrant = y.abs().simd_gt(x.abs()).select(-octant + FRAC_PI_2, octant);
    x.simd_lt(0.0).select(-quadrant + PI, quadrant).copysign(y)
}

/// The real part of Li2(x), through Li2(w) with w = x, 1 − x or 1/x, whichever lies in [−1, 1/2].
#[inline(always)]
pub fn li2<S: Simd>(simd: S, x: f64x8<S>) -> f64x8<S> {
    let (one, rest) = (f64x8::splat(simd, 1.0), -x + 1.0);
    let (is_inverted, is_reflected) = (x.simd_lt(-1.0) | x.simd_gt(2.0), x.simd_gt(0.5));
    // −ln(1 − w) = 2 atanh(t), with |t| ≤ 1/3.
    let numerator = is_inverted.select(one, is_reflected.select(rest, x));
    let t = numerator / is_inverted.select(x * 2.0 - 1.0, is_reflected.select(x, rest) + 1.0);
    let u = t * series::<S, 4>(simd, &ATANH, t * t);
    let u2 = u * u;
    let near_zero = u + u2 * (u * series::<S, 2>(simd, &BERNOULLI, u2) - 0.25);
    let log = ln(simd, is_inverted.select(x, rest));
    let inverted = is_reflected.select(one * (2.0 * ZETA2), one * -ZETA2) - log * log * 0.5;
    (is_inverted | is_reflected).select(is_inverted.select(inverted, u * log + ZETA2) - near_zero, near_zero)
}

/// Eight complex numbers.
#[derive(Clone, Copy)]
pub struct Complex<S: Simd> {
    pub re: f64x8<S>,
    pub im: f64x8<S>,
}

impl<S: Simd> Complex<S> {
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }

    #[inline(always)]
    pub fn scaled(self, factor: f64x8<S>) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    #[inline(always)]
    pub fn plus(self, real: f64) -> Self {
        Self { re: self.re + real, ..self }
    }

    #[inline(always)]
    pub fn norm_sqr(self) -> f64x8<S> {
        self.re * self.re + self.im * self.im
    }

    #[inline(always)]
    pub fn inverse(self, simd: S) -> Self {
        Self { im: -self.im, ..self }.scaled(f64x8::splat(simd, 1.0) / self.norm_sqr())
    }
}
