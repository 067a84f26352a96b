//! Higgs codes that are not in order of mass.

use nmssm_decay::{HiggsTables, Spectrum};

use crate::card::Card;
use crate::cases::{run_with, text_of};
use crate::{NMSSM, assert_noted};

/// The doublet's share in the state with this code of the file.
fn doublet_share(spectrum: &Spectrum, code: i32) -> f64 {
    1.0 - spectrum.fraction("singlet", spectrum.canonical_code(code)).unwrap()
}

/// The widths are those of the spectrum before its states were exchanged. The doublet is the further from 125 GeV,
/// and only the singlet's mass shows that this is right.
#[test]
fn rows_that_were_exchanged_with_their_masses_stay() {
    let run = run_with(&text_of("higgs-swapped"), |options| options.higgs_tables = HiggsTables::All);
    run.assert_width(35, 2.9e-3, 0.02);
    run.assert_width(25, 6.3e-5, 0.02);
    assert!(!run.is_noted("in doubt, since") && !run.is_noted("order of mass"));
}

#[test]
fn a_mass_that_was_lowered_keeps_its_row_and_the_doubt_is_told() {
    let run = run_with(&text_of("doublet-below-singlet"), |options| options.higgs_tables = HiggsTables::All);
    run.assert_width(35, 1.29e-3, 0.01);
    assert!(doublet_share(&run.spectrum, 35) > 0.8 && run.is_noted("That is in doubt"));
}

/// Some files of NMSSMTools 6 give 25 to the observed boson, and leave lines and rows in order of mass. That holds
/// even where the two states are too close for their masses to show it.
#[test]
fn relabelled_states_keep_the_order_of_their_lines() {
    let mut card = Card::new(NMSSM);
    let plain = card.spectrum();
    let light = card.take("MASS", &[25]);
    card.take("MASS", &[35]);
    card.around[0] = format!("BLOCK MASS\n 35 {light}\n 25 {}\n", light + 1.0);
    let relabelled = card.spectrum();
    assert_eq!(doublet_share(&relabelled, 35), doublet_share(&plain, 25));
    assert_noted(&relabelled, "in order of mass, as MASS lists the states");
}
