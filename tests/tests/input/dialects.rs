//! One spectrum, written as each program writes it, gives the same widths.

use std::f64::consts::SQRT_2;

use nmssm_decay_tests::{ByChannel, key, totals, widths};
use num_complex::Complex64;

use crate::card::{Card, Edit, Matrix, rotation};
use crate::{MSSM, NMSSM, assert_noted, tables};

const NEUTRALINOS: [i32; 5] = [1000022, 1000023, 1000025, 1000035, 1000045];

/// The 2×2 block, the 6×6 block and the first generation's fermion of each family.
const FAMILIES: [(&str, &str, i32); 3] =
    [("STOPMIX", "USQMIX", 2), ("SBOTMIX", "DSQMIX", 1), ("STAUMIX", "SELMIX", 11)];

const TRILINEARS: [[&str; 3]; 3] = [["AU", "TU", "YU"], ["AD", "TD", "YD"], ["AE", "TE", "YE"]];

fn family_codes(fermion: i32) -> [i32; 6] {
    std::array::from_fn(|i| 1000000 * (1 + i as i32 / 3) + fermion + 2 * (i as i32 % 3))
}

/// Applies `traits` to the plain form of `text`, and compares every channel under its new codes.
#[track_caller]
pub fn assert_same_widths(text: &str, traits: &[Edit]) -> Card {
    let mut card = Card::new(text);
    let plain = widths(&tables(&card.spectrum()));
    traits.iter().for_each(|apply| apply(&mut card));
    let recode = |code: &i32| code.signum() * card.codes.get(&code.abs()).unwrap_or(&code.abs());
    let recoded =
        |(parent, daughters): &(i32, Vec<i32>)| key(recode(parent), &daughters.iter().map(recode).collect::<Vec<_>>());
    let expected: ByChannel = plain.iter().map(|(channel, &width)| (recoded(channel), width)).collect();
    let spectrum = card.spectrum();
    assert!(!spectrum.notes().iter().any(|note| note.contains("disagree")), "{:#?}", spectrum.notes());
    let (found, totals) = (widths(&tables(&spectrum)), totals(&expected));
    assert!(expected.len() > 200);
    for channel in expected.keys().chain(found.keys()) {
        let [found, expected] = [&found, &expected].map(|widths| widths.get(channel).copied().unwrap_or(0.0));
        let allowed = 1e-6 * expected + 1e-9 * totals[&channel.0];
        assert!((found - expected).abs() <= allowed, "{channel:?}: {found:e} against {expected:e}");
    }
    card
}

pub fn t_terms(card: &mut Card) {
    let per_mass = card.get("YE", &[3, 3]).abs() / card.spectrum().mass(15).unwrap();
    for (generation, mass) in [(1, 0.510_998_95e-3), (2, 0.105_658_375)] {
        let entries = &mut card.blocks.get_mut("AE").unwrap().entries;
        entries.entry(vec![generation; 2]).and_modify(|a_term| *a_term *= per_mass * mass);
    }
    for [a, t, yukawa] in TRILINEARS {
        card.multiply(a, &[3, 3], card.get(yukawa, &[3, 3]));
        card.rename(a, t);
    }
}

fn a_terms_in_t_blocks(card: &mut Card) {
    TRILINEARS.iter().for_each(|[a, t, _]| card.rename(a, t));
}

fn singlet_vev(card: &mut Card) {
    let [lambda, kappa] = [1, 2].map(|index| card.get("NMSSMRUN", &[index]));
    for (index, factor) in [(3, lambda), (4, kappa), (5, SQRT_2 / lambda)] {
        card.multiply("NMSSMRUN", &[index], factor);
    }
    card.take("HMIX", &[1]);
}

fn separate_mu(card: &mut Card) {
    card.set("HMIX", &[1], 0.4 * card.get("NMSSMRUN", &[5]));
    card.multiply("NMSSMRUN", &[5], 0.6);
}

fn two_vevs(card: &mut Card) {
    let (beta, v) = (card.take("HMIX", &[2]).atan(), card.take("HMIX", &[3]));
    card.set("HMIX", &[102], v * beta.cos());
    card.set("HMIX", &[103], v * beta.sin());
}

