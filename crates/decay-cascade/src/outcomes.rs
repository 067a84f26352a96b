//! The one sum behind rates, final states and chains.
//!
//! An outcome is what is remembered of a cascade: some counts, the final particles, or every decay. Particles decay
//! independently, so the outcomes of a channel are all combinations of its daughters', with the product of their
//! probabilities. Those of a particle are its channels', weighted by the ratios. Equal outcomes are merged at every
//! step, so the work grows with the number of distinct outcomes, and not with that of chains.

use crate::cascade::{Cascade, Particle};

/// The number of an outcome. A [`Tally`] counts them up from [`NOTHING`] as it meets them.
pub type Key = usize;

/// The outcome of no particles.
pub const NOTHING: Key = 0;

/// What is remembered of a cascade.
pub trait Tally {
    /// The outcome of two independent parts, in either order.
    fn join(&mut self, first: Key, second: Key) -> Key;

    /// The outcome of one particle, from that of its daughters.
    fn wrap(&mut self, node: usize, particle: Particle, daughters: Key) -> Key;
}

/// Distinct outcomes with their probabilities, the largest first.
pub type Outcomes = Vec<(Key, f64)>;

/// The sum needs more products than it may take.
pub struct OutOfWork;

pub struct Sum<'a, T> {
    cascade: &'a Cascade,
    pub tally: T,
    /// A product below this is dropped.
    threshold: f64,
    /// How many more products may be taken.
    pub work: usize,
    /// Those of each node so far.
    outcomes: Vec<Outcomes>,
    /// The outcomes of some of a channel's daughters together, and the room in which the next daughter is joined.
    so_far: Outcomes,
    scratch: Merged,
}

impl<'a, T: Tally> Sum<'a, T> {
    pub fn new(cascade: &'a Cascade, tally: T, threshold: f64, work: usize) -> Self {
        let outcomes = Vec::with_capacity(cascade.nodes.len());
        Self { cascade, tally, threshold, work, outcomes, so_far: Vec::new(), scratch: Merged::default() }
    }

    /// The outcomes of all parents together.
    pub fn of_parents(&mut self) -> Result<Outcomes, OutOfWork> {
        let cascade = self.cascade;
        let mut of_daughters = Merged::default();
        for (position, node) in cascade.nodes.iter().enumerate() {
            let particle = node.particle();
            if particle.is_final {
                of_daughters.add(NOTHING, 1.0);
            }
            for (ratio, daughters) in cascade.channels(node) {
                self.add_channel(ratio, daughters, &mut of_daughters)?;
            }
            for (key, probability) in of_daughters.drain() {
                self.scratch.add(self.tally.wrap(position, particle, key), probability);
            }
            self.outcomes.push(self.scratch.sorted());
        }
        self.add_channel(1.0, &cascade.parents, &mut of_daughters)?;
        Ok(of_daughters.sorted())
    }

    /// Adds every combination of the daughters' outcomes to `sum`.
    fn add_channel(&mut self, ratio: f64, daughters: &[usize], sum: &mut Merged) -> Result<(), OutOfWork> {
        // Most daughters have one certain outcome, and need no loop.
        let mut certain = NOTHING;
        let mut uncertain = 0;
        for &daughter in daughters {
            match self.certain(daughter) {
                Some(NOTHING) => {}
                Some(key) => certain = self.tally.join(certain, key),
                None => uncertain += 1,
            }
        }
        if uncertain == 0 {
            sum.add(certain, ratio);
            return Ok(());
        }
        self.so_far.clear();
        self.so_far.push((certain, ratio));
        for &daughter in daughters {
            if self.certain(daughter).is_some() {
                continue;
            }
            uncertain -= 1;
            let target = if uncertain == 0 { &mut *sum } else { &mut self.scratch };
            for &(key, probability) in &self.so_far {
                let outcomes = &self.outcomes[daughter];
                let count = outcomes.partition_point(|own| probability * own.1 >= self.threshold);
                self.work = self.work.checked_sub(count).ok_or(OutOfWork)?;
                for &(own, share) in &outcomes[..count] {
                    target.add(self.tally.join(key, own), probability * share);
                }
            }
            self.so_far.clear();
            self.so_far.extend(self.scratch.drain());
        }
        Ok(())
    }

    /// A node's one outcome, if it has no other and none was pruned.
    fn certain(&self, node: usize) -> Option<Key> {
        match self.outcomes[node][..] {
            [(key, probability)] if probability > 1.0 - 1e-14 => Some(key),
            _ => None,
        }
    }
}

/// A sum of probabilities for each outcome.
#[derive(Default)]
struct Merged {
    by_key: Vec<f64>,
    /// Those that are not zero.
    keys: Vec<Key>,
}

impl Merged {
    #[inline]
    fn add(&mut self, key: Key, probability: f64) {
        if key >= self.by_key.len() {
            self.by_key.resize(key + 1, 0.0);
        }
        if self.by_key[key] == 0.0 && probability > 0.0 {
            self.keys.push(key);
        }
        self.by_key[key] += probability;
    }

    fn drain(&mut self) -> impl Iterator<Item = (Key, f64)> {
        self.keys.drain(..).map(|key| (key, std::mem::take(&mut self.by_key[key])))
    }

    fn sorted(&mut self) -> Outcomes {
        let mut outcomes: Outcomes = self.drain().collect();
        outcomes.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
        outcomes
    }
}
