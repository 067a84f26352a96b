//! Adaptive Gauss–Kronrod quadrature over the pair mass, in two stages.
//!
//! The seven Gauss nodes of a panel fill one vector and the eight Kronrod nodes another. A survey
//! takes the former only, which is enough to show that most channels need no more digits.

use std::f64::consts::PI;
use std::ops::Range;

use super::amplitude::{Amplitude, Pass};
use super::geometry::{Line, ThreeBody};
use super::integrand::{Integrand, fraction};
use crate::lanes::Instructions;
use crate::quadrature::{
    Estimate, GAUSS_NODES, GAUSS_WEIGHTS, KRONROD_NODES, KRONROD_WEIGHTS, MAX_REFINEMENTS, SHARED_WEIGHTS,
};

/// A panel is halved until every pole is at least this many of its lengths away.
const POLE_DISTANCE: f64 = 0.15;
/// The error of a surveyed panel, relative to the integral of the integrand's modulus over it. With
/// the poles at their distance, the true error is some hundred times smaller.
const SURVEY_ERROR: f64 = 0.1;
/// Narrower panels would resolve nothing but rounding.
const LEAST_HALF_LENGTH: f64 = 1e-13;

/// A first estimate, from which [`Integrator::refine`] can go on.
#[derive(Clone, Debug)]
pub struct Survey {
    /// The estimate.
    pub estimate: Estimate,
    panels: Range<usize>,
}

#[derive(Clone, Copy)]
struct Panel {
    pass: usize,
    centre: f64,
    half: f64,
    estimate: Estimate,
    /// The Gauss nodes' part of the 15-point sum, until that sum is complete.
    shared: Option<f64>,
}

/// Integrates amplitudes. It holds the surveys made since the last [`clear`](Self::clear).
pub struct Integrator {
    integrand: Integrand,
    surveyed: Vec<Panel>,
    active: Vec<Panel>,
    /// The real and imaginary part of each, as fractions of the range of s.
    singularities: Vec<[f64; 2]>,
}

impl Integrator {
    /// An integrator that uses these instructions.
    pub fn new(instructions: Instructions) -> Self {
        Self {
            integrand: Integrand::new(instructions),
            surveyed: Vec::new(),
            active: Vec::new(),
            singularities: Vec::new(),
        }
    }

    /// Forgets all surveys.
    pub fn clear(&mut self) {
        self.surveyed.clear();
    }

    /// The width to about a tenth of its parts.
    pub fn survey(&mut self, amplitude: &Amplitude) -> Survey {
        let start = self.surveyed.len();
        for (index, pass) in amplitude.passes.iter().enumerate() {
            if amplitude.poles_of(pass.spectator).next().is_some() {
                self.find_singularities(amplitude, pass);
                self.grade(amplitude, index, 0.5, 0.5);
            }
        }
        Survey { estimate: total(amplitude, &self.surveyed[start..]), panels: start..self.surveyed.len() }
    }

    /// The width to the `relative` error, or to the `absolute` one if that is more.
    pub fn refine(&mut self, amplitude: &Amplitude, survey: &Survey, relative: f64, absolute: f64) -> Estimate {
        self.active.clear();
        self.active.extend_from_slice(&self.surveyed[survey.panels.clone()]);
        let mut estimate = survey.estimate;
        for _ in 0..MAX_REFINEMENTS {
            let panels = self.active.iter().enumerate();
            let worst = panels.max_by(|a, b| a.1.estimate.error.total_cmp(&b.1.estimate.error));
            let is_open = estimate.error > absolute.max(relative * estimate.value.abs());
            let Some((at, &worst)) = worst.filter(|_| is_open) else { break };
            if worst.shared.is_some() {
                self.active[at] = self.kronrod(amplitude, worst);
            } else if worst.half <= LEAST_HALF_LENGTH {
                break;
            } else {
                let half = 0.5 * worst.half;
                let [left, right] = [worst.centre - half, worst.centre + half].map(|centre| {
                    let panel = self.gauss(amplitude, worst.pass, centre, half);
                    self.kronrod(amplitude, panel)
                });
                self.active[at] = left;
                self.active.push(right);
            }
            estimate = total(amplitude, &self.active);
        }
        estimate
    }

    /// The width of one amplitude to the `relative` error, or to the `absolute` one if that is more.
    pub fn integrate(&mut self, amplitude: &Amplitude, relative: f64, absolute: f64) -> Estimate {
        let survey = self.survey(amplitude);
        let estimate = self.refine(amplitude, &survey, relative, absolute);
        self.surveyed.truncate(survey.panels.start);
        estimate
    }

