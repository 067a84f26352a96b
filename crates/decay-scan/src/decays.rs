//! One particle's table, in the catalogue's codes.

use decay_engine::{DecayTable, Subject};

/// One particle's table, in the catalogue's codes.
#[derive(Clone, Debug, Default)]
pub struct Decays {
    /// In GeV.
    pub mass: f64,
    /// In GeV.
    pub width: f64,
    /// The daughters and the ratio of each.
    pub channels: Vec<(Vec<i32>, f64)>,
}

impl Decays {
    /// From a table in the spectrum's own codes. Where those give a particle a negative code, that is its antiparticle's
    /// table, and is conjugated.
    pub fn new(Subject { catalogue, inputs }: Subject, table: &DecayTable) -> Self {
        let is_conjugate = inputs.canonical_code(table.code) < 0;
        let look_up = |file_code: i32| match inputs.canonical_code(file_code) {
            code if is_conjugate => catalogue.state(code).map_or(-code, |state| catalogue.code(state.conjugate())),
            code => code,
        };
        // A spectrum searches all its particles for each code, and a table has few distinct ones.
        let mut known: Vec<(i32, i32)> = Vec::new();
        let mut canonical = |&code: &i32| {
            let at = known.iter().position(|own| own.0 == code).unwrap_or_else(|| {
                known.push((code, look_up(code)));
                known.len() - 1
            });
            known[at].1
        };
        let channels =
            table.channels.iter().map(|own| (own.daughters().iter().map(&mut canonical).collect(), own.ratio));
        Self { mass: table.mass, width: table.width, channels: channels.collect() }
    }
}
