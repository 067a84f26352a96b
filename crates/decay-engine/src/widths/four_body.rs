//! Four-body decays: three-body ones whose vector boson is virtual.

use std::collections::BTreeMap;

use decay_model::{Member, State, ThreeBodyFamily};
use decay_numerics::dalitz::{Integrator, ThreeBody};
use decay_numerics::quadrature::Estimate;

use super::diagrams::{Exchange, OpenChannel, Poles};
use super::hadronic::pair_weight;
use super::mediators::MediatorWidths;
use super::partial::{Partial, Partials};
use super::thresholds::weight;
use super::two_body::TwoBodyChannel;
use super::virtual_boson::{Boson, daughters};
use crate::Mediators;
use crate::point::Point;

/// The virtual boson's leg.
const BOSON: usize = 3;
/// The part of the tolerance that the Dalitz integrals may use.
const INNER_SHARE: f64 = 0.5;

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
        let Some(mut emission) = Emission::new(point, family, member, |headroom| headroom <= 0.0) else { continue };
        let mass = point.mass(member.states[BOSON]);
        let width = widths.map_or(0.0, |widths| widths.of(member.states[BOSON]) * nearness(point, widths, member));
        for (daughters, channel) in channels(point, member.states) {
            let opened = pair_weight(point, parent, &daughters);
            let integral = emission.width(integrator, Boson { mass, width }, &channel) * opened;
            let mut partial = Partial::integrated(&daughters, member.has_conjugate(), integral);
            if width > 0.0 {
                partial.shift =
                    partial.tree - opened * emission.width(integrator, Boson { mass, width: 0.0 }, &channel).value;
            }
            partials.push(partial);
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
        let boson = Boson { mass: point.mass(member.states[BOSON]), width: widths.of(member.states[BOSON]) };
        let parts =
            channels(point, member.states).map(|(_, channel)| emission.width(integrator, boson, &channel).value);
        let smeared: f64 = parts.sum();
        Some((member, weight * (smeared - emission.three_body(integrator, boson.mass))))
    };
    point.catalogue.channels(parent, |decays| decays.four_body).filter_map(shift).collect()
}

/// The emission of a boson of any mass.
struct Emission<'a> {
    point: &'a Point<'a>,
    /// With a massless boson.
    channel: OpenChannel,
    /// The greatest mass of the boson.
    gap: f64,
    exchanges: Vec<Exchange>,
    poles: Poles,
    /// Widths by the bits of the boson's mass. The boson's channels share their nodes.
    known: BTreeMap<u64, f64>,
}

impl<'a> Emission<'a> {
    /// `None` unless `is_wanted` holds for the gap less the boson's mass. Also `None` where the parent
    /// has a two-body decay to a mediator, since that dwarfs the rest. A mediator that is on shell
    /// beside a virtual boson is only left out.
    fn new(
        point: &'a Point,
        family: &'static ThreeBodyFamily,
        member: Member<4>,
        is_wanted: impl Fn(f64) -> bool,
    ) -> Option<Self> {
        let states = member.states;
        let [m0, m1, m2, boson] = point.masses_of(states);
        let (gap, kinematics) = (m0 - m1 - m2, ThreeBody::new([m0, m1, m2, 0.0])?);
        let channel =
            Some(OpenChannel { family, member, states, kinematics, weight: 1.0 }).filter(|_| is_wanted(gap - boson))?;
        let (left_out, exchanges): (Vec<_>, _) =
            channel.exchanges(point).partition(|exchange| channel.leaves_out(Mediators::Heavy, exchange));
        let is_two_body =
            |exchange: &Exchange| exchange.diagram.spectator != BOSON || channel.headroom(exchange) > boson;
        (!left_out.iter().any(is_two_body)).then(|| Self {
            point,
            channel,
            gap,
            exchanges,
            poles: Poles::default(),
            known: BTreeMap::new(),
        })
    }

    /// The width of the channel in which the boson goes on to `channel`.
    fn width(&mut self, integrator: &mut Integrator, boson: Boson, channel: &TwoBodyChannel) -> Estimate {
        let point = self.point;
        let threshold: f64 = channel.daughters().iter().map(|&state| point.mass(state)).sum();
        // Light fermions start from 0, and so share their nodes.
        let (low, high) = (if threshold < 0.01 * self.gap { 0.0 } else { threshold.min(self.gap) }, self.gap);
        let widths = |mass: f64| channel.width(point, mass) * self.three_body(integrator, mass);
        let width = boson.integrate([low, high], (1.0 - INNER_SHARE) * point.settings.tolerance, widths);
        Estimate { error: width.error + INNER_SHARE * point.settings.tolerance * width.value, ..width }
    }

    /// The three-body width for a boson of this mass.
    fn three_body(&mut self, integrator: &mut Integrator, mass: f64) -> f64 {
        let Self { point, channel, exchanges, poles, known, .. } = self;
        let [m0, m1, m2, _] = *channel.kinematics.masses();
        let Some(kinematics) = ThreeBody::new([m0, m1, m2, mass]) else { return 0.0 };
        *known.entry(mass.to_bits()).or_insert_with(|| {
            let channel = OpenChannel { kinematics, ..*channel };
            poles.clear();
            exchanges.iter().for_each(|exchange| _ = channel.push(point, exchange, poles));
            let amplitude = channel.amplitude(poles, 0..poles.poles.len());
            channel.symmetry() * integrator.integrate(&amplitude, INNER_SHARE * point.settings.tolerance, 0.0).value
        })
    }
}
