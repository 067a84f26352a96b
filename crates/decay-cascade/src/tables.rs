//! The source of decay tables.

use std::ops::Range;

/// The decays of one particle.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// The total width in GeV, or NaN if it is unknown. With 0 the particle is stable, whatever channels it has.
    pub width: f64,
    /// The ratio of each channel, and the place of its daughters.
    pub(crate) channels: Vec<(f64, Range<usize>)>,
    pub(crate) daughters: Vec<i32>,
}

impl Table {
    /// From the daughters and the branching ratio of each channel.
    pub fn new<Daughters: AsRef<[i32]>>(width: f64, channels: impl IntoIterator<Item = (Daughters, f64)>) -> Self {
        let channels = channels.into_iter();
        let mut daughters = Vec::with_capacity(3 * channels.size_hint().0);
        let channels = channels.map(|(own, ratio)| {
            let start = daughters.len();
            daughters.extend_from_slice(own.as_ref());
            (ratio, start..daughters.len())
        });
        Self { width, channels: channels.collect(), daughters }
    }

    /// The daughters and the ratio of each channel.
    pub fn channels(&self) -> impl Iterator<Item = (&[i32], f64)> {
        self.channels.iter().map(|(ratio, places)| (&self.daughters[places.clone()], *ratio))
    }

    /// The same, with another code for each daughter.
    pub fn renumbered(mut self, mut code: impl FnMut(i32) -> i32) -> Self {
        self.daughters.iter_mut().for_each(|daughter| *daughter = code(*daughter));
        self
    }
}

/// Decay tables by PDG code.
pub trait Tables {
    /// The table for exactly this signed code, or why it cannot be read. An antiparticle needs none of its own.
    fn table(&self, code: i32) -> Result<Option<Table>, String>;

    /// Whether the particle with this positive code differs from its antiparticle.
    fn has_antiparticle(&self, code: i32) -> bool;

    /// For messages.
    fn name(&self, code: i32) -> String {
        code.to_string()
    }

    /// The antiparticle's code.
    fn conjugate(&self, code: i32) -> i32 {
        let particle = code.saturating_abs();
        if code > 0 && self.has_antiparticle(particle) { -particle } else { particle }
    }
}
