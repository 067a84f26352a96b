//! Decays to hadrons at small mass gaps, and their hand-over to free quarks.

use decay_model::{Field, HadronicFamily, Member, State};
use decay_numerics::quadrature::Estimate;
use decay_numerics::two_body::TwoBody;

use super::currents::Hadrons;
use super::fade::fade;
use super::partial::{Partial, Partials};
use super::virtual_boson::Boson;
use crate::point::Point;

/// A pair of quarks is fully open this part of its threshold above it.
const OPENING: f64 = 0.1;

/// One declared decay to a particle and a virtual boson, with one of the boson's currents.
#[derive(Clone, Copy)]
pub struct HadronicChannel {
    pub family: &'static HadronicFamily,
    member: Member<3>,
    pub hadrons: Hadrons,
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
    if is_above_pairs(point, gap) {
        return 1.0;
    }
    let pairs = daughters.iter().enumerate().flat_map(|(at, &a)| daughters[..at].iter().map(move |&b| [a, b]));
    let weight = |[a, b]: [State; 2]| {
        let is_ours = |[x, y]: [Field; 2]| (x.holds(a) && y.holds(b)) || (x.holds(b) && y.holds(a));
        let &(_, threshold) = point.catalogue.pair_thresholds.iter().rfind(|(fields, _)| is_ours(*fields))?;
        let threshold = Some(point.couplings.get(threshold)).filter(|&mass| mass > 0.0)?;
        Some(1.0 - fade(((gap + point.mass(a) + point.mass(b)) / threshold - 1.0) / OPENING))
    };
    pairs.filter_map(weight).product()
}

/// What is left of a three-body channel where hadrons stand in for its quarks, or are too heavy to be made.
#[inline(always)]
pub fn quark_weight(point: &Point, states: [State; 4]) -> f64 {
    let [parent, first, second, third] = point.masses_of(states);
    let gap = parent - (first + second + third);
    if gap >= point.hand_over[1] && is_above_pairs(point, gap) { 1.0 } else { quark_weight_near_hadrons(point, states) }
}

/// Whether a decay that releases this energy can make any pair of quarks in full.
#[inline(always)]
fn is_above_pairs(point: &Point, gap: f64) -> bool {
    gap >= (1.0 + OPENING) * point.highest_pair_threshold
}

#[cold]
fn quark_weight_near_hadrons(point: &Point, states: [State; 4]) -> f64 {
    let parent = states[0];
    // The weight of the hadrons that stand in for the two other daughters, if those are quarks.
    let replaced = |spectator: usize| {
        let daughter = states[spectator];
        let weight = hadron_weight(point, parent, daughter);
        let is_replaced = weight > 0.0
            && (1..=3).all(|leg| leg == spectator || point.particle(states[leg]).colours == 3)
            && (point.catalogue.channels(parent, |decays| decays.hadronic))
                .any(|(_, member)| member.states[1].index == daughter.index);
        if is_replaced { weight } else { 0.0 }
    };
    (1.0 - (1..=3).map(replaced).fold(0.0, f64::max)) * pair_weight(point, parent, &states[1..])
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
                .map(|part| point.couplings.squared(part, &member, &kinematics));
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
        Hadrons::of(point, member.states[2]).map(move |hadrons| Self { family, member, hadrons })
    }

    pub fn daughters(&self) -> Vec<State> {
        self.hadrons.daughters(&self.member.states[1..2])
    }

    fn width(&self, point: &Point) -> Estimate {
        let Self { family, member, hadrons } = self;
        let ([parent, daughter, boson], threshold) = (point.masses_of(member.states), hadrons.threshold(point));
        let squared = if hadrons.is_single() { &family.rules.scalar } else { &family.rules.vector };
        let to_boson = |mass: f64| {
            let kinematics = TwoBody::new([parent, daughter, mass]);
            kinematics.map_or(0.0, |kinematics| {
                point.couplings.squared(squared, member, &kinematics) * kinematics.phase_space()
            })
        };
        if parent - daughter <= threshold {
            return Estimate::default();
        }
        if hadrons.is_single() {
            return Estimate { value: to_boson(threshold) * hadrons.factor(point), error: 0.0 };
        }
        let widths = |mass: f64| to_boson(mass) * hadrons.width(point, mass);
        Boson { mass: boson, width: 0.0 }.integrate([threshold, parent - daughter], point.settings.tolerance, widths)
    }
}
