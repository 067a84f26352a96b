//! UFO models, and the formulas, masses and mixing of the language that they brought.

mod card;
mod formulas;
mod masses;
mod widths;

use std::path::{Path, PathBuf};

use decay_engine::output::{Program, Report};
use decay_engine::{Blocks, DecayTables, Error, Settings, Subject};
use decay_loader::{Declarations, Loader, STANDARD};
use decay_model::Catalogue;
use slha_format::Document;

fn example(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(path)
}

#[derive(Clone, Copy)]
struct Model(&'static Catalogue);

impl Model {
    fn load(declarations: &Declarations) -> Model {
        let mut loader = Loader::default();
        loader.cache = None;
        Model(loader.load(declarations, STANDARD).unwrap_or_else(|error| panic!("{error}")))
    }

    fn of_text(text: &str) -> Model {
        Model::load(&Declarations::from_text("test.amp", format!("no_prelude;\n{text}")))
    }

    fn portal() -> Model {
        Model::load(&Declarations::read(&example("ufo/Portal_UFO")).unwrap())
    }

    /// The tables, and the SLHA output.
    fn run(self, card: &str, settings: &Settings) -> Result<(DecayTables, String), Error> {
        let document = Document::parse(card).unwrap();
        let subject = Subject { catalogue: self.0, inputs: &Blocks::read(self.0, &document).unwrap() };
        let tables = decay_engine::decays(subject, settings)?;
        let text =
            Report::new(Program { name: "test", version: "1" }, subject, settings, &tables).slha_after(&document);
        Ok((tables, text))
    }

    fn tables(self, card: &str) -> DecayTables {
        self.run(card, &Settings::default()).unwrap().0
    }
}

fn width(tables: &DecayTables, parent: i32, daughters: &[i32]) -> f64 {
    tables.get(parent).unwrap().channel(daughters).map_or(0.0, |channel| channel.width)
}

/// The momentum of each daughter in the parent's frame.
fn momentum(parent: f64, first: f64, second: f64) -> f64 {
    ((parent.powi(2) - (first + second).powi(2)) * (parent.powi(2) - (first - second).powi(2))).sqrt() / (2.0 * parent)
}

#[track_caller]
fn assert_close(ours: f64, expected: f64, tolerance: f64) {
    assert!((ours - expected).abs() <= tolerance * expected.abs(), "{ours:e}, expected {expected:e}");
}
