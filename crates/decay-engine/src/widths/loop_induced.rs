//! Decays that start at one loop.

mod bosons;

use decay_model::{Form, Loop, LoopFamily, Mechanism, Member, State};
use decay_numerics::loops::Mass;
use decay_numerics::two_body::TwoBody;
use num_complex::Complex64;

use super::loops::{LOOP_FACTOR, Loops, add, admixture};
use super::partial::{Partial, Partials};
use crate::point::Point;

/// Computes the loop-induced channels of one point.
pub struct LoopChannels<'a>(pub(super) Loops<'a>);

impl<'a> LoopChannels<'a> {
    pub fn new(point: &'a Point<'a>) -> Self {
        // These loops are finite, so any scale will do.
        Self(Loops::new(point, point.scale.unwrap_or(1.0)))
    }

    /// The channels that count, given the two-body channels of each parent. Each comes with its parent's position.
    pub(super) fn channels(&mut self, parents: &[(State, Partials)]) -> Vec<(usize, Partial)> {
        let mut found = Vec::new();
        for (position, (parent, partials)) in parents.iter().enumerate() {
            let mut two_body = None;
            let sum = || partials.two_body().map(|partial| partial.multiplicity() * partial.width).sum::<f64>();
            for (family, member) in self.0.point.catalogue.channels(*parent, |decays| decays.loop_induced) {
                let multilim = self.0.point.settings.multilim;
                let least = if family.rules.is_alone { multilim * *two_body.get_or_insert_with(sum) } else { 0.0 };
                if least > 0.0 && family.factors.is_none() && self.ceiling(family, &member) <= least {
                    continue;
                }
                let width = self.width(family, &member, family.rules.loops);
                let factors = if width == 0.0 { None } else { self.0.point.loop_factors(family, &member) };
                let partial = Partial::new(&member.states[1..], member.has_conjugate(), width).with_factors(factors);
                if partial.width > least || partial.width.is_nan() {
                    found.push((position, partial));
                }
            }
        }
        found
    }

    /// The width that some of a channel's diagrams give, which is 0 if it is closed.
    pub fn width(&mut self, family: &LoopFamily, member: &Member<3>, diagrams: &[Loop]) -> f64 {
        let Some((legs, square)) = self.open(family, member) else { return 0.0 };
        let (loops, indices, mut forms) = (&mut self.0, member.indices(), [Complex64::ZERO; 2]);
        match family.rules.mechanism {
            Mechanism::Dipole { gauge_coupling, .. } => {
                add(
                    &mut forms,
                    loops.point.gauge_coupling(gauge_coupling, member.states[0]),
                    loops.sum(diagrams, indices, &legs),
                );
            }
            Mechanism::Bosons { gauge_couplings, lines } => {
                let gauge: f64 =
                    gauge_couplings.iter().map(|&id| loops.point.gauge_coupling(id, member.states[0])).product();
                add(&mut forms, gauge, bosons::form_factors(loops, diagrams, lines, member, &legs));
            }
            Mechanism::Mixing => diagrams.iter().for_each(|diagram| {
                let kernel = loops.point.catalogue.kernel(diagram.kernel);
                loops.each(diagram, indices, |integrals, lines, vertices| {
                    let mixing = vertices[0][0];
                    if mixing != Complex64::ZERO {
                        let propagator = admixture(mixing, legs[0].value, lines[0].value) / mixing;
                        add(&mut forms, diagram.weight * propagator, kernel.of_loop(integrals, &legs, lines, vertices));
                    }
                });
            }),
        }
        square.between(forms, forms)
    }

    /// An upper bound on the width. Only the loops whose lines the parent can decay to are computed.
    fn ceiling(&mut self, family: &LoopFamily, member: &Member<3>) -> f64 {
        let Mechanism::Dipole { gauge_coupling, ceilings } = family.rules.mechanism else { return f64::INFINITY };
        let Some((legs, square)) = self.open(family, member) else { return 0.0 };
        let (indices, mut open, mut closed) = (member.indices(), [Complex64::ZERO; 2], 0.0);
        for (diagram, ceiling) in family.rules.loops.iter().zip(ceilings) {
            let [kernel, ceiling] = [diagram.kernel, *ceiling].map(|id| self.0.point.catalogue.kernel(id));
            self.0.each(diagram, indices, |integrals, lines, vertices| {
                match ceiling.loop_ceiling(&legs, lines, vertices) {
                    Some(size) => closed += diagram.weight.abs() * size,
                    None => add(&mut open, diagram.weight, kernel.of_loop(integrals, &legs, lines, vertices)),
                }
            });
        }
        let size = LOOP_FACTOR
            * self.0.point.gauge_coupling(gauge_coupling, member.states[0])
            * (closed + open[0].l1_norm() + open[1].l1_norm());
        (square.same + square.opposite.abs()) * size * size
    }

    /// The masses of the legs, and the width in terms of the form factors, if the channel is open.
    fn open(&mut self, family: &LoopFamily, member: &Member<3>) -> Option<([Mass; 3], Form)> {
        let kinematics = TwoBody::new(self.0.point.masses_of(member.states))?;
        let legs = member.states.map(|state| self.0.leg(state));
        // The loops cannot tell apart masses that differ by rounding alone.
        TwoBody::new(legs.map(|leg| leg.value))?;
        let square = self.0.point.catalogue.kernel(family.rules.square).form(&mut self.0.integrals, &legs);
        let factor = kinematics.phase_space() / member.permutations();
        Some((legs, Form { same: factor * square.same, opposite: factor * square.opposite }))
    }
}
