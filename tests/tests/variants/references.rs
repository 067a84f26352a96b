//! Widths from other calculations; `data/README.md` says which.

use nmssm_decay::{Spectrum, decays};
use nmssm_decay_tests::{totals, widths};

use crate::{assert_noted, point, read};

/// The masses of b, c, s and μ in the flavour and CP points.
const MASSES: [(i32, f64); 4] = [(5, 4.18), (4, 1.27), (3, 0.095), (13, 0.10566)];

/// `tolerances` are for two and for three daughters; `floor` is a share of the total width.
#[track_caller]
fn check(name: &str, spectrum: &Spectrum, masses: &[(i32, f64)], tolerances: [f64; 2], floor: f64) {
    let (mut options, reference) = (point(name).options(), point(name).reference("tree"));
    (options.qcd, options.loops, options.masses) = (false, false, masses.to_vec());
    options.three_body = reference.keys().any(|(_, daughters)| daughters.len() == 3);
    let ours = widths(&decays(spectrum, &options).unwrap());
    let totals = totals(&ours);
    assert!(reference.len() > 20);
    for (key, expected) in reference {
        let found = ours.get(&key).copied().unwrap_or(0.0);
        let allowed = tolerances[key.1.len() - 2] * expected + floor * totals[&key.0];
        assert!((found - expected).abs() <= allowed, "{name} {key:?}: {found:e}, expected {expected:e}");
    }
}

#[test]
fn r_parity_violation() {
    for name in ["r-parity-all-couplings", "r-parity-udd-gluino-tbs", "r-parity-lle-near-shell"] {
        check(name, &point(name).spectrum(), &[], [3e-4, 1e-3], 1e-7);
    }
}

#[test]
fn general_flavour() {
    for name in ["flavour-all-mixed", "flavour-gluino-3body-tc", "flavour-neutralino-3body-taumu"] {
        check(name, &point(name).spectrum(), &MASSES, [3e-4, 5e-3], 1e-6);
    }
}

#[test]
fn cp_mixing() {
    let name = "cp-mixing-gauginos-stops";
    check(name, &point(name).spectrum(), &MASSES, [3e-4; 2], 1e-6);
}

#[test]
fn cp_mixing_as_nmssmtools_writes_it() {
    let name = "cp-mixing-gauginos-stops";
    let spectrum = read(&point(name).read("nmssmtools.slha"));
    assert_noted(spectrum.notes(), "sbottoms under the stops' codes");
    check(name, &spectrum, &MASSES, [3e-4; 2], 1e-6);
}
