//! What the user should know about the widths.

use decay_model::State;

use super::diagrams::{Exchange, OpenChannel};
use super::mediators::MediatorWidths;
use super::partial::Partials;
use super::two_body::TwoBodyChannel;
use crate::point::Point;

/// Below this width in GeV, the scale of QCD, a coloured particle hadronises before it decays.
const HADRONISATION: f64 = 0.2;
/// A mediator is near its shell within this many of its widths.
const NEAR: f64 = 3.0;
/// A threshold matters if, one width above it, its channel has this share of the total width.
/// The share is weighted by the Breit–Wigner shape at the actual distance.
const MATTERS: f64 = 0.01;

/// Names the thresholds at which finite widths would change a result.
pub fn near_shell(point: &Point, widths: &MediatorWidths, parents: &[(State, Partials)]) -> Option<String> {
    let mut near = Vec::new();
    for (parent, partials) in parents.iter().filter(|_| !point.settings.finite_widths) {
        TwoBodyChannel::all(point, *parent).for_each(|channel| {
            let [first, second] = channel.daughters();
            let (threshold, width) = (point.mass(first) + point.mass(second), widths.of(first).max(widths.of(second)));
            let distance = (point.mass(*parent) - threshold).abs();
            if distance < NEAR * width
                && channel.multiplicity() * channel.width(point, threshold + width)
                    > MATTERS * partials.total() * (1.0 + (distance / width).powi(2))
                && mediates(point, widths, *parent, [first, second])
            {
                near.push(format!("{} -> {} {}", point.name(*parent), point.name(first), point.name(second)));
            }
        });
    }
    let advice = "where zero widths are a poor approximation: try --finite-widths";
    (!near.is_empty())
        .then(|| format!("A mediator is within {NEAR} widths of its shell in {}, {advice}", near.join(", ")))
}

/// Whether one of the daughters is near its shell in a three-body decay whose spectator is the other,
/// and which another mediator does not take out whole.
fn mediates(point: &Point, widths: &MediatorWidths, parent: State, [first, second]: [State; 2]) -> bool {
    OpenChannel::all(point, parent).any(|channel| {
        let is_near = |exchange: &Exchange| {
            channel.headroom(exchange).abs() < (NEAR * widths.of(exchange.mediator)).min(0.2 * exchange.mass)
        };
        let has_fallen =
            |exchange: Exchange| channel.leaves_out(point.settings.mediators, &exchange) && !is_near(&exchange);
        let is_ours = |exchange: Exchange| {
            let pair = [channel.states[exchange.diagram.spectator].index, exchange.mediator.index];
            (pair == [first.index, second.index] || pair == [second.index, first.index]) && is_near(&exchange)
        };
        channel.exchanges(point).any(is_ours) && !(channel.falls_whole() && channel.exchanges(point).any(has_fallen))
    })
}

/// Names the particles that are stable against expectation, and those that hadronise.
pub fn long_lived(point: &Point, parents: &[(State, Partials)]) -> impl Iterator<Item = String> {
    let lightest = parents
        .iter()
        .filter(|(parent, _)| point.catalogue.is_odd(*parent))
        .map(|(parent, _)| point.mass(*parent))
        .fold(f64::INFINITY, f64::min);
    let names = |holds: &dyn Fn(State, f64) -> bool| {
        let chosen = parents.iter().filter(|(parent, partials)| holds(*parent, partials.total()));
        Some(chosen.map(|(parent, _)| point.name(*parent)).collect::<Vec<_>>().join(", "))
            .filter(|names| !names.is_empty())
    };
    let is_coloured = |state: State| point.particle(state).colours > 1;
    let is_visible = |state: State| is_coloured(state) || point.particle(state).charge != 0;
    let stable = names(&|state, width| width == 0.0 && is_visible(state) && point.mass(state) > lightest);
    let slow = names(&|state, width| is_coloured(state) && 0.0 < width && width < HADRONISATION);
    let stable = stable.map(|names| {
        format!("Charged or coloured and not the lightest, yet stable, since no computed channel is open: {names}")
    });
    let slow = slow.map(|names| {
        format!("Coloured, and with a width under {HADRONISATION} GeV long-lived enough to hadronise: {names}")
    });
    stable.into_iter().chain(slow)
}

/// Names the particles for which rounding kept an integral from its tolerance.
pub fn imprecise(point: &Point, parents: &[(State, Partials)]) -> Option<String> {
    let misses = |partials: &Partials| {
        partials.iter().any(|partial| partial.error > 2.0 * point.settings.tolerance * partials.total())
    };
    let names: Vec<&str> =
        parents.iter().filter(|(_, partials)| misses(partials)).map(|(parent, _)| point.name(*parent)).collect();
    (!names.is_empty())
        .then(|| format!("An integral missed the tolerance for {}: see the errors in --format json", names.join(", ")))
}
