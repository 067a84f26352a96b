//! The partial widths of one parent.

use nmssm_channels::State;

use crate::point::Point;
use crate::{Channel, DecayTable, Error};

/// The width of one channel. The fields are those of [`Channel`].
#[derive(Clone, Copy, Debug)]
pub struct Partial {
    daughters: [State; 4],
    count: u8,
    /// Whether the conjugate daughters are a second channel of the same width.
    pub has_conjugate: bool,
    pub width: f64,
    pub tree: f64,
    pub correction: f64,
    pub error: f64,
}

impl Partial {
    /// An exact width with no correction.
    #[inline]
    pub fn new(daughters: &[State], has_conjugate: bool, width: f64) -> Self {
        let padded = std::array::from_fn(|leg| daughters[leg.min(daughters.len() - 1)]);
        let count = daughters.len() as u8;
        Self { daughters: padded, count, has_conjugate, width, tree: width, correction: 0.0, error: 0.0 }
    }

    /// What it adds to the total width.
    #[inline]
    pub fn share(&self) -> f64 {
        if self.has_conjugate { 2.0 * self.width } else { self.width }
    }

    #[inline]
    fn channel(&self, point: &Point, total: f64, is_conjugate: bool) -> Channel {
        let code = |leg: usize| match self.daughters[leg] {
            _ if leg >= self.count.into() => 0,
            state if is_conjugate => point.code(state.conjugate()),
            state => point.code(state),
        };
        let Self { width, tree, correction, error, .. } = *self;
        Channel { daughters: std::array::from_fn(code), ratio: width / total, width, tree, correction, error }
    }
}

/// The channels found so far, and their sum.
#[derive(Default)]
pub struct Partials {
    list: Vec<Partial>,
    total: f64,
}

impl Partials {
    pub fn clear(&mut self) {
        self.list.clear();
        self.total = 0.0;
    }

    /// Adds a channel, unless its width is zero or by rounding less.
    #[inline]
    pub fn push(&mut self, partial: Partial) {
        if partial.width > 0.0 || partial.width.is_nan() {
            self.total += partial.share();
            self.list.push(partial);
        }
    }

    pub fn total(&self) -> f64 {
        self.total
    }

    pub fn table(&self, point: &Point, parent: State) -> Result<DecayTable, Error> {
        let (code, width) = (point.code(parent), self.total);
        if !width.is_finite() {
            return Err(Error::NotFinite(code));
        }
        let mut channels = Vec::with_capacity(2 * self.list.len());
        for partial in self.list.iter().filter(|partial| partial.width >= point.options.min_br * width) {
            channels.push(partial.channel(point, width, false));
            if partial.has_conjugate {
                channels.push(partial.channel(point, width, true));
            }
        }
        Ok(DecayTable { code, name: parent.name(), mass: point.mass(parent), width, channels })
    }
}
