//! The declared QCD factors and the running, against limits and other forms of the known results. The rows of other
//! programs hold to some per cent, which is the size of a whole term here.

use std::f64::consts::{PI, SQRT_2};

use decay_model::Inputs;
use decay_numerics::quadrature::integrate;
use nmssm_decay::Spectrum;
use num_complex::Complex64;

use super::{assert_within, spectrum, tables, width};

const ZETA_2: f64 = PI * PI / 6.0;
const ZETA_3: f64 = 1.202_056_903_159_594;
const FLAVOURS: f64 = 5.0;

fn mssm() -> Spectrum {
    spectrum("mssm/sps1a-like/spectrum.slha")
}

fn standard_model() -> Spectrum {
    spectrum("higgs/standard-model.slha")
}

/// αs/π.
fn coupling(spectrum: &Spectrum, scale: f64) -> f64 {
    spectrum.function("alpha_s", scale).unwrap() / PI
}

fn factor(spectrum: &Spectrum, masses: &[(i32, f64)], parent: i32, daughters: &[i32]) -> f64 {
    let tables = tables(spectrum, masses, |options| options.three_body = false);
    1.0 + tables.get(parent).unwrap().channel(daughters).unwrap().correction
}

/// The scalar correlator of massless quarks, with its dependence on the flavours.
fn massless(a: f64) -> f64 {
    let second = 10801.0 / 144.0 - 19.0 / 2.0 * ZETA_2 - 39.0 / 2.0 * ZETA_3;
    let per_flavour = -65.0 / 24.0 + ZETA_2 / 3.0 + 2.0 / 3.0 * ZETA_3;
    let third = 164.14 - 25.77 * FLAVOURS + 0.259 * FLAVOURS * FLAVOURS;
    1.0 + 17.0 / 3.0 * a + (second + per_flavour * FLAVOURS) * a * a + third * a * a * a
}

#[test]
fn light_quarks_have_the_series_of_the_scalar_correlator() {
    let spectrum = mssm();
    for (parent, daughters) in [(35, [3, -3]), (36, [3, -3]), (37, [4, -3])] {
        let found = factor(&spectrum, &[(parent, 100.0)], parent, &daughters);
        assert_within(found, massless(coupling(&spectrum, 100.0)), 2e-5, parent);
    }
}

/// With the pole mass in the coupling, the first order tends to π²/2β − 1 for a scalar and π²/2β − 3 for a
/// pseudoscalar, and far above the threshold to 9/4 − 3/2 ln(M²/m²).
#[test]
fn slow_tops_feel_the_coulomb_force_by_the_parity_of_their_parent() {
    let (spectrum, beta) = (mssm(), 0.25_f64);
    let mass = 2.0 * spectrum.mass(6).unwrap() / (1.0 - beta * beta).sqrt();
    let a = coupling(&spectrum, mass);
    let [scalar, pseudoscalar] = [35, 36].map(|parent| {
        let of_mass = (factor(&spectrum, &[(parent, mass)], parent, &[6, -6]) / massless(a) - 1.0) / (4.0 / 3.0 * a);
        of_mass + 9.0 / 4.0 - 1.5 * (4.0 / (1.0 - beta * beta)).ln()
    });
    let coulomb = PI * PI * (1.0 + beta * beta) / (2.0 * beta);
    // The terms in β² are some 5% of either, and nearly the same in both.
    assert_within(scalar, coulomb - 1.0, 0.07, "scalar");
    assert_within(scalar - pseudoscalar, 2.0, 0.05, "their difference");
}

