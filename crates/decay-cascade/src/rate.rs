//! The probability of a condition on counts.

use decay_formula::Formula;
use rustc_hash::FxHashMap;

use crate::cascade::{Cascade, Particle};
use crate::error::Error;
use crate::outcomes::{Key, NOTHING, Sum, Tally};

const MOST_COUNTERS: usize = 16;
/// A few tenths of a second at most.
const MOST_PRODUCTS: usize = 2_000_000;

type Counts = [u8; MOST_COUNTERS];

/// The sums of so many outcomes, the first that are met, are remembered. Most conditions have no more.
const REMEMBERED: usize = 64;

/// Counts stop at their ceilings. So `l == 3 and b == 0` has ten outcomes, however many chains there are.
struct Counting {
    ceilings: Counts,
    /// Those of each outcome.
    counts: Vec<Counts>,
    keys: FxHashMap<Counts, Key>,
    /// What each node itself adds.
    own: Vec<Key>,
    /// With [`NOTHING`] for a sum that is not known yet.
    sums: Vec<[u32; REMEMBERED]>,
}

impl Counting {
    fn new(own: impl Iterator<Item = Counts>, ceilings: Counts) -> Self {
        let sums = vec![[0; REMEMBERED]; REMEMBERED];
        let mut counting = Self { ceilings, counts: Vec::new(), keys: FxHashMap::default(), own: Vec::new(), sums };
        counting.key([0; MOST_COUNTERS]);
        counting.own = own.map(|counts| counting.key(counts)).collect();
        counting
    }

    fn key(&mut self, mut counts: Counts) -> Key {
        counts.iter_mut().zip(self.ceilings).for_each(|(count, ceiling)| *count = ceiling.min(*count));
        *self.keys.entry(counts).or_insert_with(|| {
            self.counts.push(counts);
            self.counts.len() - 1
        })
    }

    fn add(&mut self, first: Key, second: Key) -> Key {
        let mut counts = self.counts[first];
        counts.iter_mut().zip(self.counts[second]).for_each(|(count, added)| *count = count.saturating_add(added));
        self.key(counts)
    }
}

impl Tally for Counting {
    #[inline]
    fn join(&mut self, first: Key, second: Key) -> Key {
        if first == NOTHING {
            return second;
        }
        if first.max(second) >= REMEMBERED {
            return self.add(first, second);
        }
        if self.sums[first][second] as Key == NOTHING {
            self.sums[first][second] = self.add(first, second) as u32;
        }
        self.sums[first][second] as Key
    }

    fn wrap(&mut self, node: usize, _: Particle, daughters: Key) -> Key {
        self.join(self.own[node], daughters)
    }
}

impl Cascade {
    /// The probability that the condition holds. Each of its terms is the number of particles for which `counts` is true,
    /// wherever they appear in the chains, the parents included. Nothing is pruned.
    pub fn rate<Term: PartialEq>(
        &self,
        condition: &Formula<Term>,
        counts: impl Fn(&Term, Particle) -> bool,
    ) -> Result<f64, Error> {
        let mut distinct: Vec<&Term> = Vec::new();
        let mut ceilings = [0.0_f64; MOST_COUNTERS];
        let mut counters = Vec::new();
        for (term, ceiling) in condition.terms().iter().zip(condition.ceilings()) {
            let counter = distinct.iter().position(|own| *own == term).unwrap_or(distinct.len());
            if counter == MOST_COUNTERS {
                return Err(Error::TooLarge("a condition counts at most 16 kinds of particle"));
            }
            if counter == distinct.len() {
                distinct.push(term);
            }
            ceilings[counter] = ceilings[counter].max(ceiling);
            counters.push(counter);
        }
        let own = |particle: Particle| -> Counts {
            std::array::from_fn(|counter| distinct.get(counter).is_some_and(|term| counts(term, particle)).into())
        };
        let tally = Counting::new(self.particles().map(own), ceilings.map(|ceiling| ceiling as u8));
        let mut sum = Sum::new(self, tally, 0.0, MOST_PRODUCTS);
        let too_many = |_| Error::TooLarge("the counts of this condition have too many combinations");
        let outcomes = sum.of_parents().map_err(too_many)?;

        let mut values = vec![0.0; counters.len()];
        let mut met = 0.0;
        let mut missed = 0.0;
        for (key, probability) in outcomes {
            let counts = sum.tally.counts[key];
            for (value, &counter) in values.iter_mut().zip(&counters) {
                *value = counts[counter].into();
                if counts[counter] == u8::MAX && ceilings[counter] > *value {
                    return Err(Error::TooLarge("a count exceeds 254"));
                }
            }
            // A condition that has no value, such as one with 0/0, is not met.
            match condition.value_at(&values) {
                value if value == 0.0 || value.is_nan() => missed += probability,
                _ => met += probability,
            }
        }
        // The two sum to 1 but for rounding, and this makes a certain condition exactly 1.
        Ok(met / (met + missed))
    }
}
