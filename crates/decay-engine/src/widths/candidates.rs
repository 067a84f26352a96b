//! The three-body channels of one parent, each known no better than it must be.
//!
//! Most parents fail multilim by far, so their channels are known in four steps, each only if needed: by one upper
//! bound on nearly all, by a bound on each, by a survey, and to the tolerance.

use std::ops::Range;

use decay_model::State;
use decay_numerics::dalitz::{Integrator, Survey};

use super::cascades::{self, CascadeBounds};
use super::diagrams::{OpenChannel, Poles};
use super::partial::Partials;
use super::r_ratio;
use super::thresholds::Thresholds;
use crate::Mediators;
use crate::point::Point;

/// In turn, the channels are surveyed whose bounds exceed these parts of the multilim limit.
const ROUNDS: [f64; 4] = [0.25, 0.06, 0.015, 0.0];

/// Holds those of one parent after another.
pub struct Candidates<'a> {
    point: &'a Point<'a>,
    cascades: CascadeBounds<'a>,
    /// It holds their surveys.
    pub integrator: Integrator,
    poles: Poles,
    list: Vec<Candidate>,
}

struct Candidate {
    channel: OpenChannel,
    factors: Option<[f64; 2]>,
    /// What it adds to the total width at most.
    most: f64,
    /// Its amplitude, once that has been needed.
    poles: Option<Range<usize>>,
    survey: Option<Survey>,
}

impl Candidate {
    /// What its integral is multiplied by in the parent's total width.
    fn multiplicity(&self) -> f64 {
        self.channel.multiplicity() * self.factors.map_or(1.0, |[scale, qcd]| scale * qcd)
    }
}

impl<'a> Candidates<'a> {
    pub fn new(point: &'a Point<'a>) -> Self {
        let (cascades, integrator) = (CascadeBounds::new(point), point.integrator());
        Self { point, cascades, integrator, poles: Poles::with_capacity(512), list: Vec::with_capacity(128) }
    }

    /// Whether a parent's three-body channels may exceed the limit. If so, all are surveyed.
    pub fn may_exceed(&mut self, parent: State, thresholds: &Thresholds, limit: f64) -> bool {
        let decays = self.point.catalogue.decays(parent);
        let qcd = r_ratio::ceiling(self.point);
        if self.has_cascades(limit)
            && let Some(covered) = self.cascades.under(parent, limit / qcd)
        {
            self.collect(parent, decays.cascades.uncovered.iter().copied(), thresholds, limit);
            if self.are_within(thresholds, limit - qcd * covered) {
                return false;
            }
        }
        self.collect(parent, 0..decays.three_body.len(), thresholds, limit);
        !self.are_within(thresholds, limit)
    }

    /// Takes the surveyed channels to the tolerance, and adds them to `found`.
    pub fn refine(&mut self, two_body: f64, found: &mut Partials) {
        let settings = self.point.settings;
        let surveyed = || self.list.iter().filter_map(|candidate| Some((candidate, candidate.survey.as_ref()?)));
        let least: f64 = surveyed()
            .map(|(candidate, survey)| {
                candidate.multiplicity() * (survey.estimate.value - survey.estimate.error).max(0.0)
            })
            .sum();
        let absolute = 1e-3 * settings.tolerance * (two_body + least);
        for (Candidate { channel, poles, factors, .. }, survey) in surveyed() {
            let amplitude = channel.amplitude(&self.poles, poles.clone().unwrap_or_default());
            let integral = self.integrator.refine(&amplitude, survey, settings.tolerance, absolute);
            found.push(channel.partial(integral).with_factors(*factors));
        }
    }

    /// Whether the bounds from cascades hold, and could be of use.
    fn has_cascades(&self, limit: f64) -> bool {
        self.point.settings.mediators == Mediators::Heavy && limit > 0.0
    }

    /// Lists the open channels of the families at these positions, each with a bound if the limit is positive.
    fn collect(&mut self, parent: State, families: impl Iterator<Item = usize>, thresholds: &Thresholds, limit: f64) {
        let has_cascades = self.has_cascades(limit);
        let Self { point, integrator, poles, list, .. } = self;
        let decays = point.catalogue.decays(parent);
        integrator.clear();
        poles.clear();
        list.clear();
        for at in families {
            OpenChannel::each(point, parent, &decays.three_body[at], |channel| {
                let (ceiling, range) = if has_cascades && !decays.cascades.uncovered.contains(&at) {
                    (cascades::ceiling(point, &channel), None)
                } else {
                    let Some(range) = thresholds.collect(point, &channel, poles) else { return };
                    let amplitude = channel.amplitude(poles, range.clone());
                    (if limit > 0.0 { amplitude.ceiling() } else { f64::INFINITY }, Some(range))
                };
                let factors = point.factors(channel.family, &channel.member);
                let candidate = Candidate { channel, factors, most: 0.0, poles: range, survey: None };
                list.push(Candidate { most: candidate.multiplicity() * ceiling, ..candidate });
            });
        }
    }

    /// Surveys the listed channels until their sum is seen to be within the limit, or all are surveyed.
    fn are_within(&mut self, thresholds: &Thresholds, limit: f64) -> bool {
        let Self { point, integrator, poles, list, .. } = self;
        let is_within = |list: &[Candidate]| list.iter().map(|candidate| candidate.most).sum::<f64>() <= limit;
        for part in ROUNDS {
            if is_within(list) {
                return true;
            }
            for candidate in list.iter_mut().filter(|own| own.survey.is_none() && own.most >= part * limit) {
                let collect = || thresholds.collect(point, &candidate.channel, poles).unwrap_or_default();
                let range = candidate.poles.get_or_insert_with(collect).clone();
                let survey = integrator.survey(&candidate.channel.amplitude(poles, range));
                candidate.most = candidate.multiplicity() * (survey.estimate.value.abs() + survey.estimate.error);
                candidate.survey = Some(survey);
            }
        }
        is_within(list)
    }
}
