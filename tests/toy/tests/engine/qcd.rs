//! QCD corrections at vertices that the NMSSM lacks.

use std::f64::consts::PI;

use decay_numerics::loops::{Regulators, li2_real};

use crate::{Point, assert_close, settings};

const ALPHA: f64 = 1.1 * 1.1 / (4.0 * PI);

fn squarks(scale: f64) -> Point {
    let masses =
        [(1, 0.0), (3, 0.0), (6, 173.0), (2000006, 800.0), (2000001, 950.0), (2000003, 700.0), (1000031, 1500.0)];
    Point { scale: Some(scale), ..Point::new(&masses) }
}

const THROUGH_EPSILON: [(i32, [i32; 2]); 3] = [(2000006, [-1, -3]), (2000001, [-6, -3]), (2000003, [-6, -1])];

#[test]
fn epsilon_gives_a_colour_factor_of_two() {
    assert_close(squarks(1e3).channel(2000006, &[-1, -3]).tree, 2.0 * 0.25 * 800.0 / (16.0 * PI), 1e-12);
}

/// Each of the three superfields adds −8/3 g²/16π² to d ln λ/d ln Q. The quarks are a family.
#[test]
fn the_correction_at_epsilon_cancels_the_running_of_its_coupling() {
    for (parent, daughters) in THROUGH_EPSILON {
        let [low, high] = [500.0, 1000.0].map(|scale| squarks(scale).channel(parent, &daughters).correction);
        assert_close((high - low) / 2_f64.ln(), 4.0 * ALPHA / PI, 1e-7);
    }
}

#[test]
fn the_correction_at_epsilon_does_not_depend_on_the_regulators() {
    let mut other = settings();
    other.regulators = Regulators { soft: 1e-40, collinear: 1e-7 };
    for (parent, daughters) in THROUGH_EPSILON {
        let [own, other] =
            [&settings(), &other].map(|settings| squarks(1e3).channel_with(settings, parent, &daughters));
        assert_close(own.correction, other.correction, 1e-6);
    }
}

/// Heavy squarks and a heavy gluino decouple.
#[test]
fn a_vector_decays_to_light_quarks_more_often_by_alpha_over_pi() {
    for (partners, tolerance) in [(&[][..], 1e-7), (&[(2000003, 9e3), (1000031, 1.5e4)], 1e-4)] {
        let point = Point::new(&[&[(32, 91.0), (3, 0.0)], partners].concat());
        assert_close(point.channel(32, &[3, -3]).correction, ALPHA / PI, tolerance);
    }
}

#[test]
fn the_top_has_its_known_correction() {
    let y = (80.4_f64 / 173.0).powi(2);
    let norm = (1.0 - y).powi(2) * (1.0 + 2.0 * y);
    let logarithms =
        2.0 * y * (1.0 + y) * (1.0 - 2.0 * y) * y.ln() + (1.0 - y).powi(2) * (5.0 + 4.0 * y) * (1.0 - y).ln();
    let rest = (logarithms - 0.5 * (1.0 - y) * (5.0 + 9.0 * y - 6.0 * y * y)) / norm;
    let size = PI * PI + 2.0 * (li2_real(y) - li2_real(1.0 - y)) + rest;
    let top = Point::new(&[(6, 173.0), (1, 0.0), (24, 80.4)]).channel(6, &[1, 24]);
    assert_close(top.correction, -2.0 * ALPHA / (3.0 * PI) * size, 1e-7);
}

#[test]
fn a_note_names_a_correction_that_is_not_derived() {
    let has_note = |coloron: f64| {
        let tables = Point::new(&[(1000021, 500.0), (2000021, 900.0), (33, coloron)]).tables(&settings());
        tables.notes().iter().any(|note| note.contains("tree level") && note.contains("octino[i] -> octino[j] coloron"))
    };
    assert!(has_note(300.0) && !has_note(500.0));
}
