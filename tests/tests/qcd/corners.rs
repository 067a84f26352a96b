//! Extreme and degenerate spectra, thresholds, phases, and the rule for large corrections.

use nmssm_decay::{Options, Spectrum, decays};
use nmssm_decay_tests::{key, points};
use num_complex::Complex64;

use crate::model::{Lagrangian, corrected};
use crate::orderings;

const GLUINO: i32 = 1000021;

fn two_body() -> Options {
    let mut options = Options::default();
    (options.three_body, options.min_br) = (false, 0.0);
    options
}

fn assert_sound(spectrum: &Spectrum, what: &str) {
    let tables = decays(spectrum, &two_body()).unwrap_or_else(|error| panic!("{what}: {error}"));
    for table in tables.tables() {
        let is_sound = |channel: &nmssm_decay::Channel| channel.ratio > 0.0 && channel.correction.is_finite();
        assert!(table.channels.iter().all(is_sound), "{what}: {table:?}");
        let sum: f64 = table.channels.iter().map(|channel| channel.ratio).sum();
        assert!(table.width == 0.0 || (sum - 1.0).abs() < 1e-12, "{what}: {table:?}");
    }
}

#[test]
fn heavy_squarks_have_corrections_that_grow_as_a_logarithm() {
    let at = |mass: f64| {
        let lagrangian = Lagrangian::new(1000.0, [mass, 1.1 * mass, 1.2 * mass], 500.0);
        assert_sound(&lagrangian.spectrum(&lagrangian.masses()), &format!("squarks at {mass}"));
        lagrangian.corrected(&lagrangian.masses())
    };
    let [_, _, _, a, b, c] = [1e4, 1e5, 1e6, 1e7, 1e8, 1e9].map(at);
    let channels = [(1000001, [1000022, 1]), (2000006, [GLUINO, 6]), (1000005, [-1000024, 6]), (2000005, [1000025, 5])];
    for channel in channels.map(|(parent, daughters)| key(parent, &daughters)) {
        let [a, b, c] = [&a, &b, &c].map(|all| all[&channel].correction);
        assert!((a - 2.0 * b + c).abs() < 1e-3, "{channel:?}: {a} {b} {c}");
    }
}

#[test]
fn degenerate_states_give_sound_tables() {
    for mass in [700.0, 1000.0, 1e4, 1e9] {
        for lagrangian in orderings() {
            let mut masses = lagrangian.masses();
            masses.insert(GLUINO, 1000.0);
            masses.extend((1..=6).flat_map(|flavour| [1000000, 2000000].map(|hand| (hand + flavour, mass))));
            assert_sound(&lagrangian.spectrum(&masses), &format!("all squarks at {mass}"));
            let degenerate = lagrangian.corrected(&masses);
            // The correction is continuous there.
            masses.insert(2000006, mass.hypot(0.1));
            let (channel, split) = (key(1000006, &[1000022, 6]), lagrangian.corrected(&masses));
            let [at, beside] = [degenerate, split].map(|all| all[&channel].correction);
            assert!((at - beside).abs() < 1e-3, "at {mass}: {at}, {beside}");
        }
    }
}

#[test]
fn a_correction_stays_finite_and_smooth_down_to_the_threshold() {
    let lagrangian = &orderings()[0];
    let channels =
        [(2000006, [1000006, 23]), (2000006, [1000006, 25]), (1000006, [1000035, 6]), (1000002, [1000035, 2])];
    for (parent, daughters) in channels {
        let (mut masses, channel) = (lagrangian.masses(), key(parent, &daughters));
        masses.insert(23, 91.0);
        let threshold = masses[&daughters[0]] + masses[&daughters[1]];
        let corrections = (3..=13).map(|digits| {
            masses.insert(parent, threshold * (1.0 + 0.1_f64.powi(digits)));
            lagrangian.corrected(&masses)[&channel].correction
        });
        let corrections: Vec<f64> = corrections.collect();
        assert!(corrections.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.25), "{channel:?}: {corrections:?}");
    }
}

#[test]
fn a_massless_neutralino_is_the_limit_of_a_light_one() {
    for lagrangian in orderings() {
        let [massless, light] = [0.0, 1e-4].map(|mass| {
            let mut masses = lagrangian.masses();
            masses.insert(1000022, mass);
            lagrangian.corrected(&masses)
        });
        for (channel, own) in &massless {
            assert!((own.correction - light[channel].correction).abs() < 1e-5, "{channel:?}");
        }
    }
}

