//! A QCD correction does not depend on the masses that regulate it.

use std::collections::BTreeSet;

use decay_engine::{Settings, Subject, decays};
use decay_numerics::loops::Regulators;
use nmssm_decay::{Spectrum, subject};

/// The parent, the daughters and the correction of each corrected channel.
fn corrections(subject: Subject, settings: &Settings) -> Vec<(i32, Vec<i32>, f64)> {
    let tables = decays(subject, settings).unwrap();
    let channels = tables.tables().iter().flat_map(|table| table.channels.iter().map(|channel| (table.code, channel)));
    let corrected = channels.filter(|(_, channel)| channel.correction != 0.0);
    corrected.map(|(parent, channel)| (parent, channel.daughters().to_vec(), channel.correction)).collect()
}

#[test]
fn no_correction_depends_on_the_infrared_regulators() {
    let spectrum = Spectrum::from_slha(include_str!("../../examples/nmssm.slha")).unwrap();
    let (subject, mut seen) = (subject(&spectrum), BTreeSet::new());
    for (down, up, inos, bottom) in [(900.0, 2500.0, 4000.0, 4.8), (2500.0, 900.0, 300.0, 0.0)] {
        let mut settings = Settings::default();
        (settings.three_body, settings.loops, settings.min_br) = (false, false, 0.0);
        for (flavour, mass) in (1..=6).zip([down, up].into_iter().cycle()) {
            settings.masses.extend([(1000000 + flavour, mass), (2000000 + flavour, mass + 700.0)]);
        }
        settings.masses.extend([(1000021, 1700.0), (1000045, inos), (1000037, inos)]);
        settings.masses.extend([(37, 300.0), (36, 200.0), (5, bottom)]);
        let standard = corrections(subject, &settings);
        for regulators in [Regulators { soft: 1e-12, collinear: 1e-9 }, Regulators { soft: 1e-40, collinear: 1e-7 }] {
            settings.regulators = regulators;
            for (own, (.., other)) in standard.iter().zip(corrections(subject, &settings)) {
                assert!((own.2 - other).abs() < 1e-7 * (1.0 + own.2.abs()), "{own:?}, {other}");
            }
        }
        seen.extend(standard.into_iter().map(|(parent, daughters, _)| [vec![parent], daughters].concat()));
    }
    let catalogue = subject.catalogue;
    for family in catalogue.decays.iter().flat_map(|decays| decays.two_body) {
        let codes = |states: [_; 3]| states.map(|state| spectrum.file_code(catalogue.code(state))).to_vec();
        let is_seen = family.all_members().any(|member| seen.contains(&codes(member.states)));
        assert_eq!(is_seen, family.rules.qcd.is_some(), "{}", family.declaration);
    }
}
