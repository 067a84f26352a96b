//! The Yukawa couplings of the electron and the muon, and the mixing of their sleptons.

use nmssm_decay::{Conventions, DecayTables, Options, Spectrum, decays};
use nmssm_decay_tests::data;

fn text(name: &str) -> String {
    std::fs::read_to_string(data().join(format!("physical/{name}.slha"))).unwrap()
}

fn tables(text: &str, conventions: Conventions) -> DecayTables {
    let mut options = Options::default();
    (options.conventions, options.qcd, options.multilim, options.min_br) = (conventions, false, 0.0, 0.0);
    decays(&Spectrum::from_slha(text).unwrap(), &options).unwrap()
}

fn width(text: &str, parent: i32, daughters: &[i32]) -> f64 {
    let tables = tables(text, Conventions::Physical);
    tables.get(parent).unwrap().channel(daughters).map_or(0.0, |channel| channel.width)
}

#[track_caller]
fn assert_within(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() < tolerance, "{found:e} against {expected:e}");
}

#[test]
fn a_right_slepton_under_the_tau_mass_above_a_stau_decays_to_neutrinos() {
    let text = text("selectron-gap-0.5");
    assert_within(width(&text, 2000011, &[12, -16, 1000015]), 2.467e-29, 0.03);
    assert_within(width(&text, 2000013, &[14, -16, 1000015]), 1.055e-24, 0.03);
    assert_eq!(tables(&text, Conventions::Nmsdecay).get(2000013).unwrap().channel(&[14, -16, 1000015]), None);
}

/// With no mixing the width goes as y², whichever block gives that.
#[test]
fn a_right_smuon_decays_to_a_higgsino_by_its_yukawa_coupling() {
    let text = text("smuon-higgsino");
    let to_higgsino = |blocks: &str| width(&format!("{text}{blocks}"), 2000013, &[-1000024, 14]);
    assert_within(to_higgsino(""), 1.449e-3, 0.12);
    let unmixed = "BLOCK SMUMIX\n 1 1 1\n 1 2 1e-12\n 2 1 -1e-12\n 2 2 1\n";
    let [single, double] = [0.02, 0.04].map(|y| to_higgsino(&format!("{unmixed}BLOCK YE\n 2 2 {y}\n")));
    assert_within(double / single, 4.0, 1e-6);
}

/// A muon with the couplings and the soft masses of the τ has the stau's mixing, and so its decays to a chargino.
#[test]
fn the_derived_mixing_is_that_of_the_stau() {
    let text = text("smuon-higgsino");
    let spectrum = Spectrum::from_slha(&text).unwrap();
    let p = spectrum.parameters();
    let squares = [1000015, 2000015].map(|code| spectrum.mass(code).unwrap().powi(2));
    let [left, right] = [0, 1]
        .map(|hand| (0..2).map(|state| p.stau_mixing[state][hand].norm_sqr() * squares[state]).sum::<f64>().sqrt());
    let copy = format!("{text}BLOCK YE\n 2 2 {}\nBLOCK MASS\n 1000013 {left}\n 2000013 {right}\n", p.y_tau);
    let is_left_lighter = left < right;
    for (smuon, stau) in [(1000013, 1000015), (2000013, 2000015)] {
        let stau = if is_left_lighter { stau } else { 3000030 - stau };
        for chargino in [-1000024, -1000037] {
            assert_within(width(&copy, smuon, &[chargino, 14]), width(&copy, stau, &[chargino, 16]), 0.02);
        }
    }
}
