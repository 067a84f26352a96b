//! Models that are loaded at run time, and their widths.

use std::path::Path;

use decay_engine::output::{Program, Report};
use decay_engine::{Blocks, DecayTables, Settings, Subject};
use decay_loader::{Declarations, Loader, STANDARD};
use decay_model::Catalogue;
use slha_format::Document;

#[derive(Clone, Copy)]
pub struct Loaded(&'static Catalogue);

/// The tables of one point, and its SLHA output.
pub struct Outcome {
    pub tables: DecayTables,
    pub slha: String,
}

impl Loaded {
    fn of(declarations: &Declarations) -> Loaded {
        let mut loader = Loader::default();
        loader.cache = None;
        Loaded(loader.load(declarations, STANDARD).unwrap_or_else(|error| panic!("{error}")))
    }

    pub fn text(text: &str) -> Loaded {
        Loaded::of(&Declarations::from_text("test.amp", text))
    }

    pub fn example(name: &str) -> Loaded {
        Loaded::of(&Declarations::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(name)).unwrap())
    }

    pub fn at(self, card: &str) -> Outcome {
        let document = Document::parse(card).unwrap();
        let settings = Settings::default();
        let subject = Subject { catalogue: self.0, inputs: &Blocks::read(self.0, &document).unwrap() };
        let tables = decay_engine::decays(subject, &settings).unwrap();
        let report = Report::new(Program { name: "test", version: "1" }, subject, &settings, &tables);
        Outcome { slha: report.slha_after(&document), tables }
    }
}

impl Outcome {
    pub fn total(&self, parent: i32) -> f64 {
        self.tables.get(parent).unwrap().width
    }

    pub fn width(&self, parent: i32, daughters: &[i32]) -> f64 {
        self.tables.get(parent).unwrap().channel(daughters).map_or(0.0, |channel| channel.width)
    }
}

#[track_caller]
pub fn assert_close(ours: f64, expected: f64, tolerance: f64) {
    assert!((ours - expected).abs() <= tolerance * expected.abs(), "{ours:e}, expected {expected:e}");
}