/// The spectral function of a heavy and a massless quark, as sum rules for the B meson have it.
#[test]
fn a_top_and_a_bottom_have_the_correlator_of_a_heavy_and_a_light_quark() {
    let spectrum = mssm();
    for mass in [200.0, 400.0] {
        let (x, a) = ((spectrum.mass(6).unwrap() / mass).powi(2), coupling(&spectrum, mass));
        let dilogarithm: f64 = (1..200).map(|n| x.powi(n) / f64::from(n * n)).sum();
        let with_pole_mass = 9.0 / 4.0 + 2.0 * dilogarithm + x.ln() * (1.0 - x).ln() + (x - 1.5) * (1.0 / x - 1.0).ln()
            - (1.0 - x).ln()
            - x / (1.0 - x) * x.ln();
        let expected = massless(a) * (1.0 + 4.0 / 3.0 * a * (with_pole_mass - 9.0 / 4.0 - 1.5 * x.ln()));
        assert_within(factor(&spectrum, &[(37, mass)], 37, &[6, -5]), expected, 2e-5, mass);
    }
}

/// A light W is its Goldstone boson, so both have one limit. The scalar's coupling holds the running top mass, which
/// is the pole mass times 1 − 4αs/3π.
#[test]
fn the_top_has_one_correction_for_a_light_w_and_a_light_scalar() {
    let spectrum = mssm();
    let a = coupling(&spectrum, spectrum.mass(6).unwrap());
    let limit = -2.0 / 3.0 * a * (4.0 * ZETA_2 - 2.5);
    assert_within(factor(&spectrum, &[(24, 1.0)], 6, &[5, 24]) - 1.0, limit, 1e-3, "W");
    assert_within(factor(&spectrum, &[(37, 1.0)], 6, &[5, 37]) - 1.0 - 8.0 / 3.0 * a, limit, 1e-3, "H+");
}

#[test]
fn gluons_have_the_series_of_a_heavy_top() {
    let (spectrum, mass) = (mssm(), 100.0);
    let (a, log) = (coupling(&spectrum, mass), 2.0 * (mass / spectrum.mass(6).unwrap()).ln());
    let scalar = 149533.0 / 288.0 - 363.0 / 8.0 * ZETA_2 - 495.0 / 8.0 * ZETA_3
        + 19.0 / 8.0 * log
        + FLAVOURS * (-4157.0 / 72.0 + 5.5 * ZETA_2 + 1.25 * ZETA_3 + 2.0 / 3.0 * log)
        + FLAVOURS * FLAVOURS * (127.0 / 108.0 - ZETA_2 / 6.0);
    let pseudoscalar = 237311.0 / 864.0 - 529.0 / 24.0 * ZETA_2 - 445.0 / 8.0 * ZETA_3 + 5.0 * log;
    for (parent, first, second) in [(25, 215.0 / 12.0, scalar), (36, 221.0 / 12.0, pseudoscalar)] {
        let found = factor(&spectrum, &[(parent, mass)], parent, &[21, 21]);
        assert_within(found, 1.0 + a * (first + a * second), 1e-4, parent);
    }
}

#[test]
fn the_standard_model_boson_has_the_closed_form_for_two_photons() {
    let (spectrum, mass) = (standard_model(), 125.0);
    // τ = M²/4m², and the function f(τ) of the triangle.
    let triangle = |code: i32| {
        let tau = (0.5 * mass / spectrum.mass(code).unwrap()).powi(2);
        (tau, Complex64::new(tau.sqrt(), 1e-9).asin().powi(2))
    };
    let fermion = |code: i32| {
        let (tau, f) = triangle(code);
        2.0 * (tau + (tau - 1.0) * f) / (tau * tau)
    };
    let (tau, f) = triangle(24);
    let w = -(2.0 * tau * tau + 3.0 * tau + 3.0 * (2.0 * tau - 1.0) * f) / (tau * tau);
    let top = (1.0 - coupling(&spectrum, mass)) * fermion(6);
    let amplitude = w + 4.0 / 3.0 * (top + fermion(4)) + fermion(5) / 3.0 + fermion(15);
    let unit = spectrum.parameters().fermi_constant * mass.powi(3) / (128.0 * SQRT_2 * PI.powi(3) * 137.036 * 137.036);
    let found = width(tables(&spectrum, &[(25, mass)], |_| {}).get(25).unwrap(), &[22, 22]);
    assert_within(found, unit * amplitude.norm_sqr(), 3e-3, "photons");
}