fn goldstone_row(card: &mut Card) {
    let beta = card.get("MINPAR", &[3]).atan();
    card.edit_matrix("NMAMIX", |matrix| {
        *matrix = matrix.clone().insert_row(0, Complex64::ZERO);
        (matrix[(0, 0)], matrix[(0, 1)]) = ((-beta.cos()).into(), beta.sin().into());
    });
}

pub fn six_by_six(card: &mut Card) {
    for (small, large, _) in FAMILIES {
        let (pair, mut full) = (card.take_matrix(small), Matrix::identity(6, 6));
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            full[(2 + 3 * i, 2 + 3 * j)] = pair[(i, j)];
        }
        card.set_matrix(large, &full);
    }
    card.set_matrix("SNUMIX", &Matrix::identity(3, 3));
}

pub fn codes_by_mass(card: &mut Card) {
    let charged = FAMILIES.map(|(_, block, fermion)| (block, family_codes(fermion).to_vec()));
    for (block, codes) in charged.into_iter().chain([("SNUMIX", family_codes(12)[..3].to_vec())]) {
        let mut order: Vec<_> = (0..codes.len()).collect();
        order.sort_by(|&a, &b| card.get("MASS", &[codes[a]]).total_cmp(&card.get("MASS", &[codes[b]])));
        card.edit_matrix(block, |matrix| *matrix = matrix.select_rows(&order));
        card.recode(&order.iter().map(|&i| codes[i]).collect::<Vec<_>>(), &codes);
    }
}

/// The up quarks are not mass eigenstates: UULMIX and UURMIX turn them, as SARAH writes it.
fn rotated_quarks(card: &mut Card) {
    let mut left = rotation(3, [0, 1], 0.23);
    left.row_mut(0).apply(|entry| *entry *= Complex64::cis(0.7));
    let right = rotation(3, [0, 1], -1.1) * Complex64::cis(0.4);
    card.edit_matrix("USQMIX", |matrix| {
        for (first, turn) in [(0, left.clone()), (3, right.conjugate())] {
            let turned = matrix.columns(first, 3) * turn;
            matrix.columns_mut(first, 3).copy_from(&turned);
        }
    });
    card.set_matrix("UULMIX", &left);
    card.set_matrix("UURMIX", &right);
}

fn neutrino_mass_basis(card: &mut Card) {
    let pmns = rotation(3, [1, 2], 0.8) * rotation(3, [0, 1], 0.6);
    card.edit_matrix("SNUMIX", |matrix| *matrix *= &pmns);
    card.set_matrix("UPMNS", &pmns);
}

pub fn positive_neutralinos(card: &mut Card) {
    let (block, count) = if card.has("NMNMIX") { ("NMNMIX", 5) } else { ("NMIX", 4) };
    for (row, &code) in NEUTRALINOS[..count].iter().enumerate() {
        if card.get("MASS", &[code]) < 0.0 {
            card.multiply("MASS", &[code], -1.0);
            card.edit_matrix(block, |matrix| matrix.row_mut(row).apply(|entry| *entry *= Complex64::I));
        }
    }
    assert!(card.has(&format!("IM{block}")));
}

pub fn negative_chargino(card: &mut Card) {
    card.multiply("MASS", &[1000037], -1.0);
    card.edit_matrix("UMIX", |matrix| matrix.row_mut(1).neg_mut());
}

fn reflections(card: &mut Card) {
    FAMILIES.iter().for_each(|family| card.edit_matrix(family.0, |matrix| matrix.row_mut(1).neg_mut()));
}

fn heavier_sbottom_first(card: &mut Card) {
    card.recode(&[1000005, 2000005], &[2000005, 1000005]);
    card.edit_matrix("SBOTMIX", |matrix| matrix.swap_rows(0, 1));
}

fn soft_matrices(card: &mut Card) {
    for (block, first) in [("MSQ2", 40), ("MSD2", 46)] {
        for generation in 1..=3 {
            let mass = card.take("MSOFT", &[first + generation]);
            card.set(block, &[generation; 2], mass * mass);
        }
    }
}

