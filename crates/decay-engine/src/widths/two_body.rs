//! Two-body widths at tree level.

use decay_model::{Member, State, TwoBodyFamily};
use decay_numerics::two_body::TwoBody;

use super::hadronic::pair_weight;
use super::partial::Partial;
use crate::point::Point;

/// A declared two-body channel, open or not.
#[derive(Clone, Copy)]
pub struct TwoBodyChannel {
    pub family: &'static TwoBodyFamily,
    pub member: Member<3>,
}

impl TwoBodyChannel {
    /// The channels of a particle. For an antiparticle they are to be conjugated.
    #[inline]
    pub fn all(point: &Point, parent: State) -> impl Iterator<Item = Self> + use<> {
        point.catalogue.channels(parent, |decays| decays.two_body).map(|(family, member)| Self { family, member })
    }

    /// Visits those whose daughters together are lighter than `most`, or within rounding of it.
    #[inline(always)]
    pub fn each_lighter(point: &Point, parent: State, most: f64, mut visit: impl FnMut(Self)) {
        for family in point.catalogue.decays(parent).two_body {
            point.each_lighter(
                family,
                parent,
                most,
                #[inline(always)]
                |member| visit(Self { family, member }),
            );
        }
    }

    #[inline]
    pub fn daughters(&self) -> [State; 2] {
        let [_, first, second] = self.member.states;
        [first, second]
    }

    #[inline]
    pub fn multiplicity(&self) -> f64 {
        self.member.multiplicity()
    }

    /// The width at tree level, if the parent had this mass. It is without the declared factors.
    #[inline]
    pub fn width(&self, point: &Point, mass: f64) -> f64 {
        let [first, second] = point.masses_of(self.daughters());
        TwoBody::new([mass, first, second]).map_or(0.0, |kinematics| {
            let squared = point.couplings.squared(&self.family.rules.squared, &self.member, &kinematics);
            squared * kinematics.phase_space() / self.member.permutations()
        })
    }

    /// The channel at the parent's own mass, with its declared factors. `None` if it has no width.
    #[inline(always)]
    pub fn partial(&self, point: &Point) -> Option<Partial> {
        let parent = self.member.states[0];
        let width = self.width(point, point.mass(parent)) * pair_weight(point, parent, &self.daughters());
        if width == 0.0 {
            return None;
        }
        let partial = Partial::new(&self.daughters(), self.member.has_conjugate(), width);
        Some(partial.with_factors(point.factors(self.family, &self.member)))
    }
}
