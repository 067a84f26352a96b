use super::{assert_close, integral};
use crate::loops::{li2, li2_real};
use num_complex::Complex64;
use std::f64::consts::{LN_2, PI};

#[test]
fn exact_values() {
    let golden = 0.5 * (1.0 + 5f64.sqrt());
    let (pi2, log2) = (PI * PI, golden.ln().powi(2));
    for (x, expected) in [
        (0.0, 0.0),
        (1e-300, 1e-300),
        (1.0, pi2 / 6.0),
        (-1.0, -pi2 / 12.0),
        (0.5, pi2 / 12.0 - 0.5 * LN_2 * LN_2),
        (2.0, pi2 / 4.0),
        (1.0 / golden, pi2 / 10.0 - log2),
        (2.0 - golden, pi2 / 15.0 - log2),
        (-golden, -pi2 / 10.0 - log2),
        (golden + 1.0, 4.0 * pi2 / 15.0 - log2),
    ] {
        assert_close(li2_real(x), expected, 1e-15);
    }
    let catalan = 0.915_965_594_177_219;
    assert_close(li2(Complex64::I), Complex64::new(-pi2 / 48.0, catalan), 1e-15);
}

#[test]
fn small_arguments_keep_their_digits() {
    for x in [9e-7, 1.1e-6, -3e-5, 1e-3, -1e-2_f64] {
        let sum: f64 = (1..12).map(|n| x.powi(n) / f64::from(n * n)).sum();
        assert_close(li2_real(x), sum, 1e-15);
        assert_close(li2(Complex64::new(x, 1e-40)), sum, 1e-15);
    }
}

#[test]
fn the_whole_plane_obeys_the_definition_and_the_duplication_formula() {
    for radius in [0.01, 0.6, 0.99, 1.01, 1.7, 40.0] {
        for angle in [0.8, 1.0, PI / 3.0, 2.0, 3.1, -0.7, -2.5] {
            let z = Complex64::from_polar(radius, angle);
            let integrand = |t: f64| -(1.0 - z * t).ln() / t;
            let defined = Complex64::new(integral(|t| integrand(t).re), integral(|t| integrand(t).im));
            assert_close(li2(z), defined, 1e-8);
            assert_close(2.0 * (li2(z) + li2(-z)), li2(z * z), 1e-13);
        }
    }
}

#[test]
fn the_cut_is_approached_from_the_side_of_the_zero() {
    for side in [1.0, -1.0] {
        let on = li2(Complex64::new(3.0, side * 0.0));
        assert_close(on, li2(Complex64::new(3.0, side * 1e-14)), 1e-13);
    }
}
