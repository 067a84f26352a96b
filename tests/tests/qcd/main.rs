//! The SUSY-QCD corrections: their invariances, their limits, and NMSDECAY's and SDECAY's values.

mod corners;
mod model;
mod references;

use std::collections::BTreeSet;

use model::{Lagrangian, class};
use nmssm_decay::{MixingScheme, Options, Spectrum};
use nmssm_decay_tests::{Key, key};

/// Between them they open every class of channel.
fn orderings() -> [Lagrangian; 4] {
    [
        Lagrangian::new(600.0, [1500.0, 1000.0, 900.0], 500.0),
        Lagrangian::new(2400.0, [800.0, 1400.0, 1300.0], 2000.0),
        Lagrangian::new(1000.0, [1200.0, 500.0, 1700.0], 1500.0),
        Lagrangian::new(900.0, [1500.0, 700.0, 800.0], 2000.0),
    ]
}

fn every_class() -> BTreeSet<String> {
    let mut classes = BTreeSet::new();
    for squark in ["squark", "sbottom", "stop"] {
        for ino in ["N", "C", "gluino"] {
            classes.extend([format!("{squark} -> {ino}"), format!("{ino} -> {squark}")]);
        }
    }
    for (own, other) in [("stop", "sbottom"), ("sbottom", "stop")] {
        classes.extend(["Z", "H", "A"].map(|boson| format!("{own} -> {own} {boson}")));
        classes.extend(["W", "H+"].map(|boson| format!("{own} -> {other} {boson}")));
    }
    classes.extend(["W", "H+"].map(|boson| format!("squark -> squark {boson}")));
    classes
}

/// The pole of dimensional reduction stands beside ln Q², so this also shows that the loops have
/// exactly the ultraviolet poles that the counterterms of the parameters remove.
#[test]
fn the_scale_dependence_cancels_the_running_of_the_tree() {
    const STEP: f64 = 1e-3;
    let (mut seen, mut failures) = (BTreeSet::new(), Vec::new());
    for lagrangian in orderings() {
        let mut masses = lagrangian.masses();
        // No vertex of the light squarks depends on their masses, so they may be split.
        *masses.get_mut(&1000001).unwrap() += 400.0;
        *masses.get_mut(&1000004).unwrap() += 400.0;
        let [below, above] = [-STEP, STEP].map(|t| lagrangian.run(t).corrected(&masses));
        let [lower, higher] = [-1.0, 1.0].map(|t: f64| {
            let mut same = lagrangian.clone();
            same.parameters.scale *= t.exp();
            same.corrected(&masses)
        });
        for channel in lagrangian.corrected(&masses).keys() {
            let running = (above[channel].tree / below[channel].tree).ln() / (2.0 * STEP);
            let loops = 0.5 * (higher[channel].correction - lower[channel].correction);
            if (running + loops).abs() > 1e-6 * (1.0 + running.abs()) {
                failures
                    .push(format!("{} {channel:?}: the tree runs by {running}, the loops by {loops}", class(channel)));
            }
            seen.insert(class(channel));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert_eq!(seen, every_class());
}

#[test]
fn the_scale_of_a_running_mixing_cancels_the_running_of_its_angle() {
    const STEP: f64 = 1e-3;
    let lagrangian = &orderings()[0];
    let masses = lagrangian.masses();
    let corrected = |angle: f64, scale: f64| {
        let (mut parameters, run) = (lagrangian.spectrum(&masses).parameters().clone(), lagrangian.run(angle));
        let run = run.spectrum(&masses).parameters().clone();
        (parameters.stop_mixing, parameters.sbottom_mixing) = (run.stop_mixing, run.sbottom_mixing);
        parameters.squark_schemes = [MixingScheme::RunningAt(parameters.scale * scale.exp()); 2];
        let mut options = Options::default();
        (options.three_body, options.loops, options.min_br) = (false, false, 0.0);
        model::corrected(&Spectrum::builder(parameters).masses(masses.clone()).build().unwrap(), &options)
    };
    let [below, above, lower, higher] =
        [(-STEP, 0.0), (STEP, 0.0), (0.0, -1.0), (0.0, 1.0)].map(|(a, b)| corrected(a, b));
    let mut largest = 0.0_f64;
    for channel in below.keys() {
        let running = (above[channel].tree / below[channel].tree).ln() / (2.0 * STEP);
        let loops = 0.5 * (higher[channel].correction - lower[channel].correction);
        assert!((running + loops).abs() < 1e-6 * (1.0 + running.abs()), "{channel:?}: {running}, {loops}");
        largest = largest.max(running.abs());
    }
    assert!(largest > 0.05);
}

/// The channel with the first generation in place of the third.
fn light_twin((parent, daughters): &Key, [left, right]: [i32; 2]) -> Key {
    let twin = |code: &i32| match code.abs() {
        5 | 6 => code - 4 * code.signum(),
        size if size == left || size == left + 1 => code.signum() * (1000001 + size - left),
        size if size == right || size == right + 1 => code.signum() * (2000001 + size - right),
        _ => *code,
    };
    key(twin(parent), &daughters.iter().map(twin).collect::<Vec<_>>())
}

#[test]
fn the_light_flavours_are_the_massless_limit_of_the_heavy_ones() {
    let mut compared = BTreeSet::new();
    for mut lagrangian in orderings().into_iter().take(2) {
        (lagrangian.parameters.y_top, lagrangian.parameters.y_bottom) = (0.0, 0.0);
        let order = if lagrangian.soft[0] < lagrangian.soft[1] { [1000005, 2000005] } else { [2000005, 1000005] };
        let mut masses = lagrangian.masses();
        masses.insert(6, 173.0);
        for code in [1000001, order[0]] {
            *masses.get_mut(&code).unwrap() += 300.0;
        }
        let spectrum = lagrangian.spectrum(&masses);
        for (mass, limit) in [(1e-1, 1e-3), (1e-3, 1e-5), (1e-5, 1e-7), (0.0, 1e-9)] {
            let mut options = nmssm_decay::Options::default();
            (options.three_body, options.loops, options.min_br) = (false, false, 0.0);
            options.masses = vec![(5, mass), (6, mass)];
            let channels = model::corrected(&spectrum, &options);
            for (channel, heavy) in &channels {
                let Some(light) = channels.get(&light_twin(channel, order)) else { continue };
                assert!(
                    (heavy.correction - light.correction).abs() < limit,
                    "{channel:?} at {mass}: {heavy:?} {light:?}"
                );
                compared.extend((light != heavy || mass == 0.0).then(|| class(channel)));
            }
        }
    }
    let wanted = ["sbottom -> N", "stop -> C", "N -> stop", "C -> sbottom", "stop -> gluino", "gluino -> sbottom"];
    for class in wanted.into_iter().chain(["sbottom -> stop W", "sbottom -> stop H+"]) {
        assert!(compared.contains(class), "{class}");
    }
}
