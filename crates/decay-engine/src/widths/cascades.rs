//! Upper bounds on three-body widths that need no amplitude: one on a parent's sum, which lists no channel, and a
//! tighter one on each channel.
//!
//! The square of a sum of n diagrams is at most n times the sum of their squares, and the members of a diagram's
//! family of mediators add by Minkowski's inequality. A single diagram is a step from the parent and one from the
//! mediator, and the second is the same for every parent.

use std::ops::Range;

use decay_model::{Diagram, EndingsId, Member, Pair, Spin, Start, State, Step};
use decay_numerics::dalitz::ThreeBody;
use decay_numerics::dalitz::cascade::{Carrier, Ending, Endings, Opening};
use decay_numerics::lanes::Instructions;

use super::diagrams::OpenChannel;
use crate::point::{Point, ROUNDING};

/// Computes the bounds of one point.
pub struct CascadeBounds<'a> {
    point: &'a Point<'a>,
    instructions: Instructions,
    /// By [`State::index`].
    mediators: Vec<Mediator>,
    endings: Endings,
}

/// The endings of one mediator.
#[derive(Clone, Default)]
struct Mediator {
    /// The steps that they come from, which differ between schemes.
    steps: Option<EndingsId>,
    rows: Range<usize>,
    /// The least mass of a pair.
    lightest: f64,
}

impl<'a> CascadeBounds<'a> {
    pub fn new(point: &'a Point<'a>) -> Self {
        let mediators = vec![Mediator::default(); point.catalogue.particles.len()];
        Self { point, instructions: point.instructions(), mediators, endings: Endings::with_capacity(128) }
    }

    /// A bound on the families that the parent's cascades cover, under the rule for heavy mediators. `None` if it
    /// is not under the `limit`.
    pub fn under(&mut self, parent: State, limit: f64) -> Option<f64> {
        let (point, mut sum) = (self.point, 0.0);
        for start in point.catalogue.decays(parent).cascades.starts {
            let [spectators, mediators] = start.step.products;
            for spectator in spectators.members() {
                let energy = point.mass(parent) - point.mass(spectator);
                let least = energy - ROUNDING * point.mass(parent);
                if energy > 0.0 && point.heaviest(mediators) >= least {
                    let kept = mediators.members().filter(|&own| point.mass(own) >= least && point.has(own));
                    let norm: f64 = kept.map(|mediator| self.norm(start, [parent, spectator, mediator])).sum();
                    sum += f64::from(start.diagrams) * start.step.weight * norm * norm;
                }
            }
            if sum >= limit {
                return None;
            }
        }
        (sum < limit).then_some(sum)
    }

    /// The square root of the bound for one spectator and one mediator.
    #[inline(always)]
    fn norm(&mut self, start: &Start, states @ [_, _, mediator]: [State; 3]) -> f64 {
        let (point, at) = (self.point, usize::from(mediator.index));
        if self.mediators[at].steps != Some(start.endings) {
            self.mediators[at] = self.list(mediator, start.endings);
        }
        let (Mediator { rows, lightest, .. }, masses) = (&self.mediators[at], point.masses_of(states));
        let strength = if masses[0] - masses[1] > *lightest { strength(point, &start.step, states) } else { 0.0 };
        if strength == 0.0 {
            return 0.0;
        }
        let opening = Opening::new(carrier(point, mediator), masses, is_fermion(point, states[0]));
        (strength * opening.ceiling_of_all(&self.endings, rows.clone(), self.instructions)).sqrt()
    }

    /// Adds the pairs that are lighter than the mediator, as all must be where its diagram stays.
    #[inline(never)]
    fn list(&mut self, mediator: State, steps: EndingsId) -> Mediator {
        let (point, start, mut lightest) = (self.point, self.endings.end_row(), f64::INFINITY);
        let (mass, carrier) = (point.mass(mediator), carrier(point, mediator));
        for step @ &Step { products: [firsts, seconds], .. } in point.catalogue.endings[steps.index()].steps {
            let has_fermion = is_fermion(point, firsts.first);
            for first in firsts.members().filter(|&first| point.mass(first) + point.lightest(seconds) < mass) {
                for second in seconds.members().filter(|&second| point.mass(first) + point.mass(second) < mass) {
                    let strength = step.weight * strength(point, step, [mediator, first, second]);
                    if strength != 0.0 {
                        let pair = point.masses_of([first, second]);
                        self.endings.push(Ending::new(carrier, pair, has_fermion, strength));
                        lightest = lightest.min(pair[0] + pair[1]);
                    }
                }
            }
        }
        Mediator { steps: Some(steps), rows: start..self.endings.end_row(), lightest }
    }
}

/// A bound on the integral of a channel that the cascades cover, under the rule for heavy mediators.
#[inline]
pub fn ceiling(point: &Point, channel: &OpenChannel) -> f64 {
    let (states, masses, indices) = (channel.member.states, channel.kinematics.masses(), channel.member.indices());
    let mut norm = 0.0;
    for diagram @ Diagram { spectator, vertices, .. } in channel.family.rules.diagrams {
        let least = masses[0] * (1.0 - ROUNDING) - masses[*spectator];
        if point.heaviest(diagram.mediator) < least {
            continue;
        }
        let ([b, c], carrier) = (ThreeBody::pair(*spectator), carrier(point, diagram.mediator.first));
        let [b, c] = if is_fermion(point, states[b]) { [b, c] } else { [c, b] };
        let colour = point.catalogue.residues(diagram.residues).colour;
        let ending = Ending::new(carrier, [masses[b], masses[c]], is_fermion(point, states[b]), colour);
        let entries = [point.couplings.entry(&vertices[0], &indices), point.couplings.entry(&vertices[1], &indices)];
        for mediator in diagram.mediator.members().filter(|&own| point.mass(own) >= least && point.has(own)) {
            let at =
                |n: usize| size(entries[n].pair(vertices[n].stride(Diagram::MEDIATOR) * usize::from(mediator.member)));
            let (strength, masses) = (at(0) * at(1), [masses[0], masses[*spectator], point.mass(mediator)]);
            if strength != 0.0 {
                norm += (strength * Opening::new(carrier, masses, is_fermion(point, states[0])).ceiling(ending)).sqrt();
            }
        }
    }
    if norm.is_nan() { f64::INFINITY } else { norm * norm }
}

#[inline]
fn is_fermion(point: &Point, state: State) -> bool {
    point.particle(state).spin == Spin::Fermion
}

#[inline]
fn carrier(point: &Point, mediator: State) -> Carrier {
    match point.particle(mediator).spin {
        Spin::Scalar => Carrier::Scalar,
        Spin::Vector | Spin::Tensor => Carrier::Vector,
        Spin::Fermion | Spin::VectorSpinor => Carrier::Fermion,
    }
}

/// The [`size`] of a step's couplings between these states.
#[inline(always)]
fn strength(point: &Point, step: &Step, states: [State; 3]) -> f64 {
    size(point.couplings.entry(&step.vertex, &Member { states }.indices()).pair(0))
}

/// The sum of the squared moduli.
#[inline(always)]
fn size([left, right]: Pair) -> f64 {
    left.norm_sqr() + right.norm_sqr()
}
