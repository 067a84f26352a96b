//! Checks of the masses that need no other program.

use super::{assert_within, input_with};
use crate::calculator::boundary::Theory;
use crate::calculator::higgs::HiggsMatrices;
use crate::calculator::lagrangian::{KAPPA, LAMBDA, Lagrangian, TOP};
use crate::calculator::states::States;
use crate::calculator::{Order, Parameter::*, self_energy};
use crate::mass_matrices;
use crate::running::LOOP_FACTOR;

fn theory() -> Theory {
    Theory::new(&input_with(&[]), Order::Leading).unwrap()
}

fn mass(theory: &Theory, order: Order, code: i32) -> f64 {
    let states = States::new(theory, order).unwrap();
    states.masses.iter().find(|entry| entry.0 == code).unwrap().1
}

/// Asserts that `corrected` changes with the scale by under 2% of what `tree` does. The couplings
/// are scaled down, so that what two loops add does not show.
#[track_caller]
fn assert_scale_independent(electroweak: f64, tree: impl Fn(&Theory) -> f64, corrected: impl Fn(&Theory) -> f64) {
    let mut low = theory();
    let weak = &mut low.at_input;
    weak.gauge = [0.3 * electroweak, 0.6 * electroweak, 0.1];
    weak.yukawa = [0.09, 0.04, 0.03, 1e-3, 1e-3];
    low.at_stops = low.at_input;
    let run = low.at_input.run_to(2.0 * low.at_input.scale);
    let high = Theory { at_input: run, at_stops: run, ..low };
    let (running, left) = (tree(&high) - tree(&low), corrected(&high) - corrected(&low));
    assert!(left.abs() < 0.02 * running.abs(), "{left} is left of {running}");
}

#[test]
fn ino_masses_do_not_depend_on_the_scale() {
    for group in 0..3 {
        assert_scale_independent(
            0.1,
            |theory| theory.at_input.gaugino[group],
            |theory| self_energy::gaugino_masses(&theory.at_input)[group],
        );
    }
    assert_scale_independent(0.1, |theory| theory.at_input.mu, |theory| self_energy::higgsino_mass(&theory.at_input));
}

#[test]
fn squark_masses_do_not_depend_on_the_scale() {
    for code in [1000001, 2000002, 1000005, 2000005, 1000006, 2000006] {
        assert_scale_independent(
            1e-3,
            |theory| mass(theory, Order::Tree, code),
            |theory| mass(theory, Order::Leading, code),
        );
    }
}

#[test]
fn ma_and_mp_hold_at_the_stop_scale() {
    let theory = Theory::new(&input_with(&[(Scale, 5000.0)]), Order::Leading).unwrap();
    let run = theory.at_input.run_to((1600.0_f64 * 1200.0).sqrt());
    let matrix = mass_matrices::pseudoscalar(&run.parameters(), run.trilinear[LAMBDA], run.trilinear[KAPPA]);
    assert_within(matrix.m11.sqrt(), 1100.0, 1e-6);
    assert_within(matrix.m22.sqrt(), 350.0, 1e-6);
}

#[test]
fn a_terms_give_the_spectrum_of_the_masses_that_they_imply() {
    let from_masses = theory();
    let [a_lambda, a_kappa] = [LAMBDA, KAPPA].map(|term| from_masses.at_input.trilinear[term]);
    let input = input_with(&[(ALambda, a_lambda), (AKappa, a_kappa)]);
    let from_a_terms = Theory::new(&input, Order::Leading).unwrap();
    for code in [25, 35, 45, 36, 46, 37] {
        let [found, expected] = [&from_a_terms, &from_masses].map(|t| mass(t, Order::Leading, code));
        assert_within(found, expected, 1e-3);
    }
}

