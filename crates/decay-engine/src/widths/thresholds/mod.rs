//! Widths that are smooth through the thresholds of two-body decays.
//!
//! With zero widths, a three-body width grows without bound as its mediator nears the shell, and the
//! two-body width then starts from zero. The width of the mediator mends both:
//!
//! - Just below the threshold its diagrams get their Breit–Wigner width ([`below`]).
//! - Just above it they are left out of the three-body channels, as the mediator rule says. What they
//!   give beyond their narrow-width limit is added to the two-body channel ([`above`]).
//!
//! The two sides are the same integrals at the threshold. Each fades away from it, and a parent is left
//! alone unless a rough estimate says that its total width would move. The QCD corrections have a
//! singularity of their own at a threshold, which [`legs`] smooths.

mod above;
mod below;
pub mod legs;
mod resonances;

use decay_model::{Spin, State};

use self::resonances::Resonance;
use super::diagrams::{Exchange, OpenChannel};
use super::fade;
use super::mediators::MediatorWidths;
use super::two_body::TwoBodyChannel;
use crate::point::Point;

/// As the estimated effect of all thresholds grows between these parts of a parent's two-body sum, they fade in.
const MATTERS: [f64; 2] = [0.005, 0.01];
/// A single threshold or diagram with a smaller part is passed over.
const NEGLIGIBLE: f64 = 2e-4;
/// The width fades out over this many widths below the threshold.
const WIDTHS_BELOW: f64 = 4.0;
/// The estimated error of an integral. That is the error of the Gauss nodes alone, and a hundred times the true one.
const TOLERANCE: f64 = 0.02;
/// Between two coloured daughters the Coulomb force can enhance the threshold about this much.
const COULOMB: f64 = 5.0;

/// The weight of a mediator's width when the parent is `gap` above its threshold, or below it if that is negative.
///
/// The window above is wide, since a two-body width may start as the square of the gap, and is then slow to outgrow
/// the tail of the resonance.
#[inline]
pub fn weight(gap: f64, mass: f64, width: f64) -> f64 {
    let window = if gap > 0.0 { 0.2 * mass + 10.0 * width } else { WIDTHS_BELOW * width };
    fade(gap.abs() / window.min(0.5 * mass))
}

/// Whether the diagram with this spectator means anything without the others. That of a vector boson does not: it
/// grows with the boson's energy, so that the far tail of its mediator would swamp the threshold.
#[inline]
fn stands_alone(point: &Point, spectator: State) -> bool {
    matches!(point.particle(spectator).spin, Spin::Scalar | Spin::Fermion)
}

/// Rises smoothly from 0 to 1 between two values of x.
fn rise(x: f64, [low, high]: [f64; 2]) -> f64 {
    1.0 - fade((x - low) / (high - low))
}

/// The threshold of one two-body channel.
struct Threshold {
    channel: TwoBodyChannel,
    /// The parent's mass less the daughters'.
    gap: f64,
    /// The sum of the daughters' widths. The diagrams of either daughter get this sum, so that together they give
    /// the threshold smeared by both.
    width: f64,
    /// See [`weight`].
    weight: f64,
    /// About how far it moves the parent's total width, in GeV.
    effect: f64,
}

impl Threshold {
    /// `None` if it is too far away.
    #[inline(always)]
    fn new(point: &Point, widths: &MediatorWidths, parent: f64, channel: TwoBodyChannel) -> Option<Self> {
        let (daughters, masses) = (channel.daughters(), point.masses_of(channel.daughters()));
        let gap = parent - masses[0] - masses[1];
        let own = |leg: usize| if stands_alone(point, daughters[1 - leg]) { widths.of(daughters[leg]) } else { 0.0 };
        let own = (gap.abs() < 0.5 * masses[0].max(masses[1])).then(|| [own(0), own(1)])?;
        let width = Some(own[0] + own[1]).filter(|&width| width > 0.0 && gap > -WIDTHS_BELOW * width)?;
        let mass = (own[0] * masses[0] + own[1] * masses[1]) / width;
        let weight = Some(weight(gap, mass, width)).filter(|&weight| weight > 0.0)?;
        // The tail comes from a mediator that is far lighter than its pole, and the peak from one within its width.
        let at = |gap: f64| channel.multiplicity() * channel.width(point, masses[0] + masses[1] + gap);
        let tail = at(0.2 * mass) * width / (0.6 * mass);
        let coulomb = if daughters.iter().all(|&state| point.particle(state).colours > 1) { COULOMB } else { 1.0 };
        let divergence = if gap > 0.0 { 0.0 } else { 0.5 * (width / gap.abs().max(1e-30)).sqrt() };
        let peak = at(0.25 * width) * (coulomb + divergence) / (1.0 + (2.0 * gap / width).powi(2));
        Some(Self { channel, gap, width, weight, effect: weight * weight * (tail + peak) })
    }

    fn is_open(&self) -> bool {
        self.gap > 0.0
    }

    /// Whether these are its daughters, or those of the conjugate channel that it stands for.
    #[inline]
    fn makes(&self, parent: State, [first, second]: [State; 2]) -> bool {
        let is_pair = |pair: [State; 2]| pair == [first, second] || pair == [second, first];
        let own = self.channel.daughters();
        is_pair(own) || (parent.is_self_conjugate && is_pair(own.map(State::conjugate)))
    }
}

/// The thresholds that matter to one parent. The default has none, which stands for zero widths.
#[derive(Default)]
pub struct Thresholds {
    near: Vec<Threshold>,
    resonances: Vec<Resonance>,
    /// The daughters of the thresholds that are closed, or that rounding might close, by [`State::index`].
    closed: Vec<u16>,
    /// The parent's two-body sum.
    two_body: f64,
    /// From 0 to 1, as the thresholds come to matter. Their weights hold it too.
    strength: f64,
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
    fn of(&self, channel: &OpenChannel, exchange: &Exchange) -> Option<&Threshold> {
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
