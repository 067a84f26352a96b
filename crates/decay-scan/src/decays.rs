//! One particle's table, in the catalogue's codes.

use decay_cascade::Table;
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
    /// From a table in the spectrum's own codes.
    pub fn new(subject: Subject, table: &DecayTable) -> Self {
        let canonical = canonical_table(subject, table);
        let channels = canonical.channels().map(|(daughters, ratio)| (daughters.to_vec(), ratio)).collect();
        Self { mass: table.mass, width: table.width, channels }
    }
}

/// Where a spectrum gives a particle a negative code, it has the antiparticle's table, which is conjugated here.
pub fn canonical_table(Subject { catalogue, inputs }: Subject, table: &DecayTable) -> Table {
    // Most codes are the catalogue's, which a spectrum confirms much faster than it searches for one.
    let canonical = |code: i32| if inputs.file_code(code) == code { code } else { inputs.canonical_code(code) };
    let is_conjugate = canonical(table.code) < 0;
    // A table has many daughters, but few distinct ones. Each slot holds the last code that fell into it.
    let mut known = [(0, 0); 61];
    let renumber = |code: i32| {
        let slot = &mut known[code.cast_unsigned() as usize % 61];
        if slot.0 != code {
            let conjugate = |code: i32| catalogue.state(code).map_or(-code, |state| catalogue.code(state.conjugate()));
            *slot = (code, if is_conjugate { conjugate(canonical(code)) } else { canonical(code) });
        }
        slot.1
    };
    Table::new(table.width, table.channels.iter().map(|channel| (channel.daughters(), channel.ratio)))
        .renumbered(renumber)
}
