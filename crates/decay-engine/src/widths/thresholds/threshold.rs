//! The threshold of one two-body channel, and how far its daughters' widths reach.

use decay_model::{Spin, State};

use crate::point::Point;
use crate::widths::fade::fade;
use crate::widths::mediators::MediatorWidths;
use crate::widths::two_body::TwoBodyChannel;

/// The width fades out over this many widths below the threshold.
const WIDTHS_BELOW: f64 = 4.0;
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
pub fn stands_alone(point: &Point, spectator: State) -> bool {
    matches!(point.particle(spectator).spin, Spin::Scalar | Spin::Fermion)
}

/// The threshold of one two-body channel.
pub struct Threshold {
    pub channel: TwoBodyChannel,
    /// The parent's mass less the daughters'.
    pub gap: f64,
    /// The sum of the daughters' widths. The diagrams of either daughter get this sum, so that together they give
    /// the threshold smeared by both.
    pub width: f64,
    /// See [`weight`].
    pub weight: f64,
    /// About how far it moves the parent's total width, in GeV.
    pub effect: f64,
}

impl Threshold {
    /// `None` if it is too far away.
    #[inline(always)]
    pub fn new(point: &Point, widths: &MediatorWidths, parent: f64, channel: TwoBodyChannel) -> Option<Self> {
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

    pub fn is_open(&self) -> bool {
        self.gap > 0.0
    }

    /// Whether these are its daughters, or those of the conjugate channel that it stands for.
    #[inline]
    pub fn makes(&self, parent: State, [first, second]: [State; 2]) -> bool {
        let is_pair = |pair: [State; 2]| pair == [first, second] || pair == [second, first];
        let own = self.channel.daughters();
        is_pair(own) || (parent.is_self_conjugate && is_pair(own.map(State::conjugate)))
    }
}
