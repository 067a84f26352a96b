//! No width depends on the phase of a field, or on how states are numbered.

use nmssm_decay::{Parameters, Spectrum};
use num_complex::Complex64;

use crate::{all_widths, assert_same, point, rebuilt};

const UP_SQUARKS: [i32; 6] = [1000002, 1000004, 1000006, 2000002, 2000004, 2000006];

/// Flavour and R-parity are both violated, with complex couplings.
fn general() -> Spectrum {
    let mut couplings = point("r-parity-all-couplings").spectrum().parameters().r_parity.clone().unwrap();
    for (entry, n) in couplings.lqd.as_flattened_mut().as_flattened_mut().iter_mut().zip(0..) {
        *entry *= Complex64::cis(f64::from(n));
    }
    rebuilt(&point("flavour-all-mixed").spectrum(), |p| p.r_parity = Some(couplings))
}

#[track_caller]
fn assert_invariant(spectrum: &Spectrum, change: impl FnOnce(&mut Parameters)) {
    let changed = rebuilt(spectrum, change);
    assert_ne!(changed.parameters(), spectrum.parameters());
    let [found, expected] =
        [&changed, spectrum].map(|spectrum| all_widths(spectrum, |options| options.multilim = 1e-4));
    assert_same(&found, &expected, 1e-7);
}

#[test]
fn a_spectrum_is_built_again_from_its_parts() {
    for spectrum in [general(), point("cp-mixing-gauginos-stops").spectrum()] {
        assert_eq!(rebuilt(&spectrum, |_| {}), spectrum);
    }
}

#[test]
fn the_phases_of_sfermions() {
    assert_invariant(&general(), |p| {
        let flavour = p.flavour.as_mut().unwrap();
        let charged = [&mut flavour.up_squark_mixing, &mut flavour.down_squark_mixing, &mut flavour.slepton_mixing];
        let rows = charged.into_iter().flatten().map(|row| &mut row[..]);
        for (row, n) in rows.chain(flavour.sneutrino_mixing.iter_mut().map(|row| &mut row[..])).zip(1..) {
            row.iter_mut().for_each(|entry| *entry *= Complex64::cis(f64::from(n)));
        }
    });
}

/// Each old field of the second generation of down quarks and squarks is `phase` times the new one.
#[test]
fn the_phase_of_the_strange_superfields() {
    assert_invariant(&general(), |p| {
        let (flavour, couplings, phase) =
            (p.flavour.as_mut().unwrap(), p.r_parity.as_mut().unwrap(), Complex64::cis(0.7));
        for row in &mut flavour.down_squark_mixing {
            (row[1], row[4]) = (row[1] * phase, row[4] * phase);
        }
        for other in 0..3 {
            flavour.ckm[other][1] *= phase;
            flavour.t_down[other][1] *= phase;
            flavour.t_down[1][other] /= phase;
            for first in 0..3 {
                couplings.lqd[first][1][other] *= phase;
                couplings.lqd[first][other][1] /= phase;
                couplings.udd[first][1][other] /= phase;
                couplings.udd[first][other][1] /= phase;
            }
        }
    });
}

#[test]
fn the_phase_of_the_singlet_superfield() {
    assert_invariant(&point("cp-mixing-gauginos-stops").spectrum(), |p| {
        let (cp, angle) = (p.cp_mixing.as_mut().unwrap(), 0.9);
        (cp.lambda_phase, cp.kappa_phase) = (cp.lambda_phase + angle, cp.kappa_phase + 3.0 * angle);
        p.neutralino_mixing.iter_mut().for_each(|row| row[4] *= Complex64::cis(angle));
        for row in &mut cp.neutral_mixing {
            let amount = Complex64::new(row[2], row[5]) * Complex64::cis(-angle);
            (row[2], row[5]) = (amount.re, amount.im);
        }
    });
}

#[test]
fn the_numbering_of_sfermions() {
    let (spectrum, order) = (general(), [4, 0, 5, 2, 1, 3]);
    let mut parameters = spectrum.parameters().clone();
    let mixing = &mut parameters.flavour.as_mut().unwrap().up_squark_mixing;
    *mixing = order.map(|row| mixing[row]);
    let source = |code: i32| UP_SQUARKS.iter().position(|&own| own == code).map_or(code, |at| UP_SQUARKS[order[at]]);
    let renumbered = Spectrum::builder(parameters)
        .masses(spectrum.masses().map(|(code, _)| (code, spectrum.mass(source(code)).unwrap())))
        .file_codes(spectrum.masses().map(|(code, _)| (code, spectrum.file_code(source(code)))))
        .notes(spectrum.notes());
    assert_eq!(renumbered.build().unwrap(), spectrum);
}
