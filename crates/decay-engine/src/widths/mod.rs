//! From partial widths, through the rules, to decay tables.

mod candidates;
mod cascades;
mod corrected;
pub mod currents;
pub mod diagrams;
mod fade;
pub mod four_body;
pub mod hadronic;
pub mod loop_induced;
mod loops;
mod many_body;
mod mediators;
mod notes;
mod partial;
mod qcd;
mod r_ratio;
pub mod thresholds;
mod two_body;
mod undeclared;
mod underived;
mod virtual_boson;
mod virtual_pair;

use decay_model::State;

use self::corrected::TwoBodyChannels;
use self::loop_induced::LoopChannels;
use self::many_body::ManyBodyChannels;
use self::mediators::MediatorWidths;
use self::partial::Partials;
use self::thresholds::Thresholds;
use crate::point::Point;
use crate::{DecayTables, Error};

pub fn tables(point: &Point) -> Result<DecayTables, Error> {
    let mut two_body = TwoBodyChannels::new(point);
    let mut parents: Vec<(State, Partials)> =
        point.parents().map(|parent| (parent, Partials::with_capacity(16))).collect();
    for (parent, partials) in &mut parents {
        two_body.add(*parent, partials);
    }
    let mut notes = [point.inputs.notes(), &point.notes].concat();
    if point.settings.three_body {
        let widths = MediatorWidths::new(point, &parents);
        let mut many_body = ManyBodyChannels::new(point, &widths);
        for (parent, partials) in &mut parents {
            many_body.add(*parent, partials, point.settings.is_smooth());
        }
        if !point.settings.is_smooth() {
            notes.extend(notes::sharp_thresholds(point, &widths, &mut many_body, &parents));
        }
        notes.extend(notes::imprecise(point, &parents));
        notes.extend(underived::note(point, parents.iter().map(|(parent, _)| *parent)));
    }
    // Loop-induced channels are no part of the two-body sum that multilim compares with.
    let loops =
        point.settings.loops.then(|| two_body.into_loops().map_or_else(|| LoopChannels::new(point), LoopChannels));
    let induced = loops.map_or_else(Vec::new, |mut loops| loops.channels(&parents));
    let mut loop_ratios = vec![0.0; parents.len()];
    induced.iter().for_each(|&(position, partial)| parents[position].1.push(partial));
    for (position, partial) in induced {
        loop_ratios[position] += partial.multiplicity() * partial.width / parents[position].1.total();
    }
    notes.extend(notes::large_corrections(point, &parents));
    notes.extend(notes::declared(point, &parents, &loop_ratios));
    point.couplings.check()?;
    let tables = parents.iter().map(|(parent, partials)| partials.table(point, *parent)).collect::<Result<_, _>>()?;
    notes.extend(notes::negative(point, &parents));
    notes.extend(parents.iter().filter_map(|(parent, partials)| undeclared::note(point, *parent, partials.total())));
    notes.extend(notes::uncorrected(point, &parents));
    notes.extend(notes::long_lived(point, &parents));
    Ok(DecayTables::new(tables, notes))
}

/// The thresholds at which the parent's table gives mediators their widths.
pub fn thresholds_of(point: &Point, parent: State) -> Thresholds {
    if !point.settings.is_smooth() {
        return Thresholds::default();
    }
    let mut partials = Partials::default();
    TwoBodyChannels::new(point).add(parent, &mut partials);
    Thresholds::new(point, &MediatorWidths::new(point, &[]), parent, partials.total())
}
