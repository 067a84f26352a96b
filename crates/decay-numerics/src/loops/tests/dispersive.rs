use fearless_simd::{Level, dispatch, f64x8, prelude::*};

use crate::lanes::Instructions;
use crate::loops::{Bubble, Triangle, li2_real};
use crate::wide;

#[test]
fn the_wide_functions_are_the_scalar_ones() {
    let sizes = (-400..400).map(|n| 1.1_f64.powi(n)).chain([0.5, 2.0, 1.0 + 1e-12, 1.0 - 1e-12, 1e-60, 1e80]);
    for x in sizes.flat_map(|size| [size, -size]) {
        let (log, li2) = dispatch!(Level::new(), simd => {
            let x = f64x8::splat(simd, x);
            (wide::ln(simd, x)[0], wide::li2(simd, x)[0])
        });
        assert!((log - x.abs().ln()).abs() <= 1e-15 * log.abs(), "{x}: {log}");
        assert!((li2 - li2_real(x)).abs() <= 4e-15 * li2.abs().max(x.abs().min(1.0)), "{x}: {li2}");
    }
}

#[test]
fn the_real_parts_are_those_of_the_complex_functions() {
    let masses = [0.0, 4.5, 173.0, 800.0, 1000.0, 2500.0, 1e6_f64].map(|mass| mass * mass);
    for legs in
        [[1000.0, 173.0, 300.0], [1000.0, 0.0, 300.0], [4.5, 990.0, 1000.0], [800.0, 1000.0, 0.0], [81.0, 900.0, 800.0]]
    {
        let [p0, p1, p2] = legs.map(|mass: f64| mass * mass);
        for lines in (0..343).map(|n| [masses[n % 7], masses[n / 7 % 7], masses[n / 49]]) {
            let is_soft = |n: usize| lines[n] == 0.0 && [p0, p1, p2][(n + 1) % 3] == lines[(n + 2) % 3];
            if (0..3).any(is_soft) || lines.iter().filter(|&&mass| mass == 0.0).count() == 3 {
                continue;
            }
            let triangle = Triangle::new([p2, p0, p1], lines);
            let (parts, c0) = (triangle.real_parts(1e6, Instructions::widest()), triangle.scalar());
            assert_eq!(parts, triangle.real_parts(1e6, Instructions::portable()));
            assert!((parts[3] - c0.re).abs() < 1e-6 * c0.norm(), "{legs:?} {lines:?}: {parts:?}, {c0}");
            for (n, momentum) in [p0, p1, p2].into_iter().enumerate() {
                let [b0, _] = Bubble::new(momentum, lines[(n + 1) % 3], lines[(n + 2) % 3]).values(1e6);
                assert!((parts[n] - b0.re).abs() < 1e-12, "{legs:?} {lines:?}: {parts:?}, {b0}");
            }
        }
    }
}
