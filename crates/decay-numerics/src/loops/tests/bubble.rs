use super::{assert_close, integral};
use crate::loops::{Bubble, tadpole};
use num_complex::Complex64;
use std::f64::consts::PI;

/// p², m0², m1² below the threshold: equal, massless, far apart, and at the pseudo-threshold.
const BELOW: [[f64; 3]; 10] = [
    [3.0, 1.0, 1.0],
    [0.0, 2.0, 2.0],
    [0.0, 1.0, 7.0],
    [0.5, 0.0, 2.0],
    [1.0, 4.0, 9.0],
    [1.000_001, 9.0, 4.0],
    [1.0, 1e12, 1e12],
    [1.0, 1e12, 1.0],
    [1e-12, 1.0, 3.0],
    [-5.0, 1.0, 2.0],
];

#[test]
fn values_and_slopes_are_their_feynman_integrals() {
    for [p, m0, m1] in BELOW {
        let delta = |y: f64| (1.0 - y) * m0 + y * m1 - y * (1.0 - y) * p;
        let bubble = Bubble::new(p, m0, m1);
        let ([b0, b1], [slope0, slope1]) = (bubble.values(0.1), bubble.slopes());
        assert_close(b0, -integral(|y| (delta(y) / 0.1).ln()), 1e-11);
        assert_close(b1, integral(|y| y * (delta(y) / 0.1).ln()), 1e-11);
        assert_close(slope0, integral(|y| y * (1.0 - y) / delta(y)), 1e-9);
        assert_close(slope1, -integral(|y| y * y * (1.0 - y) / delta(y)), 1e-9);
    }
}

#[test]
fn exact_values() {
    let b0 = |p, m0, m1| Bubble::new(p, m0, m1).values(1.0)[0];
    assert_close(b0(1.0, 0.0, 0.0), Complex64::new(2.0, PI), 1e-13);
    assert_close(b0(1.0, 0.0, 1.0), 2.0, 1e-15);
    assert_close(b0(4.0, 1.0, 1.0), 2.0, 1e-15);
    assert_close(b0(1.0, 1.0, 1.0), 2.0 - PI / 3f64.sqrt(), 1e-14);
    assert_close(b0(2.0, 1.0, 0.0), Complex64::new(2.0, 0.5 * PI), 1e-15);
    assert_close(5.0 * b0(0.0, 5.0, 0.0), tadpole(5.0, 1.0), 1e-15);
    assert_eq!((b0(0.0, 0.0, 0.0), tadpole(0.0, 1.0)), (Complex64::ZERO, 0.0));
    assert_close(Bubble::new(2.0, 0.0, 0.0).slopes()[0], -0.5, 1e-13);
}

#[test]
fn above_the_threshold_b1_reduces_and_the_slopes_are_derivatives() {
    for [p, m0, m1] in [[10.0, 1.0, 2.0], [10.0, 3.0, 0.0], [1e12, 1.0, 2.0], [30.0, 4.0, 4.0]] {
        let at = |p| Bubble::new(p, m0, m1).values(1.0);
        let [b0, b1] = at(p);
        assert_close(2.0 * p * b1, tadpole(m0, 1.0) - tadpole(m1, 1.0) - (p + m0 - m1) * b0, 1e-13);
        assert_close(b0.im, PI * ((p - m0 - m1).powi(2) - 4.0 * m0 * m1).sqrt() / p, 1e-13);
        for (n, slope) in Bubble::new(p, m0, m1).slopes().into_iter().enumerate() {
            let step = 1e-5 * p;
            assert_close(slope, (at(p + step)[n] - at(p - step)[n]).re / (2.0 * step), 1e-7);
        }
    }
}

#[test]
fn the_slope_at_the_threshold_is_its_limit_from_above() {
    assert_close(Bubble::new(4.0, 1.0, 1.0).slopes()[0], -0.5, 1e-9);
    assert_close(Bubble::new(4.0 + 1e-9, 1.0, 1.0).slopes()[0], -0.5, 1e-8);
}

#[test]
fn a_small_mass_regulates_the_on_shell_slope() {
    let (mass, small) = (3.0_f64, 1e-60);
    let [slope0, slope1] = Bubble::new(mass, mass, small).slopes();
    assert_close(slope0, (0.5 * (mass / small).ln() - 1.0) / mass, 1e-13);
    assert_close(slope0 + slope1, 0.5 / mass, 1e-12);
}
