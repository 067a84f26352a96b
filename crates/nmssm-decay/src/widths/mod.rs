//! From partial widths, through the rules, to decay tables.

pub mod diagrams;
mod partial;
mod three_body;
mod two_body;

use nmssm_channels::State;

use self::partial::Partials;
use self::three_body::ThreeBodyChannels;
use self::two_body::TwoBodyChannels;
use crate::point::Point;
use crate::{DecayTable, DecayTables, Error};

/// Computes the partial widths of one parent after another.
struct Calculator<'a> {
    point: &'a Point<'a>,
    two_body: TwoBodyChannels<'a>,
    three_body: ThreeBodyChannels<'a>,
    partials: Partials,
}

pub fn tables(point: &Point) -> Result<DecayTables, Error> {
    let mut calculator = Calculator {
        point,
        two_body: TwoBodyChannels::new(point),
        three_body: ThreeBodyChannels::new(point),
        partials: Partials::default(),
    };
    let tables = point.sparticles().map(|parent| calculator.table(parent)).collect::<Result<_, _>>()?;
    let mut notes = point.spectrum.notes().to_vec();
    notes.extend(calculator.two_body.notes());
    Ok(DecayTables { tables, notes })
}

impl Calculator<'_> {
    fn table(&mut self, parent: State) -> Result<DecayTable, Error> {
        let Self { point, partials, .. } = self;
        partials.clear();
        self.two_body.add(parent, partials);
        if point.options.three_body {
            self.three_body.add(parent, partials);
        }
        partials.table(point, parent)
    }
}
