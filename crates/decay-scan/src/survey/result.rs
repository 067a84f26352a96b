//! The answer about a cascade.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use decay_cascade::{Cascade, Chain, Listing, Tables, Tree};

use crate::cast::Cast;
use crate::refusal::Refusal;

/// Why a cascade has no answer.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The question makes no sense.
    #[error(transparent)]
    Usage(#[from] Refusal),
    /// This file has none.
    #[error("{0}")]
    Input(String),
}

impl From<decay_cascade::Error> for Failure {
    fn from(error: decay_cascade::Error) -> Self {
        Self::Input(error.to_string())
    }
}

/// The chains, final states, rates and trees of some parents, as far as they were asked for.
#[derive(Clone, Debug)]
pub struct Survey {
    pub(super) parents: Vec<i32>,
    pub(super) tables: TableCounts,
    /// Whether a particle was not followed for want of a table.
    pub(super) is_cut_short: bool,
    /// Those of each distinct parent.
    pub(super) chains: Vec<(i32, Listing<Vec<Chain>>)>,
    pub(super) final_states: Option<Listing<Vec<i32>>>,
    /// Each condition with its probability.
    pub rates: Vec<(String, f64)>,
    /// One for each distinct parent.
    pub trees: Vec<Tree>,
    /// What the user should know, one sentence each.
    pub notes: Vec<String>,
    words: BTreeMap<i32, String>,
}

/// How many of the tables that were followed come from where.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct TableCounts {
    pub of_file: usize,
    pub computed: usize,
    pub standard: usize,
}

impl Survey {
    pub(super) fn new(parents: &[i32], words: BTreeMap<i32, String>, is_cut_short: bool, notes: Vec<String>) -> Self {
        Self {
            parents: parents.to_vec(),
            tables: TableCounts::default(),
            is_cut_short,
            chains: Vec::new(),
            final_states: None,
            rates: Vec::new(),
            trees: Vec::new(),
            notes,
            words,
        }
    }

    pub(super) fn count_tables(&mut self, cast: &Cast, cascade: &Cascade) {
        let unstable = cascade.particles().filter(|particle| !particle.is_final);
        for code in unstable.map(|particle| particle.code.saturating_abs()).collect::<BTreeSet<_>>() {
            *match cast.is_from_file(code) {
                true => &mut self.tables.of_file,
                false if matches!(cast.table(code), Ok(Some(_))) => &mut self.tables.computed,
                false => &mut self.tables.standard,
            } += 1;
        }
    }

    /// The name of a particle, or of the flavours that it stands for.
    pub fn word(&self, code: i32) -> &str {
        self.words.get(&code).map_or("?", String::as_str)
    }

    /// The words for some particles, with spaces between them.
    pub fn words(&self, codes: &[i32]) -> String {
        let mut codes = codes.to_vec();
        codes.sort_by_key(|&code| rank(code));
        codes.iter().map(|&code| self.word(code)).collect::<Vec<_>>().join(" ")
    }
}

/// New particles are written first, and a particle before its antiparticle.
pub(super) fn rank(code: i32) -> impl Ord {
    Reverse((code.unsigned_abs(), code))
}
