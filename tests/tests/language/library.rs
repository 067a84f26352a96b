//! `include standard_model`, and the examples that build on it, against measurements and closed forms.

use std::f64::consts::PI;

use super::loaded::{Loaded, assert_close};

const FERMI: f64 = 1.1663787e-5;
const MUON: f64 = 0.1056583755;
const W: f64 = 80.369;
const Z: f64 = 91.1876;

/// The measured widths of the Z and W, and the predictions for the top and the Higgs boson.
#[test]
fn the_standard_model_has_its_widths() {
    let point =
        Loaded::text("include standard_model; tables [Z, W, t, h, muon]; every decay of muon;").at("BLOCK MASS\n");
    assert_close(point.total(23), 2.4955, 0.015);
    assert_close(point.total(24), 2.085, 0.015);
    assert_close(point.total(6), 1.33, 0.02);
    assert_close(point.total(25), 4.1e-3, 0.04);
    for (daughters, ratio) in [([5, -5], 0.58), ([24, -24], 0.216), ([21, 21], 0.082), ([22, 22], 2.27e-3)] {
        assert_close(point.width(25, &daughters) / point.total(25), ratio, 0.06);
    }
    assert_close(point.total(13), FERMI.powi(2) * MUON.powi(5) / (192.0 * PI.powi(3)), 5e-4);
    assert_close(point.width(24, &[4, -5]) / point.width(24, &[2, -1]), (0.0418_f64 / 0.9744).powi(2), 0.01);
}

/// Each number is read as the mass of a particle.
#[test]
fn its_couplings_run_and_its_mixing_is_unitary() {
    let values = [
        ("alpha_s(91.1876)", 0.118, 1e-12),
        ("alpha_s(1.777)", 0.315, 0.015),
        ("alpha_s(1000)", 0.0885, 0.005),
        ("running_bottom(125)", 2.79, 0.005),
        ("running_charm(3)", 0.985, 0.015),
        ("running_top(163)", 163.0, 0.005),
        (
            "1 + abs(Vud * conj(Vub) + Vcd * conj(Vcb) + Vtd * conj(Vtb)) + abs(Vus * conj(Vub) + Vcs * conj(Vcb) + Vts * conj(Vtb))",
            1.0,
            1e-12,
        ),
        ("im(-Vud * conj(Vub) / (Vcd * conj(Vcb)))", 0.352, 1e-12),
    ];
    let mut text = "include standard_model;".to_owned();
    for (code, (formula, ..)) in (9000001..).zip(values) {
        text += &format!("particle x{code}: real_scalar, mass = {formula}, pdg = {code}; tables x{code};");
    }
    let point = Loaded::text(&text).at("BLOCK MASS\n");
    for (code, (_, value, tolerance)) in (9000001..).zip(values) {
        assert_close(point.tables.get(code).unwrap().mass, value, tolerance);
    }
}

#[test]
fn an_axion_like_particle() {
    const AXION: i32 = 9000005;
    let model = Loaded::example("axion");
    let at = |mass: f64| model.at(&format!("BLOCK MASS\n {AXION} {mass}\nBLOCK ALP\n 1 1e-4\n 2 1e-3\n"));
    let to_photons = |mass: f64| 1e-8 * mass.powi(3) / (64.0 * PI);
    let tan_squared = (Z / W).powi(2) - 1.0;

    let light = at(10.0);
    assert_close(light.width(AXION, &[22, 22]), to_photons(10.0), 1e-10);
    let to_muons = 1e-6 * 10.0 * MUON.powi(2) / (8.0 * PI) * (1.0 - (2.0 * MUON / 10.0).powi(2)).sqrt();
    assert_close(light.width(AXION, &[13, -13]), to_muons, 1e-10);
    assert_close(light.width(23, &[AXION, 22]), 2.0 / 3.0 * tan_squared * to_photons(Z - 100.0 / Z), 1e-10);

    let heavy = at(500.0);
    assert_close(heavy.width(AXION, &[23, 22]), 2.0 * tan_squared * to_photons(500.0 - Z * Z / 500.0), 1e-10);
    let velocity = (1.0 - (2.0 * Z / 500.0).powi(2)).sqrt();
    assert_close(heavy.width(AXION, &[23, 23]), tan_squared.powi(2) * to_photons(500.0 * velocity), 1e-10);
}

#[test]
fn a_heavy_neutrino_from_mesons_to_bosons() {
    const N: i32 = 9900025;
    let model = Loaded::example("heavy-neutrino");
    let at = |mass: f64| model.at(&format!("BLOCK MASS\n {N} {mass}\nBLOCK HNL\n 1 1e-3\n"));
    let strength = 1e-6 * FERMI.powi(2);

    let light = at(0.5);
    let [muon, pion, neutral] = [MUON, 0.13957, 0.13498].map(|mass| (mass / 0.5_f64).powi(2));
    let to_meson = strength * 0.1302_f64.powi(2) * 0.5_f64.powi(3) / (16.0 * PI);
    let velocity = ((1.0 - muon - pion).powi(2) - 4.0 * muon * pion).sqrt();
    let charged = to_meson * 0.97435_f64.powi(2) * ((1.0 - muon).powi(2) - pion * (1.0 + muon)) * velocity;
    assert_close(light.width(N, &[13, 211]), charged, 1e-4);
    assert_close(light.width(N, &[14, 111]), to_meson / 2.0 * (1.0 - neutral).powi(2), 1e-4);
    assert_close(light.width(N, &[14, 12, -12]), strength * 0.5_f64.powi(5) / (768.0 * PI.powi(3)), 1e-3);
    assert_eq!(light.width(N, &[13, 2, -1]), 0.0);
    assert!(light.slha.contains(&format!("BLOCK QNUMBERS {N}")) && light.slha.matches("QNUMBERS").count() == 1);

    let middle = at(10.0);
    let free_quarks = 3.0 * 0.97435_f64.powi(2) * strength * 1e5 / (192.0 * PI.powi(3));
    assert_close(middle.width(N, &[13, 2, -1]), free_quarks * (1.0 + 0.6 * (10.0 / W).powi(2)), 2e-3);

    let heavy = at(1000.0);
    let unit = 1e-6 * FERMI * 1e9 / (16.0 * PI * 2.0_f64.sqrt());
    let [w, z, h] = [W, Z, 125.2].map(|mass| (mass / 1000.0_f64).powi(2));
    assert_close(heavy.width(N, &[13, 24]), 2.0 * unit * (1.0 - w).powi(2) * (1.0 + 2.0 * w), 1e-3);
    assert_close(heavy.width(N, &[14, 23]), unit * (1.0 - z).powi(2) * (1.0 + 2.0 * z), 1e-3);
    assert_close(heavy.width(N, &[14, 25]), unit * (1.0 - h).powi(2), 1e-3);

    // No window opens where one description hands over to the next.
    let masses = [0.2, 0.3, 0.7, 1.2, 1.5, 1.6, 1.7, 1.8, 1.9, 2.2, 4.0, 50.0, 78.0, 80.5, 85.0, 92.0, 126.0, 300.0];
    let widths = masses.map(|mass| at(mass).total(N));
    assert!(widths[0] > 0.0 && widths.is_sorted(), "{widths:?}");
}
