//! The numbers that are in doubt. An ordinary spectrum has one such note at most.

use decay_model::State;

use super::four_body;
use super::many_body::ManyBodyChannels;
use super::mediators::MediatorWidths;
use super::partial::{Partial, Partials};
use super::thresholds::Thresholds;
use crate::point::Point;

/// Below this width in GeV, a coloured particle flies a visible distance as a hadron: cτ is 0.2 mm.
const HADRONISATION: f64 = 1e-12;
/// A QCD correction beyond this is not to be trusted,
const LARGE: f64 = 0.5;
/// which matters if its channel has this share of the total width, with or without it.
const SIZEABLE: f64 = 1e-3;
/// Zero widths are in doubt if they move a total width by this part.
const SHARP: f64 = 0.05;

/// Names the sizeable channel with the largest ratio among those whose QCD correction is large, and counts them.
pub fn large_corrections(point: &Point, parents: &[(State, Partials)]) -> Option<String> {
    let large = parents.iter().flat_map(|(parent, partials)| {
        let large =
            partials.iter().filter(|partial| partial.correction.abs() > LARGE && !partial.has_declared_correction);
        large.map(|partial| (*parent, partial, partial.width.max(partial.tree) / partials.total()))
    });
    let large: Vec<(State, &Partial, f64)> =
        large.filter(|(_, partial, share)| partial.multiplicity() * share >= SIZEABLE).collect();
    let &(parent, partial, _) = large.iter().max_by(|a, b| a.2.total_cmp(&b.2))?;
    let channel = format!("{} -> {}", point.name(parent), point.names(partial.daughters()));
    let mut note = format!("The QCD correction exceeds 50% in {channel} ({:+.0}%)", 100.0 * partial.correction);
    note += &match large.len() - 1 {
        0 => ", so higher orders matter".to_owned(),
        1 => " and one more channel, so higher orders matter".to_owned(),
        more => format!(" and {more} more channels, so higher orders matter"),
    };
    if large.iter().any(|(_, partial, _)| partial.correction <= -1.0) {
        note += "; where it is -100% or less, 1/(1 - corr) replaces 1 + corr";
    }
    Some(note)
}

/// The declared notes whose conditions hold.
pub fn declared(point: &Point, parents: &[(State, Partials)], loop_ratios: &[f64]) -> impl Iterator<Item = String> {
    parents.iter().zip(loop_ratios).flat_map(move |(&(parent, _), &loop_ratio)| {
        let notes = point.particle(parent).decays.notes.iter();
        let raised = notes.filter(move |note| (note.holds)(&point.couplings, parent.member.into(), loop_ratio));
        raised.map(move |note| format!("{} {}", point.name(parent), note.text))
    })
}

/// Names the parents whose total width is far from what it would be with smooth thresholds.
pub fn sharp_thresholds(
    point: &Point,
    widths: &MediatorWidths,
    many_body: &mut ManyBodyChannels,
    parents: &[(State, Partials)],
) -> Option<String> {
    let mut moved = Vec::new();
    for (parent, sharp) in parents {
        let mut emissions = point.catalogue.channels(*parent, |decays| decays.four_body);
        if Thresholds::may_move(point, widths, *parent, sharp.total())
            || emissions.any(|(_, member)| four_body::nearness(point, widths, member) > 0.0)
        {
            let mut smooth = Partials::default();
            sharp.two_body().for_each(|&partial| smooth.push(partial));
            many_body.add(*parent, &mut smooth, true);
            let ratio = smooth.total() / sharp.total();
            if (ratio - 1.0).abs() > SHARP {
                moved.push(format!("{} (times {ratio:.2})", point.name(*parent)));
            }
        }
    }
    (!moved.is_empty()).then(|| {
        let (option, moved) = (point.settings.wording.spell("finite-widths"), moved.join(", "));
        format!("Zero widths are a poor approximation near a threshold: {option} would change the width of {moved}")
    })
}

/// Names the particles that are stable against expectation, and those that hadronise.
pub fn long_lived(point: &Point, parents: &[(State, Partials)]) -> impl Iterator<Item = String> {
    let lightest = parents
        .iter()
        .filter(|(parent, _)| point.catalogue.is_odd(*parent))
        .map(|(parent, _)| point.mass(*parent))
        .fold(f64::INFINITY, f64::min);
    let names = |holds: &dyn Fn(State, f64) -> bool| {
        let chosen = parents.iter().filter(|(parent, partials)| holds(*parent, partials.total()));
        Some(chosen.map(|(parent, _)| point.name(*parent)).collect::<Vec<_>>().join(", "))
            .filter(|names| !names.is_empty())
    };
    let is_coloured = |state: State| point.particle(state).colours > 1;
    let is_visible = |state: State| is_coloured(state) || point.particle(state).charge != 0;
    let stable = names(&|state, width| width == 0.0 && is_visible(state) && point.mass(state) > lightest);
    let slow = names(&|state, width| is_coloured(state) && 0.0 < width && width < HADRONISATION);
    let stable = stable.map(|names| {
        format!("Charged or coloured and not the lightest, yet stable, since no computed channel is open: {names}")
    });
    let slow = slow
        .map(|names| format!("Coloured, and long-lived enough to hadronise and travel a visible distance: {names}"));
    stable.into_iter().chain(slow)
}

/// Names the particles for which rounding kept an integral from its tolerance.
pub fn imprecise(point: &Point, parents: &[(State, Partials)]) -> Option<String> {
    let misses = |partials: &Partials| {
        partials.iter().any(|partial| partial.error > 2.0 * point.settings.tolerance * partials.total())
    };
    let names: Vec<&str> =
        parents.iter().filter(|(_, partials)| misses(partials)).map(|(parent, _)| point.name(*parent)).collect();
    (!names.is_empty()).then(|| {
        format!(
            "An integral missed the tolerance for {}: see the error of each channel in the JSON output",
            names.join(", ")
        )
    })
}
