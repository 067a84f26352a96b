//! The channels that face multilim together: three-body ones, and those through a virtual boson.

use decay_model::State;

use super::candidates::Candidates;
use super::mediators::MediatorWidths;
use super::partial::Partials;
use super::thresholds::Thresholds;
use super::{four_body, hadronic};
use crate::point::Point;

/// Computes them for one point.
pub struct ManyBodyChannels<'a> {
    point: &'a Point<'a>,
    widths: &'a MediatorWidths<'a>,
    candidates: Candidates<'a>,
    /// The channels that are known to the tolerance.
    found: Partials,
    four_body: Partials,
}

impl<'a> ManyBodyChannels<'a> {
    pub fn new(point: &'a Point<'a>, widths: &'a MediatorWidths<'a>) -> Self {
        let (found, four_body) = Default::default();
        Self { point, widths, candidates: Candidates::new(point), found, four_body }
    }

    /// `partials` holds the parent's two-body channels. If `is_smooth`, mediators near their shells have widths.
    pub fn add(&mut self, parent: State, partials: &mut Partials, is_smooth: bool) {
        let (point, multilim, two_body) = (self.point, self.point.settings.multilim, partials.total());
        let (widths, integrator) = (is_smooth.then_some(self.widths), &mut self.candidates.integrator);
        let thresholds =
            widths.map_or_else(Thresholds::default, |widths| Thresholds::new(point, widths, parent, two_body));
        self.found.clear();
        self.four_body.clear();
        four_body::add(point, widths, parent, integrator, &mut self.four_body);
        let shifts = widths.map_or_else(Vec::new, |widths| four_body::shifts(point, widths, parent, integrator));
        let shifted: f64 = shifts.iter().map(|(member, shift)| member.multiplicity() * shift).sum();
        let limit = multilim * two_body - hadronic::ceiling(point, parent) - self.four_body.total() - shifted;
        if self.candidates.may_exceed(parent, &thresholds, limit) {
            hadronic::add(point, parent, &mut self.found);
            self.candidates.refine(two_body, &mut self.found);
            self.found.append_many_body(&self.four_body);
            for (member, shift) in shifts {
                self.found.edit(&member.states[1..], |partial| partial.add_shift(shift));
            }
        }
        thresholds.shift(point, &mut self.candidates.integrator, partials, &mut self.found);
        self.found.negative.into_iter().for_each(|partial| partials.note_negative(partial));
        if self.found.total() > multilim * partials.total() || self.found.total().is_nan() {
            partials.append_many_body(&self.found);
        }
    }
}
