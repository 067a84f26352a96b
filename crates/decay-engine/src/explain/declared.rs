//! The declaration that a channel comes from.

use decay_model::{Decays, Family, LoopFamily, Member, State, ThreeBodyFamily};

use crate::point::Point;
use crate::widths::four_body;
use crate::widths::hadronic::HadronicChannel;

/// A channel, as its family lists it.
pub struct Declared {
    pub declaration: &'static str,
    pub source: &'static str,
    /// The parent and the daughters that were asked for, in the order of the declaration.
    pub legs: Vec<State>,
    /// Whether those are the conjugates of the declared daughters.
    pub is_conjugate: bool,
    pub kind: Kind,
    /// The scheme whose vertices it sees.
    pub scheme: Option<&'static str>,
    /// Its declared `factor`.
    pub scale: f64,
}

pub enum Kind {
    TwoBody {
        /// Whether it has a derived QCD correction.
        is_corrected: bool,
    },
    VirtualPair,
    ThreeBody(&'static ThreeBodyFamily, Member<4>),
    Loop(&'static LoopFamily, Member<3>),
    /// Through this virtual boson, after so many other daughters.
    Virtual(State, usize),
}

impl Declared {
    pub fn find(point: &Point, legs: &[State]) -> Option<Self> {
        Self::among(
            point,
            |decays| decays.two_body,
            legs,
            |family, _| Kind::TwoBody { is_corrected: family.rules.qcd.is_some() },
        )
        .or_else(|| Self::among(point, |decays| decays.virtual_pair, legs, |_, _| Kind::VirtualPair))
        .or_else(|| Self::among(point, |decays| decays.three_body, legs, Kind::ThreeBody))
        .or_else(|| Self::among(point, |decays| decays.loop_induced, legs, Kind::Loop))
        .or_else(|| Self::through_boson(point, legs))
    }

    fn through_boson(point: &Point, wanted: &[State]) -> Option<Self> {
        let hadronic = HadronicChannel::all(point, wanted[0]).map(|channel| {
            (
                channel.family.declaration,
                channel.family.source,
                channel.daughters(),
                Kind::Virtual(channel.hadrons.boson, 1),
            )
        });
        let four_body = point.catalogue.channels(wanted[0], |decays| decays.four_body).flat_map(|(family, member)| {
            let states = member.states;
            let hadrons = four_body::currents(point, states).filter(|_| family.rules.scalar_part.is_some());
            (four_body::channels(point, states).map(|channel| channel.0).chain(hadrons.map(|channel| channel.0)))
                .map(move |daughters| (family.declaration, family.source, daughters, Kind::Virtual(states[3], 2)))
        });
        hadronic.chain(four_body).find_map(|(declaration, source, daughters, kind)| {
            let (legs, is_conjugate) = matching(&[&wanted[..1], &daughters].concat(), wanted)?;
            Some(Self { declaration, source, legs, is_conjugate, kind, scheme: None, scale: 1.0 })
        })
    }

    fn among<const LEGS: usize, Rules>(
        point: &Point,
        families: fn(&Decays) -> &'static [Family<LEGS, Rules>],
        legs: &[State],
        kind: fn(&'static Family<LEGS, Rules>, Member<LEGS>) -> Kind,
    ) -> Option<Self> {
        point.catalogue.channels(legs[0], families).find_map(|(family, member)| {
            let (legs, is_conjugate) = matching(&member.states, legs)?;
            let kind = kind(family, member);
            let factors = match &kind {
                Kind::Loop(family, member) => point.loop_factors(family, member),
                _ => point.factors(family, &member),
            };
            Some(Self {
                declaration: family.declaration,
                source: family.source,
                legs,
                is_conjugate,
                kind,
                scheme: family.scheme,
                scale: factors.map_or(1.0, |[scale, _]| scale),
            })
        })
    }

    /// A state of the declared channel, as it is in the one asked for.
    pub fn oriented(&self, state: State) -> State {
        state.conjugate_if(self.is_conjugate)
    }
}

/// The declared legs or their conjugates, whichever are the wanted ones in some order.
fn matching(declared: &[State], wanted: &[State]) -> Option<(Vec<State>, bool)> {
    let sorted = |states: &[State]| {
        let mut states = states.to_vec();
        states[1..].sort();
        states
    };
    let candidates = [(declared.to_vec(), false), (declared.iter().map(|state| state.conjugate()).collect(), true)];
    candidates.into_iter().find(|(states, _)| sorted(states) == sorted(wanted))
}
