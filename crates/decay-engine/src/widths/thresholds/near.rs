//! The thresholds that are near enough to matter to one parent.

use decay_model::State;

use super::resonances::{self, Resonance};
use super::threshold::Threshold;
use crate::point::Point;
use crate::widths::diagrams::{Exchange, OpenChannel};
use crate::widths::fade::rise;
use crate::widths::mediators::MediatorWidths;
use crate::widths::two_body::TwoBodyChannel;

/// As the estimated effect of all thresholds grows between these parts of a parent's two-body sum, they fade in.
const MATTERS: [f64; 2] = [0.005, 0.01];
/// A single threshold or diagram with a smaller part is passed over.
pub const NEGLIGIBLE: f64 = 2e-4;
/// The estimated error of an integral. That is the error of the Gauss nodes alone, and a hundred times the true one.
pub const TOLERANCE: f64 = 0.02;

/// The thresholds that matter to one parent. The default has none, which stands for zero widths.
#[derive(Default)]
pub struct Thresholds {
    pub(super) near: Vec<Threshold>,
    pub(super) resonances: Vec<Resonance>,
    /// The daughters of the thresholds that are closed, or that rounding might close, by [`State::index`].
    pub(super) closed: Vec<u16>,
    /// The parent's two-body sum.
    pub(super) two_body: f64,
    /// From 0 to 1, as the thresholds come to matter. Their weights hold it too.
    pub(super) strength: f64,
}

impl Thresholds {
    /// Those of a parent with this two-body sum.
    pub fn new(point: &Point, widths: &MediatorWidths, parent: State, two_body: f64) -> Self {
        let mut near = estimates(point, widths, parent, two_body);
        let strength = rise(near.iter().map(|threshold| threshold.effect).sum::<f64>() / two_body, MATTERS);
        if near.is_empty() || strength == 0.0 {
            return Self::default();
        }
        near.iter_mut().for_each(|threshold| threshold.weight *= strength);
        let resonances = resonances::find(point, parent, &mut near);
        let closed = near.iter().filter(|threshold| threshold.gap < 1e-12 * point.mass(parent));
        let closed = closed.flat_map(|threshold| threshold.channel.daughters().map(|state| state.index)).collect();
        Self { near, resonances, closed, two_body, strength }
    }

    /// Whether they might move the parent's total width by a part of it that is worth a note.
    pub fn may_move(point: &Point, widths: &MediatorWidths, parent: State, total: f64) -> bool {
        estimates(point, widths, parent, total).iter().map(|threshold| threshold.effect).sum::<f64>() > 0.02 * total
    }

    /// The threshold at which a diagram's mediator comes on shell inside the channel's Dalitz plot.
    #[inline]
    pub(super) fn of(&self, channel: &OpenChannel, exchange: &Exchange) -> Option<&Threshold> {
        let spectator = exchange.diagram.spectator;
        let pair = [channel.member.states[spectator], exchange.mediator];
        let found = self.near.iter().find(|threshold| threshold.makes(channel.member.states[0], pair))?;
        (found.width > 0.0 && exchange.mass > channel.kinematics.mass_range(spectator)[0]).then_some(found)
    }
}

/// The thresholds whose estimated effect is not negligible beside `total`.
fn estimates(point: &Point, widths: &MediatorWidths, parent: State, total: f64) -> Vec<Threshold> {
    let (mass, mut near) = (point.mass(parent), Vec::new());
    TwoBodyChannel::each_lighter(point, parent, 2.0 * mass, |channel| {
        if let Some(threshold) = Threshold::new(point, widths, mass, channel)
            && threshold.effect > NEGLIGIBLE * total
        {
            near.push(threshold);
        }
    });
    near
}
