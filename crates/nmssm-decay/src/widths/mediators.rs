//! The widths of mediators.

use decay_numerics::two_body::TwoBody;
use nmssm_channels::{Member, State, TwoBodyFamily};

use super::partial::Partials;
use crate::point::{ByParticle, Point};

/// Each particle's two-body width at tree level. The resonances of a three-body decay then add up to
/// the two-body decay that makes the mediator.
pub struct MediatorWidths(ByParticle<f64>);

impl MediatorWidths {
    /// `sparticles` holds the two-body channels of each.
    pub fn new(point: &Point, sparticles: &[(State, Partials)]) -> Self {
        let mut widths = [0.0; 256];
        for (parent, partials) in sparticles {
            widths[usize::from(parent.index)] =
                partials.iter().map(|partial| partial.multiplicity() * partial.tree).sum();
        }
        for parent in State::particles().filter(|&state| !state.particle().is_sparticle && point.has(state)) {
            let width = |channel: TwoBodyChannel| channel.multiplicity() * channel.width(point, point.mass(parent));
            widths[usize::from(parent.index)] = TwoBodyChannel::all(parent).map(width).sum();
        }
        Self(widths)
    }

    #[inline]
    pub fn of(&self, state: State) -> f64 {
        self.0[usize::from(state.index)]
    }
}

/// A declared two-body channel, open or not.
#[derive(Clone, Copy)]
pub struct TwoBodyChannel {
    family: &'static TwoBodyFamily,
    member: &'static Member<3>,
}

impl TwoBodyChannel {
    /// The channels of a particle. For an antiparticle they are to be conjugated.
    #[inline]
    pub fn all(parent: State) -> impl Iterator<Item = Self> {
        let particle = parent.particle();
        let families = particle.decays.two_body.iter();
        families.flat_map(|&family| family.members[particle.member].iter().map(move |member| Self { family, member }))
    }

    #[inline]
    pub fn daughters(&self) -> [State; 2] {
        let [_, first, second] = self.family.states(self.member);
        [first, second]
    }

    /// 2 if it stands for its conjugate too, else 1.
    pub fn multiplicity(&self) -> f64 {
        f64::from(1 + u8::from(self.member.has_conjugate))
    }

    /// The width at tree level, if the parent had this mass.
    pub fn width(&self, point: &Point, mass: f64) -> f64 {
        let [first, second] = point.masses_of(self.daughters());
        TwoBody::new([mass, first, second]).map_or(0.0, |kinematics| {
            let squared = (self.family.rules)(&point.couplings, self.member.indices, &kinematics);
            squared * kinematics.phase_space() / f64::from(self.member.permutations)
        })
    }
}
