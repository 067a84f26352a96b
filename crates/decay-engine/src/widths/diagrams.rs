//! The diagrams of a three-body channel, and the rules that leave some out.

use std::ops::Range;

use decay_model::{Diagram, Member, State, ThreeBodyFamily};
use decay_numerics::dalitz::{Amplitude, Pass, Pole, ThreeBody};
use decay_numerics::quadrature::Estimate;
use num_complex::Complex64;

use super::hadronic::quark_weight;
use super::partial::Partial;
use super::r_ratio;
use crate::Mediators;
use crate::point::{Point, ROUNDING};

/// A three-body channel that the masses allow.
#[derive(Clone, Copy)]
pub struct OpenChannel {
    pub family: &'static ThreeBodyFamily,
    pub member: Member<4>,
    pub kinematics: ThreeBody,
    /// 1, or less where hadrons stand in for its quarks.
    pub weight: f64,
    /// The QCD factor of a virtual vector boson's quarks, or 1.
    qcd: f64,
    passes: &'static [Pass],
}

/// One diagram, with one member of its family of mediators.
#[derive(Clone, Copy)]
pub struct Exchange {
    pub diagram: &'static Diagram,
    pub mediator: State,
    pub mass: f64,
}

/// The poles and residues of any number of amplitudes, each of which is a range of poles.
#[derive(Default)]
pub struct Poles {
    pub poles: Vec<Pole>,
    pub residues: Vec<Complex64>,
}

impl Poles {
    pub fn with_capacity(poles: usize) -> Self {
        Self { poles: Vec::with_capacity(poles), residues: Vec::with_capacity(4 * poles) }
    }

    pub fn clear(&mut self) {
        self.poles.clear();
        self.residues.clear();
    }

    /// Adds the pole of the last residues. If they all vanish it drops them, and returns false.
    #[inline(always)]
    fn keep(&mut self, pole: Pole) -> bool {
        let is_live = self.residues[pole.residues..].iter().any(|&residue| residue != Complex64::ZERO);
        if is_live {
            self.poles.push(pole);
        } else {
            self.residues.truncate(pole.residues);
        }
        is_live
    }
}

impl OpenChannel {
    #[inline(always)]
    pub fn new(point: &Point, family: &'static ThreeBodyFamily, member: Member<4>) -> Option<Self> {
        let states = member.states;
        let mut masses = point.masses_of(states);
        if let Some((spectator, least)) = family.rules.massless_mediator {
            let half = 0.5 * point.couplings.get(least);
            ThreeBody::pair(spectator).into_iter().for_each(|leg| masses[leg] = masses[leg].max(half));
        }
        let kinematics = ThreeBody::new(masses)?;
        let weight = quark_weight(point, states);
        (weight > 0.0).then(|| Self { weight, ..Self::at(point, family, member, kinematics) })
    }

    /// The channel in full, at any masses.
    #[inline(always)]
    pub fn at(point: &Point, family: &'static ThreeBodyFamily, member: Member<4>, kinematics: ThreeBody) -> Self {
        let qcd = r_ratio::of_channel(point, family, &member, &kinematics);
        Self { family, member, kinematics, weight: 1.0, qcd, passes: point.catalogue.passes(family.rules.passes) }
    }

    /// Visits the open channels of a family, but for those of which the mediator rule is seen to leave nothing from
    /// the masses alone. That is most of them.
    #[inline(always)]
    pub fn each(point: &Point, parent: State, family: &'static ThreeBodyFamily, mut visit: impl FnMut(Self)) {
        let (mass, [_, first, second, third]) = (point.mass(parent), family.legs);
        let room = mass - point.lightest(first) - point.lightest(second) - point.lightest(third);
        let heaviest = |leg: usize| point.heaviest(family.legs[leg]).min(point.lightest(family.legs[leg]) + room);
        if room > 0.0 && may_keep(point, mass, family, heaviest) {
            point.each_lighter(
                family,
                parent,
                mass,
                #[inline(always)]
                |member| {
                    if may_keep(point, mass, family, |leg| point.mass(member.states[leg]))
                        && let Some(channel) = Self::new(point, family, member)
                    {
                        visit(channel);
                    }
                },
            );
        }
    }

    /// What an integral over the Dalitz plot is multiplied by in the channel's tree width.
    pub fn symmetry(&self) -> f64 {
        self.weight / self.member.permutations()
    }

    /// What it is multiplied by in the parent's total width.
    pub fn multiplicity(&self) -> f64 {
        self.symmetry() * self.qcd * self.member.multiplicity()
    }

    /// The channel with this integral.
    pub fn partial(&self, integral: Estimate) -> Partial {
        Partial::integrated(&self.member.states[1..], self.member.has_conjugate(), integral * self.symmetry())
            .with_factors(Some([1.0, self.qcd]))
    }

    /// Every diagram whose mediator the model has.
    #[inline]
    pub fn exchanges(&self, point: &Point) -> impl Iterator<Item = Exchange> {
        let all = self.family.rules.diagrams.iter().flat_map(move |diagram| {
            diagram.mediator.members().map(move |mediator| Exchange { diagram, mediator, mass: point.mass(mediator) })
        });
        all.filter(|exchange| exchange.mass.is_finite())
    }

