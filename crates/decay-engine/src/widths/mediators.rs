//! The widths of mediators.

use std::cell::Cell;

use decay_model::State;

use super::partial::Partials;
use super::two_body::TwoBodyChannel;
use super::{undeclared, virtual_pair};
use crate::point::Point;

/// Each particle's two-body width at tree level, computed when it is first needed. It only says how near a threshold
/// is, and so leaves out declared factors and takes two virtual bosons on shell, which costs less.
pub struct MediatorWidths<'a> {
    point: &'a Point<'a>,
    /// Negative until it is known.
    known: Vec<Cell<f64>>,
}

impl<'a> MediatorWidths<'a> {
    /// `parents` holds the two-body channels of any particles for which they are known.
    pub fn new(point: &'a Point<'a>, parents: &[(State, Partials)]) -> Self {
        let known = vec![Cell::new(-1.0); point.masses.len()];
        // A table that is computed on request must not change the others, even by its rounding.
        for (parent, partials) in parents
            .iter()
            .filter(|(parent, _)| point.particle(*parent).has_table && point.particle(*parent).width.is_none())
        {
            known[usize::from(parent.index)].set(partials.tree_total() + undeclared::width(point, *parent));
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
        let (point, mass) = (self.point, self.point.mass(state));
        if !point.has(state) {
            return 0.0;
        }
        if let Some(declared) = point.particle(state).width {
            return point.couplings.get(declared).abs();
        }
        // The very sum that `new` takes from its table, so that no width depends on which tables are computed.
        if point.particle(state).has_table {
            return two_body_channels(point, state, point.settings.tolerance).tree_total();
        }
        let mut sum = 0.0;
        TwoBodyChannel::each_lighter(point, state, mass, |own| sum += own.multiplicity() * own.width(point, mass));
        sum + virtual_pair::on_shell(point, state) + undeclared::width(point, state)
    }
}

/// The whole two-body width of a particle whose corrections are all declared, to about 1e-3; or its own `width`.
pub fn declared_width(point: &Point, state: State) -> f64 {
    if let Some(declared) = point.particle(state).width {
        return point.couplings.get(declared).abs();
    }
    // So loose that an integral stops at its first estimate.
    const ROUGH: f64 = 0.3;
    two_body_channels(point, state, ROUGH).total()
}

/// With their declared factors, and without derived QCD corrections.
fn two_body_channels(point: &Point, state: State, tolerance: f64) -> Partials {
    let mut partials = Partials::default();
    TwoBodyChannel::each_lighter(point, state, point.mass(state), |channel| {
        channel.partial(point).into_iter().for_each(|partial| partials.push(partial));
    });
    virtual_pair::add(point, state, tolerance, &mut partials);
    partials
}