/// For degenerate heavy stops, mh² rises by 12 mt⁴/(16π² v²) · 2 (x² − x⁴/12) with x = Xt/M.
#[test]
fn stop_mixing_raises_the_higgs_mass_by_the_known_polynomial() {
    let stop = 2e4;
    let light_doublet = |x: f64| {
        let mut theory = theory();
        let lagrangian: &mut Lagrangian = &mut theory.at_stops;
        // At the top mass nothing runs, and without gauge couplings there are no D terms.
        lagrangian.scale = theory.standard_model.m_top;
        lagrangian.gauge = [0.0; 3];
        lagrangian.soft[2] = [stop * stop; 5];
        lagrangian.trilinear[TOP] = x * stop + lagrangian.mu / lagrangian.parameters().tan_beta;
        let direction = nalgebra::Vector2::from(lagrangian.vev_direction()).push(0.0);
        direction.dot(&(HiggsMatrices::corrected(&theory.at_stops, &theory.standard_model).scalar * direction))
    };
    let theory = theory();
    let y = theory.standard_model.top_yukawa_at(theory.standard_model.m_top);
    let unit = 6.0 * LOOP_FACTOR * y.powi(4) * theory.at_stops.parameters().v.powi(2);
    for x in [1.0, -2.0, 6.0_f64.sqrt()] {
        // The pole mass exceeds the running one by 1% of any shift.
        assert_within(light_doublet(x) - light_doublet(0.0), unit * (x * x - x.powi(4) / 12.0), 0.015);
    }
}

#[test]
fn without_kappa_the_axion_stays_massless() {
    let input = input_with(&[(Lambda, 0.05), (Kappa, 0.0), (AKappa, 0.0), (MA, 1890.0)]);
    for order in [Order::Tree, Order::Leading] {
        assert_eq!(input.spectrum(order).unwrap().mass(36), Some(crate::bounds::LIGHTEST));
    }
}

#[test]
fn a_tree_level_spectrum_has_the_masses_of_its_couplings() {
    let spectrum = input_with(&[]).spectrum(Order::Tree).unwrap();
    let p = spectrum.parameters();
    let (vd, vu) = mass_matrices::doublet_vevs(p);
    let m_w = 0.5 * p.g2 * p.v;
    for (code, expected) in [
        (5, p.y_bottom * vd),
        (6, p.y_top * vu),
        (15, p.y_tau * vd),
        (23, 0.5 * p.g1.hypot(p.g2) * p.v),
        (24, m_w),
        (37, (1100.0 * 1100.0 + m_w * m_w - 0.5 * (p.lambda * p.v).powi(2)).sqrt()),
        (1000021, 1800.0),
    ] {
        assert_within(spectrum.mass(code).unwrap(), expected, 1e-8);
    }
}

#[test]
fn tree_level_mixing_diagonalises_the_mass_matrices() {
    for (lambda, m1, m2) in [(0.3, -300.0, 600.0), (1e-5, 450.0, -450.0), (0.1, 0.0, 1e6)] {
        let changes = [(Lambda, lambda), (Kappa, 0.6 * lambda), (M1, m1), (M2, m2)];
        let spectrum = input_with(&changes).spectrum(Order::Tree).unwrap();
        let p = spectrum.parameters();
        let n = nalgebra::Matrix5::from(p.neutralino_mixing).transpose();
        let [u, v] = [p.chargino_u, p.chargino_v].map(|m| nalgebra::Matrix2::from(m).transpose());
        let mass = |code| spectrum.mass(code).unwrap().into();
        let neutralinos = [1000022, 1000023, 1000025, 1000035, 1000045].map(mass).into();
        let charginos = [1000024, 1000037].map(mass).into();
        let neutral = n.conjugate() * mass_matrices::neutralino(p, m1.into(), m2.into()) * n.adjoint()
            - nalgebra::Matrix5::from_diagonal(&neutralinos);
        let charged = u.conjugate() * mass_matrices::chargino(p, m2.into()) * v.adjoint()
            - nalgebra::Matrix2::from_diagonal(&charginos);
        assert!(neutral.norm() + charged.norm() < 1e-7 * m2.abs(), "{neutral} {charged}");
    }
}
