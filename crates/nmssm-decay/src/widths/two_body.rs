//! Two-body widths, with their QCD corrections.

use decay_numerics::loops::Regulators;
use decay_numerics::two_body::TwoBody;
use nmssm_channels::State;

use super::partial::{Partial, Partials};
use super::qcd::Qcd;
use crate::point::Point;

/// The user is told of corrections larger than this.
const LARGE: f64 = 0.5;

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

    fn note(&self, finding: &str) -> Option<String> {
        let (_, parent, partial) = self.leading.as_ref()?;
        let [first, second] = [0, 1].map(|daughter| partial.daughters()[daughter].name());
        let percent = (100.0 * partial.correction).round() as i64;
        let (parent, count) = (parent.name(), self.count);
        Some(match count {
            1 => format!("{finding} in {parent} -> {first} {second} ({percent:+}%)"),
            _ => format!(
                "{finding} in {count} channels, the likeliest being {parent} -> {first} {second} ({percent:+}%)"
            ),
        })
    }
}

impl<'a> TwoBodyChannels<'a> {
    pub fn new(point: &'a Point<'a>) -> Self {
        let qcd = point.options.qcd.then(|| Qcd::new(point, Regulators::default()));
        Self { point, qcd, large: Tally::default(), inverted: Tally::default() }
    }

    /// Adds the open channels that have a tree-level amplitude.
    pub fn add(&mut self, parent: State, partials: &mut Partials) {
        let (point, particle) = (self.point, parent.particle());
        for family in particle.decays.two_body {
            for member in family.members[particle.member] {
                let states = family.states(member);
                let Some(kinematics) = TwoBody::new(point.masses_of(states)) else { continue };
                let squared = (family.rules)(&point.couplings, member.indices, &kinematics);
                let width = squared * kinematics.phase_space() / f64::from(member.permutations);
                let mut partial = Partial::new(&states[1..], member.has_conjugate, width);
                if let (Some(qcd), Some(rules), true) = (&mut self.qcd, family.qcd, width > 0.0) {
                    let correction = qcd.correction(rules, states, family.legs.map(|leg| leg.size));
                    let factor = if correction > -1.0 { 1.0 + correction } else { 1.0 / (1.0 - correction) };
                    (partial.correction, partial.width) = (correction, width * factor);
                }
                partials.push(partial);
            }
        }
        for partial in partials.iter().filter(|partial| partial.correction.abs() > LARGE) {
            let ratio = partial.width / partials.total();
            let tally = if partial.correction > -1.0 { &mut self.large } else { &mut self.inverted };
            if ratio >= point.options.min_br {
                tally.add(ratio, parent, partial);
            }
        }
    }

    /// What the user should know about the widths computed so far.
    pub fn notes(&self) -> Vec<String> {
        let large = self.large.note("The QCD correction exceeds 50%");
        let inverted =
            self.inverted.note("The QCD correction is -100% or less, so that 1/(1 - corr) replaces 1 + corr,");
        large.into_iter().chain(inverted).collect()
    }
}
