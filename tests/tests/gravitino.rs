//! Decays to and of the gravitino.

use std::f64::consts::PI;

use nmssm_decay::{Error, Options, decays};
use nmssm_decay_tests::{Point, table_with, widths};

const GRAVITINO: i32 = 1000039;
const PLANCK: f64 = 2.435e18;

/// The references take 2.4e18 GeV for the Planck mass, and the limit of a massless goldstino.
#[test]
fn the_gauge_mediation_points_match_the_references() {
    for point in [Point::new("nmssm", "gmsb-gravitino"), Point::new("mssm", "gmsb-neutralino")] {
        let (ours, spectrum) = (widths(&point.tables(|_| ())), point.spectrum());
        let mut expected = point.reference("loop_or_gravitino");
        expected.retain(|(_, daughters), _| daughters.contains(&GRAVITINO));
        assert!(expected.len() > 10);
        for (key, mut width) in expected {
            // NMSDECAY 5.6.2 has the mass of the heavier stau in the tau sneutrino's formula.
            if key.0 == 1000016 {
                width *= (spectrum.mass(1000016).unwrap() / spectrum.mass(2000015).unwrap()).powi(5);
            }
            let tolerance = if [23, 24].contains(&key.1[0]) { 0.05 } else { 1e-3 };
            assert!(
                (ours[&key] * (PLANCK / 2.4e18).powi(2) / width - 1.0).abs() < tolerance,
                "{}: {key:?}",
                point.name
            );
        }
    }
}

/// The closed forms for a massive gravitino and a massless partner. Those for its own decays follow from
/// the first two by crossing.
#[test]
fn a_massive_gravitino_has_the_known_widths() {
    let spectrum = Point::new("mssm", "sps1a-like").spectrum();
    let width = |parent: i32, mass: f64, daughters: &[i32]| {
        let table = table_with(&spectrum, parent, &[(GRAVITINO, mass)], |options| options.gravitino = true);
        table.channel(daughters).unwrap().width * PI * PLANCK * PLANCK
    };
    let [gluino, squark] = [1000021, 1000002].map(|code| spectrum.mass(code).unwrap());
    let close = |ours: f64, known: f64| assert!((ours / known - 1.0).abs() < 1e-10, "{ours} for {known}");
    let light = 300.0_f64;
    let [x, y] = [gluino, squark].map(|mass| (light / mass).powi(2));
    close(width(1000021, light, &[GRAVITINO, 21]), gluino.powi(3) / (48.0 * x) * (1.0 - x).powi(3) * (1.0 + 3.0 * x));
    close(width(1000002, light, &[GRAVITINO, 2]), squark.powi(3) / (48.0 * y) * (1.0 - y).powi(4));
    let heavy = 2000.0_f64;
    let [x, y] = [gluino, squark].map(|mass| (mass / heavy).powi(2));
    close(width(GRAVITINO, heavy, &[1000021, 21]), heavy.powi(3) / 4.0 * (1.0 - x).powi(3) * (1.0 + x / 3.0));
    close(width(GRAVITINO, heavy, &[1000002, -2]), 3.0 * heavy.powi(3) / 192.0 * (1.0 - y).powi(4));
}

/// Each vector multiplet gives 1/32 and each chiral one 1/96, of m³ / (π M²). The NMSSM has 12 and 50.
/// The three Goldstone bosons count by their running over their pole masses squared, some 3% off.
#[test]
fn a_very_heavy_gravitino_counts_the_multiplets() {
    let spectrum = Point::new("nmssm", "heavy-inos").spectrum();
    let table = table_with(&spectrum, GRAVITINO, &[(GRAVITINO, 1e8)], |options| options.gravitino = true);
    let count = table.width * PI * PLANCK * PLANCK / 1e24 * 96.0;
    assert!((count - (12.0 * 3.0 + 50.0)).abs() < 0.15, "{count}");
}

#[test]
fn the_gravitino_is_off_unless_asked_for_and_needs_a_mass() {
    let (spectrum, mut options) = (Point::new("mssm", "sps1a-like").spectrum(), Options::default());
    assert!(decays(&spectrum, &options).unwrap().get(GRAVITINO).is_none());
    options.gravitino = true;
    assert!(matches!(decays(&spectrum, &options), Err(Error::NoGravitinoMass)));
}
