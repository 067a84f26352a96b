//! The three-body channels whose squares were too long to derive, where they would have counted.

use decay_model::State;

use super::diagrams::{Exchange, OpenChannel};
use crate::point::Point;

/// So many channels are named.
const NAMED: usize = 3;

/// Names those that are open and that the rules would keep.
pub fn note(point: &Point, parents: impl Iterator<Item = State>) -> Option<String> {
    let mut names = Vec::new();
    for parent in parents {
        for family in point.catalogue.decays(parent).underived {
            OpenChannel::each(point, parent, family, |channel| {
                if would_stay(point, &channel) && !names.contains(&family.declaration) {
                    names.push(family.declaration);
                }
            });
        }
    }
    let more = match names.len() {
        0 => return None,
        1..=NAMED => String::new(),
        count => format!(" and {} more", count - NAMED),
    };
    names.truncate(NAMED);
    let remedy = "A `decay` declaration derives one, which may take a minute";
    Some(format!("Left out, since their squares are long: {}{more}. {remedy}", names.join(", ")))
}

fn would_stay(point: &Point, channel: &OpenChannel) -> bool {
    let is_left_out = |exchange: Exchange| channel.leaves_out(point.settings.mediators, &exchange);
    if channel.falls_whole() && channel.exchanges(point).any(is_left_out) {
        return false;
    }
    !channel.family.rules.contacts.is_empty() || !channel.exchanges(point).all(is_left_out)
}
