//! Models that are derived at run time, and whose tapes are evaluated.

mod cache;
mod evaluated;
mod faults;
mod limits;
mod order;

use decay_engine::{Blocks, Catalogue, DecayTables, Settings, Subject};
use decay_loader::{Declarations, Loader, STANDARD};
use slha_format::Document;

fn without_cache() -> Loader {
    let mut loader = Loader::default();
    loader.cache = None;
    loader
}

fn load(declarations: &Declarations) -> &'static Catalogue {
    without_cache().load(declarations, STANDARD).unwrap_or_else(|error| panic!("{error}"))
}

fn blocks(catalogue: &Catalogue, point: &str) -> Blocks {
    Blocks::read(catalogue, &Document::parse(point).unwrap()).unwrap()
}

fn tables(catalogue: &'static Catalogue, point: &str, settings: &Settings) -> DecayTables {
    decay_engine::decays(Subject { catalogue, inputs: &blocks(catalogue, point) }, settings).unwrap()
}

/// Every channel is listed, to many digits.
fn exact() -> Settings {
    let mut settings = Settings::default();
    settings.min_br = 0.0;
    settings.multilim = 0.0;
    settings.tolerance = 1e-8;
    settings.zero_widths = true;
    settings
}

#[track_caller]
fn assert_close(ours: f64, expected: f64, tolerance: f64) {
    assert!((ours / expected - 1.0).abs() < tolerance, "{ours:e}, but expected {expected:e}");
}
