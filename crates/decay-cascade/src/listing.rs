//! The likeliest final states and chains.

use rustc_hash::FxHashMap;

use crate::cascade::{Cascade, Particle};
use crate::error::Error;
use crate::outcomes::{Key, Sum, Tally};

/// The work for one list, which is a few tenths of a second at most.
const MOST_PRODUCTS: usize = 700_000;
/// Whoever asks for a finer threshold than this is ready to wait for so many products.
const PATIENCE: (f64, usize) = (1e-8, 5_000_000);
/// The thresholds that are tried on the way down to the one that is asked for. The work grows so fast that they add little
/// to it, and if it runs out, the last of them gives the answer.
const COARSE_THRESHOLDS: [f64; 7] = [1e-2, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-11];
/// No listed outcome may have more particles.
const MOST_PARTICLES: usize = 1000;

/// The likeliest outcomes of a cascade.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Listing<Outcome> {
    /// Each with its probability, the largest first.
    pub entries: Vec<(Outcome, f64)>,
    /// The number of further outcomes that were found.
    pub unlisted: usize,
    /// Their probability together.
    pub rest: f64,
    /// The probability of all that was not followed to its end. Some of it may belong to the entries.
    pub pruned: f64,
    /// Ways that were less likely than this were pruned. It is higher than was asked for if that took too long.
    pub threshold: f64,
}

/// A particle with all that became of it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Chain {
    /// Its signed PDG code.
    pub code: i32,
    /// In order of their codes. A final particle has none.
    pub daughters: Vec<Chain>,
}

impl Cascade {
    /// At most `count` final states of all parents together, as sorted codes. `label` may give several final particles one
    /// code, so that their states are summed.
    pub fn final_states(
        &self,
        count: usize,
        threshold: f64,
        label: &dyn Fn(i32) -> i32,
    ) -> Result<Listing<Vec<i32>>, Error> {
        let codes = |chains: Vec<Chain>| chains.into_iter().map(|chain| chain.code).collect();
        self.listing(count, threshold, || Record::new(label, false), codes)
    }

    /// Likewise, with every decay. Each outcome has a chain for each parent.
    pub fn chains(
        &self,
        count: usize,
        threshold: f64,
        label: &dyn Fn(i32) -> i32,
    ) -> Result<Listing<Vec<Chain>>, Error> {
        self.listing(count, threshold, || Record::new(label, true), |chains| chains)
    }

    fn listing<'a, Outcome: Ord>(
        &self,
        count: usize,
        wanted_threshold: f64,
        record: impl Fn() -> Record<'a>,
        outcome: fn(Vec<Chain>) -> Outcome,
    ) -> Result<Listing<Outcome>, Error> {
        let mut work = if wanted_threshold < PATIENCE.0 { PATIENCE.1 } else { MOST_PRODUCTS };
        let mut finest = None;
        for threshold in COARSE_THRESHOLDS.into_iter().filter(|&own| own > wanted_threshold).chain([wanted_threshold]) {
            let mut sum = Sum::new(self, record(), threshold, work);
            let Ok(outcomes) = sum.of_parents() else { break };
            work = sum.work;
            finest = Some((sum.tally, outcomes, threshold));
        }
        let (record, outcomes, threshold) = finest.ok_or(Error::TooLarge("it has too many outcomes to list"))?;
        let (listed, others) = outcomes.split_at(count.min(outcomes.len()));
        let mut entries = Vec::new();
        for &(key, probability) in listed {
            if record.entries[key].size > MOST_PARTICLES {
                return Err(Error::TooLarge("an outcome has over 1000 particles"));
            }
            entries.push((outcome(record.chains(key)), probability));
        }
        // Conjugates are equally likely but for rounding, which should not decide their order.
        entries.sort_by(|a, b| (b.1 as f32).total_cmp(&(a.1 as f32)).then_with(|| b.0.cmp(&a.0)));
        let total = |outcomes: &[(Key, f64)]| outcomes.iter().fold(0.0, |sum, own| sum + own.1);
        let missing = 1.0 - total(&outcomes);
        let pruned = if missing > 1e-12 { missing } else { 0.0 };
        Ok(Listing { entries, unlisted: others.len(), rest: total(others), pruned, threshold })
    }
}

/// Every outcome so far, each stored as the two that it was first joined from. An outcome is known by its fingerprint,
/// the sum of a 128-bit hash of each of its particles. So joining takes one addition, and order does not count.
struct Record<'a> {
    label: &'a dyn Fn(i32) -> i32,
    keeps_decays: bool,
    entries: Vec<Entry>,
    positions: FxHashMap<u128, Key>,
}

struct Entry {
    fingerprint: u128,
    /// The number of its particles.
    size: usize,
    origin: Origin,
}

#[derive(Clone, Copy)]
enum Origin {
    Nothing,
    Joined(Key, Key),
    /// A code, and the outcome of its daughters.
    Particle(i32, Key),
}

impl<'a> Record<'a> {
    fn new(label: &'a dyn Fn(i32) -> i32, keeps_decays: bool) -> Self {
        let entries = vec![Entry { fingerprint: 0, size: 0, origin: Origin::Nothing }];
        Self { label, keeps_decays, entries, positions: FxHashMap::from_iter([(0, 0)]) }
    }

    fn position(&mut self, entry: Entry) -> Key {
        *self.positions.entry(entry.fingerprint).or_insert_with(|| {
            self.entries.push(entry);
            self.entries.len() - 1
        })
    }

    fn chains(&self, key: Key) -> Vec<Chain> {
        let mut chains = Vec::new();
        let mut waiting = vec![key];
        while let Some(key) = waiting.pop() {
            match self.entries[key].origin {
                Origin::Nothing => {}
                Origin::Joined(first, second) => waiting.extend([first, second]),
                Origin::Particle(code, daughters) => chains.push(Chain { code, daughters: self.chains(daughters) }),
            }
        }
        chains.sort();
        chains
    }
}

impl Tally for Record<'_> {
    fn join(&mut self, first: Key, second: Key) -> Key {
        let [one, other] = [first, second].map(|key| &self.entries[key]);
        let fingerprint = one.fingerprint.wrapping_add(other.fingerprint);
        let size = one.size.saturating_add(other.size);
        self.position(Entry { fingerprint, size, origin: Origin::Joined(first, second) })
    }

    fn wrap(&mut self, _: usize, particle: Particle, daughters: Key) -> Key {
        if !particle.is_final && !self.keeps_decays {
            return daughters;
        }
        let code = if particle.is_final { (self.label)(particle.code) } else { particle.code };
        let Entry { fingerprint, size, .. } = self.entries[daughters];
        let fingerprint = scramble(scramble(fingerprint) ^ u128::from(code.cast_unsigned()));
        self.position(Entry { fingerprint, size: size.saturating_add(1), origin: Origin::Particle(code, daughters) })
    }
}

/// A bijection in which every bit of the result depends on every bit of the argument.
fn scramble(mut bits: u128) -> u128 {
    const ODD: u128 = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835;
    for _ in 0..3 {
        bits = bits.wrapping_add(ODD).wrapping_mul(ODD);
        bits ^= bits >> 64;
    }
    bits
}
