//! The declaration that a channel comes from.

use nmssm_channels::{Decays, Family, LoopFamily, Member, State, ThreeBodyFamily};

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
}

pub enum Kind {
    TwoBody,
    ThreeBody(&'static ThreeBodyFamily, &'static Member<4>),
    Loop(&'static LoopFamily, &'static Member<3>),
    /// Through this virtual boson, after so many other daughters.
    Virtual(State, usize),
}

impl Declared {
    pub fn find(legs: &[State]) -> Option<Self> {
        Self::among(|decays| decays.two_body, legs, |_, _| Kind::TwoBody)
            .or_else(|| Self::among(|decays| decays.three_body, legs, Kind::ThreeBody))
            .or_else(|| Self::among(|decays| decays.loop_induced, legs, Kind::Loop))
            .or_else(|| Self::through_boson(legs))
    }

    fn through_boson(wanted: &[State]) -> Option<Self> {
        let hadronic = HadronicChannel::all(wanted[0]).map(|channel| {
            (channel.family.declaration, channel.family.source, channel.daughters(), Kind::Virtual(channel.boson, 1))
        });
        let four_body = wanted[0].channels(|decays| decays.four_body).flat_map(|(family, member)| {
            let states = family.states(member);
            four_body::channels(states)
                .map(move |(daughters, _)| (family.declaration, family.source, daughters, Kind::Virtual(states[3], 2)))
        });
        hadronic.chain(four_body).find_map(|(declaration, source, daughters, kind)| {
            let (legs, is_conjugate) = matching(&[&wanted[..1], &daughters].concat(), wanted)?;
            Some(Self { declaration, source, legs, is_conjugate, kind })
        })
    }

    fn among<const LEGS: usize, Rules>(
        families: fn(&Decays) -> &'static [&'static Family<LEGS, Rules>],
        legs: &[State],
        kind: fn(&'static Family<LEGS, Rules>, &'static Member<LEGS>) -> Kind,
    ) -> Option<Self> {
        legs[0].channels(families).find_map(|(family, member)| {
            let (legs, is_conjugate) = matching(&family.states(member), legs)?;
            Some(Self {
                declaration: family.declaration,
                source: family.source,
                legs,
                is_conjugate,
                kind: kind(family, member),
            })
        })
    }

    /// A state of the declared channel, as it is in the one asked for.
    pub fn oriented(&self, state: State) -> State {
        if self.is_conjugate { state.conjugate() } else { state }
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
