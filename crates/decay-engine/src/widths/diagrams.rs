//! The diagrams of a three-body channel, and the rules that leave some out.

use std::ops::Range;

use decay_model::{Diagram, Member, State, ThreeBodyFamily};
use decay_numerics::dalitz::{Amplitude, Pole, ThreeBody};
use decay_numerics::quadrature::Estimate;
use num_complex::Complex64;

use super::hadronic::quark_weight;
use super::partial::Partial;
use crate::Mediators;
use crate::point::Point;

/// A three-body channel that the masses allow.
#[derive(Clone, Copy)]
pub struct OpenChannel {
    pub family: &'static ThreeBodyFamily,
    pub member: Member<4>,
    /// The parent, then the daughters.
    pub states: [State; 4],
    pub kinematics: ThreeBody,
    /// 1, or less where hadrons stand in for its quarks.
    pub weight: f64,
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
}

impl OpenChannel {
    #[inline]
    pub fn new(point: &Point, family: &'static ThreeBodyFamily, member: Member<4>) -> Option<Self> {
        let states = member.states;
        let mut masses = point.masses_of(states);
        if let Some((spectator, least)) = family.rules.massless_mediator {
            let half = 0.5 * point.couplings.get::<f64>(least);
            ThreeBody::pair(spectator).into_iter().for_each(|leg| masses[leg] = masses[leg].max(half));
        }
        let kinematics = ThreeBody::new(masses)?;
        Some(Self { family, member, states, kinematics, weight: quark_weight(point, states) })
            .filter(|channel| channel.weight > 0.0)
    }

    /// Visits the open channels of a parent, but for those of which the mediator rule is seen to leave nothing from
    /// the masses alone. That is most of them.
    #[inline]
    pub fn each(point: &Point, parent: State, mut visit: impl FnMut(Self)) {
        let mass = point.mass(parent);
        for family in point.particle(parent).decays.three_body {
            let ([_, first, second, third], rules) = (family.legs, &family.rules);
            let room = mass - point.lightest(first) - point.lightest(second) - point.lightest(third);
            // Within rounding of a threshold, the rule itself decides.
            let may_stay =
                |diagram: &Diagram, spectator: f64| point.heaviest(diagram.mediator) + spectator >= mass * (1.0 - 1e-9);
            let is_special = point.settings.mediators != Mediators::Heavy
                || !rules.contacts.is_empty()
                || rules.massless_mediator.is_some();
            let for_any = |diagram: &Diagram| {
                let leg = family.legs[diagram.spectator];
                may_stay(diagram, point.heaviest(leg).min(point.lightest(leg) + room))
            };
            if room <= 0.0 || !(is_special || rules.diagrams.iter().any(for_any)) {
                continue;
            }
            for member in family.members(parent.member) {
                let masses = point.masses_of(member.states);
                if mass - masses[1] - masses[2] - masses[3] > 0.0
                    && (is_special || rules.diagrams.iter().any(|diagram| may_stay(diagram, masses[diagram.spectator])))
                    && let Some(channel) = Self::new(point, family, member)
                {
                    visit(channel);
                }
            }
        }
    }

    /// What an integral over the Dalitz plot is multiplied by in the channel's width.
    pub fn symmetry(&self) -> f64 {
        self.weight / self.member.permutations()
    }

    /// What it is multiplied by in the parent's total width.
    pub fn multiplicity(&self) -> f64 {
        self.symmetry() * self.member.multiplicity()
    }

    /// The channel with this integral.
    pub fn partial(&self, integral: Estimate) -> Partial {
        Partial::integrated(&self.states[1..], self.member.has_conjugate(), integral * self.symmetry())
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
        let ([m0, m1, m2, m3], residues) = (*self.kinematics.masses(), poles.residues.len());
        diagram.push_residues(&point.couplings, (&self.member, mediator), &[m0, m1, m2, m3, mass], &mut poles.residues);
        let is_live = poles.residues[residues..].iter().any(|&residue| residue != Complex64::ZERO);
        if is_live {
            poles.poles.push(Pole {
                spectator: diagram.spectator,
                mass,
                width: 0.0,
                forms: diagram.residues.forms,
                residues,
            });
        } else {
            poles.residues.truncate(residues);
        }
        is_live
    }

    /// Adds the diagrams of a vertex with four legs. No rule leaves them out alone.
    #[inline]
    pub fn push_contacts(&self, point: &Point, poles: &mut Poles) {
        for contact in self.family.rules.contacts {
            let pole = contact.pole(&point.couplings, &self.member, self.kinematics.masses(), &mut poles.residues);
            let is_live = poles.residues[pole.residues..].iter().any(|&residue| residue != Complex64::ZERO);
            poles.poles.extend(is_live.then_some(pole));
        }
    }

    /// Adds the poles that the rules keep. `None` if they keep none.
    #[inline]
    pub fn collect(&self, point: &Point, poles: &mut Poles) -> Option<Range<usize>> {
        let start = poles.poles.len();
        if self.falls_whole() && self.push_where(point, true, poles) {
            return None;
        }
        self.push_where(point, false, poles);
        self.push_contacts(point, poles);
        Some(start..poles.poles.len()).filter(|range| !range.is_empty())
    }

    /// Adds the diagrams that the mediator rule keeps. Or, if `is_left_out`, tells whether it leaves out one that does
    /// not vanish. These are the loops of `exchanges`, written out since this is the hot path.
    #[inline(always)]
    fn push_where(&self, point: &Point, is_left_out: bool, poles: &mut Poles) -> bool {
        for diagram in self.family.rules.diagrams {
            for member in 0..diagram.mediator.size {
                let mediator = diagram.mediator.at(member);
                let exchange = Exchange { diagram, mediator, mass: point.mass(mediator) };
                if self.leaves_out(point.settings.mediators, &exchange) == is_left_out
                    && exchange.mass.is_finite()
                    && self.push(point, &exchange, poles)
                    && is_left_out
                {
                    return true;
                }
            }
        }
        false
    }

    #[inline]
    pub fn amplitude<'a>(&'a self, poles: &'a Poles, range: Range<usize>) -> Amplitude<'a> {
        let passes = self.family.rules.passes;
        Amplitude { kinematics: &self.kinematics, passes, poles: &poles.poles[range], residues: &poles.residues }
    }
}
