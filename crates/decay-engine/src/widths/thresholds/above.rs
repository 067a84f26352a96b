//! What the widths of its daughters add to a two-body decay just above its threshold.

use decay_numerics::dalitz::Integrator;

use super::below::Shape;
use super::near::{NEGLIGIBLE, TOLERANCE, Thresholds};
use super::resonances::Resonance;
use super::threshold::Threshold;
use crate::point::Point;
use crate::widths::diagrams::{OpenChannel, Poles};
use crate::widths::fade::rise;
use crate::widths::partial::Partials;

/// Interference costs most of the time, and is a small part of the effect. It fades in as the geometric mean of the
/// effect and of what it can interfere with grows between these parts of the two-body sum,
const INTERFERENCE_MATTERS: [f64; 2] = [0.015, 0.03];
/// and fades out between these numbers of widths above the threshold, unless the whole channel goes with it.
const INTERFERENCE_ENDS: [f64; 2] = [2.0, 6.0];
/// In a single channel it is left out where that mean, with a bound for the other diagrams, is under this part.
const INTERFERENCE_SHOWS: f64 = 1e-3;
/// A diagram with a smaller estimated effect, as a part of the two-body sum, is taken to act like the others of its
/// threshold. The largest is always integrated.
const INTEGRATED: f64 = 2e-3;
/// So is any within this factor of the largest, lest rounding choose among flavours of equal width.
const TIED: f64 = 0.999;
/// A QCD correction is damped within this many widths.
const DAMPED: f64 = 10.0;

impl Thresholds {
    /// Moves the two-body channels by the effect of the widths. `many_body` holds the channels that count so far.
    pub fn shift(&self, point: &Point, integrator: &mut Integrator, two_body: &mut Partials, many_body: &mut Partials) {
        if self.resonances.is_empty() {
            return;
        }
        self.measure_below(point, integrator, many_body);
        let effect: f64 = self.near.iter().map(|threshold| threshold.effect).sum();
        // The diagrams of the thresholds overlap little with each other.
        let others = many_body.total() + 0.1 * effect;
        let coherence = rise((effect * others).sqrt() / self.two_body, INTERFERENCE_MATTERS);
        let mut parts = vec![Parts::default(); self.near.len()];
        for resonance in &self.resonances {
            parts[resonance.threshold].largest = parts[resonance.threshold].largest.max(resonance.width);
        }
        let mut sum = Sum { thresholds: self, point, integrator, poles: Poles::default(), coherence, parts };
        for group in self.by_channel() {
            if let Some(channel) = OpenChannel::new(point, group[0].family, group[0].member) {
                sum.add(&channel, group, many_body);
            }
        }
        for (threshold, parts) in self.near.iter().zip(sum.parts).filter(|(threshold, _)| threshold.is_open()) {
            two_body.edit(&threshold.channel.daughters(), |partial| {
                partial.add_shift(parts.shift(threshold) / partial.multiplicity());
                if partial.correction != 0.0
                    && !partial.has_declared_correction
                    && threshold.gap < DAMPED * threshold.width
                {
                    partial.set_correction(self.damped(threshold, partial.factor() - 1.0));
                }
            });
        }
    }

    /// The three-body channels below the threshold have no QCD correction, and the one above may grow as 1/velocity,
    /// which the widths cut off. So it is held under (gap/2Γ)², and starts from zero with no kink.
    fn damped(&self, threshold: &Threshold, correction: f64) -> f64 {
        let most = (0.5 * threshold.gap / threshold.width).powi(2);
        correction + self.strength * (correction * most / most.hypot(correction) - correction)
    }

    pub(super) fn by_channel(&self) -> impl Iterator<Item = &[Resonance]> {
        self.resonances.chunk_by(|a, b| a.member == b.member)
    }
}

/// Adds up the shifts, channel by channel.
struct Sum<'a> {
    thresholds: &'a Thresholds,
    point: &'a Point<'a>,
    integrator: &'a mut Integrator,
    poles: Poles,
    /// The weight of the interference.
    coherence: f64,
    parts: Vec<Parts>,
}

/// What the diagrams of one threshold add to the total width.
#[derive(Clone, Copy, Default)]
struct Parts {
    /// The squares that were integrated, less their narrow-width limits.
    squares: f64,
    interference: f64,
    /// The mediators' partial widths in the diagrams that were integrated, and in those that were not.
    integrated: f64,
    skipped: f64,
    /// The largest of those widths.
    largest: f64,
}

impl Parts {
    fn shift(&self, threshold: &Threshold) -> f64 {
        let scale = if self.integrated > 0.0 { 1.0 + self.skipped / self.integrated } else { 0.0 };
        threshold.weight.powi(2) * scale * self.squares + self.interference
    }
}

/// A diagram whose mediator is on shell.
struct OnShell<'a> {
    resonance: &'a Resonance,
    /// Its square, and its narrow-width limit, as parts of the total width.
    square: f64,
    limit: f64,
    /// Its weight in the interference.
    coherent: f64,
}

