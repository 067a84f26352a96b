//! Three-body widths, and the multilim rule.

use std::ops::Range;

use decay_numerics::dalitz::{Integrator, Survey};
use nmssm_channels::State;

use super::diagrams::{OpenChannel, Poles};
use super::partial::{Partial, Partials};
use crate::point::Point;

/// Computes the three-body channels of one point.
pub struct ThreeBodyChannels<'a> {
    point: &'a Point<'a>,
    integrator: Integrator,
    surveyed: Vec<(OpenChannel, Range<usize>, Survey)>,
    poles: Poles,
}

impl<'a> ThreeBodyChannels<'a> {
    pub fn new(point: &'a Point<'a>) -> Self {
        Self { point, integrator: point.integrator(), surveyed: Vec::new(), poles: Poles::default() }
    }

    pub fn add(&mut self, parent: State, partials: &mut Partials) {
        self.survey(parent);
        let (options, two_body) = (self.point.options, partials.total());
        let sum = |sign: f64| -> f64 {
            let bound = |survey: &Survey| (survey.estimate.value + sign * survey.estimate.error).max(0.0);
            self.surveyed.iter().map(|(channel, _, survey)| channel.partial(bound(survey), 0.0).share()).sum()
        };
        if sum(1.0) <= options.multilim * two_body {
            return;
        }
        let absolute = 1e-3 * options.tolerance * (two_body + sum(-1.0));
        let mut found = Vec::new();
        for (channel, range, survey) in &self.surveyed {
            let amplitude = channel.amplitude(&self.poles, range.clone());
            let estimate = self.integrator.refine(&amplitude, survey, options.tolerance, absolute);
            found.push(channel.partial(estimate.value, estimate.error));
        }
        let three_body: f64 = found.iter().map(Partial::share).sum();
        if three_body > options.multilim * two_body || three_body.is_nan() {
            found.into_iter().for_each(|partial| partials.push(partial));
        }
    }

    fn survey(&mut self, parent: State) {
        self.integrator.clear();
        self.surveyed.clear();
        self.poles.clear();
        for channel in OpenChannel::all(self.point, parent) {
            if let Some(range) = channel.collect(self.point, &mut self.poles) {
                let survey = self.integrator.survey(&channel.amplitude(&self.poles, range.clone()));
                self.surveyed.push((channel, range, survey));
            }
        }
    }
}
