//! The angular integrals J_n(r), the mean of yⁿ / (1 − r y) over −1 < y < 1.
//!
//! They obey J_n = ⟨yⁿ⟩ + r J_(n+1). Upwards from J_0 = atanh(r) / r this cancels for small r, which
//! is a heavy mediator, so there the highest is taken from its series and the rest follow downwards.

use std::f64::consts::{LN_2, SQRT_2};

use fearless_simd::{f64x8, prelude::*};
use num_complex::Complex64;

use super::MAX_MOMENTS;

/// Below this r² the series is used.
const SERIES_LIMIT: f64 = 0.04;
/// Enough terms for 1e-14 at the limit.
const SERIES_TERMS: usize = 10;

/// ⟨yⁿ⟩.
const MEAN_POWERS: [f64; MAX_MOMENTS + 2 * SERIES_TERMS] = {
    let (mut means, mut n) = ([0.0; MAX_MOMENTS + 2 * SERIES_TERMS], 0);
    while n < means.len() {
        means[n] = 1.0 / (n + 1) as f64;
        n += 2;
    }
    means
};

/// J_0 to J_(N−1) for real r with |r| < 1. N is odd.
#[inline(always)]
pub fn real<S: Simd, const N: usize>(simd: S, r: f64x8<S>) -> [f64x8<S>; N] {
    let r2 = r * r;
    let is_small = r2.simd_lt(SERIES_LIMIT);
    let mut top = series(simd, r2, N - 1);
    if !is_small.all_true() {
        // Rounding can put a pole that touches the boundary just inside it.
        let size = r.abs().min(1.0 - f64::EPSILON).max(0.5 * SERIES_LIMIT);
        let inverse = f64x8::splat(simd, 1.0) / size;
        let mut upwards = ln(simd, (size + 1.0) / (-size + 1.0)) * inverse * 0.5;
        for n in (0..N - 1).step_by(2) {
            upwards = (upwards - MEAN_POWERS[n]) * inverse * inverse;
        }
        top = is_small.select(top, upwards);
    }
    let mut moments = [top; N];
    for n in (0..N - 1).rev() {
        moments[n] = moments[n + 1] * r + MEAN_POWERS[n];
    }
    moments
}

/// J_n for even n and small r.
#[inline(always)]
fn series<S: Simd>(simd: S, r2: f64x8<S>, n: usize) -> f64x8<S> {
    // Two interleaved chains, for half the latency of one.
    let r4 = r2 * r2;
    let (mut even, mut odd) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 0.0));
    for k in (0..SERIES_TERMS / 2).rev() {
        even = even * r4 + MEAN_POWERS[n + 4 * k];
        odd = odd * r4 + MEAN_POWERS[n + 4 * k + 2];
    }
    even + odd * r2
}

/// The natural logarithm of numbers of at least 1.
#[inline(always)]
fn ln<S: Simd>(simd: S, x: f64x8<S>) -> f64x8<S> {
    const ONE: u64 = 1.0_f64.to_bits();
    const TWO_TO_52: f64 = (1_u64 << 52) as f64;
    // x = 2^exponent × mantissa, with the mantissa between 1/√2 and √2.
    let exponent = ((x * SQRT_2).to_bits() - ONE) >> 52;
    let mantissa = f64x8::from_bits(x.to_bits() - (exponent << 52));
    let exponent = f64x8::from_bits(exponent | TWO_TO_52.to_bits()) - TWO_TO_52;
    let r = (mantissa - 1.0) / (mantissa + 1.0);
    exponent * LN_2 + r * series(simd, r * r, 0) * 2.0
}

/// All J_n for any r off the real axis, or on it with |r| < 1.
pub fn complex(r: Complex64) -> [Complex64; MAX_MOMENTS] {
    let mut moments = [Complex64::ZERO; MAX_MOMENTS];
    if r.norm_sqr() < SERIES_LIMIT {
        let mut moment = Complex64::ZERO;
        for n in (0..MEAN_POWERS.len()).rev() {
            moment = moment * r + MEAN_POWERS[n];
            moments[n.min(MAX_MOMENTS - 1)] = moment;
        }
    } else {
        // The angles of 1 + r and 1 − r differ by less than π, so one logarithm serves for both.
        let (ratio, inverse) = ((1.0 + r) / (1.0 - r), r.inv());
        moments[0] = Complex64::new(0.25 * ratio.norm_sqr().ln(), 0.5 * ratio.arg()) * inverse;
        for n in 1..MAX_MOMENTS {
            moments[n] = (moments[n - 1] - MEAN_POWERS[n - 1]) * inverse;
        }
    }
    moments
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;

    fn by_midpoints(r: Complex64, n: usize) -> Complex64 {
        let nodes = (0..20_000).map(|k| (f64::from(k) + 0.5) / 10_000.0 - 1.0);
        nodes.map(|y| y.powi(n as i32) / (1.0 - r * y)).sum::<Complex64>() / 20_000.0
    }

    #[test]
    fn complex_moments_are_the_integrals() {
        for (re, im) in [(0.1, 0.1), (0.5, 0.0), (-0.7, 0.3), (3.0, 0.5), (-3.0, -0.5)] {
            let r = Complex64::new(re, im);
            for (n, moment) in complex(r).into_iter().enumerate() {
                assert!((moment - by_midpoints(r, n)).norm() < 1e-7, "r = {r}, n = {n}");
            }
        }
    }

    #[test]
    fn real_moments_match_on_both_sides_of_the_series_limit() {
        let r = [0.0, 1e-9, -0.199_999, 0.200_001, -0.5, 0.9, 0.999_999, -0.999_999_999];
        let moments = dispatch!(Level::new(), simd => {
            real::<_, 5>(simd, f64x8::load_array(simd, r)).map(|moment| moment.to_array())
        });
        for (n, row) in moments.iter().enumerate() {
            for (&r, &moment) in r.iter().zip(row) {
                let expected = complex(r.into())[n].re;
                assert!((moment - expected).abs() <= 1e-11 * expected.abs(), "r = {r}, n = {n}");
            }
        }
    }
}
