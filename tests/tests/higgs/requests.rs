//! Which tables are computed, and what else they touch.

use nmssm_decay::output::Report;
use nmssm_decay::{HiggsTables, Options, Spectrum, decays, explain};
use slha_format::Document;

use super::{assert_within, spectrum, tables};

const EXAMPLE: &str = include_str!("../../../examples/nmssm.slha");
const PARENTS: [i32; 7] = [6, 25, 35, 45, 36, 46, 37];

fn options(higgs_tables: HiggsTables) -> Options {
    let mut options = Options::default();
    options.higgs_tables = higgs_tables;
    options
}

fn computed(text: &str, choice: HiggsTables) -> Vec<i32> {
    let tables = decays(&Spectrum::from_slha(text).unwrap(), &options(choice)).unwrap();
    PARENTS.into_iter().filter(|&code| tables.get(code).is_some()).collect()
}

#[test]
fn a_table_is_missing_if_it_is_absent_empty_or_ours() {
    assert_eq!(computed(EXAMPLE, HiggsTables::default()), []);
    assert_eq!(computed(EXAMPLE, HiggsTables::Missing), []);
    assert_eq!(computed(EXAMPLE, HiggsTables::All), PARENTS);

    let bare = &EXAMPLE[..EXAMPLE.find("\nDECAY").unwrap()];
    assert_eq!(computed(bare, HiggsTables::Missing), PARENTS);
    let some = format!("{bare}\nDECAY 6 1.4\n 1.0 2 5 24\nDECAY 25 4e-3\nDECAY 37 1.0\n 1.0 2 -15 16\n");
    assert_eq!(computed(&some, HiggsTables::Missing), [25, 35, 45, 36, 46]);

    let (spectrum, options) = (Spectrum::from_slha(&some).unwrap(), options(HiggsTables::Missing));
    let tables = decays(&spectrum, &options).unwrap();
    let output = Report::new(&spectrum, &options, &tables).slha_after(&Document::parse(&some).unwrap());
    assert_eq!(computed(&output, HiggsTables::Missing), [25, 35, 45, 36, 46]);
}

#[test]
fn they_change_no_sparticle_table() {
    let spectrum = spectrum("nmssm/z-just-off-shell/spectrum.slha");
    let [without, with] =
        [HiggsTables::None, HiggsTables::All].map(|choice| decays(&spectrum, &options(choice)).unwrap());
    for table in without.tables() {
        assert_eq!(Some(table), with.get(table.code));
    }
    assert_eq!(with.tables().len(), without.tables().len() + PARENTS.len());
}

#[test]
fn a_channel_is_explained_without_being_asked_for() {
    let spectrum = spectrum("higgs/standard-model.slha");
    let table = tables(&spectrum, &[], |_| {}).get(25).unwrap().clone();
    for daughters in [[5, -5], [4, -4], [24, -24], [22, 22]] {
        let explanation = explain(&spectrum, &Options::default(), 25, &daughters).unwrap();
        let channel = explanation.channel.unwrap();
        assert_eq!(Some(&channel), table.channel(&daughters));
        let parts = explanation.diagrams.iter().map(|diagram| diagram.width).sum::<f64>() + explanation.interference;
        assert_within(parts, channel.tree, 1e-9, daughters);
        let mut vertices = explanation.diagrams.iter().flat_map(|diagram| &diagram.vertices);
        assert!(vertices.all(|vertex| vertex.source.starts_with("amplitudes/higgs/")), "{daughters:?}");
    }
}

#[test]
fn no_qcd_leaves_the_tree() {
    let spectrum = spectrum("higgs/standard-model.slha");
    let [with, without] = [true, false].map(|qcd| tables(&spectrum, &[], |options| options.qcd = qcd));
    for (parent, daughters) in [(25, [5, -5]), (25, [21, 21]), (6, [5, 24])] {
        let [with, without] = [&with, &without].map(|tables| *tables.get(parent).unwrap().channel(&daughters).unwrap());
        assert!(with.correction.abs() > 0.05 && without.correction == 0.0);
        assert_within(with.width, without.width * (1.0 + with.correction), 1e-12, daughters);
    }
}
