//! The widths of mediators.

use std::cell::Cell;

use decay_model::State;

use super::partial::Partials;
use super::two_body::TwoBodyChannel;
use super::virtual_pair;
use crate::point::{ByParticle, Point};

/// The tolerance of a width that is an integral. So loose an aim leaves it good to about 1e-3.
const ROUGH: f64 = 0.3;

/// Each particle's two-body width without its QCD corrections, computed when it is first needed.
pub struct MediatorWidths<'a> {
    point: &'a Point<'a>,
    /// Negative until it is known.
    known: ByParticle<Cell<f64>>,
}

impl<'a> MediatorWidths<'a> {
    /// `parents` holds the two-body channels of any particles for which they are known.
    pub fn new(point: &'a Point<'a>, parents: &[(State, Partials)]) -> Self {
        let known = [const { Cell::new(-1.0) }; 256];
        // A table that is computed on request must not change the others, even by its rounding.
        for (parent, partials) in parents.iter().filter(|(parent, _)| point.particle(*parent).has_table) {
            known[usize::from(parent.index)].set(partials.tree_total());
        }
        Self { point, known }
    }

    #[inline]
    pub fn of(&self, state: State) -> f64 {
        let known = &self.known[usize::from(state.index)];
        if known.get() < 0.0 {
            known.set(self.compute(state));
        }
        known.get()
    }

    #[cold]
    fn compute(&self, state: State) -> f64 {
        let (point, mut partials) = (self.point, Partials::default());
        if point.has(state) {
            TwoBodyChannel::all(point, state)
                .filter_map(|channel| channel.partial(point))
                .for_each(|one| partials.push(one));
            virtual_pair::add(point, state, ROUGH, &mut partials);
        }
        partials.tree_total()
    }
}
