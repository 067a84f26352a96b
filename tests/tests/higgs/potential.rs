//! On a tree-level spectrum the self-couplings are the third derivatives of the NMSSM's potential, and of what
//! the top loop has beyond a quartic term.

use std::f64::consts::{FRAC_1_SQRT_2, PI, SQRT_2};

use decay_model::{Couplings, Inputs};
use nmssm_channels::STANDARD;
use nmssm_decay::{Parameters, Spectrum};
use nmssm_spectrum::calculator::{Input, Order, Parameter};
use num_complex::Complex64 as C;

use crate::{spectrum, tables};

const A_LAMBDA: f64 = 520.0;
const A_KAPPA: f64 = -130.0;

/// Hd⁰, Hu⁰, S, Hd⁻ and Hu⁺.
type Fields = [C; 5];

/// Without the soft masses, which have no third derivative.
fn potential(p: &Parameters, [hd, hu, s, minus, plus]: Fields) -> f64 {
    let (product, down, up) =
        (plus * minus - hu * hd, hd.norm_sqr() + minus.norm_sqr(), hu.norm_sqr() + plus.norm_sqr());
    let f_terms = (p.kappa * s * s + p.lambda * product).norm_sqr() + (p.lambda * s).norm_sqr() * (up + down);
    let d_terms = (p.g1.powi(2) + p.g2.powi(2)) / 8.0 * (up - down).powi(2)
        + p.g2.powi(2) / 2.0 * (plus * hd.conj() + hu * minus.conj()).norm_sqr();
    f_terms + d_terms + 2.0 * (p.kappa * A_KAPPA * s * s * s / 3.0 + p.lambda * A_LAMBDA * s * product).re
}

/// The change of the fields along a state. For the H⁺ it is along its real part.
fn direction(p: &Parameters, code: i32) -> Fields {
    let (sin, cos) = p.tan_beta.atan().sin_cos();
    let member = (code as usize - 25) / 10;
    let [hd, hu, s] = match code {
        37 => return [0.0, 0.0, 0.0, sin, cos].map(|amount| C::from(amount * FRAC_1_SQRT_2)),
        36 | 46 => p.pseudoscalar_mixing[member - 1].map(|amount| C::I * amount),
        _ => p.scalar_mixing[member].map(C::from),
    };
    [hd, hu, s, C::ZERO, C::ZERO].map(|amount| amount * FRAC_1_SQRT_2)
}

/// The top loop, less the polynomial in |Hu⁰|² that agrees with it to second order at the vacuum.
fn top_loop(p: &Parameters, top: f64, hu: C) -> f64 {
    let x = 2.0 * hu.norm_sqr() / (p.v * p.tan_beta.atan().sin()).powi(2);
    -3.0 * top.powi(4) / (16.0 * PI * PI) * (x * x * x.ln() - (x - 1.0) - 1.5 * (x - 1.0).powi(2))
}

fn third_derivative(p: &Parameters, top: f64, directions: [Fields; 3]) -> f64 {
    const STEP: f64 = 0.5;
    let (sin, cos) = p.tan_beta.atan().sin_cos();
    let vacuum = [p.v * cos / SQRT_2, p.v * sin / SQRT_2, p.mu.re / p.lambda, 0.0, 0.0];
    let corner = |bits: usize| {
        let signs = [0, 1, 2].map(|leg| if bits >> leg & 1 == 0 { 1.0 } else { -1.0 });
        let moved =
            |field: usize| vacuum[field] + (0..3).map(|leg| STEP * signs[leg] * directions[leg][field]).sum::<C>();
        signs.iter().product::<f64>() * (potential(p, std::array::from_fn(moved)) + top_loop(p, top, moved(1)))
    };
    (0..8).map(corner).sum::<f64>() / (2.0 * STEP).powi(3)
}

