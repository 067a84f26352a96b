//! What a file lacks is derived, close to what its program wrote, and the user is told.

use nmssm_decay::{Parameters, Spectrum};
use nmssm_decay_tests::points;

use crate::card::{Card, Edit};
use crate::{MSSM, NMSSM, assert_noted};

/// Reads `text` with and without the edit, and compares `quantity`.
#[track_caller]
fn assert_derived(text: &str, edit: Edit, note: &str, tolerance: f64, quantity: fn(&Parameters) -> f64) {
    let mut card = Card::new(text);
    let expected = quantity(card.spectrum().parameters());
    edit(&mut card);
    let spectrum = card.spectrum();
    let found = quantity(spectrum.parameters());
    assert!((found / expected - 1.0).abs() < tolerance, "{note}: {found} against {expected}");
    assert_noted(&spectrum, note);
}

#[test]
fn couplings_are_run_from_the_standard_model_inputs() {
    for text in [MSSM, NMSSM] {
        let bare = |card: &mut Card| card.remove(&["GAUGE", "YU", "YD", "YE"]);
        assert_derived(text, bare, "GAUGE 1", 0.01, |p| p.g1);
        assert_derived(text, bare, "GAUGE 2", 0.01, |p| p.g2);
        assert_derived(text, bare, "GAUGE 3", 0.01, |p| p.g3);
        // Of the sparticles' threshold corrections to the fermion masses, only the b's terms in tan β are kept.
        assert_derived(text, bare, "YU", 0.05, |p| p.y_top);
        assert_derived(text, bare, "YD", 0.05, |p| p.y_bottom);
        assert_derived(text, bare, "YE", 0.03, |p| p.y_tau);
        assert_derived(text, |card| card.set("GAUGE", &[3], 1.219), "couplings at MZ", 0.01, |p| p.g3);
        assert_derived(text, |card| _ = card.take("HMIX", &[3]), "HMIX 3", 0.01, |p| p.v);
    }
}

#[test]
fn lagrangian_parameters_come_from_masses_and_mixing() {
    assert_derived(MSSM, |card| card.remove(&["HMIX"]), "MINPAR 3", 0.03, |p| p.tan_beta);
    assert_derived(MSSM, |card| card.remove(&["HMIX"]), "mu is not given", 0.03, |p| p.mu.re);
    assert_derived(MSSM, |card| card.remove(&["AU", "YU"]), "Neither AU nor TU", 0.15, |p| p.a_top.re);
    assert_derived(MSSM, |card| card.remove(&["MSOFT"]), "Soft masses", 0.1, |p| p.soft_q[2]);
    assert_derived(MSSM, |card| card.remove(&["ALPHA"]), "ALPHA", 0.1, |p| p.scalar_mixing[0][0]);
    let no_scales = |card: &mut Card| card.blocks.values_mut().for_each(|block| block.scale = None);
    assert_derived(MSSM, no_scales, "scale Q", 0.05, |p| p.scale);
}

#[test]
fn standard_model_masses_have_defaults() {
    let mut card = Card::new(MSSM);
    card.remove(&["SMINPUTS"]);
    card.take("MASS", &[24]);
    card.set("MASS", &[5], 4.18);
    let spectrum = card.spectrum();
    for (code, measured, tolerance) in [(5, 4.78, 0.03), (6, 172.6, 1.0), (23, 91.188, 0.01), (24, 80.37, 0.1)] {
        assert!((spectrum.mass(code).unwrap() - measured).abs() < tolerance, "{code}");
    }
    assert_noted(&spectrum, "W mass");
}

#[test]
fn the_gravitino_is_wanted_if_it_is_the_lightest_or_modsel_says_so() {
    let wanted = |mass: f64, modsel: [i32; 2]| {
        let mut card = Card::new(NMSSM);
        card.set("MASS", &[1000039], mass);
        card.set("MODSEL", &modsel[..1], modsel[1].into());
        card.spectrum().wants_gravitino()
    };
    for (modsel, asks) in [([1, 1], false), ([1, 2], true), ([13, 1], false), ([13, 2], true)] {
        assert_eq!([wanted(3e-9, modsel), wanted(1e4, modsel)], [true, asks], "{modsel:?}");
    }
    let lightest = Card::new(NMSSM).get("MASS", &[1000022]).abs();
    assert_eq!([0.99, 1.01].map(|ratio| wanted(ratio * lightest, [1, 0])), [true, false]);
}

/// SPheno 4.0.5 writes 4.8e-9 GeV for these scales.
#[test]
fn gauge_mediation_implies_the_gravitino_mass() {
    let mut card = Card::new(MSSM);
    card.set("MODSEL", &[1], 2.0);
    card.set("MINPAR", &[1], 1e5);
    card.set("MINPAR", &[2], 2e5);
    assert!((card.spectrum().mass(1000039).unwrap() / 4.8e-9 - 1.0).abs() < 0.01);
}

#[test]
fn a_misread_or_edited_value_is_pointed_out() {
    let edits: [(Edit, &str); 14] = [
        (|card| card.multiply("HMIX", &[1], -1.0), "chargino masses and mixing disagree"),
        (|card| card.edit_matrix("NMIX", |matrix| matrix.transpose_mut()), "neutralino masses and mixing disagree"),
        (|card| card.multiply("AU", &[3, 3], -1.0), "stop masses and mixing disagree"),
        (|card| card.multiply("MASS", &[1000012], 2.0), "left-handed doublet"),
        (|card| card.around[1] = "BLOCK MASS\n 1000021 900\n".into(), "MASS 1000021 is given more than once"),
        (|card| card.around[1] = "BLOCK ALPHA\n 0.3\n".into(), "ALPHA is given more than once"),
        (|card| card.set("MASS", &[-1000024], 77.0), "MASS -1000024 differs"),
        (|card| card.blocks.get_mut("YU").unwrap().scale = Some(80.0), "scale of YU is far"),
        (|card| card.set("MASS", &[6], 165.0), "top mass is 165 GeV in MASS"),
        (|card| card.set("TU", &[3, 3], 5e3), "AU 3 3 and TU 3 3 give different"),
        (|card| card.set("MODSEL", &[3], 1.0), "MODSEL 3 is 1 and is not used"),
        (|card| card.multiply("MINPAR", &[3], 1.2), "MINPAR 3 is"),
        (|card| card.set("ALPHA", &[], 1.4), "Higgs masses and mixing disagree"),
        (|card| card.multiply("YU", &[3, 3], -1.0), "YU 3 3 is not positive"),
    ];
    for (edit, note) in edits {
        let mut card = Card::new(MSSM);
        edit(&mut card);
        assert_noted(&card.spectrum(), note);
    }
}

/// The points named `strain` have masses that were edited by hand.
#[test]
fn real_spectra_raise_no_false_alarm() {
    let all = ["nmssm", "mssm"].into_iter().flat_map(points);
    for point in all.filter(|point| !point.name.starts_with("strain")) {
        let spectrum: Spectrum = point.spectrum();
        assert!(spectrum.notes().iter().all(|note| note.contains("SPINFO")), "{}: {:?}", point.name, spectrum.notes());
    }
}