    /// The width of an amplitude with one pole, were its resonance a delta function of the same area.
    pub fn narrow_limit(&mut self, amplitude: &Amplitude) -> f64 {
        let (kinematics, pole) = (amplitude.kinematics, amplitude.poles[0]);
        let (above, length) = (kinematics.excess(pole.spectator, pole.mass), kinematics.length(pole.spectator));
        let pass = amplitude.passes.iter().find(|pass| pass.spectator == pole.spectator);
        pass.filter(|_| 0.0 < above && above < length).map_or(0.0, |pass| {
            let line = Line::new(kinematics.masses_for(pole.spectator), above, length - above, f64::sqrt);
            let peak = 4.0 * line.spread * self.integrand.on_line(amplitude, pass, above, &line);
            kinematics.phase_space() * peak * PI * pole.mass * pole.width
        })
    }

    /// |M|² at the point with these products of momenta: p2·p3, p1·p3 and p1·p2.
    pub fn squared(&mut self, amplitude: &Amplitude, products: [f64; 3]) -> f64 {
        let without = |leg: usize| products[leg - 1];
        let passes = amplitude.passes.iter().map(|pass| {
            let [b, c] = ThreeBody::pair(pass.spectator);
            self.integrand.at(amplitude, pass, [pass.spectator, c, b].map(without))
        });
        passes.sum()
    }

    /// Lists where a pass is singular, if that is near its range: its own poles, and the branch points
    /// of an interference whose pole is near the edge of the plot.
    fn find_singularities(&mut self, amplitude: &Amplitude, pass: &Pass) {
        let (kinematics, spectator) = (amplitude.kinematics, pass.spectator);
        let length = kinematics.length(spectator);
        self.singularities.clear();
        let mut add = |position: f64, offset: f64| {
            if (-position).max(position - length).max(offset) < POLE_DISTANCE * length {
                self.singularities.push([position / length, offset / length]);
            }
        };
        for pole in amplitude.poles {
            if pole.spectator == spectator {
                add(kinematics.excess(spectator, pole.mass), pole.mass * pole.width);
            } else if pass.interferences.iter().any(|term| term.spectator == pole.spectator) {
                let distance = kinematics.beyond(pole.spectator, pole.mass) / kinematics.length(pole.spectator);
                // The edge is a parabola around the point where the other spectator is at rest.
                if (0.0..POLE_DISTANCE).contains(&distance) {
                    let position = kinematics.excess_at_rest(spectator, pole.spectator);
                    if position > POLE_DISTANCE * length {
                        add(position, 0.5 * length * distance.sqrt());
                    }
                }
            }
        }
    }

    /// Surveys a panel, in pieces that shrink towards the singularities.
    fn grade(&mut self, amplitude: &Amplitude, pass: usize, centre: f64, half: f64) {
        let [low, high] = [centre - half, centre + half].map(fraction);
        let is_near = |&[position, offset]: &[f64; 2]| {
            (low - position).max(position - high).max(offset) < POLE_DISTANCE * (high - low)
        };
        if self.singularities.iter().any(is_near) && half > LEAST_HALF_LENGTH {
            self.grade(amplitude, pass, centre - 0.5 * half, 0.5 * half);
            self.grade(amplitude, pass, centre + 0.5 * half, 0.5 * half);
        } else {
            let panel = self.gauss(amplitude, pass, centre, half);
            self.surveyed.push(panel);
        }
    }

    fn gauss(&mut self, amplitude: &Amplitude, pass: usize, centre: f64, half: f64) -> Panel {
        let mut values = self.integrand.along(amplitude, &amplitude.passes[pass], centre, half, &GAUSS_NODES);
        let (value, shared) = (half * values.dot(&GAUSS_WEIGHTS), half * values.dot(&SHARED_WEIGHTS));
        values.0 = values.0.map(f64::abs);
        let error = SURVEY_ERROR * half * values.dot(&GAUSS_WEIGHTS);
        Panel { pass, centre, half, estimate: Estimate { value, error }, shared: Some(shared) }
    }

    fn kronrod(&mut self, amplitude: &Amplitude, panel: Panel) -> Panel {
        let Panel { pass, centre, half, .. } = panel;
        let values = self.integrand.along(amplitude, &amplitude.passes[pass], centre, half, &KRONROD_NODES);
        let value = panel.shared.unwrap_or_default() + half * values.dot(&KRONROD_WEIGHTS);
        let estimate = Estimate { value, error: (value - panel.estimate.value).abs() };
        Panel { estimate, shared: None, ..panel }
    }
}

fn total(amplitude: &Amplitude, panels: &[Panel]) -> Estimate {
    panels.iter().map(|panel| panel.estimate).sum::<Estimate>() * amplitude.kinematics.phase_space()
}
