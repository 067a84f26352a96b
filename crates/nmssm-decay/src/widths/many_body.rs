//! The channels that face multilim together: three-body ones, and those through a virtual boson.

use std::ops::Range;

use decay_numerics::dalitz::{Integrator, Survey};
use nmssm_channels::State;

use super::diagrams::{OpenChannel, Poles};
use super::mediators::MediatorWidths;
use super::partial::Partials;
use super::{finite_widths, four_body, hadronic};
use crate::point::Point;

/// Computes them for one point.
pub struct ManyBodyChannels<'a> {
    point: &'a Point<'a>,
    widths: &'a MediatorWidths,
    integrator: Integrator,
    poles: Poles,
    /// The channels that are known roughly.
    surveyed: Vec<(OpenChannel, Range<usize>, Survey)>,
    /// Those that are known to the tolerance.
    found: Partials,
}

impl<'a> ManyBodyChannels<'a> {
    pub fn new(point: &'a Point<'a>, widths: &'a MediatorWidths) -> Self {
        let (poles, found) = Default::default();
        Self { point, widths, integrator: point.integrator(), poles, surveyed: Vec::new(), found }
    }

    /// `partials` holds the parent's two-body channels.
    pub fn add(&mut self, parent: State, partials: &mut Partials) {
        self.survey(parent, partials);
        let (point, two_body) = (self.point, partials.total());
        hadronic::add(point, parent, &mut self.found);
        let limit = point.options.multilim * two_body;
        let bound = |sign: f64| -> f64 {
            let bound = |survey: &Survey| (survey.estimate.value + sign * survey.estimate.error).max(0.0);
            self.surveyed.iter().map(|(channel, _, survey)| channel.multiplicity() * bound(survey)).sum()
        };
        let (least, most) = (bound(-1.0), bound(1.0));
        let mut four_body = Partials::default();
        four_body::add(point, self.widths, parent, &mut self.integrator, &mut four_body);
        if most + self.found.total() + four_body.total() <= limit {
            return;
        }
        let (relative, absolute) = (point.options.tolerance, 1e-3 * point.options.tolerance * (two_body + least));
        for (channel, range, survey) in &self.surveyed {
            let amplitude = channel.amplitude(&self.poles, range.clone());
            self.found.push(channel.partial(self.integrator.refine(&amplitude, survey, relative, absolute)));
        }
        self.found.append(&four_body);
        if point.options.finite_widths {
            four_body::smooth(point, self.widths, parent, &mut self.integrator, &mut self.found);
        }
        if self.found.total() > limit || self.found.total().is_nan() {
            partials.append(&self.found);
        }
    }

    fn survey(&mut self, parent: State, two_body: &mut Partials) {
        let Self { point, widths, integrator, poles, surveyed, found } = self;
        integrator.clear();
        poles.clear();
        surveyed.clear();
        found.clear();
        if point.options.finite_widths {
            finite_widths::damp_corrections(point, widths, parent, two_body);
        }
        for channel in OpenChannel::all(point, parent) {
            if point.options.finite_widths
                && let Some(partial) = finite_widths::near_threshold(point, widths, &channel, integrator, two_body)
            {
                found.push(partial);
            } else if let Some(range) = channel.collect(point, poles) {
                let survey = integrator.survey(&channel.amplitude(poles, range.clone()));
                surveyed.push((channel, range, survey));
            }
        }
    }
}
