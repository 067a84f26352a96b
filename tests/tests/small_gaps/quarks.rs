//! Where quarks and gluons start, and the couplings of virtual bosons and real photons.

use std::f64::consts::PI;

use nmssm_decay::{Conventions, HiggsTables, Options, Spectrum};
use nmssm_decay_tests::{Point, data, table_with};

fn spectrum(path: &str, more: &str) -> Spectrum {
    let text = std::fs::read_to_string(data().join(format!("{path}.slha"))).unwrap();
    Spectrum::from_slha(&(text + more)).unwrap()
}

/// The R ratio, averaged over the spectrum of the pair's mass by a separate calculation.
#[test]
fn quarks_from_a_virtual_w_have_the_factor_of_the_r_ratio() {
    let wino = spectrum("physical/wino-100tev", "");
    for (gap, expected) in [(12.0, 0.0709), (35.0, 0.0542), (65.0, 0.0464)] {
        let masses = [(1000024, wino.mass(1000022).unwrap() + gap)];
        let [with, without] = [true, false].map(|qcd| table_with(&wino, 1000024, &masses, |options| options.qcd = qcd));
        let [quarks, tree] = [&with, &without].map(|table| *table.channel(&[1000022, 2, -1]).unwrap());
        assert!((quarks.correction - expected).abs() < 0.004, "{gap}: {}", quarks.correction);
        assert!((quarks.width / tree.width - 1.0 - quarks.correction).abs() < 1e-3 && tree.correction == 0.0);
        assert_eq!(with.channel(&[1000022, -11, 12]).unwrap().correction, 0.0);
    }
}

/// Above its threshold the W is real, and QCD only shares its decays out differently. So the factor fades from the total.
#[test]
fn that_factor_joins_the_width_of_the_w() {
    let wino = spectrum("physical/wino-100tev", "");
    let factor = |above: f64| {
        let masses = [(1000024, wino.mass(1000022).unwrap() + wino.mass(24).unwrap() + above)];
        let [with, without] = [true, false].map(|qcd| table_with(&wino, 1000024, &masses, |options| options.qcd = qcd));
        with.width / without.width
    };
    let [far_below, below, above, far_above] = [-20.0, -1e-3, 1e-3, 40.0].map(factor);
    assert!((far_below - 1.03).abs() < 0.003 && (below - above).abs() < 0.003, "{far_below} {below} {above}");
    assert!(far_below > below && below > far_above && (far_above - 1.0).abs() < 1e-3, "{below} {far_above}");
}

#[test]
fn a_real_photon_couples_with_the_fine_structure_constant() {
    let point = Point::new("nmssm", "compressed-higgsinos").spectrum();
    let width = |conventions| {
        let table = table_with(&point, 1000023, &[], |options: &mut Options| options.conventions = conventions);
        table.channel(&[1000022, 22]).unwrap().width
    };
    let p = point.parameters();
    let charge = p.g1 * p.g2 / p.g1.hypot(p.g2);
    // The W's loop leads, and its two vertices come from the Fermi constant too.
    let weak = 4.0 * 2f64.sqrt() * p.fermi_constant * (point.mass(24).unwrap() / p.g2).powi(2);
    let expected = 4.0 * PI / 137.036 / (charge * charge) * weak * weak;
    let found = width(Conventions::Physical) / width(Conventions::Nmsdecay);
    assert!((found / expected - 1.0).abs() < 0.02, "{found} against {expected}");
}

#[test]
fn three_quarks_need_the_mass_of_a_baryon() {
    let light = spectrum("cases/udd-below-baryon", "");
    let width = |mass: f64, conventions| {
        table_with(&light, 1000022, &[(1000022, mass)], |options| options.conventions = conventions).width
    };
    for mass in [0.83, 1.11] {
        assert!(width(mass, Conventions::Physical) == 0.0 && width(mass, Conventions::Nmsdecay) > 0.0);
    }
    // Free quarks give a width that goes as the fifth power of the mass.
    assert!((width(20.0, Conventions::Physical) / width(2.0, Conventions::Physical) / 1e5 - 1.0).abs() < 0.1);
}

#[test]
fn two_gluons_need_two_pions_or_three() {
    let light = spectrum("cases/scalar-below-pions", "");
    let table =
        |code, mass| table_with(&light, code, &[(code, mass)], |options| options.higgs_tables = HiggsTables::All);
    assert!((table(36, 0.18).width / 1.8e-17 - 1.0).abs() < 0.02);
    for (code, closed, open) in [(25, 0.26, 0.3), (36, 0.4, 0.45)] {
        let gluons = |mass| table(code, mass).channel(&[21, 21]).map_or(0.0, |channel| channel.width);
        assert!(gluons(closed) == 0.0 && gluons(open) > 0.0, "{code}");
    }
}

#[test]
fn two_quarks_need_their_meson_in_a_two_body_decay_too() {
    let broken = spectrum("cases/udd-below-baryon", "BLOCK RVLAMLQD\n 1 1 2 1e-3\n");
    let width = |mass| table_with(&broken, 1000012, &[(1000012, mass)], |_| ()).width;
    assert!(width(0.49) == 0.0 && width(0.55) > 0.0);
}
