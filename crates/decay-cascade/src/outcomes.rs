//! The one sum behind rates, final states and chains.
//!
//! An outcome is what is remembered of a cascade: some counts, the final particles, or every decay. Particles decay
//! independently, so the outcomes of a channel are all combinations of its daughters', with the product of their
//! probabilities. Those of a particle are its channels', weighted by the ratios. Equal outcomes are merged at every
//! step, so the work grows with the number of distinct outcomes, and not with that of chains.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::cascade::{Cascade, Particle};

/// What is remembered of a cascade.
pub trait Tally {
    /// One outcome.
    type Key: Copy + Eq + Hash;

    /// The outcome of no particles.
    const NOTHING: Self::Key;

    /// The outcome of two independent parts, in either order.
    fn join(&mut self, first: Self::Key, second: Self::Key) -> Self::Key;

    /// The outcome of one particle, from that of its daughters.
    fn wrap(&mut self, node: usize, particle: Particle, daughters: Self::Key) -> Self::Key;
}

/// Distinct outcomes with their probabilities, the largest first.
pub type Outcomes<Key> = Vec<(Key, f64)>;

/// The sum needs more products than it may take.
pub struct OutOfWork;

pub struct Sum<'a, T: Tally> {
    cascade: &'a Cascade,
    pub tally: T,
    /// A product below this is dropped.
    threshold: f64,
    /// How many more products may be taken.
    work: usize,
    /// Those of each node so far.
    outcomes: Vec<Outcomes<T::Key>>,
}

impl<'a, T: Tally> Sum<'a, T> {
    pub fn new(cascade: &'a Cascade, tally: T, threshold: f64, work: usize) -> Self {
        Self { cascade, tally, threshold, work, outcomes: Vec::with_capacity(cascade.nodes.len()) }
    }

    /// The outcomes of all parents together.
    pub fn of_parents(&mut self) -> Result<Outcomes<T::Key>, OutOfWork> {
        let cascade = self.cascade;
        let mut merged = FxHashMap::default();
        for (position, node) in cascade.nodes.iter().enumerate() {
            let particle = node.particle();
            if particle.is_final {
                merged.insert(T::NOTHING, 1.0);
            }
            for (ratio, daughters) in cascade.channels(node) {
                self.add_channel(ratio, daughters, &mut merged)?;
            }
            let of_daughters = std::mem::take(&mut merged);
            let wrapped = of_daughters.into_iter().map(|(key, own)| (self.tally.wrap(position, particle, key), own));
            let outcomes = sorted(wrapped.fold(FxHashMap::default(), |mut all, (key, probability)| {
                *all.entry(key).or_default() += probability;
                all
            }));
            self.outcomes.push(outcomes);
        }
        self.add_channel(1.0, &cascade.parents, &mut merged)?;
        Ok(sorted(merged))
    }

    /// Adds every combination of the daughters' outcomes to `sum`.
    fn add_channel(&mut self, ratio: f64, daughters: &[usize], sum: &mut Merged<T>) -> Result<(), OutOfWork> {
        // Most daughters have one certain outcome, and need no loop.
        let mut certain = T::NOTHING;
        let mut uncertain = Vec::new();
        for &daughter in daughters {
            match self.outcomes[daughter][..] {
                [(key, probability)] if probability > 1.0 - 1e-14 => certain = self.tally.join(certain, key),
                _ => uncertain.push(daughter),
            }
        }
        let Some((&last, others)) = uncertain.split_last() else {
            *sum.entry(certain).or_default() += ratio;
            return Ok(());
        };
        let mut so_far = vec![(certain, ratio)];
        for &daughter in others {
            if let [(key, probability)] = so_far[..] {
                // Few of these could merge, so they are not worth a table.
                self.spend(self.outcomes[daughter].len())?;
                let kept = self.outcomes[daughter].iter().take_while(|own| probability * own.1 >= self.threshold);
                so_far = kept.map(|own| (self.tally.join(key, own.0), probability * own.1)).collect();
                continue;
            }
            let mut merged = FxHashMap::default();
            self.add_products(&so_far, daughter, &mut merged)?;
            so_far = merged.into_iter().collect();
        }
        self.add_products(&so_far, last, sum)
    }

    fn add_products(
        &mut self,
        so_far: &[(T::Key, f64)],
        daughter: usize,
        sum: &mut Merged<T>,
    ) -> Result<(), OutOfWork> {
        for &(key, probability) in so_far {
            let count = self.outcomes[daughter].partition_point(|own| probability * own.1 >= self.threshold);
            self.spend(count)?;
            for &(own, share) in &self.outcomes[daughter][..count] {
                *sum.entry(self.tally.join(key, own)).or_default() += probability * share;
            }
        }
        Ok(())
    }

    fn spend(&mut self, products: usize) -> Result<(), OutOfWork> {
        self.work = self.work.checked_sub(products).ok_or(OutOfWork)?;
        Ok(())
    }
}

type Merged<T> = FxHashMap<<T as Tally>::Key, f64>;

fn sorted<Key>(merged: FxHashMap<Key, f64>) -> Outcomes<Key> {
    let mut outcomes: Outcomes<Key> = merged.into_iter().collect();
    outcomes.sort_by(|a, b| b.1.total_cmp(&a.1));
    outcomes
}
