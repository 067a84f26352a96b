//! What is read from an input, and what is refused.

use std::borrow::Cow;

use slha_format::Document;

use super::{INPUT, input_with};
use crate::calculator::{Error, Input, Order, Parameter, Parameter::*, load};
use crate::{Spectrum, SpectrumError};

fn load_text(text: &str) -> Result<(Spectrum, Cow<'_, str>), Error> {
    load(&Document::parse(text)?)
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let message = load_text(text).map(|_| ()).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn absent_entries_take_the_defaults_of_nmssmtools() {
    let spelled_out = input_with(&[
        (M1, 300.0),
        (M3, 1800.0),
        (MQ1, 1600.0),
        (MQ2, 1600.0),
        (MU1, 1200.0),
        (MU2, 1200.0),
        (MD1, 1400.0),
        (MD2, 1400.0),
        (ML1, 700.0),
        (ML2, 700.0),
        (ME1, 500.0),
        (ME2, 500.0),
        (Scale, ((2.0 * 1600.0_f64.powi(2) + 1200.0_f64.powi(2) + 1400.0_f64.powi(2)) / 4.0).sqrt()),
    ]);
    let spectrum_blocks = |input: Input| {
        let text = input.spectrum_slha(Order::Leading).unwrap();
        text.split_once("BLOCK SPINFO").unwrap().1.to_owned()
    };
    assert_eq!(spectrum_blocks(spelled_out), spectrum_blocks(input_with(&[])));
}

#[test]
fn parameters_are_set_by_name() {
    let mut input = input_with(&[]);
    input.set("m1".parse().unwrap(), 123.0).unwrap();
    input.set("A_lambda".parse().unwrap(), 500.0).unwrap();
    assert_eq!([M1, ALambda, MA].map(|p| input.get(p)), [Some(123.0), Some(500.0), None]);
    assert_eq!(Input::from_slha(&input.to_slha()), Ok(input));
    for &parameter in Parameter::ALL {
        assert_eq!(parameter.name().parse(), Ok(parameter));
    }
    assert!("tanb".parse::<Parameter>().unwrap_err().to_string().contains("tan_beta"));
}

#[test]
fn a_refused_value_changes_nothing() {
    let mut input = input_with(&[]);
    for (parameter, value) in [(Lambda, 0.0), (Mu, 0.0), (ALambda, f64::NAN), (MP, -1.0), (MTop, -1.0), (M2, 1e200)] {
        assert!(matches!(input.set(parameter, value), Err(Error::OutOfRange { .. })));
    }
    assert_eq!(input, input_with(&[]));
}

#[test]
fn an_input_is_kept_and_its_spectrum_appended_once() {
    let text = format!("# my point\nBLOCK MODSEL\n 3 1\n{}", INPUT.trim_end());
    let (computed, output) = load_text(&text).unwrap();
    assert!(output.starts_with(&text) && output.contains("approximate"));
    assert!(computed.notes().iter().any(|note| note.contains("approximate")));

    let (read_back, same) = load_text(&output).unwrap();
    assert!(matches!(same, Cow::Borrowed(same) if same == output));
    let direct = input_with(&[]).spectrum(Order::Leading).unwrap();
    for spectrum in [read_back, direct] {
        assert_eq!(spectrum.parameters(), computed.parameters());
        assert_eq!(spectrum.notes(), computed.notes());
    }
}

#[test]
fn a_failed_point_of_another_program_is_not_recomputed() {
    assert_refused(&format!("BLOCK SPINFO\n 1 NMSSMTools\n 4 # M_H1^2<1\n{INPUT}"), "M_H1^2<1");
}

#[test]
fn refusals_name_their_cause() {
    for (addition, cause) in [
        ("BLOCK MODSEL\n 1 4", "MODSEL 1 = 4 makes this a high-scale input"),
        ("BLOCK MINPAR\n 2 500", "MINPAR 2 makes this a high-scale input"),
        ("0 2e16", "Q (EXTPAR 0) = 2e16 GeV makes this a high-scale input"),
        ("66 1e4", "xi_F (EXTPAR 66) breaks the Z3"),
        ("68 50", "mu' (EXTPAR 68) breaks the Z3"),
        ("63 500", "A_lambda (EXTPAR 63) implies xi_F, which breaks the Z3"),
        ("62 0", "MP (EXTPAR 125) implies xi_S, which breaks the Z3"),
        ("11 30000", "the lighter stop is a tachyon"),
        ("35 -200", "the right selectron is a tachyon"),
        ("125 1500", "CP-even Higgs boson is a tachyon"),
        ("125 0", "CP-odd Higgs boson is a tachyon"),
        ("61 5", "perturbation theory fails for lambda"),
        ("BLOCK MINPAR\n 3 0.1", "the top Yukawa coupling"),
        ("61 -0.1", "lambda (EXTPAR 61) is -0.1, but must be positive"),
        ("61 big", "block EXTPAR, line 18"),
        ("22 1e5", "EXTPAR 22 is not supported"),
        ("BLOCK MODSEL\n 10 2", "a scan (MODSEL 10) is not supported"),
        ("BLOCK IMEXTPAR\n 1 50", "block IMEXTPAR is not supported"),
    ] {
        assert_refused(&format!("{INPUT}{addition}\n"), cause);
    }
    assert_refused(&INPUT.replace(" 65 450\n", ""), "needs mu (EXTPAR 65");
}

#[test]
fn entries_without_effect_are_accepted() {
    let text = format!("{INPUT} 66 0\n 16 100\nBLOCK MINPAR\n 4 1\nBLOCK VCKMIN\n 1 0.22\n");
    assert_eq!(Input::from_slha(&text), Ok(input_with(&[])));
}

#[test]
fn extreme_values_give_a_spectrum_or_a_named_cause() {
    for &parameter in Parameter::ALL {
        for value in [-1e12, -1.0, 0.0, 1e-300, 1e-6, 1.0, 1e12] {
            let mut input = input_with(&[]);
            // A format error would mean that a NaN was written.
            let result = input.set(parameter, value).and_then(|input| input.spectrum(Order::Leading));
            let is_nan = matches!(result, Err(Error::Spectrum(SpectrumError::Format(_))));
            assert!(!is_nan, "{parameter} = {value:e}: {result:?}");
        }
    }
}

#[test]
fn what_an_input_says_in_vain_is_noted() {
    assert_eq!(load_text(INPUT).unwrap().0.notes().len(), 1);
    for (addition, named) in [
        (" 2 700", "EXTPAR 2"),
        (" 25 5", "MINPAR 3"),
        (" 1 250 bino", "`bino` in EXTPAR 1"),
        (" M1 = 250", "`M1 = 250`"),
        ("# BLOCK SMINPUTS\n 6 170", "`6 170`"),
        ("BLOCKSMINPUTS\n 6 170", "`BLOCKSMINPUTS`"),
        ("BLOCK MODSEL\n 33 1", "MODSEL 33"),
        ("BLOCK MASS\n 25 125", "MASS 25"),
        ("BLOCK MINPAR\n 0 900\nBLOCK EXTPAR\n 0 1000", "MINPAR 0"),
    ] {
        let notes = load_text(&format!("{INPUT}{addition}\n")).unwrap().0.notes().to_vec();
        assert!(notes.iter().any(|note| note.contains(named)), "{named} in {notes:?}");
    }
}

#[test]
fn a_refusal_names_the_misspelt_block_that_holds_what_is_missing() {
    assert_refused(&INPUT.replace("MINPAR", "MINPARS"), "does not read: MINPARS");
    assert_refused(&INPUT.replace("EXTPAR", "EXPAR"), "does not read: EXPAR");
}

#[test]
fn a_model_switch_that_contradicts_the_parameters_is_the_cause() {
    assert_refused(&format!("BLOCK MODSEL\n 1 3\n 3 0\n{INPUT}"), "set MODSEL 3 to 1");
    assert_refused(&format!("BLOCK MODSEL\n 3 1\n{}", INPUT.replace(" 61 0.3", " 23 450")), "set MODSEL 3 to 0");
}

#[test]
fn parameters_that_come_at_once_may_not_fix_a_term_twice() {
    let mut input = input_with(&[]);
    assert_eq!(input.set_all(&[(MP, 300.0), (AKappa, 5.0)]).err(), Some(Error::GivenTwice(MP, AKappa)));
    assert_eq!(input, input_with(&[]));
    assert_eq!(input.set_all(&[(AKappa, 5.0), (M2, 500.0)]).unwrap().get(MP), None);
}

#[test]
fn an_edit_of_any_parameter_beside_its_spectrum_is_noted() {
    let output = load_text(INPUT).unwrap().1.into_owned();
    assert!(
        Document::parse(&output).unwrap().blocks_named("MODSEL").any(|block| block.text(3).as_deref() == Some("1"))
    );
    for line in INPUT.lines().filter(|line| !line.starts_with("BLOCK")) {
        let (index, value) = line.trim().split_once(' ').unwrap();
        let edited =
            output.replacen(&format!("{line}\n"), &format!(" {index} {}\n", 1.1 * value.parse::<f64>().unwrap()), 1);
        let notes = load_text(&edited).unwrap().0.notes().to_vec();
        assert!(notes.iter().any(|note| note.contains(&format!("PAR {index} is"))), "{line}: {notes:?}");
    }
}