    /// How far the parent's mass is above the threshold for producing the mediator.
    #[inline]
    pub fn headroom(&self, exchange: &Exchange) -> f64 {
        self.kinematics.mass_range(exchange.diagram.spectator)[1] - exchange.mass
    }

    /// The mediator rule. At the threshold itself a diagram stays if its integral converges.
    #[inline]
    pub fn leaves_out(&self, rule: Mediators, exchange: &Exchange) -> bool {
        let (spectator, headroom) = (exchange.diagram.spectator, self.headroom(exchange));
        let is_produced = headroom > 0.0 || (headroom == 0.0 && self.kinematics.masses()[spectator] > 0.0);
        let stays =
            || exchange.mass == 0.0 && self.family.rules.massless_mediator.is_some_and(|own| own.0 == spectator);
        is_produced
            && !stays()
            && (rule == Mediators::Heavy || exchange.mass >= self.kinematics.mass_range(spectator)[0])
    }

    /// Whether the diagrams cancel at high energy, so that none may be left out alone.
    #[inline]
    pub fn falls_whole(&self) -> bool {
        self.family.rules.falls_whole
    }

    /// Adds a diagram's pole, with no width. Returns false, and adds nothing, if its couplings vanish.
    #[inline]
    pub fn push(&self, point: &Point, exchange: &Exchange, poles: &mut Poles) -> bool {
        let Exchange { diagram, mediator, mass } = *exchange;
        let [m0, m1, m2, m3] = *self.kinematics.masses();
        let masses = [m0, m1, m2, m3, mass];
        let pole = point.couplings.exchange(diagram, (&self.member, mediator), &masses, &mut poles.residues);
        poles.keep(pole)
    }

    /// Adds the diagrams of a vertex with four legs. No rule leaves them out alone.
    #[inline]
    pub fn push_contacts(&self, point: &Point, poles: &mut Poles) {
        for contact in self.family.rules.contacts {
            let pole = point.couplings.contact(contact, &self.member, self.kinematics.masses(), &mut poles.residues);
            poles.keep(pole);
        }
    }

    /// Adds the poles that the rules keep. `None` if they keep none.
    #[inline]
    pub fn collect(&self, point: &Point, poles: &mut Poles) -> Option<Range<usize>> {
        let start = poles.poles.len();
        let leaves_out = |exchange: &Exchange| self.leaves_out(point.settings.mediators, exchange);
        if self.has_fallen(point, leaves_out, poles) {
            return None;
        }
        self.any_exchange(point, |exchange| {
            _ = leaves_out(exchange) || self.push(point, exchange, poles);
            false
        });
        self.push_contacts(point, poles);
        Some(start..poles.poles.len()).filter(|range| !range.is_empty())
    }

    /// Whether the channel falls whole, and one of its diagrams that does not vanish is left out. `scratch` is left
    /// as it was.
    #[inline(always)]
    pub fn has_fallen(&self, point: &Point, leaves_out: impl Fn(&Exchange) -> bool, scratch: &mut Poles) -> bool {
        self.falls_whole() && {
            let (poles, residues) = (scratch.poles.len(), scratch.residues.len());
            let has_fallen = self.any_exchange(point, |own| leaves_out(own) && self.push(point, own, scratch));
            scratch.poles.truncate(poles);
            scratch.residues.truncate(residues);
            has_fallen
        }
    }

    /// `exchanges().any()` as plain loops, since this is the hot path.
    #[inline(always)]
    pub fn any_exchange(&self, point: &Point, mut test: impl FnMut(&Exchange) -> bool) -> bool {
        for diagram in self.family.rules.diagrams {
            for member in 0..diagram.mediator.size {
                let mediator = diagram.mediator.at(member);
                let exchange = Exchange { diagram, mediator, mass: point.mass(mediator) };
                if exchange.mass.is_finite() && test(&exchange) {
                    return true;
                }
            }
        }
        false
    }

    #[inline]
    pub fn amplitude<'a>(&'a self, poles: &'a Poles, range: Range<usize>) -> Amplitude<'a> {
        Amplitude {
            kinematics: &self.kinematics,
            passes: self.passes,
            poles: &poles.poles[range],
            residues: &poles.residues,
        }
    }
}

/// False if the mediator rule leaves out every diagram, for a parent of this mass and spectators of at most these.
#[inline(always)]
fn may_keep(point: &Point, parent: f64, family: &ThreeBodyFamily, spectator: impl Fn(usize) -> f64) -> bool {
    let rules = &family.rules;
    let may_stay = |own: &Diagram| point.heaviest(own.mediator) + spectator(own.spectator) >= parent * (1.0 - ROUNDING);
    rules.diagrams.iter().any(may_stay)
        || point.settings.mediators != Mediators::Heavy
        || !rules.contacts.is_empty()
        || rules.massless_mediator.is_some()
}
