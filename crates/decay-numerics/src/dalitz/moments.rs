//! The angular integrals J_n(r), the mean of yⁿ / (1 − r y) over −1 < y < 1.
//!
//! They obey J_n = ⟨yⁿ⟩ + r J_(n+1). Upwards from J_0 = atanh(r) / r this cancels for small r, which
//! is a heavy mediator, so there the highest is taken from its series and the rest follow downwards.

use fearless_simd::{f64x8, prelude::*};

use super::amplitude::MAX_MOMENTS;
use crate::wide::{self, Complex};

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
        let mut upwards = wide::ln(simd, (size + 1.0) / (-size + 1.0)) * inverse * 0.5;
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

/// The same for any r off the real axis, or on it with |r| < 1.
#[inline(always)]
pub fn complex<S: Simd, const N: usize>(simd: S, r: Complex<S>) -> [Complex<S>; N] {
    let (size, zero) = (r.norm_sqr(), f64x8::splat(simd, 0.0));
    let (is_small, mut moments) = (size.simd_lt(SERIES_LIMIT), [Complex { re: zero, im: zero }; N]);
    if is_small.any_true() {
        let r2 = r.times(r);
        for k in (0..SERIES_TERMS).rev() {
            moments[N - 1] = moments[N - 1].times(r2).plus(MEAN_POWERS[N - 1 + 2 * k]);
        }
        for n in (0..N - 1).rev() {
            moments[n] = moments[n + 1].times(r).plus(MEAN_POWERS[n]);
        }
    }
    if !is_small.all_true() {
        // Half the logarithm of (1 + r)/(1 − r). The angles of the two differ by less than π, so one serves for both.
        let ratio = r.plus(1.0).norm_sqr() / r.plus(-1.0).norm_sqr();
        let angle = wide::angle(simd, (r.re + 1.0) * (-r.re + 1.0) - r.im * r.im, r.im * 2.0);
        let (mut upwards, inverse) = (Complex { re: wide::ln(simd, ratio) * 0.25, im: angle * 0.5 }, r.inverse(simd));
        for (moment, mean) in moments.iter_mut().zip(MEAN_POWERS) {
            upwards = upwards.times(inverse);
            *moment =
                Complex { re: is_small.select(moment.re, upwards.re), im: is_small.select(moment.im, upwards.im) };
            upwards = upwards.plus(-mean);
        }
    }
    moments
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use num_complex::Complex64;

    use super::*;

    /// The moments of r, from lanes of which some take the series and some the logarithm.
    fn complex(r: Complex64) -> [Complex64; MAX_MOMENTS] {
        dispatch!(Level::new(), simd => {
            let [re, im] = [r.re, r.im].map(|own| f64x8::load_array(simd, [own, 0.0, 0.1, 2.0, 0.0, 0.0, 0.0, 0.0]));
            super::complex(simd, Complex { re, im }).map(|moment| Complex64::new(moment.re[0], moment.im[0]))
        })
    }

    fn by_midpoints(r: Complex64, n: usize) -> Complex64 {
        let nodes = (0..20_000).map(|k| (f64::from(k) + 0.5) / 10_000.0 - 1.0);
        nodes.map(|y| y.powi(n as i32) / (1.0 - r * y)).sum::<Complex64>() / 20_000.0
    }

    #[test]
    fn complex_moments_are_the_integrals() {
        for (re, im) in
            [(0.1, 0.1), (0.5, 0.0), (-0.7, 0.3), (3.0, 0.5), (-3.0, -0.5), (0.2, -0.9), (1.1, 0.4), (0.6, 0.8)]
        {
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