impl Sum<'_> {
    fn add(&mut self, channel: &OpenChannel, resonances: &[Resonance], many_body: &mut Partials) {
        let diagrams: Vec<OnShell> =
            resonances.iter().filter_map(|resonance| self.on_shell(channel, resonance)).collect();
        let mut interference = self.interference(channel, &diagrams);
        // No channel may become negative, so what the squares cannot bear is taken from the three-body channel.
        let share = |diagram: &OnShell| diagram.coherent.powi(2) * diagram.square;
        let squares: f64 = diagrams.iter().map(share).sum();
        if interference < -squares {
            let deficit = interference + squares;
            many_body.edit(&channel.member.states[1..], |partial| partial.add_shift(deficit / partial.multiplicity()));
            interference = -squares;
        }
        for diagram in &diagrams {
            let parts = &mut self.parts[diagram.resonance.threshold];
            parts.squares += diagram.square - diagram.limit;
            parts.integrated += diagram.resonance.width;
            if squares > 0.0 {
                parts.interference += interference * share(diagram) / squares;
            }
        }
    }

    /// `None` if the threshold is closed, or the diagram too small to be integrated.
    fn on_shell<'r>(&mut self, channel: &OpenChannel, resonance: &'r Resonance) -> Option<OnShell<'r>> {
        let (point, threshold) = (self.point, &self.thresholds.near[resonance.threshold]);
        let ratio = resonance.width / threshold.width;
        let ended = if channel.falls_whole() { 0.0 } else { rise(threshold.gap / threshold.width, INTERFERENCE_ENDS) };
        let coherent = self.coherence * threshold.weight * (1.0 - ended);
        let (parts, effect) =
            (&mut self.parts[resonance.threshold], ratio * threshold.effect / self.thresholds.two_body);
        let least = if coherent > 0.0 { NEGLIGIBLE } else { INTEGRATED };
        let is_small =
            effect < least && resonance.width < TIED * parts.largest && !(channel.falls_whole() && coherent > 0.0);
        if is_small || !threshold.is_open() {
            parts.skipped += resonance.width;
            return None;
        }
        self.poles.clear();
        Shape { width: threshold.width, weight: 1.0 }.push(point, channel, &resonance.exchange, &mut self.poles);
        let two_body =
            threshold.channel.multiplicity() * threshold.channel.width(point, channel.kinematics.masses()[0]);
        Some(OnShell { resonance, square: self.integral(channel), limit: channel.weight * ratio * two_body, coherent })
    }

    /// The square of all diagrams, less the three-body channel as it is listed and the squares of those on shell.
    fn interference(&mut self, channel: &OpenChannel, diagrams: &[OnShell]) -> f64 {
        let (point, thresholds, falls_whole) = (self.point, self.thresholds, channel.falls_whole());
        // Diagrams that cancel must keep one weight, which is zero if any is far above its threshold.
        let common = if falls_whole { self.common_weight(channel, diagrams) } else { 1.0 };
        if common == 0.0 || diagrams.iter().all(|diagram| diagram.coherent == 0.0) {
            return 0.0;
        }
        self.poles.clear();
        thresholds.push_off_shell(point, channel, falls_whole, &mut self.poles);
        if !falls_whole && !self.may_interfere(channel, diagrams) {
            return 0.0;
        }
        let mut apart = self.integral(channel);
        self.poles.clear();
        thresholds.push_off_shell(point, channel, false, &mut self.poles);
        for diagram in diagrams.iter().filter(|diagram| diagram.coherent > 0.0) {
            let weight = if falls_whole { 1.0 } else { diagram.coherent };
            let shape = Shape { width: thresholds.near[diagram.resonance.threshold].width, weight };
            shape.push(point, channel, &diagram.resonance.exchange, &mut self.poles);
            apart += weight * weight * diagram.square;
        }
        if self.poles.poles.len() < 2 { 0.0 } else { common * common * (self.integral(channel) - apart) }
    }

    /// The poles are those of the diagrams that are off shell.
    fn may_interfere(&self, channel: &OpenChannel, diagrams: &[OnShell]) -> bool {
        let effect = |diagram: &OnShell| {
            let threshold = &self.thresholds.near[diagram.resonance.threshold];
            threshold.effect * diagram.resonance.width / threshold.width
        };
        let (sum, largest) =
            (diagrams.iter().map(effect).sum::<f64>(), diagrams.iter().map(effect).fold(0.0, f64::max));
        let off_shell = channel.multiplicity() * channel.amplitude(&self.poles, 0..self.poles.poles.len()).ceiling();
        largest * (off_shell + 0.1 * (sum - largest)) > (INTERFERENCE_SHOWS * self.thresholds.two_body).powi(2)
    }

    /// The product of the weights of all diagrams that are on shell, or 0 if one has none.
    fn common_weight(&mut self, channel: &OpenChannel, diagrams: &[OnShell]) -> f64 {
        let (point, thresholds) = (self.point, self.thresholds);
        let left_out = channel.exchanges(point).filter(|exchange| thresholds.leaves_out(point, channel, exchange));
        let count = left_out.filter(|exchange| channel.push(point, exchange, &mut self.poles)).count();
        if count == diagrams.len() { diagrams.iter().map(|diagram| diagram.coherent).product() } else { 0.0 }
    }

    /// What the square of the poles adds to the total width.
    fn integral(&mut self, channel: &OpenChannel) -> f64 {
        let amplitude = channel.amplitude(&self.poles, 0..self.poles.poles.len());
        channel.multiplicity() * self.integrator.integrate(&amplitude, TOLERANCE, 0.0).value
    }
}
