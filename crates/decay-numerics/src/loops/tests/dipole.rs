use num_complex::Complex64;

use crate::lanes::Instructions;
use crate::loops::{Integrals, Mass, Moments, Regulators, Triangle};

const POWERS: [(usize, usize); 5] = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1)];

fn moments(legs: [f64; 2], lines: [f64; 2]) -> [Complex64; 5] {
    let mut integrals = Integrals::new(100.0, Regulators::default(), Instructions::widest());
    let mut masses = |[a, b]: [f64; 2]| [a, b, 0.0].map(|m| if m == 0.0 { Mass::ZERO } else { integrals.mass(m) });
    let (legs, lines) = (masses(legs), masses(lines));
    let [moments, _] = integrals.dipole(&legs, &lines);
    let [_, exchanged] = integrals.dipole(&legs, &[lines[1], lines[0], lines[2]]);
    for (a, b) in POWERS.into_iter().filter(|powers| powers.0 > 0 || lines[0].value > 0.0) {
        let size = moments.of(a, b).norm();
        assert!((moments.of(a, b) - exchanged.of(a, b)).norm() < 1e-7 * size);
        assert!(Moments::ceilings(&legs, &lines).is_none_or(|[most, _]| size <= most.of(a, b) * (1.0 + 1e-7)));
    }
    POWERS.map(|(a, b)| moments.of(a, b))
}

/// The same from the general triangle.
fn from_tensors([parent, daughter]: [f64; 2], [emitter, other]: [f64; 2]) -> [Complex64; 5] {
    let c =
        Triangle::new([parent, 0.0, daughter].map(|m| m * m), [other, emitter, emitter].map(|m| m * m)).tensors(1.0);
    let (s, st) = (-c.c0 - c.c1 - c.c2, c.c1 + c.c11 + c.c12);
    [-c.c0, s, c.c1, s - st - (c.c2 + c.c22 + c.c12), st]
}

#[test]
fn the_moments_are_those_of_the_general_triangle() {
    let masses = [0.0_f64, 1.8, 80.0, 173.0, 399.0, 500.0, 3e3, 1e5, 1e9];
    let legs = [
        [430.0, 395.0],
        [900.0, 100.0],
        [900.0, 0.0],
        [400.0, 399.9],
        [400.0, 399.999_999],
        [900.0, 899.99],
        [3.0, 1.0],
    ];
    for legs in legs {
        for lines in
            masses.iter().flat_map(|&emitter| masses.map(|other| [emitter, other])).filter(|l| l[0] + l[1] > 0.0)
        {
            // A massless emitter has the moments that hold s, and they are the limit of a light one's.
            let expected = from_tensors(legs, [lines[0].max(1e-7 * lines[1].min(1.0)), lines[1]]);
            for ((got, expected), powers) in moments(legs, lines).into_iter().zip(expected).zip(POWERS) {
                let is_close = (got - expected).norm() < 1e-6 * expected.norm();
                assert!(
                    is_close || (lines[0] == 0.0 && powers.0 == 0),
                    "{legs:?} {lines:?} {powers:?}: {got}, {expected}"
                );
            }
        }
    }
}

#[test]
fn a_heavy_loop_of_equal_masses_has_the_moments_of_the_simplex() {
    for (got, expected) in moments([200.0, 100.0], [1e9, 1e9]).into_iter().zip([2.0, 6.0, 6.0, 12.0, 24.0]) {
        assert!((got * 1e18 * expected - 1.0).norm() < 1e-10, "{got}");
    }
}
