//! The probability of a condition on counts.

use decay_formula::Formula;

use crate::cascade::{Cascade, Particle};
use crate::error::Error;
use crate::outcomes::{Sum, Tally};

const MOST_COUNTERS: usize = 16;
/// A few tenths of a second.
const MOST_PRODUCTS: usize = 10_000_000;

type Counts = [u8; MOST_COUNTERS];

/// Counts stop at their ceilings. So `l == 3 and b == 0` has ten outcomes, however many chains there are.
struct Counting {
    /// What each node itself adds.
    own: Vec<Counts>,
    ceilings: Counts,
}

impl Tally for Counting {
    type Key = u128;

    const NOTHING: u128 = 0;

    #[inline]
    fn join(&mut self, first: u128, second: u128) -> u128 {
        let mut counts = first.to_le_bytes();
        for ((count, added), ceiling) in counts.iter_mut().zip(second.to_le_bytes()).zip(self.ceilings) {
            *count = count.saturating_add(added).min(ceiling);
        }
        u128::from_le_bytes(counts)
    }

    fn wrap(&mut self, node: usize, _: Particle, daughters: u128) -> u128 {
        self.join(u128::from_le_bytes(self.own[node]), daughters)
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
        let tally = Counting { own: self.particles().map(own).collect(), ceilings: ceilings.map(|own| own as u8) };
        let too_many = |_| Error::TooLarge("the counts of this condition have too many combinations");
        let outcomes = Sum::new(self, tally, 0.0, MOST_PRODUCTS).of_parents().map_err(too_many)?;

        let mut values = vec![0.0; counters.len()];
        let mut met = 0.0;
        let mut missed = 0.0;
        for (key, probability) in outcomes {
            let counts = key.to_le_bytes();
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
