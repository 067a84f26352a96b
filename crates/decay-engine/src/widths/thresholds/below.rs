//! The diagrams of a three-body channel whose mediator is just short of its shell.

use std::ops::Range;

use decay_numerics::dalitz::Integrator;

use super::near::{TOLERANCE, Thresholds};
use super::threshold::stands_alone;
use crate::point::Point;
use crate::widths::diagrams::{Exchange, OpenChannel, Poles};
use crate::widths::partial::Partials;

/// Measuring the shift of a three-body channel takes a second integral, which a smaller part of the total is not worth.
const MEASURED: f64 = 1e-3;

/// How a diagram counts.
#[derive(Clone, Copy)]
pub struct Shape {
    /// The mediator's width.
    pub width: f64,
    /// The factor on the diagram.
    pub weight: f64,
}

impl Shape {
    /// As [`OpenChannel::push`].
    pub fn push(self, point: &Point, channel: &OpenChannel, exchange: &Exchange, poles: &mut Poles) -> bool {
        let is_live = channel.push(point, exchange, poles);
        if let Some(pole) = poles.poles.last_mut().filter(|_| is_live) {
            pole.width = self.width;
            poles.residues[pole.residues..].iter_mut().for_each(|residue| *residue *= self.weight);
        }
        is_live
    }
}

impl Thresholds {
    /// Whether some channel may differ from what [`OpenChannel::collect`] makes of it.
    #[inline]
    pub fn has_closed(&self) -> bool {
        !self.closed.is_empty()
    }

    /// As [`OpenChannel::collect`], with the widths of the mediators that are near their shells.
    #[inline]
    pub fn collect(&self, point: &Point, channel: &OpenChannel, poles: &mut Poles) -> Option<Range<usize>> {
        if !self.has_closed() || !channel.member.states[1..].iter().any(|state| self.closed.contains(&state.index)) {
            return channel.collect(point, poles);
        }
        let (start, has_fallen) = (poles.poles.len(), self.has_fallen(point, channel, poles));
        self.push_off_shell(point, channel, has_fallen, poles);
        Some(start..poles.poles.len()).filter(|range| !range.is_empty())
    }

    /// The mediator rule. At a threshold that matters, it follows the two-body channel to the last bit.
    pub fn leaves_out(&self, point: &Point, channel: &OpenChannel, exchange: &Exchange) -> bool {
        let by_rule = || channel.leaves_out(point.settings.mediators, exchange);
        self.of(channel, exchange).map_or_else(by_rule, |threshold| threshold.is_open())
    }

    /// Whether the channel falls whole, and one of its diagrams is left out. `scratch` is left as it was.
    pub fn has_fallen(&self, point: &Point, channel: &OpenChannel, scratch: &mut Poles) -> bool {
        channel.has_fallen(point, |exchange| self.leaves_out(point, channel, exchange), scratch)
    }

    /// How a diagram counts in its channel, if it does. Of a channel that has fallen, a diagram near its shell
    /// stays if it can stand alone, since the two-body decay would else start with a step.
    pub fn shape(&self, point: &Point, channel: &OpenChannel, exchange: &Exchange, has_fallen: bool) -> Option<Shape> {
        match self.of(channel, exchange) {
            Some(threshold) if threshold.is_open() => None,
            Some(_) if has_fallen && !stands_alone(point, channel.member.states[exchange.diagram.spectator]) => None,
            Some(threshold) => Some(Shape {
                width: threshold.weight * threshold.width,
                weight: if has_fallen { threshold.weight } else { 1.0 },
            }),
            None if has_fallen || channel.leaves_out(point.settings.mediators, exchange) => None,
            None => Some(Shape { width: 0.0, weight: 1.0 }),
        }
    }

    pub(super) fn push_off_shell(&self, point: &Point, channel: &OpenChannel, has_fallen: bool, poles: &mut Poles) {
        for exchange in channel.exchanges(point) {
            if let Some(shape) = self.shape(point, channel, &exchange, has_fallen) {
                shape.push(point, channel, &exchange, poles);
            }
        }
        if !has_fallen {
            channel.push_contacts(point, poles);
        }
    }

    /// Records how far the widths have moved each three-body channel from its value with zero widths.
    pub(super) fn measure_below(&self, point: &Point, integrator: &mut Integrator, many_body: &mut Partials) {
        let (mut poles, least) = (Poles::default(), MEASURED * (self.two_body + many_body.total()));
        for group in self.by_channel().filter(|_| self.has_closed()) {
            // A width changes the square of a propagator most at the edge of the plot, and there by this part.
            let closed = group.iter().map(|resonance| &self.near[resonance.threshold]).filter(|near| !near.is_open());
            let change = closed.map(|near| (0.5 * near.weight * near.width / near.gap).powi(2)).reduce(f64::max);
            let Some((change, channel)) = change.zip(OpenChannel::new(point, group[0].family, group[0].member)) else {
                continue;
            };
            many_body.edit(&channel.member.states[1..], |partial| {
                poles.clear();
                let sharp = match channel.collect(point, &mut poles) {
                    Some(_) if change.min(1.0) * partial.width < least => return,
                    Some(range) => integrator.integrate(&channel.amplitude(&poles, range), TOLERANCE, 0.0).value,
                    None => 0.0,
                };
                partial.shift = partial.tree - partial.scale * channel.symmetry() * sharp;
            });
        }
    }
}
