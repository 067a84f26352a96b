//! The tables of the Higgs bosons and the top.

mod corrections;
mod potential;
mod references;
mod requests;
mod shifts;
mod thresholds;

use nmssm_decay::{DecayTable, DecayTables, HiggsTables, Options, Spectrum, decays};
use nmssm_decay_tests::data;

/// A spectrum of `data`, by its path there.
fn spectrum(path: &str) -> Spectrum {
    Spectrum::from_slha(&std::fs::read_to_string(data().join(path)).unwrap()).unwrap()
}

/// Every table, with some masses replaced and every channel listed.
fn tables(spectrum: &Spectrum, masses: &[(i32, f64)], adjust: impl FnOnce(&mut Options)) -> DecayTables {
    let mut options = Options::default();
    (options.higgs_tables, options.min_br, options.masses) = (HiggsTables::All, 0.0, masses.to_vec());
    adjust(&mut options);
    decays(spectrum, &options).unwrap_or_else(|error| panic!("{masses:?}: {error}"))
}

fn width(table: &DecayTable, daughters: &[i32]) -> f64 {
    table.channel(daughters).map_or(0.0, |channel| channel.width)
}

#[track_caller]
fn assert_within(found: f64, expected: f64, tolerance: f64, what: impl std::fmt::Debug) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{what:?}: {found:e} against {expected:e}");
}
