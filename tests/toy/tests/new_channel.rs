//! Channels that exist only as text in `toy.amp`, against textbook widths and explicit spinors.

#[allow(dead_code, reason = "the toy model has no hadrons, and does not declare every decay")]
#[path = "../../tests/spinors/explicit/mod.rs"]
mod explicit;

use std::f64::consts::PI;

use std::sync::LazyLock;

use decay_model::{Array, Catalogue, Couplings, Inputs};
use decay_numerics::dalitz::{Amplitude, Integrator, ThreeBody};
use decay_numerics::lanes::Instructions;
use decay_numerics::two_body::TwoBody;

use crate::explicit::Trial;

static MODEL: &LazyLock<Catalogue> = &toy_channels::STANDARD;

const G: f64 = 0.65;
const V: f64 = 246.0;
const W: f64 = G * V / 2.0;
/// The Fermi constant.
const FERMI: f64 = std::f64::consts::FRAC_1_SQRT_2 / (V * V);

struct Electroweak;

impl Inputs for Electroweak {
    fn mass(&self, _: i32) -> Option<f64> {
        None
    }

    fn scale(&self) -> f64 {
        V
    }

    fn named(&self, name: &str) -> Option<Array> {
        [("g2", G), ("v", V)].iter().find(|input| input.0 == name).map(|input| Array::of(&input.1))
    }
}

fn couplings() -> Couplings<'static> {
    Couplings::new(MODEL, &Electroweak, None, &[])
}

fn two_body(declaration: &str, masses: [f64; 3]) -> f64 {
    let mut families = MODEL.decays.iter().flat_map(|decays| decays.two_body);
    let family = families.find(|family| family.declaration == declaration).unwrap();
    let (member, kinematics) = (family.members(0).next().unwrap(), TwoBody::new(masses).unwrap());
    couplings().squared(&family.rules.squared, &member, &kinematics) * kinematics.phase_space() / member.permutations()
}

/// For a channel with one diagram, and no family among its lines.
fn three_body(declaration: &str, [m0, m1, m2, m3]: [f64; 4], mass: f64) -> f64 {
    let mut families = MODEL.decays.iter().flat_map(|decays| decays.three_body);
    let family = families.find(|family| family.declaration == declaration).unwrap();
    let (rules, member) = (&family.rules, family.members(0).next().unwrap());
    let ([diagram], mut residues) = (rules.diagrams, Vec::new()) else { panic!("{declaration} has more diagrams") };
    let masses = [m0, m1, m2, m3, mass];
    let poles = &[couplings().exchange(diagram, (&member, diagram.mediator.first), &masses, &mut residues)];
    let kinematics = &ThreeBody::new([m0, m1, m2, m3]).unwrap();
    let amplitude = Amplitude { kinematics, passes: MODEL.passes(rules.passes), poles, residues: &residues };
    Integrator::new(Instructions::widest()).integrate(&amplitude, 1e-10, 0.0).value
}

#[track_caller]
fn assert_close(ours: f64, expected: f64) {
    assert!((ours / expected - 1.0).abs() < 1e-9, "{ours:e}, but the formula gives {expected:e}");
}

#[test]
fn a_heavy_fermion_decays_to_a_w_as_the_top_does() {
    let (m, x) = (173.0_f64, (W / 173.0).powi(2));
    let expected = FERMI * m.powi(3) / (8.0 * 2.0_f64.sqrt() * PI) * (1.0 - x).powi(2) * (1.0 + 2.0 * x);
    assert_close(two_body("heavy_lepton -> heavy_nu anti(W)", [m, 0.0, W]), expected);
}

#[test]
fn a_light_one_decays_as_the_muon_does() {
    let (m, x) = (0.1_f64, 0.09_f64);
    let fermi = FERMI * FERMI * m.powi(5) / (192.0 * PI.powi(3));
    let declaration = "heavy_lepton -> heavy_nu e anti(nu)";
    assert_close(three_body(declaration, [m, 0.0, 0.0, 0.0], W), fermi * (1.0 + 0.6 * (m / W).powi(2)));
    // A W that is a thousand times heavier leaves the contact interaction.
    let massive = 1.0 - 8.0 * x + 8.0 * x.powi(3) - x.powi(4) - 12.0 * x * x * x.ln();
    assert_close(three_body(declaration, [m, 0.0, m * x.sqrt(), 0.0], 1e3 * W), 1e-12 * fermi * massive);
}

#[test]
fn a_higgs_boson_decays_to_identical_bosons_half_as_often() {
    let (m, x) = (400.0_f64, (W / 400.0).powi(2));
    let shape = (1.0 - 4.0 * x).sqrt() * (1.0 - 4.0 * x + 12.0 * x * x);
    let expected = FERMI * m.powi(3) / (8.0 * 2.0_f64.sqrt() * PI) * shape;
    assert_close(two_body("h -> W anti(W)", [m, W, W]), expected);
    assert_close(two_body("h -> Z Z", [m, W, W]), expected / 2.0);
}

#[test]
fn a_heavy_vector_decays_as_a_z_prime_or_a_coloron_does() {
    let (m, x) = (900.0, (W / 900.0).powi(2));
    let shape = (1.0 - 4.0 * x).powf(1.5) * (1.0 + 20.0 * x + 12.0 * x * x) / (x * x);
    assert_close(two_body("Z -> W anti(W)", [m, W, W]), G * G * m / (192.0 * PI) * shape);
    assert_close(two_body("coloron -> q anti(q)", [m, 0.0, 0.0]), G * G * (1.0 + 1.0 / 9.0) * m / (48.0 * PI));
}

#[test]
fn every_channel_agrees_with_explicit_spinors() {
    for seed in 0..2 {
        let mut trial = Trial::new(seed);
        trial.assert_consistent_vertices();
        assert_eq!([trial.two_body(), trial.three_body(|_| true)], [20, 27]);
    }
}
