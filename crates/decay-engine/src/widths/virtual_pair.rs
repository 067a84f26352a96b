//! Decays to two vector bosons, integrated over the masses of both.

use decay_model::State;
use decay_numerics::two_body::TwoBody;
use decay_numerics::virtual_pair::{self, Resonance};

use super::partial::{Partial, Partials};
use super::two_body::TwoBodyChannel;
use super::undeclared;
use crate::point::Point;

/// The width over the mass of a boson that cannot decay.
const NARROWEST: f64 = 1e-9;

/// Adds the channels, each to this `tolerance`. `partials` holds the parent's other two-body channels.
pub fn add(point: &Point, parent: State, tolerance: f64, partials: &mut Partials) {
    for (family, member) in point.catalogue.channels(parent, |decays| decays.virtual_pair) {
        let [_, first, second] = member.states;
        if !(point.has(first) && point.has(second)) || point.mass(parent) == 0.0 {
            continue;
        }
        let pole = resonance(point, first);
        let poles = [pole, if second.index == first.index { pole } else { resonance(point, second) }];
        if poles.iter().any(|pole| pole.mass == 0.0) {
            continue;
        }
        let squared =
            |kinematics: &_| point.couplings.squared(&family.rules, &member, kinematics) / member.permutations();
        let errors = [tolerance, 1e-3 * tolerance * partials.total()];
        let width = virtual_pair::width(point.mass(parent), poles, squared, errors);
        let partial = Partial::integrated(&[first, second], member.has_conjugate(), width);
        partials.push(partial.with_factors(point.factors(family, &member)));
    }
}

/// The sum of the channels if the bosons had no widths.
pub fn on_shell(point: &Point, parent: State) -> f64 {
    let widths = point.catalogue.channels(parent, |decays| decays.virtual_pair).filter_map(|(family, member)| {
        let kinematics = TwoBody::new(point.masses_of(member.states))?;
        let squared = point.couplings.squared(&family.rules, &member, &kinematics);
        Some(member.multiplicity() * squared * kinematics.phase_space() / member.permutations())
    });
    widths.sum()
}

/// Far below the threshold the pair's width is proportional to the bosons', so theirs has its QCD factors.
fn resonance(point: &Point, boson: State) -> Resonance {
    let mass = point.mass(boson);
    let partials = TwoBodyChannel::all(point, boson).filter_map(|channel| channel.partial(point));
    let width: f64 = partials.map(|partial| partial.multiplicity() * partial.width).sum();
    let width = if width > 0.0 { width } else { undeclared::width(point, boson) };
    Resonance { mass, width: width.max(NARROWEST * mass) }
}
