//! Families of channels: decays that differ in the indices of their particles alone.

use crate::formula::Formula;
use crate::particle::{Field, State};

/// The channels with one family of particles at each leg.
pub struct Family<const LEGS: usize, Rules> {
    /// The decay as the language writes it, with loop variables replaced.
    pub declaration: &'static str,
    /// The file and line that ask for it.
    pub source: &'static str,
    /// The parent, then the daughters.
    pub legs: [Field; LEGS],
    /// The channels that do not vanish.
    pub live: Live,
    /// How to compute them.
    pub rules: Rules,
    /// Its `factor` and its `qcd_factor`, given the indices of its legs.
    pub factors: Option<Formula>,
    /// The scheme whose vertices take the place of the general ones in their diagrams.
    pub scheme: Option<&'static str>,
}

/// A set of a family's channels, with a bit for each.
///
/// There is a row of words for each index of the parent and of the first daughter. In it, the indices k and l of the
/// other daughters have the bit (k << `shift`) + l.
#[derive(Clone, Copy)]
pub struct Live {
    pub(crate) words: &'static [u64],
    /// The words in a row.
    row: u32,
    shift: u32,
}

impl Live {
    /// The set with these words, for families of these sizes at the legs.
    pub(crate) fn from_words(sizes: &[usize], words: &'static [u64]) -> Self {
        let shift = sizes.get(3).map_or(0, |last| last.next_power_of_two().ilog2());
        Self { words, row: (sizes[2] << shift).div_ceil(64) as u32, shift }
    }

    /// The set of the channels with these indices, for families of these sizes at the legs.
    pub fn new<'a>(sizes: &[usize], channels: impl Iterator<Item = &'a [usize]>) -> Self {
        let Self { row, shift, .. } = Self::from_words(sizes, &[]);
        let mut words = vec![0; sizes[0] * sizes[1] * row as usize];
        for indices in channels {
            let start = (indices[0] * sizes[1] + indices[1]) * row as usize;
            let bit = (indices[2] << shift) + indices.get(3).unwrap_or(&0);
            words[start + bit / 64] |= 1 << (bit % 64);
        }
        Self { words: words.leak(), row, shift }
    }

    /// The indices k and l of a bit in a row.
    #[inline(always)]
    fn indices(&self, bit: u32) -> [u16; 2] {
        [(bit >> self.shift) as u16, (bit & !(u32::MAX << self.shift)) as u16]
    }
}

impl<const LEGS: usize, Rules> Family<LEGS, Rules> {
    /// The channels of one member of the parent's family.
    #[inline]
    pub fn members(&self, parent: u16) -> impl Iterator<Item = Member<LEGS>> + use<LEGS, Rules> {
        Members { legs: self.legs, live: self.live, words: self.words(parent), bits: 0, parent, next: 0 }
    }

    /// Visits those whose daughters together are lighter than `most`, given the mass of each particle.
    #[inline(always)]
    pub fn each_lighter(&self, parent: u16, masses: &[f64], most: f64, mut visit: impl FnMut(Member<LEGS>)) {
        let mut states = [self.legs[0].at(parent); LEGS];
        let (mut first, mut word_in_row) = (0, 0);
        for &word in self.words(parent) {
            states[1] = self.legs[1].at(first);
            let room = most - masses[usize::from(states[1].index)];
            let mut bits = if room > 0.0 { word } else { 0 };
            while bits != 0 {
                let indices = self.live.indices(64 * word_in_row + bits.trailing_zeros());
                bits &= bits - 1;
                let mut rest = 0.0;
                for leg in 2..LEGS {
                    states[leg] = self.legs[leg].at(indices[leg - 2]);
                    rest += masses[usize::from(states[leg].index)];
                }
                if rest < room {
                    visit(Member { states });
                }
            }
            word_in_row += 1;
            if word_in_row == self.live.row {
                first += 1;
                word_in_row = 0;
            }
        }
    }

    /// The rows of one member of the parent's family.
    #[inline(always)]
    fn words(&self, parent: u16) -> &'static [u64] {
        let count = usize::from(self.legs[1].size) * self.live.row as usize;
        &self.live.words[usize::from(parent) * count..][..count]
    }

    /// The channels of every parent.
    pub fn all_members(&self) -> impl Iterator<Item = Member<LEGS>> {
        (0..self.legs[0].size).flat_map(|parent| self.members(parent))
    }
}

/// Walks through the set bits of one parent's rows.
struct Members<const LEGS: usize> {
    legs: [Field; LEGS],
    live: Live,
    words: &'static [u64],
    /// What is left of the word before `next`.
    bits: u64,
    parent: u16,
    next: u32,
}

impl<const LEGS: usize> Iterator for Members<LEGS> {
    type Item = Member<LEGS>;

    #[inline(always)]
    fn next(&mut self) -> Option<Member<LEGS>> {
        while self.bits == 0 {
            self.bits = *self.words.get(self.next as usize)?;
            self.next += 1;
        }
        let word = self.next - 1;
        let [second, third] = self.live.indices(64 * (word % self.live.row) + self.bits.trailing_zeros());
        self.bits &= self.bits - 1;
        let indices = [self.parent, (word / self.live.row) as u16, second, third];
        let mut states = [self.legs[0].first; LEGS];
        for leg in 0..LEGS {
            states[leg] = self.legs[leg].at(indices[leg]);
        }
        Some(Member { states })
    }
}

/// One channel of a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Member<const LEGS: usize> {
    /// The parent, then the daughters.
    pub states: [State; LEGS],
}

impl<const LEGS: usize> Member<LEGS> {
    /// The index of each leg in its family, and zeros for the inner lines, as [`Link`](crate::Link) numbers them.
    #[inline(always)]
    pub fn indices(&self) -> [usize; 6] {
        let mut indices = [0; 6];
        for (index, state) in indices.iter_mut().zip(&self.states) {
            *index = state.member.into();
        }
        indices
    }

    /// The number of permutations of identical daughters, by which the width is divided.
    #[inline(always)]
    pub fn permutations(&self) -> f64 {
        (2..LEGS).map(|leg| self.count(self.states[leg], leg)).product::<usize>() as f64
    }

    /// Whether the parent also decays to the conjugate daughters, with the same width.
    #[inline(always)]
    pub fn has_conjugate(&self) -> bool {
        let is_unpaired = |&state: &State| self.count(state, LEGS - 1) != self.count(state.conjugate(), LEGS - 1);
        self.states[0].is_self_conjugate && self.states[1..].iter().any(is_unpaired)
    }

    /// How often a state is among the daughters up to this leg.
    #[inline(always)]
    fn count(&self, state: State, last: usize) -> usize {
        self.states[1..=last].iter().filter(|other| (other.index, other.anti) == (state.index, state.anti)).count()
    }

    /// 2 if it stands for its conjugate too, else 1.
    #[inline]
    pub fn multiplicity(&self) -> f64 {
        if self.has_conjugate() { 2.0 } else { 1.0 }
    }
}