/// By the low-energy theorem a heavy loop adds to the two amplitudes in the ratio of its couplings to the Z and the
/// photon. The W's loop leads in both.
#[test]
fn a_charged_higgs_loop_feeds_z_photon_and_two_photons_by_its_charges() {
    let (spectrum, mass) = (standard_model(), 125.0);
    let [light, heavy] = [1000.0, 5000.0].map(|charged| {
        let tables = tables(&spectrum, &[(25, mass), (37, charged)], |_| {});
        [[23, 22], [22, 22]].map(|daughters| width(tables.get(25).unwrap(), &daughters).sqrt())
    });
    let z = spectrum.mass(23).unwrap();
    let g_z = 2.0 * z * (SQRT_2 * spectrum.parameters().fermi_constant).sqrt();
    let charges = g_z * (0.5 - 0.2312) / (4.0 * PI / 137.036).sqrt();
    let expected = charges * (2.0 * (1.0 - (z / mass).powi(2)).powi(3)).sqrt();
    assert_within((light[0] - heavy[0]) / (light[1] - heavy[1]), expected, 0.01, "amplitudes");
}

/// Far under the threshold each W brings its own width, of which two thirds are to quarks.
#[test]
fn two_virtual_bosons_have_the_qcd_factors_of_their_widths() {
    let spectrum = standard_model();
    let [with, without] = [true, false]
        .map(|qcd| width(tables(&spectrum, &[(25, 30.0)], |options| options.qcd = qcd).get(25).unwrap(), &[24, -24]));
    let each = 1.0 + 2.0 / 3.0 * spectrum.parameters().alpha_s_mz / PI;
    assert_within(with / without, each * each, 1e-3, "W W");
}

/// The ratios of the masses do not depend on the scale. Lattice QCD gives 11.8 for c over s, and 4.58 for b over c.
#[test]
fn the_quark_masses_have_their_measured_ratios_and_run_with_six_flavours_above_the_top() {
    let spectrum = standard_model();
    let [strange, charm, bottom] =
        ["strange", "charm", "bottom"].map(|name| spectrum.function(&format!("running_{name}"), 125.0).unwrap());
    assert_within(charm / strange, 11.8, 0.03, "c over s");
    assert_within(bottom / charm, 4.58, 0.03, "b over c");

    // At two loops, da/d ln Q = −a² (7/2 + 13/4 a).
    let [low, high] = [300.0, 3000.0].map(|scale| coupling(&spectrum, scale));
    let span = integrate(|a| 1.0 / (a * a * (3.5 + 3.25 * a)), &[high, low], 1e-6).value;
    assert_within(span, 10_f64.ln(), 2e-3, "six flavours");
}

/// The muon's decay is the top's to a W of mass² y m², summed over y with the weight 2 (1 − y)² (1 + 2 y), and with α for
/// 4 αs / 3. Its correction is known to be −(α / 2π) (π² − 25/4). With NMSSMTools' sign of 6 y² the bracket is 1 less.
#[test]
fn the_correction_of_the_top_sums_to_that_of_the_muon() {
    const STEPS: i32 = 16;
    let spectrum = standard_model();
    let top = spectrum.mass(6).unwrap();
    let unit = -2.0 / 3.0 * coupling(&spectrum, top);
    let (mut sum, mut weights) = (0.0, 0.0);
    for step in 0..STEPS {
        // The weight vanishes at y = 1, which the b mass closes.
        let y = 0.94 * (f64::from(step) + 0.5) / f64::from(STEPS);
        let weight = (1.0 - y).powi(2) * (1.0 + 2.0 * y);
        sum += weight * (factor(&spectrum, &[(24, top * y.sqrt())], 6, &[5, 24]) - 1.0) / unit;
        weights += weight;
    }
    assert_within(sum / weights, PI * PI - 6.25, 2e-3, "sum rule");
}
