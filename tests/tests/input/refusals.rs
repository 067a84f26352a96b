//! A refusal names its cause.

use nmssm_decay::Spectrum;

use crate::card::{Card, Edit};
use crate::{MSSM, NMSSM, assert_noted};

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let message = Spectrum::from_slha(text).map(|_| ()).expect_err(cause).to_string();
    assert!(message.contains(cause), "{cause:?} in {message:?}");
}

#[test]
fn models_that_are_not_computed() {
    for (addition, cause) in [
        ("BLOCK RVKAPPA\n 3 1e-4", "bilinear R-parity violation"),
        ("BLOCK CVHMIX\n 1 1 0.8\n 1 3 0.6", "block CVHMIX"),
    ] {
        assert_refused(&format!("{MSSM}{addition}\n"), cause);
    }
}

#[test]
fn blocks_of_such_models_are_harmless_while_they_hold_no_effect() {
    let additions = "BLOCK RVLAMUDD\n 3 1 2 0.0\nBLOCK CVHMIX\n 1 1 1\n 2 2 1\n 3 3 1\nBLOCK OTHER\n 1 NaN\n x\n";
    assert_eq!(Spectrum::from_slha(&format!("{MSSM}{additions}")), Spectrum::from_slha(MSSM));
}

#[test]
fn failed_points_are_refused_in_their_programs_words() {
    for reason in ["# M_H1^2<1", "STOP: non-pert. R.C., or Landau pole in RGE", "Point invalid: [ stau tachyon ]"] {
        let text = format!("BLOCK SPINFO\n 4 EWSB maybe unconsistent\n 4 {reason}\n{MSSM}");
        assert_refused(&text, reason.trim_start_matches("# "));
    }
}

#[test]
fn a_doubt_of_the_spectrum_program_is_a_note() {
    for warning in ["4 EWSB  maybe unconsistent/not realized", "3 WARNING: EWSB unconvergent after 20 iter."] {
        let spectrum = Spectrum::from_slha(&format!("BLOCK SPINFO\n {warning}\n{MSSM}")).unwrap();
        assert_noted(&spectrum, "EWSB");
    }
}

#[test]
fn missing_and_impossible_values() {
    let edits: [(Edit, &str); 12] = [
        (|card| card.remove(&["NMNMIX"]), "block NMNMIX is missing"),
        (|card| card.remove(&["NMSSMRUN"]), "block NMSSMRUN is missing"),
        (|card| card.remove(&["STOPMIX"]), "STOPMIX or USQMIX"),
        (|card| _ = card.take("MASS", &[1000021]), "entry 1000021 is missing"),
        (|card| _ = card.take("UMIX", &[1, 2]), "entry 1 2 is missing"),
        (|card| card.set("MASS", &[1000006], f64::NAN), "expected a finite number, found `NaN`"),
        (|card| card.multiply("MASS", &[1000015], -1.0), "tachyon"),
        (|card| card.set("NMHMIX", &[1, 1], 3.0), "not unitary"),
        (|card| (1..=5).for_each(|j| card.set("NMNMIX", &[4, j], 0.0)), "row 4 of the mixing matrix is all zero"),
        (|card| card.blocks.retain(|name, _| !name.ends_with("MIX")), "no mixing matrices"),
        (|card| card.set("NMNMIX", &[2000000000, 1], 1.0), "outside the 5x5 matrix"),
        (|card| card.set("GAUGE", &[3], 40.0), "block GAUGE, line"),
    ];
    for (edit, cause) in edits {
        let mut card = Card::new(NMSSM);
        edit(&mut card);
        assert_refused(&card.text(), cause);
    }
}

#[test]
fn only_a_file_that_stops_early_is_called_truncated() {
    let message = |text: &str| Spectrum::from_slha(text).unwrap_err().to_string();
    assert!(message(&NMSSM[..NMSSM.find("BLOCK UMIX").unwrap()]).contains("truncated"));
    assert!(!message(&NMSSM.replace("BLOCK UMIX", "BLOCK OTHER")).contains("truncated"));
    assert!(!message(&NMSSM[..NMSSM.find("BLOCK HMIX").unwrap()]).contains("truncated"));
}

#[test]
fn files_that_hold_no_single_spectrum() {
    assert_refused("", "no SLHA block");
    assert_refused(include_str!("../../../examples/input.slha"), "holds no spectrum");
    assert_refused(&format!("{MSSM}{NMSSM}"), "a second spectrum");
}

/// Wherever a file is cut, it is refused, or read as the whole file is, or read with a note.
#[test]
fn a_cut_file_is_never_misread_in_silence() {
    for text in [MSSM, NMSSM] {
        let whole = Spectrum::from_slha(text).unwrap();
        for end in (0..text.len()).step_by(text.len() / 1200) {
            if let Ok(cut) = Spectrum::from_slha(&text[..end]) {
                assert!(cut == whole || !cut.notes().is_empty(), "...{}", &text[end - 200..end]);
            }
        }
    }
}

#[test]
fn files_as_people_save_them_are_not_refused() {
    let whole = Spectrum::from_slha(NMSSM);
    for text in [
        NMSSM.to_lowercase(),
        NMSSM.replace('\n', "\r\n"),
        NMSSM.replace('\n', "\r"),
        NMSSM.replace("  ", "\t"),
        NMSSM.replace("  ", "\u{a0}"),
        NMSSM.replace("E+", "d+").replace("E-", "-"),
        NMSSM.replace("BLOCK", "  Block"),
        NMSSM.trim_end().to_owned(),
        format!("\u{feff}Point 7 of my scan\n\n{NMSSM}"),
        format!("{NMSSM}BLOCKMES AE\n 3 3 1.0\nXSECTION 1.3E+04 2212 2212 2 25 25\n 0 0 0 0 0 0 1.0 x\nthe end\n"),
    ] {
        assert_eq!(Spectrum::from_slha(&text), whole, "{}", &text[..300]);
    }
}

#[test]
fn a_larger_model_is_not_told_to_add_a_mass() {
    let edits: [(Edit, &str); 4] = [
        (|card| card.set("MASS", &[1000055], 3e3), "sixth neutralino"),
        (|card| card.set("NMNMIX", &[6, 6], 1.0), "sixth neutralino"),
        (|card| card.set("MASS", &[32], 3e3), "Z'"),
        (|_| (), "entry 46 is missing"),
    ];
    for (edit, cause) in edits {
        let mut card = Card::new(NMSSM);
        card.take("MASS", &[46]);
        edit(&mut card);
        assert_refused(&card.text(), cause);
    }
    assert!(Spectrum::from_slha(&format!("{NMSSM}BLOCK MASS\n 32 3e3\n 1000055 3e3\n")).is_ok());
}

#[test]
fn imaginary_rows_that_were_dropped_are_named() {
    let mut card = Card::new(NMSSM);
    crate::dialects::positive_neutralinos(&mut card);
    card.remove(&["IMNMNMIX"]);
    card.set("IMHMIX", &[1], 0.0);
    (1..=5).flat_map(|i| (1..=5).map(move |j| [i, j])).for_each(|index| {
        card.blocks.get_mut("NMNMIX").unwrap().entries.entry(index.into()).or_insert(0.0);
    });
    assert_refused(&card.text(), "block IMNMNMIX is missing");
}
