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
/// A decay that is missing can matter only if it releases so many times the energy of those that are there.
const FURTHER: f64 = 3.0;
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

/// The declared notes whose conditions hold. One that holds for three particles or more is given once.
pub fn declared(point: &Point, parents: &[(State, Partials)], loop_ratios: &[f64]) -> Vec<String> {
    let mut raised: Vec<(&str, &str)> = Vec::new();
    for (&(parent, ref partials), &loop_ratio) in parents.iter().zip(loop_ratios) {
        let notes = point.catalogue.decays(parent).notes;
        if notes.is_empty() {
            continue;
        }
        let indices = [parent.member.into(), 0, 0, 0];
        let arguments = [
            loop_ratio,
            partials.total(),
            quark_ratio(point, partials),
            point.settings.qcd.into(),
            point.settings.loops.into(),
        ]
        .map(Into::into);
        let holding =
            notes.iter().filter(|note| point.couplings.formula(&note.condition, indices, &arguments)[0].re > 0.0);
        raised.extend(holding.map(|note| (point.name(parent), note.text)));
    }
    let sentence = |&(name, text): &(&str, &str)| {
        let names: Vec<&str> = raised.iter().filter(|other| other.1 == text).map(|other| other.0).collect();
        match names.len() {
            ..3 => Some(format!("{name} {text}")),
            _ => (names[0] == name).then(|| format!("Each of {} {text}", names.join(", "))),
        }
    };
    raised.iter().filter_map(sentence).collect()
}

/// The summed ratio of the decays to gluons, or to quarks that turn into hadrons.
fn quark_ratio(point: &Point, partials: &Partials) -> f64 {
    let is_parton = |&state: &State| matches!(point.particle(state).code, 1..=5 | 21);
    let hadronic = partials.iter().filter(|partial| partial.daughters().iter().any(is_parton));
    let width: f64 = hadronic.map(|partial| partial.multiplicity() * partial.width).sum();
    if width > 0.0 { width / partials.total() } else { 0.0 }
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

/// Names the particles whose lifetime is in doubt, and those that hadronise.
pub fn long_lived(point: &Point, parents: &[(State, Partials)]) -> impl Iterator<Item = String> {
    let is_slow = |(parent, partials): &&(State, Partials)| {
        point.particle(*parent).colours > 1 && 0.0 < partials.total() && partials.total() < HADRONISATION
    };
    let slow: Vec<&str> = parents.iter().filter(is_slow).map(|(parent, _)| point.name(*parent)).collect();
    let slow = (!slow.is_empty()).then(|| {
        format!("Coloured, and long-lived enough to hadronise and travel a visible distance: {}", slow.join(", "))
    });
    lower_bounds(point, parents).into_iter().chain(slow)
}

/// The order of magnitude in GeV of a four-body width over this mass gap: three weak couplings, the phase space,
/// and mediators of 100 GeV.
fn four_body_width(gap: f64) -> f64 {
    1e-9 * gap * (gap * gap / (gap * gap + 1e4)).powi(3)
}

/// Names the particles whose leading decay may have more daughters than any channel that is computed.
///
/// Only the lightest particle of odd parity is stable. An optional one couples feebly, so a decay to it does not
/// show that nothing is missing.
fn lower_bounds(point: &Point, parents: &[(State, Partials)]) -> Option<String> {
    let is_odd = |state: State| point.catalogue.is_odd(state) && point.has(state);
    let is_ordinary = |state: State| is_odd(state) && !point.particle(state).is_optional;
    let lightest =
        |states: &mut dyn Iterator<Item = State>| states.map(|s| point.mass(s)).fold(f64::INFINITY, f64::min);
    let of_all = lightest(&mut point.catalogue.states().filter(|&state| is_odd(state)));
    let of_ordinary = lightest(&mut point.catalogue.states().filter(|&state| is_ordinary(state)));
    let is_in_doubt = |(parent, partials): &&(State, Partials)| {
        let (mass, width) = (point.mass(*parent), partials.total());
        let reached = || {
            let daughters = partials.iter().flat_map(Partial::daughters).copied();
            lightest(&mut daughters.filter(|&state| is_ordinary(state))).min(mass)
        };
        let gap = mass - of_ordinary;
        match width {
            _ if !is_odd(*parent) => false,
            0.0 => mass > of_all,
            _ => is_ordinary(*parent) && width < four_body_width(gap) && gap > FURTHER * (mass - reached()),
        }
    };
    let names: Vec<&str> = parents.iter().filter(is_in_doubt).map(|(parent, _)| point.name(*parent)).collect();
    let reason = "since a decay to a lighter state would need more daughters than are computed";
    (!names.is_empty()).then(|| format!("The width is only a lower bound for {}, {reason}", names.join(", ")))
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

/// Names the channels that were dropped for a width that is negative by more than rounding.
pub fn negative(point: &Point, parents: &[(State, Partials)]) -> Option<String> {
    let mut channels = Vec::new();
    for (parent, partials) in parents {
        if let Some(partial) = partials.negative.filter(|partial| -partial.width > SIZEABLE * partials.total()) {
            channels.push(format!("{} -> {}", point.name(*parent), point.names(partial.daughters())));
        }
    }
    let causes = "a negative `factor`, or diagrams with a massless vector that lack gauge invariance";
    (!channels.is_empty())
        .then(|| format!("Left out, since its width is negative: {}. The cause can be {causes}", channels.join(", ")))
}

/// Names the open decays whose QCD correction the generator could not derive.
pub fn uncorrected(point: &Point, parents: &[(State, Partials)]) -> Option<String> {
    let mut names = Vec::new();
    for (parent, _) in parents.iter().filter(|_| point.settings.qcd) {
        for family in point.catalogue.decays(*parent).two_body.iter().filter(|family| family.rules.lacks_qcd) {
            let mut masses = family.members(parent.member).map(|member| point.masses_of(member.states));
            if masses.any(|[m0, m1, m2]| m0 > m1 + m2) && !names.contains(&family.declaration) {
                names.push(family.declaration);
            }
        }
    }
    let reason = "since no QCD correction is derived with a coloured or massless vector boson, or with a general rule";
    (!names.is_empty()).then(|| format!("Left at tree level, {reason}: {}", names.join(", ")))
}
