use super::{assert_close, integral};
use crate::lanes::Instructions;
use crate::loops::{Emission, Triangle};

const DECAYS: [[f64; 3]; 3] = [[10.0, 3.0, 5.0], [10.0, 0.7, 2.0], [10.0, 8.0, 1.5]];

/// The integral of f(x0, x1, x2) over the Dalitz plot, for a vector of mass `vector`.
fn dalitz([m0, m1, m2]: [f64; 3], vector: f64, f: impl Fn([f64; 3]) -> f64) -> f64 {
    let root = |s: f64, a: f64, b: f64| ((s - (a + b).powi(2)) * (s - (a - b).powi(2))).max(0.0).sqrt();
    // The outer variable is the logarithm of −x0, which spreads the soft region.
    let (least, most) = ((2.0 * m0 * vector).max(1e-9), m0 * m0 + vector * vector - (m1 + m2).powi(2));
    let span = (most / least).ln();
    let area = integral(|u| {
        let energy = least * (span * u).exp();
        let s = m0 * m0 + vector * vector - energy;
        let along = energy - 2.0 * vector * vector;
        let middle = along * (s + m1 * m1 - m2 * m2) / (2.0 * s);
        let momentum = (energy * energy - (2.0 * m0 * vector).powi(2)).max(0.0).sqrt();
        let width = momentum * root(s, m1, m2) / s;
        let strip = integral(|v| {
            let x1 = middle + width * (v - 0.5);
            f([-energy, x1, along - x1])
        });
        span * energy * width * strip
    });
    area / root(m0 * m0, m1, m2)
}

#[test]
fn the_hard_integrals_are_those_over_the_dalitz_plot() {
    for masses in DECAYS {
        let emission = Emission::new(masses, 1.0, Instructions::widest());
        assert_close(emission.volume(), dalitz(masses, 0.0, |_| 1.0), 1e-8);
        for i in 0..3 {
            assert_close(emission.inverse(i), dalitz(masses, 0.0, |x| 1.0 / x[i]), 1e-8);
            for j in (0..3).filter(|&j| j != i) {
                assert_close(emission.ratio(j, i), dalitz(masses, 0.0, |x| x[j] / x[i]), 1e-8);
            }
        }
    }
}

#[test]
fn the_soft_integrals_are_those_of_a_light_vector() {
    const VECTOR: f64 = 1e-6;
    for masses in DECAYS {
        let emission = Emission::new(masses, VECTOR, Instructions::widest());
        for (i, j) in [(0, 0), (1, 1), (2, 2), (0, 1), (2, 0), (1, 2)] {
            let expected = dalitz(masses, VECTOR, |x| 1.0 / (x[i] * x[j]));
            assert_close(emission.eikonal(i, j), expected, 1e-5);
        }
    }
}

#[test]
fn the_exchange_is_the_triangle_with_a_light_vector() {
    const VECTOR: f64 = 1e-6;
    for masses in DECAYS {
        let (emission, s) = (Emission::new(masses, VECTOR, Instructions::widest()), masses.map(|m| m * m));
        for [i, j, k] in [[0, 1, 2], [2, 0, 1], [1, 2, 0]] {
            let triangle = Triangle::new([s[i], s[k], s[j]], [VECTOR * VECTOR, s[i], s[j]]);
            assert_close(emission.exchange(i, j), triangle.scalar().re, 1e-5);
        }
    }
}

#[test]
fn a_scalar_current_has_no_soft_or_collinear_logarithm_left() {
    // Exchange and emission between legs 0 and 1, each times 2 p0·p1.
    let sum = |light: f64, vector: f64| {
        let emission = Emission::new([10.0, light, 4.0], vector, Instructions::widest());
        84.0 * (emission.eikonal(0, 1) - emission.exchange(0, 1))
    };
    assert_close(sum(1e-6, 1e-30), sum(1e-6, 1e-12), 1e-11);
    assert_close(sum(1e-6, 1e-30), sum(1e-12, 1e-30), 1e-11);
}
