//! The dilogarithm, from its series in u = −ln(1 − z).

use num_complex::Complex64;
use std::f64::consts::PI;
use std::ops::{Add, Mul};

/// ζ(2) = Li2(1).
pub(crate) const ZETA2: f64 = PI * PI / 6.0;

/// B(2n)/(2n + 1)! for n = 1, 2, …, with B the Bernoulli numbers.
pub(crate) const BERNOULLI: [f64; 10] = [
    0.027777777777777776,
    -0.0002777777777777778,
    4.72411186696901e-06,
    -9.185773074661964e-08,
    1.8978869988971e-09,
    -4.0647616451442256e-11,
    8.921691020456452e-13,
    -1.9939295860721074e-14,
    4.518980029619918e-16,
    -1.0356517612181247e-17,
];

/// Li2(1 − exp(−u)) for |u| ≤ π/3. Even and odd coefficients form two chains that run in parallel.
#[inline]
fn series<T>(u: T) -> T
where
    T: Copy + Add<Output = T> + Mul<Output = T> + Add<f64, Output = T> + Mul<f64, Output = T>,
{
    let b = BERNOULLI;
    let u2 = u * u;
    let u4 = u2 * u2;
    let even = (((u4 * b[8] + b[6]) * u4 + b[4]) * u4 + b[2]) * u4 + b[0];
    let odd = (((u4 * b[9] + b[7]) * u4 + b[5]) * u4 + b[3]) * u4 + b[1];
    u + u2 * (u * (even + u2 * odd) + -0.25)
}

/// Li2(x) for −1 ≤ x ≤ 1/2.
#[inline]
fn near_zero(x: f64) -> f64 {
    if x.abs() < 1e-6 {
        return x * (1.0 + x * (0.25 + x / 9.0));
    }
    // Adding back the rounding error of 1 − x does the work of the slower `ln_1p`.
    let rest = 1.0 - x;
    series(-rest.ln() - ((1.0 - rest) - x))
}

/// The real part of Li2(x), for any real x.
pub fn li2_real(x: f64) -> f64 {
    if x < -1.0 {
        -ZETA2 - 0.5 * (-x).ln().powi(2) - near_zero(1.0 / x)
    } else if x <= 0.5 {
        near_zero(x)
    } else if x == 1.0 {
        ZETA2
    } else if x <= 2.0 {
        let log = x.ln();
        ZETA2 - log * (1.0 - x).abs().ln() - series(-log)
    } else {
        2.0 * ZETA2 - 0.5 * x.ln().powi(2) - near_zero(1.0 / x)
    }
}

/// The principal logarithm, without the cost of `hypot`.
#[inline]
pub(super) fn ln(z: Complex64) -> Complex64 {
    Complex64::new(0.5 * z.norm_sqr().ln(), z.im.atan2(z.re))
}

/// ln(1 − z), accurate for small z.
#[inline]
fn ln_one_minus(z: Complex64) -> Complex64 {
    let modulus = 0.5 * (z.norm_sqr() - 2.0 * z.re).ln_1p();
    Complex64::new(modulus, (-z.im).atan2(1.0 - z.re))
}

/// The principal branch of Li2(z). On the cut, the sign of a zero imaginary part picks the side.
pub fn li2(z: Complex64) -> Complex64 {
    if z.im == 0.0 {
        let jump = if z.re > 1.0 { PI * z.re.ln() } else { 0.0 };
        return Complex64::new(li2_real(z.re), jump.copysign(z.im));
    }
    let norm = z.norm_sqr();
    if z.re <= 0.5 && norm <= 1.0 {
        series(-ln_one_minus(z))
    } else if z.re > 0.5 && norm <= 2.0 * z.re {
        let log = ln(z);
        ZETA2 - log * ln(1.0 - z) - series(-log)
    } else {
        let log = ln(-z);
        -ZETA2 - 0.5 * log * log - series(-ln_one_minus(z.conj() / norm))
    }
}
