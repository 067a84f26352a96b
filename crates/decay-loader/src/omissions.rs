//! What need not be derived, since the user has switched it off.

use amplitude_syntax::{Decay, Model, RuleKind};

/// The parts of a model that a [`Loader`](crate::Loader) leaves out. Most of a large model's derivation goes into them.
/// The catalogue then serves only settings that switch the same parts off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Omissions {
    /// The tree-level decays to three real particles.
    pub three_body: bool,
    /// The loop-induced decays.
    pub loops: bool,
    /// The derived QCD corrections.
    pub qcd: bool,
}

impl Omissions {
    /// For the key of the cache.
    pub(crate) fn bytes(self) -> [u8; 3] {
        [self.three_body, self.loops, self.qcd].map(u8::from)
    }

    pub(crate) fn apply(self, model: &mut Model) {
        let is_three_body = |decay: &Decay| decay.legs.len() == 4 && decay.virtual_boson.is_none();
        model.decays.retain(|decay| !(self.three_body && is_three_body(decay) || self.loops && decay.is_loop));
        model.policy.rules.retain(|rule| !(self.qcd && rule.kind == RuleKind::Corrected));
    }
}
