//! The typed spectrum.

use std::collections::BTreeMap;

use crate::codes::SINGLET_STATES;
use crate::higgs_memo::HiggsMemo;
use crate::parameters::Parameters;
use crate::source::Blocks;

/// Pole masses, mixing and running parameters of one point of the NMSSM or MSSM, checked and in
/// one convention whatever their source.
///
/// Particles go by *canonical codes*, which are SLHA1's. In the first two generations 100000x is
/// left-handed and 200000x right-handed. In the third, 100000x is the lighter state. Neutralinos,
/// charginos and Higgs bosons are in mass order.
#[derive(Clone, Debug, PartialEq)]
pub struct Spectrum {
    pub(crate) parameters: Parameters,
    pub(crate) states: BTreeMap<i32, State>,
    pub(crate) notes: Vec<String>,
    pub(crate) wants_gravitino: bool,
    pub(crate) blocks: Blocks,
    /// The text of the source's decay tables.
    pub(crate) tables: Blocks,
    pub(crate) higgs_memo: HiggsMemo,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct State {
    /// Signed only while the spectrum is being built.
    pub mass: f64,
    pub file_code: i32,
}

impl Spectrum {
    /// The couplings and the mixing.
    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    /// The pole mass in GeV, never negative, by canonical code of either sign; `None` if the model
    /// lacks the state. Standard Model particles have one too: zero for u, d and the neutrinos.
    pub fn mass(&self, code: i32) -> Option<f64> {
        Some(self.states.get(&code.checked_abs()?)?.mass)
    }

    /// Every canonical code with its [`mass`](Self::mass), in order of code.
    pub fn masses(&self) -> impl Iterator<Item = (i32, f64)> {
        self.states.iter().map(|(&code, state)| (code, state.mass))
    }

    /// The code that the source uses for a canonical one. It has the same sign, unless a charged Higgs boson and a
    /// slepton have exchanged their codes: 37 is positive, and 1000011 negative.
    pub fn file_code(&self, code: i32) -> i32 {
        let state = code.checked_abs().and_then(|code| self.states.get(&code));
        state.map_or(code, |state| code.signum() * state.file_code)
    }

    /// The inverse of [`file_code`](Self::file_code).
    pub fn canonical_code(&self, file_code: i32) -> i32 {
        let is_it = |(_, state): &(_, &State)| state.file_code.unsigned_abs() == file_code.unsigned_abs();
        let found = self.states.iter().find(is_it);
        found.map_or(file_code, |(code, state)| file_code.signum() * state.file_code.signum() * code)
    }

    /// What was derived, assumed or found inconsistent: one sentence each, for the user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Whether the source asks for decays to the gravitino: a file does if its gravitino is the lightest
    /// sparticle, if MODSEL 1 is 2 (gauge mediation), or if MODSEL 13 is 2.
    pub fn wants_gravitino(&self) -> bool {
        self.wants_gravitino
    }

    /// Whether the singlet states exist.
    pub fn is_nmssm(&self) -> bool {
        self.states.contains_key(&SINGLET_STATES[0])
    }

    /// A spectrum that is not yet fit for use: [`finish`](Self::finish) makes it so.
    pub(crate) fn draft(parameters: Parameters) -> Self {
        Self {
            parameters,
            states: BTreeMap::new(),
            notes: Vec::new(),
            wants_gravitino: false,
            blocks: Default::default(),
            tables: Default::default(),
            higgs_memo: Default::default(),
        }
    }

    pub(crate) fn set_mass(&mut self, code: i32, mass: f64) {
        let file_code = code;
        self.states.insert(code, State { mass, file_code });
    }

    /// The masses of states that are known to exist.
    pub(crate) fn masses_of<const N: usize>(&self, codes: [i32; N]) -> [f64; N] {
        codes.map(|code| self.mass(code).unwrap_or(0.0))
    }

    /// Renames the state `old[i]` to `new[i]`, where one list is a permutation of the other.
    pub(crate) fn rename(&mut self, old: &[i32], new: &[i32]) {
        if old != new {
            let moved: Vec<_> = old.iter().map(|code| self.states.remove(code)).collect();
            let renamed = new.iter().zip(moved);
            (self.states).extend(renamed.filter_map(|(&code, state)| Some((code, state?))));
        }
    }

    /// Adds a note unless it is there, as it is in a spectrum that is rebuilt from its parts.
    pub(crate) fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}

/// `a, b and c`, or as many of the items as fit in about `room` bytes and the number of the others.
pub(crate) fn listing(items: &[impl AsRef<str>], room: usize) -> String {
    const ENDING: usize = " and 1000 more".len();
    let mut text = String::new();
    for (count, item) in items.iter().map(AsRef::as_ref).enumerate() {
        let is_last = count + 1 == items.len();
        if count > 0 && text.len() + item.len() + if is_last { 5 } else { ENDING + 2 } > room {
            return format!("{text} and {} more", items.len() - count);
        }
        if count > 0 {
            text.push_str(if is_last { " and " } else { ", " });
        }
        text.push_str(item);
    }
    text
}
