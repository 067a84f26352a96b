//! Inputs without a singlet.

use super::{INPUT, assert_within, input_with};
use crate::calculator::{Input, Order, Parameter::*};

/// The shared input, with these entries in place of the singlet's.
fn mssm(entries: &str) -> String {
    format!("{}{entries}", INPUT.split_once(" 61 ").unwrap().0)
}

#[test]
fn the_pseudoscalar_has_the_mass_that_is_asked_for() {
    let input = Input::from_slha(&mssm(" 23 450\n 26 700\n")).unwrap();
    assert_eq!(Input::from_slha(&input.to_slha()).as_ref(), Ok(&input));
    for order in [Order::Tree, Order::Leading] {
        let spectrum = input.spectrum(order).unwrap();
        assert!(!spectrum.is_nmssm());
        assert_within(spectrum.mass(36).unwrap(), 700.0, 1e-6);
    }
    assert_eq!(input.spectrum(Order::Leading).unwrap().notes().len(), 1);
    let running = Input::from_slha(&mssm(" 23 450\n 24 490000\n 25 4.5\n")).unwrap();
    let text = running.spectrum_slha(Order::Leading).unwrap();
    assert!(text.contains("4.90000000E+05   # MA^2"), "{text}");
    assert_within(running.spectrum(Order::Leading).unwrap().parameters().tan_beta, 4.5, 1e-9);
}

#[test]
fn it_is_the_limit_of_the_nmssm() {
    let with_singlet = input_with(&[(Lambda, 1e-5), (Kappa, 5e-5), (MP, 3000.0), (Scale, 1400.0)]);
    let with_singlet = with_singlet.spectrum(Order::Leading).unwrap();
    let mut input = Input::from_slha(&mssm(" 23 450\n 0 1400\n")).unwrap();
    let without = input.set(MA, with_singlet.mass(36).unwrap()).unwrap().spectrum(Order::Leading).unwrap();
    for (code, mass) in without.masses() {
        assert_within(mass, with_singlet.mass(code).unwrap(), 1e-4);
    }
    let [own, other] = [without, with_singlet].map(|spectrum| spectrum.parameters().scalar_mixing[0]);
    assert_within(own[0] / own[1], other[0] / other[1], 1e-4);
}

#[test]
fn refusals_name_their_cause() {
    for (entries, cause) in [
        (" 23 450\n", "needs MA (EXTPAR 124, or 26 in the MSSM)"),
        (" 26 700\n", "needs mu"),
        (" 23 450\n 26 700\n 24 1e5\n", "MA and MA2 fix the same term"),
        (" 23 450\n 24 -1e5\n", "tachyon"),
        (" 65 450\n 124 700\n", "needs lambda"),
        (" 23 450\n 26 700\nBLOCK MODSEL\n 1 3\n", "high-scale"),
    ] {
        let result = Input::from_slha(&mssm(entries)).and_then(|input| input.spectrum(Order::Leading));
        let message = result.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
