//! The card for MadGraph.

use std::f64::consts::PI;

use nmssm_decay::output::ParamCard;
use nmssm_decay::{Error, HiggsTables, Options, Spectrum, decays};
use nmssm_decay_tests::{totals, widths};
use slha_format::Document;

use crate::card::Card;
use crate::cases::{run_with, text_of};
use crate::dialects::{codes_by_mass, negative_chargino, positive_neutralinos, six_by_six, t_terms};
use crate::{MSSM, NMSSM};

fn at_tree_level() -> Options {
    let mut options = Options::default();
    (options.qcd, options.three_body, options.loops, options.zero_widths) = (false, false, false, true);
    options
}

fn card_of(text: &str) -> Result<ParamCard, Error> {
    let (spectrum, options) = (Spectrum::from_slha(text)?, at_tree_level());
    ParamCard::new(&spectrum, &options, &decays(&spectrum, &options)?)
}

/// The blocks of each model's own parameters, in MadGraph 3.1.1.
#[test]
fn it_has_the_blocks_and_the_widths_of_the_model() {
    let common = "DSQMIX HMIX MASS MSD2 MSE2 MSL2 MSOFT MSQ2 MSU2 SELMIX SMINPUTS SNUMIX TD TE TU UMIX UPMNS USQMIX \
                  VCKM VMIX YD YE YU";
    for (text, own, count) in [(MSSM, "FRALPHA NMIX", 35), (NMSSM, "NMAMIX NMHMIX NMNMIX NMSSMRUN", 38)] {
        let card = card_of(text).unwrap();
        let document = Document::parse(&card.text).unwrap();
        let mut found: Vec<_> = document.blocks().map(|block| block.name()).collect();
        let mut expected: Vec<_> = common.split(' ').chain(own.split(' ')).collect();
        found.sort_unstable();
        expected.sort_unstable();
        assert_eq!(found, expected);
        let tables = document.decay_tables().unwrap();
        let massive: Vec<_> = tables.iter().filter(|table| table.parent == 6 || table.parent > 22).collect();
        assert_eq!(massive.len(), count);
        assert!(massive.iter().all(|table| table.width > 0.0 || table.parent > 1_000_000));
        assert_eq!(card.notes.iter().any(|note| note.contains("placeholder")), text == MSSM);
    }
}

/// With the couplings that the card has no place for, it is the same spectrum again.
#[test]
fn real_mixing_with_signed_masses_is_the_same_physics() {
    let mut exotic = Card::new(MSSM);
    [t_terms, six_by_six, codes_by_mass, positive_neutralinos, negative_chargino]
        .iter()
        .for_each(|edit| edit(&mut exotic));
    for (text, plain) in [(exotic.text(), MSSM.to_owned()), (text_of("spectrum"), text_of("spectrum"))] {
        let original = Spectrum::from_slha(&plain).unwrap();
        let p = original.parameters();
        let couplings = format!(
            "BLOCK GAUGE Q= {}\n 1 {}\n 2 {}\n 3 {}\nBLOCK HMIX\n 3 {}\nBLOCK SMINPUTS\n 2 {}\n",
            p.scale, p.g1, p.g2, p.g3, p.v, p.fermi_constant
        );
        let [electron, muon] = p.light_leptons.map(|lepton| lepton.a_term.unwrap_or(p.a_tau).re);
        let card = card_of(&text).unwrap().text;
        let again = Spectrum::from_slha(&format!("{card}{couplings}BLOCK AE\n 1 1 {electron}\n 2 2 {muon}\n")).unwrap();
        let [expected, found] = [original, again].map(|spectrum| widths(&decays(&spectrum, &at_tree_level()).unwrap()));
        let totals = totals(&expected);
        for (channel, width) in &expected {
            assert!((found.get(channel).unwrap_or(&0.0) - width).abs() <= 1e-6 * totals[&channel.0], "{channel:?}");
        }
        for table in Document::parse(&card).unwrap().decay_tables().unwrap().iter().filter(|table| table.parent > 99) {
            for line in &table.channels {
                let expected = expected[&nmssm_decay_tests::key(table.parent, &line.daughters)];
                assert!((line.ratio * table.width / expected - 1.0).abs() < 2e-3, "{}", table.parent);
            }
        }
    }
}

/// MadGraph's restriction of the model `nmssm` ties these entries together.
#[test]
fn the_nmssm_has_exact_rotations_and_equal_generations() {
    let card = Card::new(&card_of(&text_of("spectrum")).unwrap().text);
    for block in ["UMIX", "VMIX"] {
        let entry = |i, j| card.get(block, &[i, j]);
        assert_eq!([entry(1, 1), entry(1, 2)], [entry(2, 2), -entry(2, 1)]);
    }
    let split = text_of("spectrum").replace("2000013     5.2", "2000013     5.4");
    assert!(card_of(&split).unwrap().notes.iter().any(|note| note.contains("nmssm-full")));
}

#[test]
fn a_kept_table_is_in_the_card_and_a_phase_is_refused() {
    let card = card_of(&text_of("foreign-table")).unwrap().text;
    let tables = Document::parse(&card).unwrap().decay_tables().unwrap();
    assert!(tables.iter().any(|table| (table.parent, table.width) == (1000022, 2.5e-14)));
    let mut complex = Card::new(MSSM);
    complex.turn("AU", &[3, 3], 0.1);
    assert!(matches!(card_of(&complex.text()), Err(Error::NotReal("A_t"))));
}

/// MadGraph's width is 3 (y_b sin α)² m β³ / 16π. With the value that the note gives for YD it is the card's.
#[test]
fn the_card_says_where_madgraph_departs_from_its_tables() {
    let run = run_with(&text_of("rpv-param-card"), |options| options.higgs_tables = HiggsTables::Missing);
    let card = ParamCard::new(&run.spectrum, &Options::default(), &run.tables).unwrap();
    let noted = |words: &str| card.notes.iter().find(|note| note.contains(words));
    assert!(noted("MadGraph resets the width of neutralino1 to zero").is_some());
    let yukawa: f64 = noted("H1 -> b bbar is 0.47").unwrap().rsplit(' ').next().unwrap().parse().unwrap();
    let [higgs, bottom] = [25, 5].map(|code| run.spectrum.mass(code).unwrap());
    let coupling = yukawa * run.spectrum.parameters().scalar_mixing[0][0];
    let width = 3.0 * coupling.powi(2) * higgs * (1.0 - 4.0 * (bottom / higgs).powi(2)).powf(1.5) / (16.0 * PI);
    assert!((width / run.tables.get(25).unwrap().channel(&[5, -5]).unwrap().width - 1.0).abs() < 1e-3);
    assert!(!card_of(MSSM).unwrap().notes.iter().any(|note| note.contains("resets")));
}
