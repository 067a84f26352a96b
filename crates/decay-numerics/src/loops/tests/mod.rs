//! Exact values, identities, and the defining integrals done by brute force.

mod bubble;
mod dilogarithm;
mod dipole;
mod dispersive;
mod emission;
mod triangle;

use num_complex::Complex64;

/// ∫ f over [0, 1] by the tanh-sinh rule, which tolerates logarithms at the ends.
fn integral(f: impl Fn(f64) -> f64) -> f64 {
    const STEP: f64 = 1.0 / 24.0;
    let node = |n: i32| {
        let s = f64::from(n) * STEP;
        let x = 1.0 / (1.0 + (-3.0 * s.sinh()).exp());
        3.0 * s.cosh() * x * (1.0 - x) * f(x)
    };
    STEP * (-72..=72).map(node).sum::<f64>()
}

#[track_caller]
fn assert_close(got: impl Into<Complex64>, expected: impl Into<Complex64>, tolerance: f64) {
    let (got, expected) = (got.into(), expected.into());
    assert!((got - expected).norm() <= tolerance * expected.norm(), "{got:e}, expected {expected:e}");
}
