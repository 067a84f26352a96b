//! Two-body widths, with their QCD corrections.

use decay_model::{Member, State, TwoBodyFamily};
use decay_numerics::two_body::TwoBody;

use super::partial::{Partial, Partials};
use super::qcd::Qcd;
use crate::point::Point;

/// The user is told of corrections larger than this.
const LARGE: f64 = 0.5;

/// A declared two-body channel, open or not.
#[derive(Clone, Copy)]
pub struct TwoBodyChannel {
    family: &'static TwoBodyFamily,
    member: Member<3>,
}

impl TwoBodyChannel {
    /// The channels of a particle. For an antiparticle they are to be conjugated.
    #[inline]
    pub fn all(point: &Point, parent: State) -> impl Iterator<Item = Self> + use<> {
        point.catalogue.channels(parent, |decays| decays.two_body).map(|(family, member)| Self { family, member })
    }

    #[inline]
    pub fn daughters(&self) -> [State; 2] {
        let [_, first, second] = self.member.states;
        [first, second]
    }

    pub fn multiplicity(&self) -> f64 {
        self.member.multiplicity()
    }

    /// The width at tree level, if the parent had this mass.
    #[inline]
    pub fn width(&self, point: &Point, mass: f64) -> f64 {
        let [first, second] = point.masses_of(self.daughters());
        TwoBody::new([mass, first, second]).map_or(0.0, |kinematics| {
            let squared = self.family.rules.squared.of(&point.couplings, &self.member, &kinematics);
            squared * kinematics.phase_space() / self.member.permutations()
        })
    }
}

/// Computes the two-body channels of one point.
pub struct TwoBodyChannels<'a> {
    point: &'a Point<'a>,
    qcd: Option<Qcd<'a>>,
    large: Tally,
    inverted: Tally,
}

/// The channels that a note is about: their number, and the one with the largest ratio.
#[derive(Default)]
struct Tally {
    count: usize,
    leading: Option<(f64, State, Partial)>,
}

impl Tally {
    fn add(&mut self, ratio: f64, parent: State, partial: &Partial) {
        self.count += partial.multiplicity() as usize;
        if self.leading.is_none_or(|(known, ..)| ratio > known) {
            self.leading = Some((ratio, parent, *partial));
        }
    }

    fn note(&self, point: &Point, finding: &str) -> Option<String> {
        let (_, parent, partial) = self.leading.as_ref()?;
        let daughters = point.names(partial.daughters());
        let percent = (100.0 * partial.correction).round() as i64;
        let (parent, count) = (point.name(*parent), self.count);
        Some(match count {
            1 => format!("{finding} in {parent} -> {daughters} ({percent:+}%)"),
            _ => format!("{finding} in {count} channels, the likeliest being {parent} -> {daughters} ({percent:+}%)"),
        })
    }
}

impl<'a> TwoBodyChannels<'a> {
    pub fn new(point: &'a Point<'a>) -> Self {
        let qcd = point.settings.qcd.then(|| Qcd::new(point));
        Self { point, qcd, large: Tally::default(), inverted: Tally::default() }
    }

    /// Adds the open channels that have a tree-level amplitude.
    pub fn add(&mut self, parent: State, partials: &mut Partials) {
        let (point, mass) = (self.point, self.point.mass(parent));
        TwoBodyChannel::all(point, parent).for_each(|channel @ TwoBodyChannel { family, member }| {
            let width = channel.width(point, mass);
            if width == 0.0 {
                return;
            }
            let mut partial = Partial::new(&channel.daughters(), member.has_conjugate(), width);
            if let (Some(qcd), Some(rules), true) = (&mut self.qcd, family.rules.qcd, width > 0.0) {
                let correction = qcd.correction(family, rules, &member);
                let factor = if correction > -1.0 { 1.0 + correction } else { 1.0 / (1.0 - correction) };
                (partial.correction, partial.width) = (correction, width * factor);
            }
            partials.push(partial);
        });
        for partial in partials.iter().filter(|partial| partial.correction.abs() > LARGE) {
            let ratio = partial.width / partials.total();
            let tally = if partial.correction > -1.0 { &mut self.large } else { &mut self.inverted };
            if ratio >= point.settings.min_br {
                tally.add(ratio, parent, partial);
            }
        }
    }

    /// What the user should know about the widths computed so far.
    pub fn notes(&self) -> Vec<String> {
        let large = self.large.note(self.point, "The QCD correction exceeds 50%");
        let inverted = self
            .inverted
            .note(self.point, "The QCD correction is -100% or less, so that 1/(1 - corr) replaces 1 + corr,");
        large.into_iter().chain(inverted).collect()
    }
}