/// Copies of the running blocks with other values, at a high scale above and a low one below.
fn several_scales(card: &mut Card) {
    for (side, scale) in [2e16, 91.2].into_iter().enumerate() {
        let mut copy = Card { blocks: card.blocks.clone(), ..Card::default() };
        copy.blocks.retain(|_, block| block.scale.is_some());
        for block in copy.blocks.values_mut() {
            block.scale = Some(scale);
            block.entries.values_mut().for_each(|value| *value *= 0.9);
        }
        card.around[side] = copy.text();
    }
}

fn alpha_as_matrix(card: &mut Card) {
    let mut matrix = rotation(2, [0, 1], card.take("ALPHA", &[]));
    matrix.swap_rows(0, 1);
    card.set_matrix("SCALARMIX", &matrix);
}

#[test]
fn nmssmtools_with_all_its_blocks() {
    assert_same_widths(NMSSM, &[|card| *card = Card { around: [NMSSM.into(), String::new()], ..Card::default() }]);
}

#[test]
fn nmssmtools_5_with_a_terms_in_the_t_blocks() {
    let card = assert_same_widths(NMSSM, &[a_terms_in_t_blocks, six_by_six, heavy_code_25]);
    assert_noted(&card.spectrum(), "read as A itself");
}

/// The rows of NMHMIX stay in mass order.
fn heavy_code_25(card: &mut Card) {
    card.recode(&[25, 35], &[35, 25]);
}

#[test]
fn higgs_rows_may_follow_their_codes_instead() {
    let swap = |card: &mut Card| {
        card.recode(&[36, 46], &[46, 36]);
        card.edit_matrix("NMAMIX", |matrix| matrix.swap_rows(0, 1));
    };
    assert_noted(&assert_same_widths(NMSSM, &[swap]).spectrum(), "in order of code");
}

#[test]
fn softsusy() {
    let zero_mu = |card: &mut Card| card.set("HMIX", &[1], 0.0);
    let stray_alpha = |card: &mut Card| card.set("ALPHA", &[], 0.3);
    assert_same_widths(NMSSM, &[reflections, heavier_sbottom_first, zero_mu, stray_alpha, several_scales]);
    assert_same_widths(NMSSM, &[separate_mu, negative_chargino]);
    assert_same_widths(MSSM, &[t_terms, six_by_six, neutrino_mass_basis, codes_by_mass, soft_matrices]);
}

#[test]
fn spheno() {
    assert_same_widths(MSSM, &[several_scales, negative_chargino, reflections]);
}

#[test]
fn sarah() {
    let common: [Edit; 7] =
        [t_terms, two_vevs, six_by_six, rotated_quarks, codes_by_mass, positive_neutralinos, soft_matrices];
    let card = assert_same_widths(NMSSM, &[&common[..], &[singlet_vev, goldstone_row]].concat());
    assert_noted(&card.spectrum(), "singlet vev");
    let card = assert_same_widths(MSSM, &[&common[..], &[alpha_as_matrix]].concat());
    assert_eq!(card.spectrum().file_code(1000006), 1000002);
}

#[test]
fn flexiblesusy() {
    let no_mu = |card: &mut Card| _ = card.take("HMIX", &[1]);
    assert_same_widths(NMSSM, &[t_terms, six_by_six, codes_by_mass, goldstone_row, no_mu, soft_matrices]);
}

#[test]
fn flexiblesusy_with_a_block_for_each_flavour() {
    let right_first = |card: &mut Card| {
        for block in ["SDOWNMIX", "SUPMIX", "SSTRMIX", "SCHARMMIX"] {
            card.set_matrix(block, &rotation(2, [0, 1], 1.565));
        }
        for block in ["SELEMIX", "SMUMIX"] {
            card.set(block, &[1, 2], 1.0);
            card.set(block, &[2, 1], -1.0);
        }
    };
    let lighter_first = |card: &mut Card| {
        for [left, right] in [1, 2, 3, 4, 11, 13].map(|fermion| [1000000 + fermion, 2000000 + fermion]) {
            assert!(card.get("MASS", &[right]) < card.get("MASS", &[left]));
            card.recode(&[right, left], &[left, right]);
        }
    };
    assert_same_widths(MSSM, &[right_first, t_terms, alpha_as_matrix]);
    assert_same_widths(MSSM, &[right_first, lighter_first]);
}

