//! With the new couplings at zero, each variant gives the standard one's widths.

use nmssm_decay::{Options, Parameters, subject};
use nmssm_decay_tests::Point;

use crate::{all_widths, assert_same, rebuilt};

const POINTS: [(&str, &str); 6] = [
    ("nmssm", "gluino-three-body"),
    ("nmssm", "gmsb-gravitino"),
    ("nmssm", "compressed-higgsinos"),
    ("nmssm", "light-pseudoscalar"),
    ("mssm", "stop-cchi-4body"),
    ("mssm", "heavy-sbottom2"),
];

fn check(change: fn(&mut Parameters), adjust: fn(&mut Options)) {
    for (model, name) in POINTS {
        let standard = Point::new(model, name).spectrum();
        let variant = rebuilt(&standard, change);
        assert!(!std::ptr::eq(subject(&variant).catalogue, subject(&standard).catalogue));
        // Variants may integrate in another order, so the integrals must be finer than the comparison. Those that
        // smooth thresholds are rough whatever the tolerance.
        let adjust = |options: &mut Options| {
            (options.tolerance, options.zero_widths) = (1e-8, true);
            adjust(options);
        };
        assert_same(&all_widths(&variant, adjust), &all_widths(&standard, adjust), 1e-6);
    }
}

#[test]
fn r_parity_conserved() {
    check(|p| p.r_parity = Some(Box::default()), |_| {});
}

#[test]
fn cp_conserved() {
    check(|p| p.cp_mixing = Some(Box::default()), |_| {});
}

/// General flavour has no estimate of stop → c N, which is a loop.
#[test]
fn flavour_conserved() {
    check(|p| p.flavour = Some(Box::default()), |options| options.loops = false);
}

#[test]
fn flavour_conserved_in_radiative_decays() {
    let standard = Point::new("nmssm", "gluino-radiative").spectrum();
    let [found, expected] = [&rebuilt(&standard, |p| p.flavour = Some(Box::default())), &standard].map(|spectrum| {
        let mut widths = all_widths(spectrum, |options| options.multilim = 0.0);
        widths.retain(|(parent, _), _| (1000021..=1000045).contains(parent));
        widths
    });
    assert!(expected.contains_key(&(1000021, vec![21, 1000022])));
    assert_same(&found, &expected, 1e-6);
}