fn tree_level_spectrum() -> Spectrum {
    use Parameter::{AKappa, ALambda, Kappa, Lambda, Mu, TanBeta};
    let mut input = Input::from_slha(include_str!("../../../examples/input.slha")).unwrap();
    let values = [(TanBeta, 2.2), (Lambda, 0.6), (Kappa, 0.3), (Mu, 260.0), (ALambda, A_LAMBDA), (AKappa, A_KAPPA)];
    input.set_all(&values).unwrap().spectrum(Order::Tree).unwrap()
}

#[test]
fn every_cubic_coupling_follows_from_masses_and_mixing_alone() {
    let spectrum = tree_level_spectrum();
    let masses: Vec<f64> =
        STANDARD.particles.iter().map(|particle| spectrum.mass(particle.code).unwrap_or(0.0)).collect();
    let (couplings, p, mut count) = (Couplings::new(&STANDARD, &spectrum, None, &masses), spectrum.parameters(), 0);
    let top = spectrum.function("running_top", spectrum.mass(6).unwrap()).unwrap();
    let is_higgs = |field: &decay_model::Field| (25..47).contains(&STANDARD.particle(field.first).code);
    for vertex in STANDARD.vertices.iter().filter(|vertex| vertex.legs.len() == 3 && vertex.legs.iter().all(is_higgs)) {
        let [first, second, third] = [0, 1, 2].map(|leg| vertex.legs[leg].members().collect::<Vec<_>>());
        for (a, b, c) in first
            .iter()
            .flat_map(|&a| second.iter().flat_map(|&b| third.iter().map(move |&c| (a, b, c))).collect::<Vec<_>>())
        {
            let indices = [a.member.into(), b.member.into(), c.member.into(), 0, 0, 0];
            let found = couplings.entry(&STANDARD.link(vertex, &[0, 1, 2]), &indices).get(0);
            let codes = [a, b, c].map(|state| STANDARD.particle(state).code);
            let expected = -third_derivative(p, top, codes.map(|code| direction(p, code)));
            assert!((found - expected).norm() < 1e-3, "{codes:?}: {found} against {expected}");
            count += usize::from(expected.abs() > 1.0);
        }
    }
    assert!(count > 35, "{count}");
}

/// The mass matrix fixes A_κ only if Z3 is unbroken.
#[test]
fn the_files_a_terms_are_needed_only_where_z3_is_broken() {
    let given = nmssm_decay_tests::Point::new("nmssm", "light-pseudoscalar").read("spectrum.slha");
    let lines = given.lines().filter(|line| !line.ends_with("# ALAMBDA") && !line.ends_with("# AKAPPA"));
    let lacking = lines.collect::<Vec<_>>().join("\n");
    assert!(lacking.len() + 60 < given.len());
    let [with, without] =
        [&given, &lacking].map(|text| super::tables(&Spectrum::from_slha(text).unwrap(), &[], |_| {}));
    assert!(super::width(without.get(25).unwrap(), &[36, 36]) > 1e-3);
    assert_eq!((with.tables(), with.notes()), (without.tables(), without.notes()));

    let with_tadpole = |text: &String| Spectrum::from_slha(&text.replace("0.00000000E+00   # XIS", "1.0E+03")).unwrap();
    let [with, without] = [&given, &lacking].map(with_tadpole);
    assert!(with.parameters().a_kappa.is_some());
    assert!(without.notes().iter().any(|note| note.contains("A_kappa")), "{:?}", without.notes());
}

/// In the first point the terms of H1 → A1 A1 are thirty times their sum.
#[test]
fn a_coupling_that_is_a_small_difference_gets_a_note() {
    let noted = |name: &str| -> Vec<String> {
        let tables =
            tables(&spectrum(&format!("nmssm/{name}/spectrum.slha")), &[], |options| options.three_body = false);
        tables
            .notes()
            .iter()
            .filter(|note| note.contains("small difference"))
            .map(|note| note[..2].to_owned())
            .collect()
    };
    assert_eq!(noted("gmsb-gravitino"), ["H1"]);
    let others = nmssm_decay_tests::points("nmssm").into_iter().filter(|point| !noted(&point.name).is_empty());
    assert!(others.count() <= 5);
}
