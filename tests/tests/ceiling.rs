//! The bound that spares most channels their quadrature is a true one.

use decay_numerics::dalitz::{Amplitude, Integrator, Pole, ThreeBody};
use decay_numerics::lanes::Instructions;
use nmssm_channels::STANDARD;
use num_complex::Complex64;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

#[test]
fn no_width_exceeds_its_ceiling() {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut integrator = Integrator::new(Instructions::widest());
    let mut scale = |low: f64, high: f64| 10_f64.powf(random.random_range(low..high));
    let mut tightest = 0.0_f64;
    for family in STANDARD.decays.iter().flat_map(|decays| decays.three_body) {
        for _ in 0..6 {
            let daughters = [scale(1.0, 3.0), scale(-2.0, 2.5), scale(-2.0, 2.5)];
            let [m1, m2, m3] = daughters;
            let kinematics = ThreeBody::new([m1 + m2 + m3 + scale(-1.0, 3.0), m1, m2, m3]).unwrap();
            let (mut poles, mut residues) = (Vec::new(), Vec::new());
            for diagram in family.rules.diagrams {
                let [least, greatest] = kinematics.mass_range(diagram.spectator);
                let mass = if scale(-1.0, 1.0) < 0.3 {
                    least / (1.0 + scale(-2.0, 1.0))
                } else {
                    greatest * (1.0 + scale(-2.0, 2.0))
                };
                poles.push(Pole {
                    spectator: diagram.spectator,
                    mass,
                    width: 0.0,
                    forms: STANDARD.residues(diagram.residues).forms,
                    residues: residues.len(),
                });
                residues.extend(
                    STANDARD
                        .residues(diagram.residues)
                        .forms
                        .iter()
                        .map(|_| Complex64::from_polar(scale(-3.0, 3.0), scale(1.0, 2.0))),
                );
            }
            let amplitude = Amplitude {
                kinematics: &kinematics,
                passes: STANDARD.passes(family.rules.passes),
                poles: &poles,
                residues: &residues,
            };
            let ratio = integrator.integrate(&amplitude, 1e-3, 0.0).value / amplitude.ceiling();
            assert!(ratio <= 1.0, "{}: {ratio}", family.declaration);
            tightest = tightest.max(ratio);
        }
    }
    assert!(tightest > 0.1, "a bound this loose would spare nothing: {tightest}");
}
