//! Two-body widths, with their QCD corrections.

use decay_model::{Member, State, TwoBodyFamily};
use decay_numerics::two_body::TwoBody;

use super::loops::Loops;
use super::partial::{Partial, Partials};
use super::qcd::Qcd;
use super::virtual_pair;
use crate::point::Point;

/// A declared two-body channel, open or not.
#[derive(Clone, Copy)]
pub struct TwoBodyChannel {
    family: &'static TwoBodyFamily,
    member: Member<3>,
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
        let width = Some(self.width(point, point.mass(self.member.states[0]))).filter(|&width| width != 0.0)?;
        let partial = Partial::new(&self.daughters(), self.member.has_conjugate(), width);
        Some(partial.with_factors(point.factors(self.family, &self.member)))
    }
}

/// Computes the two-body channels of one point.
pub struct TwoBodyChannels<'a> {
    point: &'a Point<'a>,
    qcd: Option<Qcd<'a>>,
}

impl<'a> TwoBodyChannels<'a> {
    pub fn new(point: &'a Point<'a>) -> Self {
        let qcd = point.settings.qcd.then(|| Qcd::new(point));
        Self { point, qcd }
    }

    /// The loop functions that it has set up, if any.
    pub fn into_loops(self) -> Option<Loops<'a>> {
        self.qcd.map(|qcd| qcd.loops)
    }

    /// Adds the open channels that have a tree-level amplitude.
    pub fn add(&mut self, parent: State, partials: &mut Partials) {
        let point = self.point;
        TwoBodyChannel::each_lighter(
            point,
            parent,
            point.mass(parent),
            |channel @ TwoBodyChannel { family, member }| {
                let Some(mut partial) = channel.partial(point) else { return };
                let is_derived = partial.width > 0.0 && !partial.has_declared_correction;
                if let (Some(qcd), Some(rules), true) = (&mut self.qcd, family.rules.qcd, is_derived) {
                    partial.set_correction(qcd.correction(family, rules, &member));
                }
                partials.push(partial);
            },
        );
        virtual_pair::add(point, parent, point.settings.tolerance, partials);
    }
}
