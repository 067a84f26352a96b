//! A singlet at any mass.

use super::{assert_within, spectrum, tables, width};

const POINT: &str = "nmssm/general-nmssm/spectrum.slha";
/// Its singlet-like scalar and pseudoscalar.
const SINGLETS: [i32; 2] = [35, 36];

/// The singlets' total widths at this mass. The neutralinos are made heavy, so that they hide nothing.
fn totals(spectrum: &nmssm_decay::Spectrum, mass: f64) -> [f64; 2] {
    let inos = [1000022, 1000023, 1000025, 1000035, 1000045, 1000024, 1000037].map(|code| (code, 900.0));
    let masses = [&inos[..], &SINGLETS.map(|code| (code, mass))].concat();
    let tables = tables(spectrum, &masses, |_| {});
    SINGLETS.map(|code| tables.get(code).unwrap().width)
}

#[test]
fn the_width_is_finite_and_positive() {
    let spectrum = spectrum(POINT);
    for step in 0..=24 {
        let mass = 10f64.powf(f64::from(step) / 8.0);
        assert!(totals(&spectrum, mass).iter().all(|width| width.is_finite() && *width > 0.0), "{mass}");
    }
}

#[test]
fn no_pair_opens_with_a_step() {
    let spectrum = spectrum(POINT);
    let pairs = [24, 23, 6, 5, 4].map(|code| 2.0 * spectrum.mass(code).unwrap());
    for threshold in pairs.into_iter().chain([3.73, 10.56]) {
        let [below, above] = [1.0 - 1e-6, 1.0 + 1e-6].map(|side| totals(&spectrum, side * threshold));
        (0..2).for_each(|at| assert_within(above[at], below[at], 0.01, (threshold, SINGLETS[at])));
    }
}

#[test]
fn a_light_singlet_has_a_note_only_where_hadrons_matter() {
    let spectrum = spectrum(POINT);
    for (mass, has_note) in [(2.0, true), (7.0, false), (9.5, true), (11.0, true), (15.0, false)] {
        let tables = tables(&spectrum, &[(36, mass)], |_| {});
        assert_eq!(tables.notes().iter().any(|note| note.contains("hadronic")), has_note, "{mass}");
        let table = tables.get(36).unwrap();
        assert!(width(table, &[13, -13]) > 0.0);
        assert_eq!(width(table, &[5, -5]) > 0.0, mass > 10.56);
    }
}

#[test]
fn vector_bosons_are_virtual_even_with_zero_widths() {
    let spectrum = spectrum("higgs/standard-model.slha");
    let [smooth, sharp] =
        [false, true].map(|is_sharp| tables(&spectrum, &[], |options| options.zero_widths = is_sharp));
    for daughters in [[24, -24], [23, 23]] {
        let widths = [&smooth, &sharp].map(|tables| width(tables.get(25).unwrap(), &daughters));
        assert!(widths[0] > 0.0 && widths[0] == widths[1], "{widths:?}");
    }
}

/// At the threshold, a channel through a resonance of width Γ is its branching ratio times the two-body width at a
/// gap of Γ/4. The scalar's width is nearly all from W W and Z Z, which no channel of the neutralino holds.
#[test]
fn a_mediator_has_the_width_of_its_table() {
    let input = nmssm_spectrum::calculator::Input::from_slha(include_str!("../../../examples/input.slha")).unwrap();
    let spectrum = input.spectrum(Default::default()).unwrap();
    let at = |gap: f64, is_sharp: bool| {
        let masses = [(35, 260.0), (1000022, 140.0), (1000023, 400.0 + gap), (25, 600.0), (36, 600.0)];
        tables(&spectrum, &masses, |options| (options.zero_widths, options.multilim) = (is_sharp, 0.0))
    };
    let scalar = at(0.0, false).get(35).unwrap().clone();
    let to_taus = |gap: f64| width(at(gap, false).get(1000023).unwrap(), &[1000022, 15, -15]);
    let two_body = width(at(0.25 * scalar.width, true).get(1000023).unwrap(), &[1000022, 35]);
    // A second difference takes out the other diagrams. At gaps of −2Γ and −4Γ the resonance is 0.35 and 0.25 of its peak.
    let [peak, near, far] = [1e-6, 2.0, 4.0].map(|widths| to_taus(-widths * scalar.width));
    let expected = (1.0 - 2.0 * 0.35 + 0.25) * two_body * width(&scalar, &[15, -15]) / scalar.width;
    assert_within(peak - 2.0 * near + far, expected, 0.2, scalar.width);
}
