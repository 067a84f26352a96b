//! The QCD factor of a virtual vector boson that makes two quarks: that of the R ratio, at the pair's mass.

use std::f64::consts::PI;

use decay_model::{Member, Spin, State, ThreeBodyFamily};
use decay_numerics::dalitz::ThreeBody;

use crate::point::Point;

/// No factor exceeds this, so bounds that leave it out can allow for it. At 1 GeV it is about 1.2.
const LARGEST: f64 = 1.25;

/// The coefficient of (αs/π)², for five flavours.
const SECOND_ORDER: f64 = 1.409;

/// Far below the boson's mass, αs at this share of the mass gap is its mean over the pair's spectrum.
const TYPICAL_SHARE: f64 = 0.45;

/// A named set of conventions is that of another program, which has no such factor.
fn is_applied(point: &Point) -> bool {
    point.settings.qcd && point.settings.conventions.is_none()
}

/// What no factor of this point exceeds.
pub fn ceiling(point: &Point) -> f64 {
    if is_applied(point) { LARGEST } else { 1.0 }
}

/// The factor for a `boson` that makes this `pair` with a mass of up to `gap`. It is 1 unless they are light quarks
/// from a colourless vector, and the spectrum has αs.
pub fn of_pair(point: &Point, boson: State, pair: [State; 2], gap: f64) -> f64 {
    if !is_applied(point) || !makes_quarks(point, boson, pair) {
        return 1.0;
    }
    // As the gap nears the boson's mass, its resonance draws the pair's mass up to that.
    let reach = (gap / point.mass(boson)).min(1.0);
    let typical = point.mass(boson) * reach * (TYPICAL_SHARE + (1.0 - TYPICAL_SHARE) * reach.powi(4));
    let Some(alpha_s) = point.inputs.function("alpha_s", typical) else { return 1.0 };
    let coupling = alpha_s / PI;
    (1.0 + coupling * (1.0 + SECOND_ORDER * coupling)).min(LARGEST)
}

/// The factor of a three-body channel with such a diagram, unless the channel has factors of its own. It goes on the
/// whole channel, since the exchange of a heavy scalar makes the same current.
#[inline]
pub fn of_channel(point: &Point, family: &ThreeBodyFamily, member: &Member<4>, kinematics: &ThreeBody) -> f64 {
    let quarks = member.states[1..].iter().filter(|&&state| is_quark(point, state));
    if quarks.count() < 2 || family.factors.is_some() {
        return 1.0;
    }
    for diagram in family.rules.diagrams {
        let pair = ThreeBody::pair(diagram.spectator).map(|leg| member.states[leg]);
        if makes_quarks(point, diagram.mediator.first, pair) {
            return of_pair(point, diagram.mediator.first, pair, kinematics.mass_range(diagram.spectator)[1]);
        }
    }
    1.0
}

fn makes_quarks(point: &Point, boson: State, pair: [State; 2]) -> bool {
    let particle = point.particle(boson);
    particle.spin == Spin::Vector
        && particle.colours == 1
        && point.has(boson)
        && pair.iter().all(|&state| is_quark(point, state))
        && point.mass(pair[0]) + point.mass(pair[1]) < point.mass(boson)
}

#[inline]
fn is_quark(point: &Point, state: State) -> bool {
    point.particle(state).colours == 3 && point.particle(state).spin == Spin::Fermion
}
