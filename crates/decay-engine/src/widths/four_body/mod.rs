//! Four-body decays: three-body ones whose vector boson is virtual.

mod decaying;
mod emission;

use decay_model::{Member, State};
use decay_numerics::dalitz::Integrator;

pub use self::decaying::currents;
use self::emission::{BOSON, Emission, boson_width};
use super::hadronic::pair_weight;
use super::mediators::MediatorWidths;
use super::partial::{Partial, Partials};
use super::r_ratio;
use super::thresholds::weight;
use super::two_body::TwoBodyChannel;
use super::virtual_boson::{Boson, daughters};
use crate::point::Point;

/// The daughters of each channel of one such decay, with the boson's own channel.
pub fn channels(point: &Point, states: [State; 4]) -> impl Iterator<Item = (Vec<State>, TwoBodyChannel)> + use<> {
    let boson = states[BOSON];
    TwoBodyChannel::all(point, boson)
        .map(move |channel| (daughters(&states[1..BOSON], boson, &channel.daughters()), channel))
}

/// Adds the channels whose boson cannot be on shell. Without `widths` the boson has none.
pub fn add(
    point: &Point,
    widths: Option<&MediatorWidths>,
    parent: State,
    integrator: &mut Integrator,
    partials: &mut Partials,
) {
    for (family, member) in point.catalogue.channels(parent, |decays| decays.four_body) {
        if let Some(scalar) = family.rules.scalar_part {
            decaying::add(point, (family, scalar), member, integrator, partials);
            continue;
        }
        let Some(mut emission) = Emission::new(point, family, member, |headroom| headroom <= 0.0) else { continue };
        let mass = point.mass(member.states[BOSON]);
        let width = widths
            .map_or(0.0, |widths| boson_width(point, member.states[BOSON], mass) * nearness(point, widths, member));
        for (daughters, channel) in channels(point, member.states) {
            let opened = pair_weight(point, parent, &daughters);
            let integral = emission.width(integrator, Boson { mass, width }, &channel) * opened;
            let mut partial = Partial::integrated(&daughters, member.has_conjugate(), integral);
            if width > 0.0 {
                partial.shift =
                    partial.tree - opened * emission.width(integrator, Boson { mass, width: 0.0 }, &channel).value;
            }
            let qcd = r_ratio::of_pair(point, member.states[BOSON], channel.daughters(), emission.gap);
            partials.push(partial.with_factors(Some([1.0, qcd])));
        }
    }
}

/// From 1 at the threshold of a real boson to 0 far from it.
pub fn nearness(point: &Point, widths: &MediatorWidths, member: Member<4>) -> f64 {
    let [parent, first, second, boson] = point.masses_of(member.states);
    let gap = parent - first - second - boson;
    if gap.abs() < boson { weight(gap, boson, widths.of(member.states[BOSON])) } else { 0.0 }
}

/// Just above the boson's threshold, what its width adds to each three-body channel.
pub fn shifts(
    point: &Point,
    widths: &MediatorWidths,
    parent: State,
    integrator: &mut Integrator,
) -> Vec<(Member<4>, f64)> {
    let shift = |(family, member): (_, Member<4>)| {
        let weight = Some(nearness(point, widths, member)).filter(|&weight| weight > 0.0)?;
        let mut emission = Emission::new(point, family, member, |headroom| headroom > 0.0)?;
        let mass = point.mass(member.states[BOSON]);
        let boson = Boson { mass, width: boson_width(point, member.states[BOSON], mass) };
        let smeared = emission.total(integrator, boson).value;
        Some((member, weight * (smeared - emission.three_body(integrator, boson.mass))))
    };
    point.catalogue.channels(parent, |decays| decays.four_body).filter_map(shift).collect()
}
