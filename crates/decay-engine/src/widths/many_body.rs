//! The channels that face multilim together: three-body ones, and those through a virtual boson.
//!
//! Most parents fail that test by far, so their channels are known in four steps, each only if needed: by one upper
//! bound on nearly all, by a bound on each, by a survey, and to the tolerance.

use std::ops::Range;

use decay_model::State;
use decay_numerics::dalitz::{Integrator, Survey};

use super::cascades::{self, CascadeBounds};
use super::diagrams::{OpenChannel, Poles};
use super::mediators::MediatorWidths;
use super::partial::Partials;
use super::thresholds::Thresholds;
use super::{four_body, hadronic};
use crate::Mediators;
use crate::point::Point;

/// In turn, the channels are surveyed whose bounds exceed these parts of the multilim limit.
const ROUNDS: [f64; 4] = [0.25, 0.06, 0.015, 0.0];

/// Computes them for one point.
pub struct ManyBodyChannels<'a> {
    point: &'a Point<'a>,
    widths: &'a MediatorWidths<'a>,
    cascades: CascadeBounds<'a>,
    integrator: Integrator,
    poles: Poles,
    /// The channels that are known roughly.
    candidates: Vec<Candidate>,
    /// Those that are known to the tolerance.
    found: Partials,
    four_body: Partials,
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

impl<'a> ManyBodyChannels<'a> {
    pub fn new(point: &'a Point<'a>, widths: &'a MediatorWidths<'a>) -> Self {
        let (integrator, candidates) = (point.integrator(), Vec::with_capacity(128));
        let (cascades, poles, (found, four_body)) =
            (CascadeBounds::new(point), Poles::with_capacity(512), Default::default());
        Self { point, widths, cascades, integrator, poles, candidates, found, four_body }
    }

    /// `partials` holds the parent's two-body channels. If `is_smooth`, mediators near their shells have widths.
    pub fn add(&mut self, parent: State, partials: &mut Partials, is_smooth: bool) {
        let (point, multilim, two_body) = (self.point, self.point.settings.multilim, partials.total());
        let widths = is_smooth.then_some(self.widths);
        let thresholds =
            widths.map_or_else(Thresholds::default, |widths| Thresholds::new(point, widths, parent, two_body));
        self.found.clear();
        self.four_body.clear();
        four_body::add(point, widths, parent, &mut self.integrator, &mut self.four_body);
        let shifts =
            widths.map_or_else(Vec::new, |widths| four_body::shifts(point, widths, parent, &mut self.integrator));
        let shifted: f64 = shifts.iter().map(|(member, shift)| member.multiplicity() * shift).sum();
        let limit = multilim * two_body - hadronic::ceiling(point, parent) - self.four_body.total() - shifted;
        if self.may_count(parent, &thresholds, limit) {
            hadronic::add(point, parent, &mut self.found);
            self.refine(two_body);
            self.found.append_many_body(&self.four_body);
            for (member, shift) in shifts {
                self.found.edit(&member.states[1..], |partial| partial.add_shift(shift));
            }
        }
        thresholds.shift(point, &mut self.integrator, partials, &mut self.found);
        if self.found.total() > multilim * partials.total() || self.found.total().is_nan() {
            partials.append_many_body(&self.found);
        }
    }

    /// Takes the surveyed channels to the tolerance.
    fn refine(&mut self, two_body: f64) {
        let settings = self.point.settings;
        let surveyed = || self.candidates.iter().filter_map(|candidate| Some((candidate, candidate.survey.as_ref()?)));
        let least: f64 = surveyed()
            .map(|(candidate, survey)| {
                candidate.multiplicity() * (survey.estimate.value - survey.estimate.error).max(0.0)
            })
            .sum();
        let absolute = 1e-3 * settings.tolerance * (two_body + least);
        for (Candidate { channel, poles, factors, .. }, survey) in surveyed() {
            let amplitude = channel.amplitude(&self.poles, poles.clone().unwrap_or_default());
            let integral = self.integrator.refine(&amplitude, survey, settings.tolerance, absolute);
            self.found.push(channel.partial(integral).with_factors(*factors));
        }
    }

    /// Whether the three-body channels may exceed the limit. If so, all are surveyed.
    fn may_count(&mut self, parent: State, thresholds: &Thresholds, limit: f64) -> bool {
        let decays = self.point.particle(parent).decays;
        if self.point.settings.mediators == Mediators::Heavy
            && limit > 0.0
            && let Some(covered) = self.cascades.under(parent, limit)
        {
            self.collect(parent, decays.cascades.uncovered.iter().map(|&at| at.into()), thresholds, true);
            if !self.may_exceed(thresholds, limit - covered) {
                return false;
            }
        }
        self.collect(parent, 0..decays.three_body.len(), thresholds, limit > 0.0);
        self.may_exceed(thresholds, limit)
    }

    /// Makes the open channels of the families at these positions the candidates, each with a bound if that is of use.
    fn collect(
        &mut self,
        parent: State,
        families: impl Iterator<Item = usize>,
        thresholds: &Thresholds,
        has_limit: bool,
    ) {
        let Self { point, integrator, poles, candidates, .. } = self;
        let (decays, is_heavy) = (point.particle(parent).decays, point.settings.mediators == Mediators::Heavy);
        integrator.clear();
        poles.clear();
        candidates.clear();
        for at in families {
            OpenChannel::each(point, parent, &decays.three_body[at], |channel| {
                let is_covered =
                    !channel.falls_whole() && decays.cascades.uncovered.binary_search(&(at as u16)).is_err();
                let (ceiling, range) = if has_limit && is_heavy && is_covered {
                    (cascades::ceiling(point, &channel), None)
                } else {
                    let Some(range) = thresholds.collect(point, &channel, poles) else { return };
                    let amplitude = channel.amplitude(poles, range.clone());
                    (if has_limit { amplitude.ceiling() } else { f64::INFINITY }, Some(range))
                };
                let factors = point.factors(channel.family, &channel.member);
                let candidate = Candidate { channel, factors, most: 0.0, poles: range, survey: None };
                candidates.push(Candidate { most: candidate.multiplicity() * ceiling, ..candidate });
            });
        }
    }

    /// Surveys channels until their sum is seen to be within the limit, or all are surveyed.
    fn may_exceed(&mut self, thresholds: &Thresholds, limit: f64) -> bool {
        let Self { point, integrator, poles, candidates, .. } = self;
        let is_within =
            |candidates: &[Candidate]| candidates.iter().map(|candidate| candidate.most).sum::<f64>() <= limit;
        for part in ROUNDS {
            if is_within(candidates) {
                return false;
            }
            for candidate in candidates.iter_mut().filter(|own| own.survey.is_none() && own.most >= part * limit) {
                let collect = || thresholds.collect(point, &candidate.channel, poles).unwrap_or_default();
                let range = candidate.poles.get_or_insert_with(collect).clone();
                let survey = integrator.survey(&candidate.channel.amplitude(poles, range));
                candidate.most = candidate.multiplicity() * (survey.estimate.value + survey.estimate.error);
                candidate.survey = Some(survey);
            }
        }
        !is_within(candidates)
    }
}
