//! The widths of mediators.

use decay_model::State;

use super::partial::Partials;
use super::two_body::TwoBodyChannel;
use crate::point::{ByParticle, Point};

/// Each particle's two-body width at tree level. The resonances of a three-body decay then add up to
/// the two-body decay that makes the mediator.
pub struct MediatorWidths(ByParticle<f64>);

impl MediatorWidths {
    /// `parents` holds the two-body channels of each particle that has a table.
    pub fn new(point: &Point, parents: &[(State, Partials)]) -> Self {
        let mut widths = [0.0; 256];
        for (parent, partials) in parents {
            widths[usize::from(parent.index)] =
                partials.iter().map(|partial| partial.multiplicity() * partial.tree).sum();
        }
        for parent in point.catalogue.states().filter(|&state| !point.particle(state).has_table && point.has(state)) {
            let width = |channel: TwoBodyChannel| channel.multiplicity() * channel.width(point, point.mass(parent));
            widths[usize::from(parent.index)] = TwoBodyChannel::all(point, parent).map(width).sum();
        }
        Self(widths)
    }

    #[inline]
    pub fn of(&self, state: State) -> f64 {
        self.0[usize::from(state.index)]
    }
}
