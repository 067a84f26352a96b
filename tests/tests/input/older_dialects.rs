//! Programs that predate the standard or bend it, and other signs of the Yukawa couplings.

use std::f64::consts::SQRT_2;

use nmssm_decay::Spectrum;
use num_complex::Complex64;

use crate::card::Card;
use crate::dialects::{assert_same_widths, six_by_six, t_terms};
use crate::{MSSM, NMSSM, assert_noted};

#[test]
fn isajet_with_a_second_column_and_its_own_order_of_inputs() {
    let mut card = Card::new(MSSM);
    let tan_beta = card.take("HMIX", &[2]);
    card.set("MINPAR", &[3], 3.0);
    card.set("MINPAR", &[4], tan_beta);
    card.set("MINPAR", &[5], 1.0);
    let a_top = card.take("AU", &[3, 3]);
    card.around[1] = format!("Block AU\n 3 3 {a_top:.9E} 7.199401757+165 #\n");
    let spectrum = card.spectrum();
    assert_eq!(spectrum.parameters(), Card::new(MSSM).spectrum().parameters());
    assert_noted(&spectrum, "MINPAR 4 is used");
    assert_noted(&spectrum, "`7.199401757+165` in AU 3 3");
}

#[test]
fn nmhdecay_with_squared_soft_masses() {
    let older = |card: &mut Card| {
        let mu = card.take("NMSSMRUN", &[5]);
        card.set("HMIX", &[1], mu);
        card.blocks.get_mut("NMSSMRUN").unwrap().entries.retain(|index, _| index[0] <= 2);
        card.rename("NMSSMRUN", "L/K");
        card.multiply("HMIX", &[3], SQRT_2.recip());
        let soft = card.blocks.get_mut("MSOFT").unwrap().entries.iter_mut();
        soft.filter(|(index, _)| index[0] > 30).for_each(|(_, mass)| *mass *= *mass);
    };
    assert_noted(&assert_same_widths(NMSSM, &[older]).spectrum(), "read as squared masses");
}

#[test]
fn feynhiggs_with_its_parameters_in_extpar() {
    let in_extpar = |card: &mut Card| {
        let scale = card.blocks["MSOFT"].scale.unwrap();
        card.rename("MSOFT", "EXTPAR");
        card.set("EXTPAR", &[0], scale);
        for (block, indices, index) in
            [("AU", &[3, 3][..], 11), ("AD", &[3, 3], 12), ("AE", &[3, 3], 13), ("HMIX", &[1], 23)]
        {
            let value = card.take(block, indices);
            card.set("EXTPAR", &[index], value);
        }
        card.remove(&["AU", "AD", "AE"]);
    };
    let mut plain = Card::new(MSSM);
    plain.blocks.get_mut("AE").unwrap().entries.retain(|indices, _| indices[0] == 3);
    let mut card = assert_same_widths(&plain.text(), &[in_extpar]);
    assert_noted(&card.spectrum(), "taken from EXTPAR");
    card.set("EXTPAR", &[0], 2e16);
    assert_noted(&card.spectrum(), "Neither AU nor TU");
}

#[test]
fn nmssmtools_with_blocks_at_the_landau_pole() {
    let text = format!("{NMSSM}BLOCK GAUGE MLANDAU= 1.1E+13\n 3 0.8\nBLOCK NMSSMRUN MLANDAU= 1.1E+13\n 1 362.4\n");
    assert_eq!(Spectrum::from_slha(&text), Spectrum::from_slha(NMSSM));
}

#[test]
fn the_phase_of_a_yukawa_coupling_belongs_to_the_right_handed_sfermion() {
    const PAIRS: [[&str; 2]; 3] = [["YU", "STOPMIX"], ["YD", "SBOTMIX"], ["YE", "STAUMIX"]];
    let negative = |card: &mut Card| {
        for [yukawa, mixing] in PAIRS {
            card.multiply(yukawa, &[3, 3], -1.0);
            card.edit_matrix(mixing, |matrix| matrix.column_mut(1).neg_mut());
        }
    };
    let complex = |card: &mut Card| {
        card.turn("YU", &[3, 3], 0.9);
        card.edit_matrix("STOPMIX", |matrix| matrix.column_mut(1).apply(|entry| *entry *= Complex64::cis(-0.9)));
    };
    assert_same_widths(MSSM, &[negative]);
    assert_same_widths(NMSSM, &[negative, t_terms, six_by_six]);
    assert_same_widths(MSSM, &[complex]);
}

#[test]
fn an_edited_input_beside_a_spectrum_is_pointed_out() {
    let line = |index: &str| {
        let inputs = &NMSSM[NMSSM.find("BLOCK EXTPAR").unwrap()..];
        inputs.lines().find(|line| line.split_whitespace().next() == Some(index)).unwrap()
    };
    for index in ["1", "3", "11", "43", "61", "62", "65", "124", "125"] {
        let value: f64 = line(index).split_whitespace().nth(1).unwrap().parse().unwrap();
        let text = NMSSM.replacen(line(index), &format!(" {index} {}", 1.05 * value), 1);
        assert_noted(&Spectrum::from_slha(&text).unwrap(), &format!("is not used: EXTPAR {index} is"));
    }
}
