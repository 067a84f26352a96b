//! A three-body width as a function of the mass of its vector boson.

use std::collections::BTreeMap;

use decay_model::{Member, State, ThreeBodyFamily};
use decay_numerics::dalitz::{Integrator, ThreeBody};
use decay_numerics::quadrature::Estimate;

use crate::Mediators;
use crate::point::Point;
use crate::widths::diagrams::{Exchange, OpenChannel, Poles};
use crate::widths::r_ratio;
use crate::widths::two_body::TwoBodyChannel;
use crate::widths::virtual_boson::Boson;

/// The virtual boson's leg.
pub const BOSON: usize = 3;
/// The part of the tolerance that the Dalitz integrals may use.
const INNER_SHARE: f64 = 0.5;

/// The width of a boson of this mass, with the QCD factor that its quarks have near its shell.
pub fn boson_width(point: &Point, boson: State, mass: f64) -> f64 {
    let qcd = |channel: &TwoBodyChannel| r_ratio::of_pair(point, boson, channel.daughters(), point.mass(boson));
    TwoBodyChannel::all(point, boson)
        .map(|channel| channel.multiplicity() * qcd(&channel) * channel.width(point, mass))
        .sum()
}

/// The emission of a boson of any mass.
pub struct Emission<'a> {
    point: &'a Point<'a>,
    /// With a massless boson.
    channel: OpenChannel,
    /// The greatest mass of the boson.
    pub gap: f64,
    exchanges: Vec<Exchange>,
    poles: Poles,
    /// Widths by the bits of the boson's mass. The boson's channels share their nodes.
    known: BTreeMap<u64, f64>,
}

impl<'a> Emission<'a> {
    /// `None` unless `is_wanted` holds for the gap less the boson's mass. Also `None` where the parent
    /// has a two-body decay to a mediator, since that dwarfs the rest. A mediator that is on shell
    /// beside a virtual boson is only left out.
    pub fn new(
        point: &'a Point,
        family: &'static ThreeBodyFamily,
        member: Member<4>,
        is_wanted: impl Fn(f64) -> bool,
    ) -> Option<Self> {
        let states = member.states;
        let [m0, m1, m2, boson] = point.masses_of(states);
        let (gap, kinematics) = (m0 - m1 - m2, ThreeBody::new([m0, m1, m2, 0.0])?);
        let channel = Some(OpenChannel::at(point, family, member, kinematics)).filter(|_| is_wanted(gap - boson))?;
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

    /// The same with the diagrams of another family for the same particles, but for those that are left out here.
    pub fn of(&self, family: &'static ThreeBodyFamily) -> Self {
        let channel = OpenChannel::at(self.point, family, self.channel.member, self.channel.kinematics);
        let exchanges =
            channel.exchanges(self.point).filter(|own| !channel.leaves_out(Mediators::Heavy, own)).collect();
        Self { channel, exchanges, poles: Poles::default(), known: BTreeMap::new(), ..*self }
    }

    /// The width of the channel in which the boson goes on to `channel`.
    pub fn width(&mut self, integrator: &mut Integrator, boson: Boson, channel: &TwoBodyChannel) -> Estimate {
        let point = self.point;
        let threshold: f64 = channel.daughters().iter().map(|&state| point.mass(state)).sum();
        // Light fermions start from 0, and so share their nodes.
        let (low, high) = (if threshold < 0.01 * self.gap { 0.0 } else { threshold.min(self.gap) }, self.gap);
        let widths = |mass: f64| channel.width(point, mass) * self.three_body(integrator, mass);
        Self::over_masses(point, boson, [low, high], widths)
    }

    /// The sum of that over all the boson's channels.
    pub fn total(&mut self, integrator: &mut Integrator, boson: Boson) -> Estimate {
        let (point, state, gap) = (self.point, self.channel.member.states[BOSON], self.gap);
        Self::over_masses(point, boson, [0.0, gap], |mass| {
            boson_width(point, state, mass) * self.three_body(integrator, mass)
        })
    }

    /// As [`Boson::integrate`], for `widths` that hold [`three_body`](Self::three_body).
    pub fn over_masses(point: &Point, boson: Boson, ends: [f64; 2], widths: impl FnMut(f64) -> f64) -> Estimate {
        let width = boson.integrate(ends, (1.0 - INNER_SHARE) * point.settings.tolerance, widths);
        Estimate { error: width.error + INNER_SHARE * point.settings.tolerance * width.value, ..width }
    }

    /// The three-body width for a boson of this mass.
    pub fn three_body(&mut self, integrator: &mut Integrator, mass: f64) -> f64 {
        let Self { point, channel, exchanges, poles, known, .. } = self;
        let [m0, m1, m2, _] = *channel.kinematics.masses();
        let Some(kinematics) = ThreeBody::new([m0, m1, m2, mass]) else { return 0.0 };
        *known.entry(mass.to_bits()).or_insert_with(|| {
            let channel = OpenChannel::at(point, channel.family, channel.member, kinematics);
            poles.clear();
            exchanges.iter().for_each(|exchange| _ = channel.push(point, exchange, poles));
            channel.push_contacts(point, poles);
            let amplitude = channel.amplitude(poles, 0..poles.poles.len());
            channel.symmetry() * integrator.integrate(&amplitude, INNER_SHARE * point.settings.tolerance, 0.0).value
        })
    }
}
