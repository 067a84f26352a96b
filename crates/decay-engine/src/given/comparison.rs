//! How far a given table is from ours.

use slha_format::{DecayChannel, DecaySection};

use crate::tables::DecayTable;

/// Whether an earlier run wrote this very table.
pub fn is_same(given: &DecaySection, ours: &DecayTable) -> bool {
    given.is_signed() && given.width().is_some_and(|width| (width - ours.width).abs() <= 1e-8 * ours.width)
}

/// People type at most four digits of a ratio, where programs write nine.
pub fn has_round_ratio(channel: &DecayChannel) -> bool {
    (channel.ratio * 1e4 - (channel.ratio * 1e4).round()).abs() < 1e-9
}

/// Whether the widths are over this `factor` apart, or the ratios have less than the share `common` in common.
pub fn differs(given: &slha_format::DecayTable, ours: &DecayTable, factor: f64, common: f64) -> bool {
    let shared = |given: &DecayChannel| ours.channel(&given.daughters).map_or(0.0, |own| own.ratio.min(given.ratio));
    !(factor.recip()..factor).contains(&(given.width / ours.width))
        || given.channels.iter().map(shared).sum::<f64>() < common
}
