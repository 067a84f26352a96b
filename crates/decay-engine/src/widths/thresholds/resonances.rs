//! The three-body diagrams that resonate at a threshold, and the width that they imply.

use decay_model::{Field, Member, Spin, State, ThreeBodyFamily};
use decay_numerics::dalitz::{Integrator, ThreeBody};

use super::threshold::{Threshold, stands_alone};
use crate::point::Point;
use crate::widths::diagrams::{Exchange, OpenChannel, Poles};
use crate::widths::mediators::declared_width;

/// The least width over mass. The quadrature could not resolve a narrower resonance.
const NARROWEST: f64 = 1e-9;

/// A diagram whose spectator and mediator are the daughters of a threshold.
pub struct Resonance {
    /// The threshold's position.
    pub threshold: usize,
    pub family: &'static ThreeBodyFamily,
    pub member: Member<4>,
    pub exchange: Exchange,
    /// The mediator's width into the other two daughters, in GeV.
    pub width: f64,
}

/// Lists the resonances, those of one channel together, and makes each threshold's width the sum of theirs.
///
/// That is the width for which the diagrams' narrow-width limits add up to the two-body decay, so that they cancel
/// its sharp onset. It is the mediator's own, less any decay that no three-body channel of the parent holds,
/// unless [`add_unlisted_decays`] adds those.
pub fn find(point: &Point, parent: State, thresholds: &mut [Threshold]) -> Vec<Resonance> {
    let (mut found, mut probe) = (Vec::new(), Probe { point, poles: Poles::default(), integrator: point.integrator() });
    let mut is_daughter = vec![false; point.masses.len()];
    for state in thresholds.iter().flat_map(|threshold| threshold.channel.daughters()) {
        is_daughter[usize::from(state.sibling(0).index)] = true;
    }
    let has_daughter = |field: Field| is_daughter[usize::from(field.first.index)];
    for family in point.catalogue.decays(parent).three_body {
        let start = found.len();
        for diagram in family
            .rules
            .diagrams
            .iter()
            .filter(|own| has_daughter(own.mediator) && has_daughter(family.legs[own.spectator]))
        {
            for (position, threshold) in thresholds.iter().enumerate() {
                let [first, second] = threshold.channel.daughters();
                let orders =
                    [[first, second], [second, first]].into_iter().take(2 - usize::from(first.index == second.index));
                for [spectator, mediator] in orders {
                    let fits = diagram.mediator.holds(mediator) && family.legs[diagram.spectator].holds(spectator);
                    if !(fits && stands_alone(point, spectator)) {
                        continue;
                    }
                    let exchange = Exchange {
                        diagram,
                        mediator: diagram.mediator.at(mediator.member),
                        mass: point.mass(mediator),
                    };
                    // The probe gives the parent this mass.
                    let (mass, mut two_body) = (point.mass(spectator) + 1.01 * exchange.mass, None);
                    point.each_lighter(family, parent, mass, |member| {
                        if threshold.makes(parent, [member.states[diagram.spectator], exchange.mediator])
                            && let Some(limit) = probe.narrow_limit(family, member, &exchange, mass)
                        {
                            let whole = || threshold.channel.multiplicity() * threshold.channel.width(point, mass);
                            let width = limit / *two_body.get_or_insert_with(whole);
                            let resonance = Resonance { threshold: position, family, member, exchange, width };
                            found.extend((width > 0.0 && width.is_finite()).then_some(resonance));
                        }
                    });
                }
            }
        }
        found[start..].sort_by_key(|resonance| resonance.member.states);
    }
    thresholds.iter_mut().for_each(|threshold| threshold.width = 0.0);
    found.iter().for_each(|resonance| thresholds[resonance.threshold].width += resonance.width);
    add_unlisted_decays(point, thresholds, &found);
    for resonance in &found {
        let width = &mut thresholds[resonance.threshold].width;
        *width = width.max(NARROWEST * resonance.exchange.mass);
    }
    found
}

/// A scalar with a table on request has the width of that table. Its decays to pairs of bosons are in no three-body
/// channel, so their share of the two-body decay keeps its sharp onset. So does the share that a declared `width` adds.
fn add_unlisted_decays(point: &Point, thresholds: &mut [Threshold], found: &[Resonance]) {
    let has_more = |state: &State| {
        let particle = point.particle(*state);
        particle.width.is_some() || particle.table_group.is_some() && particle.spin == Spin::Scalar
    };
    for (position, threshold) in thresholds.iter_mut().enumerate() {
        let daughters = threshold.channel.daughters();
        let is_own = |resonance: &&Resonance| resonance.threshold == position && has_more(&resonance.exchange.mediator);
        let listed: f64 = found.iter().filter(is_own).map(|resonance| resonance.width).sum();
        if listed > 0.0 {
            let whole: f64 = daughters.into_iter().filter(has_more).map(|state| declared_width(point, state)).sum();
            threshold.width += (whole - listed).max(0.0);
        }
    }
}

/// Reads a mediator's partial width off a diagram.
struct Probe<'a> {
    point: &'a Point<'a>,
    poles: Poles,
    integrator: Integrator,
}

impl Probe<'_> {
    /// For a parent of this mass, above the threshold, the narrow-width limit is the two-body width times the
    /// mediator's branching ratio. `None` if the mediator cannot decay to this pair.
    fn narrow_limit(
        &mut self,
        family: &'static ThreeBodyFamily,
        member: Member<4>,
        exchange: &Exchange,
        mass: f64,
    ) -> Option<f64> {
        let (point, [_, first, second, third]) = (self.point, self.point.masses_of(member.states));
        let is_below = |plot: &ThreeBody| plot.mass_range(exchange.diagram.spectator)[0] < exchange.mass;
        let kinematics = ThreeBody::new([mass, first, second, third]).filter(is_below)?;
        let channel = OpenChannel::at(point, family, member, kinematics);
        self.poles.clear();
        channel.push(point, exchange, &mut self.poles).then_some(())?;
        // With a total width of 1 GeV, a branching ratio is a partial width.
        self.poles.poles[0].width = 1.0;
        Some(channel.multiplicity() * self.integrator.narrow_limit(&channel.amplitude(&self.poles, 0..1)))
    }
}