/// The weak current of massless quarks is conserved as the squarks become degenerate.
#[test]
fn the_decay_to_a_soft_w_obeys_the_ward_identity() {
    for gluino in [3e4, 2e5] {
        let lagrangian = Lagrangian::new(gluino, [1e5; 3], 500.0);
        let mut masses = lagrangian.masses();
        masses.insert(1000001, masses[&1000002] + 200.0);
        let correction = lagrangian.corrected(&masses)[&key(1000001, &[1000002, -24])].correction;
        assert!(correction.abs() < 1e-5, "{correction}");
    }
}

/// The leading term at threshold is that of the Coulomb force: −T1·T2 π αs / v.
#[test]
fn slow_coloured_daughters_feel_the_coulomb_force() {
    let lagrangian = &orderings()[1];
    let (mut masses, alpha) = (lagrangian.masses(), lagrangian.parameters.g3.powi(2) / (4.0 * std::f64::consts::PI));
    let (stop, top, velocity) = (masses[&1000006], masses[&6], 1e-3);
    masses.insert(1000035, stop + top + 0.5 * stop * top / (stop + top) * velocity * velocity);
    masses.insert(GLUINO, masses[&1000035]);
    masses.insert(1000045, 5000.0);
    let all = lagrangian.corrected(&masses);
    for (parent, colour) in [(1000035, 4.0 / 3.0), (GLUINO, -1.0 / 6.0)] {
        let ratio = all[&key(parent, &[1000006, -6])].correction * velocity / (colour * std::f64::consts::PI * alpha);
        assert!((ratio - 1.0).abs() < 0.05, "{parent}: {ratio}");
    }
}

#[test]
fn no_width_depends_on_the_phase_of_a_state() {
    for mut lagrangian in orderings() {
        lagrangian.gluino = -lagrangian.gluino.norm() * Complex64::ONE;
        let spectrum = lagrangian.spectrum(&lagrangian.masses());
        let mut p = spectrum.parameters().clone();
        let rows = p.stop_mixing.iter_mut().chain(&mut p.sbottom_mixing);
        rows.zip([0.4, -1.3, 2.2, 3.0]).for_each(|(row, phase)| *row = row.map(|entry| entry * Complex64::cis(phase)));
        p.chargino_u[0] = p.chargino_u[0].map(|entry| entry * Complex64::cis(0.8));
        p.chargino_v[0] = p.chargino_v[0].map(|entry| entry * Complex64::cis(-0.8));
        p.gluino_phase = Complex64::ONE;
        let twin = Spectrum::builder(p).masses(spectrum.masses()).mass(GLUINO, lagrangian.gluino.re).build().unwrap();
        let [before, after] = [&spectrum, &twin].map(|spectrum| corrected(spectrum, &two_body()));
        assert_eq!(before.len(), after.len());
        for (channel, own) in before {
            assert!((after[&channel].width / own.width - 1.0).abs() < 1e-9, "{channel:?}");
        }
    }
}

#[test]
fn large_corrections_are_inverted_and_noted() {
    let (mut inverted, mut large) = (0, 0);
    for point in points("nmssm") {
        let (name, tables) =
            (&point.name, point.tables(|options| (options.three_body, options.loops) = (false, false)));
        let channels: Vec<_> = tables.tables().iter().flat_map(|table| &table.channels).collect();
        for channel in &channels {
            let corr = channel.correction;
            let factor = if corr <= -1.0 { 1.0 / (1.0 - corr) } else { 1.0 + corr };
            assert!((channel.width / channel.tree / factor - 1.0).abs() < 1e-12);
        }
        let sizeable = tables.tables().iter().flat_map(|table| {
            // A channel counts together with its conjugate.
            let is_paired = [1000021, 1000022, 1000023, 1000025, 1000035, 1000045].contains(&table.code);
            let least = table.width * if is_paired { 5e-4 } else { 1e-3 };
            table.channels.iter().filter(move |channel| channel.width.max(channel.tree) >= least)
        });
        let counts = [
            sizeable.clone().filter(|channel| channel.correction <= -1.0).count(),
            sizeable.filter(|channel| channel.correction.abs() > 0.5).count(),
        ];
        for (count, words) in counts.into_iter().zip(["1/(1 - corr)", "exceeds 50%"]) {
            assert_eq!(tables.notes().iter().filter(|note| note.contains(words)).count(), count.min(1), "{name}");
        }
        (inverted, large) = (inverted + counts[0], large + counts[1]);
    }
    assert!(inverted > 0 && large > 0);
}
