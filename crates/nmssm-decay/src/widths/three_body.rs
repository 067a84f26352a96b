//! Three-body widths, and the multilim rule.

use std::ops::Range;

use decay_numerics::dalitz::{Amplitude, Integrator, Pole, Survey, ThreeBody};
use decay_numerics::lanes::Instructions;
use nmssm_channels::{Member, Spin, State, ThreeBodyFamily};
use num_complex::Complex64;

use super::partial::{Partial, Partials};
use crate::Mediators;
use crate::point::Point;

/// An open channel with at least one diagram.
struct Candidate {
    family: &'static ThreeBodyFamily,
    member: &'static Member<4>,
    kinematics: ThreeBody,
    poles: Range<usize>,
}

/// Computes the three-body channels of one point.
pub struct ThreeBodyChannels<'a> {
    point: &'a Point<'a>,
    integrator: Integrator,
    surveyed: Vec<(Candidate, Survey)>,
    poles: Vec<Pole>,
    residues: Vec<Complex64>,
}

impl Candidate {
    fn amplitude<'a>(&'a self, poles: &'a [Pole], residues: &'a [Complex64]) -> Amplitude<'a> {
        let (passes, poles) = (self.family.rules.passes, &poles[self.poles.clone()]);
        Amplitude { kinematics: &self.kinematics, passes, poles, residues }
    }

    /// What the integral is multiplied by in the total width.
    fn weight(&self) -> f64 {
        f64::from(1 + u8::from(self.member.has_conjugate)) / f64::from(self.member.permutations)
    }
}

fn is_left_out(rule: Mediators, kinematics: &ThreeBody, spectator: usize, mass: f64) -> bool {
    let [least, greatest] = kinematics.mass_range(spectator);
    let is_produced = mass < greatest || (mass == greatest && kinematics.masses()[spectator] > 0.0);
    is_produced && (rule == Mediators::Heavy || mass >= least)
}

impl<'a> ThreeBodyChannels<'a> {
    pub fn new(point: &'a Point<'a>) -> Self {
        let instructions = if point.options.simd { Instructions::widest() } else { Instructions::portable() };
        let integrator = Integrator::new(instructions);
        Self { point, integrator, surveyed: Vec::new(), poles: Vec::new(), residues: Vec::new() }
    }

    pub fn add(&mut self, parent: State, partials: &mut Partials) {
        self.survey(parent);
        let (options, two_body) = (self.point.options, partials.total());
        let sum = |sign: f64| -> f64 {
            let bound = |survey: &Survey| (survey.estimate.value + sign * survey.estimate.error).max(0.0);
            self.surveyed.iter().map(|(candidate, survey)| candidate.weight() * bound(survey)).sum()
        };
        if sum(1.0) <= options.multilim * two_body {
            return;
        }
        let absolute = 1e-3 * options.tolerance * (two_body + sum(-1.0));
        let mut found = Vec::new();
        for (candidate, survey) in &self.surveyed {
            let amplitude = candidate.amplitude(&self.poles, &self.residues);
            let estimate = self.integrator.refine(&amplitude, survey, options.tolerance, absolute);
            let (member, permutations) = (candidate.member, f64::from(candidate.member.permutations));
            let mut partial = Partial::new(
                &candidate.family.states(member)[1..],
                member.has_conjugate,
                estimate.value / permutations,
            );
            partial.error = estimate.error / permutations;
            found.push(partial);
        }
        let three_body: f64 = found.iter().map(Partial::share).sum();
        if three_body > options.multilim * two_body || three_body.is_nan() {
            found.into_iter().for_each(|partial| partials.push(partial));
        }
    }

    fn survey(&mut self, parent: State) {
        self.integrator.clear();
        self.surveyed.clear();
        self.poles.clear();
        self.residues.clear();
        let particle = parent.particle();
        for family in particle.decays.three_body {
            for member in family.members[particle.member] {
                if let Some(candidate) = self.candidate(family, member) {
                    let survey = self.integrator.survey(&candidate.amplitude(&self.poles, &self.residues));
                    self.surveyed.push((candidate, survey));
                }
            }
        }
    }

    fn candidate(&mut self, family: &'static ThreeBodyFamily, member: &'static Member<4>) -> Option<Candidate> {
        let (point, states) = (self.point, family.states(member));
        let [m0, m1, m2, m3] = states.map(|state| point.mass(state));
        let kinematics = ThreeBody::new([m0, m1, m2, m3])?;
        let falls_whole = states[1..].iter().any(|state| state.particle().spin == Spin::Vector);
        let ([i, j, k, l], start) = (member.indices, self.poles.len());
        for diagram in family.rules.diagrams {
            for (x, mediator) in (0..).zip(diagram.mediator.members()).filter(|&(_, state)| point.has(state)) {
                let (mass, residues) = (point.mass(mediator), self.residues.len());
                let is_out = is_left_out(point.options.mediators, &kinematics, diagram.spectator, mass);
                if is_out && !falls_whole {
                    continue;
                }
                (diagram.residues)(&point.couplings, [i, j, k, l, x], &[m0, m1, m2, m3, mass], &mut self.residues);
                if self.residues[residues..].iter().all(|&residue| residue == Complex64::ZERO) {
                    self.residues.truncate(residues);
                } else if is_out {
                    return None;
                } else {
                    self.poles.push(Pole {
                        spectator: diagram.spectator,
                        mass,
                        width: 0.0,
                        forms: diagram.forms,
                        residues,
                    });
                }
            }
        }
        (self.poles.len() > start).then_some(Candidate { family, member, kinematics, poles: start..self.poles.len() })
    }
}
