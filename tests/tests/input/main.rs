//! Reading spectrum files: their dialects, what they lack, what is refused, and broken ones.

mod card;
mod cases;
mod dialects;
mod fallbacks;
mod given_tables;
mod higgs_order;
mod light_leptons;
mod older_dialects;
mod param_card;
mod properties;
mod r_parity;
mod refusals;

use nmssm_decay::{DecayTables, Options, Spectrum, decays};

const NMSSM: &str = include_str!("../../../examples/nmssm.slha");
const MSSM: &str = include_str!("../../../examples/mssm.slha");

/// Every channel, with all corrections.
fn tables(spectrum: &Spectrum) -> DecayTables {
    let mut options = Options::default();
    (options.multilim, options.min_br) = (0.0, 0.0);
    decays(spectrum, &options).unwrap()
}

#[track_caller]
fn assert_noted(spectrum: &Spectrum, words: &str) {
    assert!(spectrum.notes().iter().any(|note| note.contains(words)), "{words:?} in {:#?}", spectrum.notes());
}
