//! Families of channels: decays that differ in the indices of their particles alone.

use crate::{Cascades, Couplings, Field, HadronicFamily, LoopFamily, Squared, State, ThreeBodyFamily, TwoBodyFamily};

/// The decays of one family of particles.
pub struct Decays {
    /// Those to two particles.
    pub two_body: &'static [TwoBodyFamily],
    /// Those to two vector bosons of any mass, which are listed as two-body channels.
    pub virtual_pair: &'static [Family<3, Squared>],
    /// Those to two particles that start at one loop.
    pub loop_induced: &'static [LoopFamily],
    /// Those to three particles.
    pub three_body: &'static [ThreeBodyFamily],
    /// The diagrams of those, as steps.
    pub cascades: Cascades,
    /// Those to a particle and a virtual boson that turns into hadrons.
    pub hadronic: &'static [HadronicFamily],
    /// Those to two particles and a virtual boson that goes on to its own two-body decays.
    pub four_body: &'static [ThreeBodyFamily],
    /// What the user may have to know about their tables.
    pub notes: &'static [Note],
}

/// A declared note on a particle's table.
pub struct Note {
    /// Whether it applies to the member of the family with this index, given the ratio of its loop-induced decays
    /// and its total width.
    pub holds: fn(&Couplings, usize, f64, f64) -> bool,
    /// The words that follow the particle's name.
    pub text: &'static str,
}

/// A decay's `factor` and its `qcd_factor`, given the indices of its legs.
pub type Factors<const LEGS: usize> = fn(&Couplings, [usize; LEGS]) -> [f64; 2];

/// The channels with one family of particles at each leg.
pub struct Family<const LEGS: usize, Rules> {
    /// The decay as the language writes it, with loop variables replaced.
    pub declaration: &'static str,
    /// The file and line that ask for it.
    pub source: &'static str,
    /// The parent, then the daughters.
    pub legs: [Field; LEGS],
    /// The channels that do not vanish. For each index i of the parent and j of the first daughter there is a word,
    /// whose bit 8k + l is set for the indices k and l of the other daughters.
    pub live: &'static [u64],
    /// How to compute them.
    pub rules: Rules,
    /// What multiplies their widths.
    pub factors: Option<Factors<LEGS>>,
    /// The scheme whose vertices take the place of the general ones in their diagrams.
    pub scheme: Option<&'static str>,
}

impl<const LEGS: usize, Rules> Family<LEGS, Rules> {
    /// The channels of one member of the parent's family.
    #[inline]
    pub fn members(&self, parent: u8) -> impl Iterator<Item = Member<LEGS>> + use<LEGS, Rules> {
        Members { legs: self.legs, words: self.words(parent), bits: 0, parent, next: 0 }
    }

    /// Visits those whose daughters together are lighter than `most`, given the mass of each particle.
    #[inline(always)]
    pub fn each_lighter(&self, parent: u8, masses: &[f64; 256], most: f64, mut visit: impl FnMut(Member<LEGS>)) {
        let mut states = [self.legs[0].at(parent); LEGS];
        for (first, &word) in self.words(parent).iter().enumerate() {
            states[1] = self.legs[1].at(first as u8);
            let room = most - masses[usize::from(states[1].index)];
            let mut bits = if room > 0.0 { word } else { 0 };
            while bits != 0 {
                let (bit, mut rest) = (bits.trailing_zeros() as u8, 0.0);
                bits &= bits - 1;
                for leg in 2..LEGS {
                    states[leg] = self.legs[leg].at(if leg == 2 { bit / 8 } else { bit % 8 });
                    rest += masses[usize::from(states[leg].index)];
                }
                if rest < room {
                    visit(Member { states });
                }
            }
        }
    }

    #[inline(always)]
    fn words(&self, parent: u8) -> &'static [u64] {
        let count = usize::from(self.legs[1].size);
        &self.live[usize::from(parent) * count..][..count]
    }

    /// The channels of every parent.
    pub fn all_members(&self) -> impl Iterator<Item = Member<LEGS>> {
        (0..self.legs[0].size).flat_map(|parent| self.members(parent))
    }
}

/// Walks through the set bits of [`Family::live`].
struct Members<const LEGS: usize> {
    legs: [Field; LEGS],
    words: &'static [u64],
    bits: u64,
    parent: u8,
    /// The index of the first daughter in the word after `bits`.
    next: u8,
}

impl<const LEGS: usize> Iterator for Members<LEGS> {
    type Item = Member<LEGS>;

    #[inline(always)]
    fn next(&mut self) -> Option<Member<LEGS>> {
        while self.bits == 0 {
            self.bits = *self.words.get(usize::from(self.next))?;
            self.next += 1;
        }
        let bit = self.bits.trailing_zeros() as u8;
        self.bits &= self.bits - 1;
        let (indices, mut states) = ([self.parent, self.next - 1, bit / 8, bit % 8], [self.legs[0].first; LEGS]);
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
