//! Decays that start at one loop.

use decay_numerics::loops::{Mass, Regulators};
use decay_numerics::two_body::TwoBody;
use nmssm_channels::{LoopFamily, Mechanism, Member, State};
use num_complex::Complex64;

use super::loops::{Loops, admixture};
use super::partial::{Partial, Partials};
use crate::point::Point;

/// Computes the loop-induced channels of one point.
pub struct LoopChannels<'a>(Loops<'a>);

/// Whether a channel must pass multilim, as those with a photon must.
fn faces_multilim(family: &LoopFamily) -> bool {
    matches!(family.rules.mechanism, Mechanism::Dipole { .. }) && family.legs[2].first.particle().colours == 1
}

impl<'a> LoopChannels<'a> {
    pub fn new(point: &'a Point<'a>) -> Self {
        Self(Loops::new(point, Regulators::default()))
    }

    /// The channels that count, given the two-body channels of each parent. Each comes with its parent's position.
    pub(super) fn channels(&mut self, parents: &[(State, Partials)]) -> Vec<(usize, Partial)> {
        let mut found = Vec::new();
        for (position, (parent, partials)) in parents.iter().enumerate() {
            for family in parent.particle().decays.loop_induced {
                let least = if faces_multilim(family) { self.0.point.options.multilim * partials.total() } else { 0.0 };
                for member in family.members[parent.particle().member] {
                    let width = self.width(family, member);
                    if width > least || width.is_nan() {
                        found.push((position, Partial::new(&family.states(member)[1..], member.has_conjugate, width)));
                    }
                }
            }
        }
        found
    }

    /// The width of one channel, which is 0 if it is closed.
    pub fn width(&mut self, family: &LoopFamily, member: &Member<3>) -> f64 {
        let (loops, states, indices) = (&mut self.0, family.states(member), member.indices.map(usize::from));
        let Some(kinematics) = TwoBody::new(states.map(|state| loops.point.mass(state))) else { return 0.0 };
        let legs = kinematics.masses.map(|mass| if mass == 0.0 { Mass::ZERO } else { loops.integrals.mass(mass) });
        let forms = match family.rules.mechanism {
            Mechanism::Dipole { gauge_coupling } => {
                let coupling = gauge_coupling(&loops.point.couplings);
                loops.sum(family.rules.loops, indices, &legs).map(|form| coupling * form)
            }
            Mechanism::Mixing => {
                let mut forms = [Complex64::ZERO; 2];
                for diagram in family.rules.loops {
                    loops.each(diagram, indices, &legs, |lines, &[[mixing, _], ..], value| {
                        if mixing != Complex64::ZERO {
                            let propagator = admixture(mixing, legs[0].value, lines[0].value) / mixing;
                            forms = [0, 1].map(|part| forms[part] + propagator * value[part]);
                        }
                    });
                }
                forms
            }
        };
        (family.rules.square)(&legs).between(forms, forms) * kinematics.phase_space() / f64::from(member.permutations)
    }
}
