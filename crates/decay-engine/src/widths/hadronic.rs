//! Decays to hadrons at small mass gaps, and their hand-over to free quarks.

use std::f64::consts::PI;

use decay_model::{Current, Field, HadronicFamily, Member, State};
use decay_numerics::quadrature::Estimate;
use decay_numerics::two_body::TwoBody;

use super::fade;
use super::partial::{Partial, Partials};
use super::virtual_boson::{Boson, daughters};
use crate::point::Point;

/// A pair of quarks is fully open this part of its threshold above it.
const OPENING: f64 = 0.1;

/// One declared decay to a particle and a virtual boson, with one of the boson's currents.
#[derive(Clone, Copy)]
pub struct HadronicChannel {
    pub family: &'static HadronicFamily,
    member: Member<3>,
    pub current: &'static Current,
    pub boson: State,
}

/// The weight of the hadrons in a decay from one particle to another.
#[inline]
fn hadron_weight(point: &Point, parent: State, daughter: State) -> f64 {
    let ([low, high], gap) = (point.hand_over, point.mass(parent) - point.mass(daughter));
    if gap < high { fade((gap - low) / (high - low)) } else { 0.0 }
}

/// From 0 to 1, as the parent gets the mass to make the lightest hadron of each pair of quarks among the daughters.
#[inline]
pub fn pair_weight(point: &Point, parent: State, daughters: &[State]) -> f64 {
    let gap = point.mass(parent) - daughters.iter().map(|&state| point.mass(state)).sum::<f64>();
    if gap >= (1.0 + OPENING) * point.highest_pair_threshold {
        return 1.0;
    }
    let pairs = daughters.iter().enumerate().flat_map(|(at, &a)| daughters[..at].iter().map(move |&b| [a, b]));
    let weight = |[a, b]: [State; 2]| {
        let is_ours = |[x, y]: [Field; 2]| (x.holds(a) && y.holds(b)) || (x.holds(b) && y.holds(a));
        let &(_, threshold) = point.catalogue.pair_thresholds.iter().rfind(|(fields, _)| is_ours(*fields))?;
        let threshold = Some(point.couplings.get::<f64>(threshold)).filter(|&mass| mass > 0.0)?;
        Some(1.0 - fade(((gap + point.mass(a) + point.mass(b)) / threshold - 1.0) / OPENING))
    };
    pairs.filter_map(weight).product()
}

/// What is left of a three-body channel where hadrons stand in for its quarks, or are too heavy to be made.
#[inline]
pub fn quark_weight(point: &Point, [parent, daughter, first, second]: [State; 4]) -> f64 {
    let weight = hadron_weight(point, parent, daughter);
    let is_replaced = || {
        [first, second].iter().all(|&state| point.particle(state).colours == 3)
            && point
                .catalogue
                .channels(parent, |decays| decays.hadronic)
                .any(|(_, member)| member.states[1].index == daughter.index)
    };
    let free = if weight > 0.0 && is_replaced() { 1.0 - weight } else { 1.0 };
    free * pair_weight(point, parent, &[daughter, first, second])
}

/// What the hadronic channels of a parent do not exceed together.
///
/// Over a gap Δ they add up to about (Δ/M)⁴ ρ / 100 of the width into a boson of mass Δ/2, where M is the boson's pole
/// mass and ρ the mean spectral density. That is under 1 for weak couplings, and could be 100 here.
pub fn ceiling(point: &Point, parent: State) -> f64 {
    let mut sum = 0.0;
    for (family, member) in point.catalogue.channels(parent, |decays| decays.hadronic) {
        let [parent, daughter, boson] = point.masses_of(member.states);
        let gap = parent - daughter;
        if let Some(kinematics) =
            TwoBody::new([parent, daughter, 0.5 * gap]).filter(|_| 0.0 < gap && gap < point.hand_over[1])
        {
            let [vector, scalar] = [&family.rules.vector, &family.rules.scalar]
                .map(|part| part.of(&point.couplings, &member, &kinematics));
            sum += member.multiplicity()
                * kinematics.phase_space()
                * (vector + scalar / (gap * gap))
                * (gap / boson).powi(4);
        }
    }
    sum
}

pub fn add(point: &Point, parent: State, partials: &mut Partials) {
    for (family, member) in point.catalogue.channels(parent, |decays| decays.hadronic) {
        let daughter = member.states[1];
        let weight = hadron_weight(point, parent, daughter);
        if weight > 0.0 && point.mass(daughter) < point.mass(parent) {
            for channel in HadronicChannel::of(point, family, member) {
                partials.push(Partial::integrated(
                    &channel.daughters(),
                    member.has_conjugate(),
                    channel.width(point) * weight,
                ));
            }
        }
    }
}

impl HadronicChannel {
    /// The declared channels of a parent.
    pub fn all(point: &Point, parent: State) -> impl Iterator<Item = Self> {
        point
            .catalogue
            .channels(parent, |decays| decays.hadronic)
            .flat_map(|(family, member)| Self::of(point, family, member))
    }

    fn of(point: &Point, family: &'static HadronicFamily, member: Member<3>) -> impl Iterator<Item = Self> {
        let boson = member.states[2];
        let currents = point.catalogue.currents.iter().filter(move |current| current.boson.index == boson.index);
        currents.map(move |current| Self { family, member, current, boson })
    }

    pub fn daughters(&self) -> Vec<State> {
        let boson = State { anti: self.boson != self.current.boson, ..self.boson };
        daughters(&self.member.states[1..2], boson, self.current.hadrons)
    }

    fn width(&self, point: &Point) -> Estimate {
        let Self { family, member, current, .. } = self;
        let [parent, daughter, boson] = point.masses_of(member.states);
        let threshold: f64 = current.hadrons.iter().map(|&hadron| point.mass(hadron)).sum();
        let value = |mass: f64| (current.value)(&point.couplings, mass * mass);
        let squared = if current.hadrons.len() == 1 { &family.rules.scalar } else { &family.rules.vector };
        let to_boson = |mass: f64| {
            let kinematics = TwoBody::new([parent, daughter, mass]);
            kinematics
                .map_or(0.0, |kinematics| squared.of(&point.couplings, member, &kinematics) * kinematics.phase_space())
        };
        if current.hadrons.len() == 1 || parent - daughter <= threshold {
            let exact = to_boson(threshold);
            let value = if exact == 0.0 { 0.0 } else { exact * (value(threshold) / (boson * boson)).powi(2) };
            return Estimate { value, error: 0.0 };
        }
        // A density that is declared with other masses than those in use may have no value near threshold.
        let widths = |mass: f64| to_boson(mass) * value(mass).max(0.0) * mass / (24.0 * PI);
        Boson { mass: boson, width: 0.0 }.integrate([threshold, parent - daughter], point.settings.tolerance, widths)
    }
}
