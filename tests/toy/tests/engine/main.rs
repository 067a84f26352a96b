//! The toy model through the whole engine, against closed forms.

mod boson_loops;
mod contacts;
mod policy;
mod qcd;

use decay_engine::{Channel, DecayTables, Settings, Subject};
use decay_model::{Array, Inputs};

/// The weak coupling.
const G: f64 = 0.65;

/// A point that has only the particles with a mass here, and the massless bosons.
#[derive(Clone, Default)]
struct Point {
    masses: Vec<(i32, f64)>,
    entries: Vec<(String, Vec<i32>, f64)>,
    scale: Option<f64>,
}

impl Inputs for Point {
    fn mass(&self, code: i32) -> Option<f64> {
        self.masses.iter().chain(&[(21, 0.0), (22, 0.0)]).find(|mass| mass.0 == code).map(|mass| mass.1)
    }

    fn scale(&self) -> f64 {
        self.scale.unwrap_or(1000.0)
    }

    fn named(&self, name: &str) -> Option<Array> {
        Some(Array::of(&if name == "g2" { G } else { 246.0 }))
    }

    fn entry(&self, block: &str, keys: &[i32]) -> Result<Option<f64>, String> {
        Ok(self.entries.iter().find(|entry| entry.0 == block && entry.1 == keys).map(|entry| entry.2))
    }

    fn lacks(&self, _: i32) -> bool {
        true
    }
}

fn subject(point: &Point) -> Subject<'_> {
    Subject { catalogue: &toy_channels::STANDARD, inputs: point }
}

/// Every channel is listed, to many digits.
fn settings() -> Settings {
    let mut settings = Settings::default();
    (settings.min_br, settings.multilim, settings.tolerance) = (0.0, 0.0, 1e-9);
    settings.zero_widths = true;
    settings
}

impl Point {
    fn new(masses: &[(i32, f64)]) -> Self {
        Self { masses: masses.to_vec(), ..Self::default() }
    }

    fn tables(&self, settings: &Settings) -> DecayTables {
        decay_engine::decays(subject(self), settings).unwrap()
    }

    fn channel_with(&self, settings: &Settings, parent: i32, daughters: &[i32]) -> Channel {
        let tables = self.tables(settings);
        *tables.get(parent).and_then(|table| table.channel(daughters)).expect("the channel is listed")
    }

    fn channel(&self, parent: i32, daughters: &[i32]) -> Channel {
        self.channel_with(&settings(), parent, daughters)
    }
}

#[track_caller]
fn assert_close(ours: f64, expected: f64, tolerance: f64) {
    assert!((ours / expected - 1.0).abs() < tolerance, "{ours:e}, but the formula gives {expected:e}");
}
