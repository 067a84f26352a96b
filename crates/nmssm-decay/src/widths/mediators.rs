//! The widths of mediators.

use nmssm_channels::State;

use super::partial::Partials;
use super::two_body::TwoBodyChannel;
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
