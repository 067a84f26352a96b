//! Widths that are continuous through the thresholds of mediators.
//!
//! Near its threshold a mediator gets its Breit–Wigner width. Above the threshold its diagram is not
//! left out at once: it fades over a window, and the part that the two-body decay counts already,
//! its narrow-width limit, is subtracted. Below the threshold the width fades in the same way.
//! Outside the window all is as without finite widths.

use decay_model::State;
use decay_numerics::dalitz::Integrator;
use decay_numerics::quadrature::Estimate;

use super::diagrams::{Exchange, OpenChannel, Poles};
use super::fade;
use super::mediators::MediatorWidths;
use super::partial::{Partial, Partials};
use crate::point::Point;

/// The least width over mass. The quadrature could not resolve a narrower resonance.
const NARROWEST: f64 = 1e-9;

/// How far from its threshold a mediator's width is taken into account, in GeV.
pub fn window(mass: f64, width: f64) -> f64 {
    (0.2 * mass + 10.0 * width).min(0.5 * mass)
}

/// A QCD correction can grow as 1/velocity at threshold, which the daughters' widths cut off.
pub fn damp_corrections(point: &Point, widths: &MediatorWidths, parent: State, two_body: &mut Partials) {
    two_body.edit(|partial| {
        let gap = point.mass(parent) - partial.daughters().iter().map(|&state| point.mass(state)).sum::<f64>();
        let width: f64 = partial.daughters().iter().map(|&state| widths.of(state)).sum();
        if partial.correction != 0.0 && width > 0.0 {
            partial.correction = (partial.width / partial.tree - 1.0) * gap.abs() / gap.hypot(width);
            partial.width = partial.tree * (1.0 + partial.correction);
        }
    });
}

/// Whether a three-body decay of the parent has a diagram with this spectator and mediator, or their
/// antiparticles.
fn is_declared(point: &Point, parent: State, spectator: State, mediator: State) -> bool {
    point.particle(parent).decays.three_body.iter().any(|family| {
        let mut diagrams = family.rules.diagrams.iter();
        diagrams.any(|diagram| diagram.mediator.holds(mediator) && family.legs[diagram.spectator].holds(spectator))
    })
}

/// A diagram near or away from its threshold.
struct Faded {
    exchange: Exchange,
    is_on_shell: bool,
    /// The factor on the diagram.
    weight: f64,
    /// The mediator's width.
    width: f64,
}

impl Faded {
    fn new(point: &Point, widths: &MediatorWidths, channel: &OpenChannel, exchange: Exchange) -> Self {
        let (mass, headroom) = (exchange.mass, channel.headroom(&exchange));
        // Where each daughter of a two-body decay is the mediator of a three-body one, both get the sum
        // of their widths. Together they then make the threshold smeared by that sum.
        let spectator = channel.states[exchange.diagram.spectator];
        let shared = if is_declared(point, channel.states[0], exchange.mediator, spectator) {
            widths.of(spectator)
        } else {
            0.0
        };
        let width = (widths.of(exchange.mediator) + shared).max(NARROWEST * mass);
        let (is_on_shell, window) = (channel.leaves_out(point.settings.mediators, &exchange), window(mass, width));
        let [least, greatest] = channel.kinematics.mass_range(exchange.diagram.spectator);
        let (weight, share) = match is_on_shell {
            true => (fade(headroom / window.min(greatest - least)), 1.0),
            false => (1.0, if headroom > 0.0 { 0.0 } else { fade(-headroom / window) }),
        };
        Self { exchange, is_on_shell, weight, width: share * width }
    }
}

/// The channel's width, or `None` if no mediator is near its threshold. What the mediators that are
/// on shell add to it goes to their channels in `two_body`.
pub fn near_threshold(
    point: &Point,
    widths: &MediatorWidths,
    channel: &OpenChannel,
    integrator: &mut Integrator,
    two_body: &mut Partials,
) -> Option<Partial> {
    let mut diagrams: Vec<Faded> =
        channel.exchanges(point).map(|exchange| Faded::new(point, widths, channel, exchange)).collect();
    if !diagrams.iter().any(|diagram| diagram.weight > 0.0 && diagram.width > 0.0) {
        return None;
    }
    let (poles, off_shell) = poles(point, channel, &mut diagrams);
    let (tolerance, all) = (point.settings.tolerance, poles.poles.len());
    let mut integral = |range| integrator.integrate(&channel.amplitude(&poles, range), tolerance, 0.0);
    let whole = integral(0..all);
    if off_shell == all {
        return Some(channel.partial(whole));
    }
    let rest = if channel.falls_whole() { Estimate::default() } else { integral(0..off_shell) };
    let listed = if rest.value < whole.value { rest } else { whole };
    let squares: Vec<f64> = (off_shell..all).map(|at| integral(at..at + 1).value.max(f64::MIN_POSITIVE)).collect();
    let sum: f64 = squares.iter().sum();
    for (at, square) in (off_shell..all).zip(squares) {
        let Exchange { diagram, mediator, .. } = diagrams[at].exchange;
        let excess = (whole.value - listed.value) * (square / sum)
            - integrator.narrow_limit(&channel.amplitude(&poles, at..at + 1));
        let has_conjugate = channel.member.has_conjugate();
        two_body.adjust(&[channel.states[diagram.spectator], mediator], has_conjugate, channel.multiplicity() * excess);
    }
    Some(channel.partial(listed))
}

/// A pole for each diagram that counts, and the number of those that are off shell, which come first.
/// `diagrams` is left with the same ones in the same order.
fn poles(point: &Point, channel: &OpenChannel, diagrams: &mut Vec<Faded>) -> (Poles, usize) {
    let mut poles = Poles::default();
    diagrams.retain(|diagram| channel.push(point, &diagram.exchange, &mut poles));
    if channel.falls_whole() {
        let weight = diagrams.iter().map(|diagram| diagram.weight).product();
        diagrams.iter_mut().for_each(|diagram| diagram.weight = weight);
    }
    diagrams.retain(|diagram| diagram.weight > 0.0);
    diagrams.sort_by_key(|diagram| diagram.is_on_shell);
    poles.clear();
    for (at, diagram) in diagrams.iter().enumerate() {
        channel.push(point, &diagram.exchange, &mut poles);
        poles.poles[at].width = diagram.width;
        poles.residues[poles.poles[at].residues..].iter_mut().for_each(|residue| *residue *= diagram.weight);
    }
    (poles, diagrams.iter().filter(|diagram| !diagram.is_on_shell).count())
}