#[test]
fn isajet_with_reversed_angles() {
    let reverse = |card: &mut Card| {
        FAMILIES.iter().for_each(|family| card.edit_matrix(family.0, |matrix| matrix.column_mut(1).neg_mut()));
    };
    let mut card = assert_same_widths(MSSM, &[reverse]);
    assert_noted(&card.spectrum(), "signs are reversed");
    card.set_matrix("SNUMIX", &rotation(3, [0, 2], 0.7));
    let mixing = card.spectrum().parameters().flavour.as_ref().unwrap().up_squark_mixing[2];
    assert_eq!([mixing[2], mixing[5]], Card::new(MSSM).spectrum().parameters().stop_mixing[0]);
}

#[test]
fn madgraph_in_an_event_file() {
    let in_events = |card: &mut Card| {
        let alpha = card.take("ALPHA", &[]);
        card.set("FRALPHA", &[1], alpha);
        card.around = ["<LesHouchesEvents>\n<header>\n<slha>\n", "</slha>\n</header>\n<event>\n"].map(Into::into);
    };
    assert_same_widths(MSSM, &[t_terms, six_by_six, soft_matrices, in_events]);
}

#[test]
fn other_normalisations() {
    let rescale = |card: &mut Card| {
        card.multiply("GAUGE", &[1], (5.0_f64 / 3.0).sqrt());
        card.multiply("HMIX", &[3], SQRT_2.recip());
    };
    let spectrum = assert_same_widths(MSSM, &[rescale]).spectrum();
    assert_noted(&spectrum, "GUT normalisation");
    assert_noted(&spectrum, "sqrt(2)");
}

#[test]
fn smuon_rows_of_selmix_in_mass_order_beside_slha1_codes() {
    let both_forms = |card: &mut Card| {
        let staus = card.blocks["STAUMIX"].clone();
        six_by_six(card);
        card.blocks.insert("STAUMIX".into(), staus);
        card.edit_matrix("SELMIX", |matrix| matrix.swap_rows(1, 4));
    };
    let mut card = assert_same_widths(MSSM, &[both_forms]);
    card.set_matrix("SNUMIX", &rotation(3, [0, 2], 0.7));
    assert!(card.spectrum().parameters().flavour.is_some());
    assert_eq!(card.spectrum().mass(1000013), Card::new(MSSM).spectrum().mass(1000013));
}

/// An R transformation makes μ, the A terms, the gaugino masses and all sparticle mixing complex,
/// and changes no physics.
#[test]
fn complex_parameters() {
    const ANGLE: f64 = 0.45;
    let transform = |card: &mut Card| {
        card.turn("HMIX", &[1], -2.0 * ANGLE);
        card.turn("MSOFT", &[3], 2.0 * ANGLE);
        for [a, ..] in TRILINEARS {
            card.blocks[a].clone().entries.keys().for_each(|indices| card.turn(a, indices, 2.0 * ANGLE));
        }
        for block in ["NMIX", "UMIX", "VMIX", "STOPMIX", "SBOTMIX", "STAUMIX"] {
            card.edit_matrix(block, |matrix| {
                let half = matrix.ncols() / 2;
                *matrix *= Complex64::cis(ANGLE);
                matrix.columns_mut(half, half).apply(|entry| *entry *= Complex64::cis(-2.0 * ANGLE));
            });
        }
    };
    assert_same_widths(MSSM, &[transform]);
    assert_same_widths(MSSM, &[transform, six_by_six, codes_by_mass]);
}

#[test]
fn small_flavour_mixing_runs_with_a_note() {
    let mut card = Card::new(MSSM);
    six_by_six(&mut card);
    card.edit_matrix("DSQMIX", |matrix| *matrix *= rotation(6, [1, 2], 0.04));
    card.set("MODSEL", &[6], 1.0);
    assert_noted(&card.spectrum(), "DSQMIX mixes the generations");
    card.edit_matrix("USQMIX", |matrix| *matrix *= rotation(6, [4, 5], 0.3));
    assert!(card.spectrum().parameters().flavour.is_some());
}
