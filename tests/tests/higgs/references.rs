//! Widths against the Yellow Report, NMSSMTools and HDECAY.

use std::collections::BTreeMap;

use nmssm_decay_tests::data;

use super::{assert_within, spectrum, tables, width};

#[test]
fn the_rows_of_other_programs_hold() {
    let text = std::fs::read_to_string(data().join("higgs/widths.tsv")).unwrap();
    let (mut known, mut count) = (BTreeMap::new(), 0);
    for row in text.lines().skip(1) {
        let [path, mass, parent, daughters, value, tolerance] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let masses: Vec<_> = mass.parse().map(|mass| (25, mass)).into_iter().collect();
        let tables = known.entry((path, mass)).or_insert_with(|| tables(&spectrum(path), &masses, |_| {}));
        let daughters: Vec<i32> = daughters.split(' ').map(|code| code.parse().unwrap()).collect();
        let found = width(tables.get(parent.parse().unwrap()).unwrap(), &daughters);
        assert_within(found, value.parse().unwrap(), tolerance.parse().unwrap(), row);
        count += 1;
    }
    assert!(count > 130, "{count}");
}

/// The Yellow Report's partial widths at 125 GeV without electroweak corrections, as in `widths.tsv`.
#[test]
fn the_standard_model_boson_has_its_total_width_and_ratios() {
    let text = std::fs::read_to_string(data().join("higgs/widths.tsv")).unwrap();
    let rows = text.lines().map(|row| row.split('\t').collect::<Vec<_>>()).filter(|row| row[1] == "125");
    let expected: Vec<(&str, f64)> = rows.map(|row| (row[3], row[4].parse().unwrap())).collect();
    let total: f64 = expected.iter().map(|(_, width)| width).sum();
    let tables = tables(&spectrum("higgs/standard-model.slha"), &[(25, 125.0)], |_| {});
    let table = tables.get(25).unwrap();
    assert_within(table.width, total, 0.02, "total");
    for (daughters, expected) in expected {
        let codes: Vec<i32> = daughters.split(' ').map(|code| code.parse().unwrap()).collect();
        assert_within(width(table, &codes) / table.width, expected / total, 0.05, daughters);
    }
}

#[test]
fn a_rounded_mixing_angle_gives_a_heavy_scalar_no_width_to_vector_bosons() {
    let text = std::fs::read_to_string(data().join("mssm/heavy-gluino/spectrum.slha")).unwrap();
    let exact = nmssm_decay::Spectrum::from_slha(&text).unwrap();
    let (sin, cos) = (exact.parameters().tan_beta.atan() - 0.005).sin_cos();
    let mut parameters = exact.parameters().clone();
    parameters.scalar_mixing = [[cos, sin, 0.0], [sin, -cos, 0.0], [0.0; 3]];
    for mass in [1e4, 1e9, 1e16] {
        let builder = nmssm_decay::Spectrum::builder(parameters.clone()).masses(exact.masses());
        let tables = tables(&builder.masses([35, 36, 37].map(|code| (code, mass))).build().unwrap(), &[], |_| {});
        let table = tables.get(35).unwrap();
        assert!(width(table, &[24, -24]) + width(table, &[25, 25]) < 0.01 * table.width, "{mass}");
    }
}

#[test]
fn masses_that_no_potential_could_give_get_a_note() {
    let spectrum = spectrum("mssm/heavy-gluino/spectrum.slha");
    for (charged, has_note) in [(5010.0, false), (5500.0, true)] {
        let tables = tables(&spectrum, &[(35, 5000.0), (36, 5000.0), (37, charged)], |_| {});
        assert_eq!(tables.notes().iter().any(|note| note.contains("perturbative")), has_note, "{charged}");
    }
}

#[test]
fn a_mixing_that_does_not_fit_the_masses_gets_a_note() {
    let spectrum = spectrum("nmssm/light-pseudoscalar/spectrum.slha");
    for (masses, has_note) in [(&[][..], false), (&[(45, 1e4), (46, 1e4), (37, 1e4)], true)] {
        let tables = tables(&spectrum, masses, |_| {});
        assert_eq!(tables.notes().iter().any(|note| note.contains("do not fit lambda")), has_note, "{masses:?}");
    }
}
