use super::{assert_close, integral};
use crate::loops::{Triangle, simplex};
use num_complex::Complex64;
use std::f64::consts::PI;

fn triangle(legs: [f64; 3], masses: [f64; 3]) -> Triangle {
    Triangle::new(legs.map(|m| m * m), masses.map(|m| m * m))
}

/// The masses of the legs and of the propagators; then C0, C1, C00 and C12 at Q = 1.
type Row = ([f64; 3], [f64; 3], [[f64; 2]; 4]);

/// From the closed forms in mpmath, with 150 digits.
#[rustfmt::skip]
const TABLE: [Row; 11] = [
    ([600.0, 173.0, 200.0], [300.0, 173.0, 450.0], [[-7.13292899358e-06, -6.74855575893e-06], [2.62949706657e-06, 3.67012260951e-06], [-2.70801131150e+00, 7.23205873167e-02], [-7.09188955163e-07, -2.78623315688e-07]]),
    ([500.0, 0.0, 100.0], [4.5, 1000000.0, 1000000.0], [[-1.00000006452e-12, 0.0], [2.50000014162e-13, 0.0], [-6.78275526815e+00, 0.0], [-5.55555573605e-14, 0.0]]),
    ([500.0, 0.0, 100.0], [1000000.0, 4.5, 4.5], [[-2.36228691993e-11, 0.0], [1.15614350140e-11, 0.0], [-6.53275525756e+00, 0.0], [-3.79825596518e-12, 0.0]]),
    ([500.0, 0.0, 100.0], [80.0, 150.0, 150.0], [[-3.71467672394e-06, -3.07707035682e-05], [-4.92998144911e-07, 9.12108032795e-06], [-2.30629517458e+00, 4.19423500428e-01], [-9.92249011575e-07, -2.68360021503e-06]]),
    ([1000.0, 0.0, 999.999], [173.0, 700.0, 700.0], [[3.04175156730e-07, -4.09229122580e-06], [5.12226143073e-07, 8.77930601140e-07], [-2.88270562207e+00, 1.75770595675e-01], [-1.77039264295e-07, -1.37593565393e-07]]),
    ([1000.0, 400.0, 599.99999], [100.0, 200.0, 800.0], [[-7.79684462492e-07, -3.49984305154e-06], [1.19019764739e-07, 1.32735245327e-06], [-2.88479758414e+00, 2.62750716885e-01], [-1.77164268076e-07, -2.20878785036e-07]]),
    ([1000000.0, 1.0, 300000.0], [2000000.0, 1.0, 1.0], [[-8.14214874857e-12, 0.0], [4.16932624318e-12, 0.0], [-6.85502672074e+00, 0.0], [-1.31753285596e-12, 0.0]]),
    ([3.0, 1.0, 1.5], [1000000.0, 2000000.0, 3000000.0], [[-1.24697033602e-13, 0.0], [4.05070796249e-14, 0.0], [-7.27542172496e+00, 0.0], [-8.23174166427e-15, 0.0]]),
    ([10000000.0, 91.0, 9999000.0], [1000.0, 173.0, 173.0], [[2.19791498961e-13, -3.14190690192e-14], [-1.04891921697e-13, 1.57090106707e-14], [-7.55902281692e+00, 7.85398162949e-01], [3.41476763501e-14, -5.23651144091e-15]]),
    ([900.0, 0.0, 200.0], [700.0, 0.0, 950.0], [[-2.19061773034e-06, -1.18513075567e-06], [1.09302890436e-06, 9.38537604976e-07], [-3.14929150686e+00, 1.24503186220e-02], [-1.61132662642e-07, -1.88061766681e-08]]),
    ([900.0, 91.0, 300.0], [700.0, 0.0, 0.0], [[1.88785191597e-06, -1.92340962190e-05], [-6.20837487721e-06, 8.57458244733e-06], [-2.63444088317e+00, 1.56074292342e-01], [6.65075356136e-07, -3.36034738927e-06]]),
];

#[test]
fn hierarchies_and_thresholds_keep_their_digits() {
    for (legs, masses, expected) in TABLE {
        let [c0, c1, c00, c12] = expected.map(|[re, im]| Complex64::new(re, im));
        let triangle = triangle(legs, masses);
        let tensors = triangle.tensors(1.0);
        assert_close(triangle.scalar(), c0, 1e-8);
        for (got, expected) in [(tensors.c0, c0), (tensors.c1, c1), (tensors.c00, c00), (tensors.c12, c12)] {
            assert_close(got, expected, 1e-7);
        }
    }
}

