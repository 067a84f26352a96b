//! Two-body widths.

use decay_numerics::two_body::TwoBody;
use nmssm_channels::State;

use super::partial::{Partial, Partials};
use crate::point::Point;

/// Computes the two-body channels of one point.
pub struct TwoBodyChannels<'a> {
    point: &'a Point<'a>,
}

impl<'a> TwoBodyChannels<'a> {
    pub fn new(point: &'a Point<'a>) -> Self {
        Self { point }
    }

    /// Adds the open channels that have a tree-level amplitude.
    pub fn add(&mut self, parent: State, partials: &mut Partials) {
        let (point, particle) = (self.point, parent.particle());
        for family in particle.decays.two_body {
            for member in family.members[particle.member] {
                let states = family.states(member);
                let Some(kinematics) = TwoBody::new(states.map(|state| point.mass(state))) else { continue };
                let squared = (family.rules)(&point.couplings, member.indices, &kinematics);
                let width = squared * kinematics.phase_space() / f64::from(member.permutations);
                partials.push(Partial::new(&states[1..], member.has_conjugate, width));
            }
        }
    }

    /// What the user should know about the widths computed so far.
    pub fn notes(&self) -> Vec<String> {
        Vec::new()
    }
}
