//! Whole files with R-parity violation.

use nmssm_decay::output::ParamCard;
use nmssm_decay::{HiggsTables, Options, subject};
use slha_format::Document;

use crate::cases::{run, run_with, text_of};

#[test]
fn spheno_has_its_own_columns_and_keeps_the_goldstone_rows() {
    let run = run("spheno-rpv");
    run.assert_width(1000022, 1.0e-7, 0.01);
    let masses = [(35, 1037.7), (36, 1037.7), (37, 1041.1), (1000015, 359.7), (2000011, 377.4), (1000016, 492.0)];
    for (code, mass) in masses {
        assert!((run.spectrum.mass(code).unwrap() - mass).abs() < 0.1, "{code}");
    }
    // SPheno's own widths of the lighter stau, a right selectron, the tau sneutrino and the second neutralino.
    for (code, width) in [(37, 0.4939), (1000013, 0.6213), (35, 0.4867), (1000023, 1.785e-2)] {
        run.assert_width(code, width, 0.05);
    }
    assert!(run.is_noted("H+ is -2000015") && !run.is_noted("as if typed") && !run.is_noted("forbid"));
}

/// Code 37 is positive though it is a stau, and 2000015 negative though it is the charged Higgs boson.
#[test]
fn scalars_in_order_of_mass_keep_the_charges_of_their_codes() {
    let run = run_with(&text_of("spheno-rpv"), |options| options.higgs_tables = HiggsTables::All);
    let catalogue = subject(&run.spectrum).catalogue;
    let charge = |code: i32| code.signum() * catalogue.particle(catalogue.state(code).unwrap()).charge;
    for table in run.tables.tables().iter().filter(|table| table.code != 1000019) {
        for channel in table.channels.iter().filter(|channel| !channel.daughters().contains(&1000019)) {
            assert_eq!(channel.daughters().iter().map(|&code| charge(code)).sum::<i32>(), charge(table.code));
        }
    }
    assert!(run.tables.get(37).unwrap().channel(&[1000022, -15]).unwrap().ratio > 0.99);
    assert!(run.tables.get(2000015).unwrap().channel(&[-6, 5]).unwrap().ratio > 0.5);

    let card = ParamCard::new(&run.spectrum, &Options::default(), &run.tables).unwrap().text;
    let tables = Document::parse(&card).unwrap().decay_tables().unwrap();
    let leading = |code| &tables.iter().find(|table| table.parent == code).unwrap().channels[0].daughters;
    assert_eq!([leading(1000015), leading(37)], [&[1000022, 15], &[6, -5]]);
}

#[test]
fn a_coupling_at_the_input_scale_counts_beside_running_ones_of_another_kind() {
    let run = run("rpv-input-block-ignored");
    run.assert_width(1000022, 1.40e-10, 0.01);
    assert!(run.is_noted("RVLAMLLEIN"));
    let zeroed = run_with(&format!("{}BLOCK RVLAMLLE\n 1 2 1 0\n", text_of("rpv-input-block-ignored")), |_| ());
    assert!(zeroed.is_noted("RVLAMLLEIN is not used") && zeroed.tables.get(1000022).unwrap().width < 1e-12);
}

#[test]
fn couplings_beside_parameters_reach_the_decays() {
    let text = text_of("parameters-with-rpv");
    for text in [format!("BLOCK MODSEL\n 4 1\n{text}"), text] {
        let run = run_with(&text, |_| ());
        assert_eq!(run.spectrum.parameters().r_parity.as_ref().unwrap().lqd[0][0][1], 0.01.into());
        assert!(
            run.is_noted("the decays use as given, and that change no mass: RVLAMLQD") && !run.is_noted("not read")
        );
    }
}