#[test]
fn the_coefficients_are_their_feynman_integrals() {
    for (legs, masses) in [
        ([3.0, 1.0, 1.5], [2.0, 2.5, 1.8]),
        ([1.0, 0.0, 3.0], [2.0, 1.5, 1.5]),
        ([1.0, 3.0, 2.0], [2.0, 2.0, 2.0]),
        ([0.0, 0.0, 0.0], [1.0, 2.0, 3.0]),
    ] {
        let ([p1, q, p2], [m0, m1, m2]) = (legs.map(|m: f64| m * m), masses.map(|m: f64| m * m));
        let over_simplex = |f: &dyn Fn(f64, f64, f64) -> f64| {
            integral(|t| {
                t * integral(|y| {
                    let (x0, x1, x2) = (1.0 - t, t * (1.0 - y), t * y);
                    f(x1, x2, x0 * m0 + x1 * m1 + x2 * m2 - x0 * x1 * p1 - x0 * x2 * p2 - x1 * x2 * q)
                })
            })
        };
        let c = triangle(legs, masses).tensors(0.5);
        assert_close(c.c0, over_simplex(&|_, _, d| -1.0 / d), 1e-9);
        assert_close(c.c1, over_simplex(&|x1, _, d| x1 / d), 1e-9);
        assert_close(c.c2, over_simplex(&|_, x2, d| x2 / d), 1e-9);
        assert_close(c.c00, over_simplex(&|_, _, d| -0.5 * (d / 0.5).ln()), 1e-9);
        assert_close(c.c11, over_simplex(&|x1, _, d| -x1 * x1 / d), 1e-9);
        assert_close(c.c12, over_simplex(&|x1, x2, d| -x1 * x2 / d), 1e-9);
        assert_close(c.c22, over_simplex(&|_, x2, d| -x2 * x2 / d), 1e-9);
    }
}

#[test]
fn two_massless_legs_give_the_function_of_higgs_decay_to_photons() {
    let c0 = |parent: f64| triangle([0.0, parent, 0.0], [1.0; 3]).scalar() * parent * parent;
    assert_close(c0(1.0), -2.0 * 0.5_f64.asin().powi(2), 1e-13);
    assert_close(c0(2.0), -0.5 * PI * PI, 1e-13);
    assert_close(c0(1e-6), -0.5e-12, 1e-9);
    assert_close(c0(2.5), 0.5 * Complex64::new(4f64.ln(), -PI).powi(2), 1e-13);
}

#[test]
fn a_vanishing_gram_determinant_above_a_threshold_is_a_derivative_of_b0() {
    // C0(p², 0, p²; m0², m², m²) = ∂B0(p²; m0², m²)/∂m².
    let b0 = |m: f64| crate::loops::Bubble::new(25.0, 1.0, m).values(1.0)[0];
    let slope = (b0(4.0 + 1e-4) - b0(4.0 - 1e-4)) / 2e-4;
    assert_close(triangle([5.0, 0.0, 5.0], [1.0, 2.0, 2.0]).scalar(), slope, 1e-5);
}

#[test]
fn dilogarithms_and_quadrature_agree_over_six_decades() {
    // Weyl sequences spread the points evenly.
    let steps = [2.0, 3.0, 5.0, 7.0, 11.0, 13.0].map(f64::sqrt);
    for n in 1..400 {
        let u = steps.map(|step| (step * f64::from(n)).fract());
        let decades = if n % 2 == 0 { 1.0 } else { 6.0 };
        let [mut a, b, gap, m0, m1, mut m2] = u.map(|u| 10f64.powf(decades * u));
        a *= f64::from(n % 3 != 0);
        m2 *= f64::from(n % 5 != 0);
        let mut legs = [a, b, a + b + gap];
        legs.rotate_left(n as usize / 3 % 3);
        let triangle = triangle(legs, [m0, m1, m2]);
        let (moments, tensors) = (simplex::moments(triangle.opposite, triangle.masses), triangle.tensors(1.0));
        assert_close(triangle.scalar(), -moments.total(), 2e-8);
        let miss = (tensors.c11 + moments.second(1, 1)).norm() + (tensors.c2 - moments.first(2)).norm();
        assert!(miss < 1e-7 * tensors.c0.norm(), "{triangle:?}");
    }
}
