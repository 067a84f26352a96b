//! A parent's two-body widths, with their QCD corrections.

use decay_model::State;

use super::loops::Loops;
use super::partial::Partials;
use super::qcd::Qcd;
use super::two_body::TwoBodyChannel;
use super::virtual_pair;
use crate::point::Point;

/// Computes the two-body channels of one point.
pub struct TwoBodyChannels<'a> {
    point: &'a Point<'a>,
    /// Set up when a correction is first needed, and again for each parent that has a scale of its own.
    qcd: Option<Qcd<'a>>,
}

impl<'a> TwoBodyChannels<'a> {
    pub fn new(point: &'a Point<'a>) -> Self {
        Self { point, qcd: None }
    }

    /// The loop functions that it has set up, if all parents share them.
    pub fn into_loops(self) -> Option<Loops<'a>> {
        self.point.scale.and(self.qcd).map(|qcd| qcd.loops)
    }

    /// Adds the open channels that have a tree-level amplitude.
    pub fn add(&mut self, parent: State, partials: &mut Partials) {
        let point = self.point;
        if point.scale.is_none() {
            self.qcd = None;
        }
        TwoBodyChannel::each_lighter(
            point,
            parent,
            point.mass(parent),
            |channel @ TwoBodyChannel { family, member }| {
                let Some(mut partial) = channel.partial(point) else { return };
                let is_derived = partial.width > 0.0 && !partial.has_declared_correction;
                if let Some(rules) = family.rules.qcd.filter(|_| point.settings.qcd && is_derived) {
                    let qcd = self.qcd.get_or_insert_with(|| Qcd::new(point, point.scale_for(parent)));
                    partial.set_correction(qcd.correction(family, rules, &member));
                }
                partials.push(partial);
            },
        );
        virtual_pair::add(point, parent, point.settings.tolerance, partials);
    }
}
