//! The partial widths of one parent.

use decay_model::State;
use decay_numerics::quadrature::Estimate;

use crate::point::Point;
use crate::{Channel, DecayTable, Error};

/// The width of one channel. The fields are those of [`Channel`].
#[derive(Clone, Copy, Debug)]
pub struct Partial {
    daughters: [State; 4],
    count: u8,
    /// Whether the conjugate daughters are a second channel of the same width.
    pub has_conjugate: bool,
    /// Whether it is among those that face multilim together, as a channel with one meson is too.
    is_many_body: bool,
    pub width: f64,
    pub tree: f64,
    pub correction: f64,
    pub shift: f64,
    pub error: f64,
    /// The declared `factor`, which the tree width holds.
    pub scale: f64,
    /// Whether the correction is a declared `qcd_factor`, which is taken as it stands.
    pub has_declared_correction: bool,
}

impl Partial {
    /// An exact width with no correction.
    #[inline]
    pub fn new(daughters: &[State], has_conjugate: bool, width: f64) -> Self {
        let padded = std::array::from_fn(|leg| daughters[leg.min(daughters.len() - 1)]);
        let count = daughters.len() as u8;
        Self {
            daughters: padded,
            count,
            has_conjugate,
            is_many_body: false,
            width,
            tree: width,
            correction: 0.0,
            shift: 0.0,
            error: 0.0,
            scale: 1.0,
            has_declared_correction: false,
        }
    }

    /// A width from a numerical integral.
    #[inline]
    pub fn integrated(daughters: &[State], has_conjugate: bool, width: Estimate) -> Self {
        Self { error: width.error, ..Self::new(daughters, has_conjugate, width.value) }
    }

    /// The same with the declared factors of [`Point::factors`].
    #[inline]
    pub fn with_factors(mut self, factors: Option<[f64; 2]>) -> Self {
        if let Some([scale, qcd]) = factors {
            (self.scale, self.has_declared_correction) = (scale, qcd != 1.0);
            (self.tree, self.error) = (scale * self.tree, (scale * qcd).abs() * self.error);
            self.set_correction(qcd - 1.0);
        }
        self
    }

    pub fn daughters(&self) -> &[State] {
        &self.daughters[..self.count.into()]
    }

    /// Whether it stands for the channel with these daughters, in any order.
    fn has(&self, daughters: &[State]) -> bool {
        let count = |states: &[State], state: State| states.iter().filter(|&&other| other == state).count();
        let fits = |is_conjugate: bool| {
            daughters
                .iter()
                .all(|&state| count(self.daughters(), state.conjugate_if(is_conjugate)) == count(daughters, state))
        };
        daughters.len() == self.daughters().len() && (fits(false) || (self.has_conjugate && fits(true)))
    }

    /// The number of channels that it stands for.
    #[inline]
    pub fn multiplicity(&self) -> f64 {
        if self.has_conjugate { 2.0 } else { 1.0 }
    }

    /// What the QCD correction multiplies the tree width by.
    #[inline]
    pub fn factor(&self) -> f64 {
        if self.correction > -1.0 { 1.0 + self.correction } else { 1.0 / (1.0 - self.correction) }
    }

    #[inline]
    pub fn set_correction(&mut self, correction: f64) {
        self.correction = correction;
        self.width = self.tree * self.factor();
    }

    /// Adds to the tree width, which cannot become negative. `shift` is without the declared factor.
    pub fn add_shift(&mut self, shift: f64) {
        let shift = (self.scale * shift).max(-self.tree);
        (self.tree, self.shift) = (self.tree + shift, self.shift + shift);
        self.width = self.tree * self.factor();
    }

    #[inline]
    fn channel(&self, point: &Point, total: f64, is_conjugate: bool) -> Channel {
        let code = |leg: usize| match self.daughters[leg] {
            _ if leg >= self.count.into() => 0,
            state if is_conjugate => point.code(state.conjugate()),
            state => point.code(state),
        };
        let Self { width, tree, correction, shift, error, .. } = *self;
        Channel { daughters: std::array::from_fn(code), ratio: width / total, width, tree, correction, shift, error }
    }
}

/// The channels found so far, and their sum.
#[derive(Default)]
pub struct Partials {
    list: Vec<Partial>,
    total: f64,
    /// Of the channels that were dropped for a negative width, the one furthest below zero.
    pub negative: Option<Partial>,
}

impl Partials {
    pub fn with_capacity(channels: usize) -> Self {
        Self { list: Vec::with_capacity(channels), ..Self::default() }
    }

    pub fn clear(&mut self) {
        self.list.clear();
        self.total = 0.0;
        self.negative = None;
    }

    /// Adds a channel, unless its width is zero or less.
    #[inline]
    pub fn push(&mut self, partial: Partial) {
        if partial.width > 0.0 || partial.width.is_nan() {
            self.total += partial.multiplicity() * partial.width;
            self.list.push(partial);
        } else if partial.width < -partial.error {
            self.note_negative(partial);
        }
    }

    /// Keeps a channel of negative width, if it is the furthest below zero so far.
    #[cold]
    pub fn note_negative(&mut self, partial: Partial) {
        if self.negative.is_none_or(|known| partial.width < known.width) {
            self.negative = Some(partial);
        }
    }

    /// Adds channels that face multilim together.
    pub fn append_many_body(&mut self, other: &Partials) {
        self.list.extend(other.list.iter().map(|&partial| Partial { is_many_body: true, ..partial }));
        self.total += other.total;
    }

    pub fn iter(&self) -> impl Iterator<Item = &Partial> {
        self.list.iter()
    }

    /// Changes the channel with these daughters, in any order, if it is there.
    pub fn edit(&mut self, daughters: &[State], change: impl FnOnce(&mut Partial)) {
        let Some(at) = self.list.iter().position(|partial| partial.has(daughters)) else { return };
        change(&mut self.list[at]);
        if self.list[at].width == 0.0 {
            self.list.remove(at);
        }
        self.total = self.list.iter().map(|partial| partial.multiplicity() * partial.width).sum();
    }

    /// The channels that multilim compares the others with.
    pub fn two_body(&self) -> impl Iterator<Item = &Partial> {
        self.list.iter().filter(|partial| !partial.is_many_body)
    }

    pub fn total(&self) -> f64 {
        self.total
    }

    /// The sum without the QCD corrections.
    pub fn tree_total(&self) -> f64 {
        self.list.iter().map(|partial| partial.multiplicity() * partial.tree).sum()
    }

    pub fn table(&self, point: &Point, parent: State) -> Result<DecayTable, Error> {
        let (code, width) = (point.code(parent), self.total);
        if !width.is_finite() {
            return Err(point.couplings.undefined().map_or(Error::NotFinite(code), Error::Undefined));
        }
        let mut channels = Vec::with_capacity(2 * self.list.len());
        for partial in self.list.iter().filter(|partial| partial.width >= point.settings.min_br * width) {
            channels.push(partial.channel(point, width, false));
            if partial.has_conjugate {
                channels.push(partial.channel(point, width, true));
            }
        }
        Ok(DecayTable { code, name: point.name(parent), mass: point.mass(parent), width, channels })
    }
}
