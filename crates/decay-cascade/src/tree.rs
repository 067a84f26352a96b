//! A parent's likely decays, as a tree to be drawn.

use std::collections::BTreeMap;

use crate::cascade::Cascade;
use crate::error::Error;

const MOST_BRANCHES: usize = 2000;

/// A particle with its likely channels.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tree {
    /// Its signed PDG code.
    pub code: i32,
    /// The largest first.
    pub branches: Vec<Branch>,
}

/// One channel of a [`Tree`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Branch {
    /// The daughters' codes.
    pub daughters: Vec<i32>,
    /// The branching ratio.
    pub ratio: f64,
    /// The product of the ratios from the parent to here.
    pub probability: f64,
    /// Those daughters that have branches of their own. Two equal ones share a tree.
    pub trees: Vec<Tree>,
}

impl Cascade {
    /// For each parent, the branches that are taken with at least this probability. `label` is as in
    /// [`final_states`](Self::final_states).
    pub fn trees(&self, least: f64, label: &dyn Fn(i32) -> i32) -> Result<Vec<Tree>, Error> {
        let mut grower = Grower { cascade: self, least, label, merged: BTreeMap::new(), branches: 0 };
        self.parents.iter().map(|&parent| grower.tree(parent, 1.0)).collect()
    }
}

/// A channel, or several that have the same labels.
#[derive(Clone)]
struct Merged {
    codes: Vec<i32>,
    /// The distinct nodes of the daughters that decay.
    unstable: Vec<usize>,
    ratio: f64,
}

struct Grower<'a> {
    cascade: &'a Cascade,
    least: f64,
    label: &'a dyn Fn(i32) -> i32,
    /// The channels of each node that was met, the largest first.
    merged: BTreeMap<usize, Vec<Merged>>,
    branches: usize,
}

impl Grower<'_> {
    fn tree(&mut self, node: usize, probability: f64) -> Result<Tree, Error> {
        let channels = self.merged.entry(node).or_insert_with(|| merged(self.cascade, node, self.label));
        let likely: Vec<Merged> =
            channels.iter().take_while(|channel| probability * channel.ratio >= self.least).cloned().collect();
        self.branches += likely.len();
        if self.branches > MOST_BRANCHES {
            return Err(Error::TooLarge("its tree has over 2000 branches"));
        }
        let mut branches = Vec::new();
        for Merged { codes, unstable, ratio } in likely {
            let probability = probability * ratio;
            let trees = unstable.into_iter().map(|daughter| self.tree(daughter, probability));
            let mut trees = trees.collect::<Result<Vec<_>, _>>()?;
            trees.retain(|tree| !tree.branches.is_empty());
            branches.push(Branch { daughters: codes, ratio, probability, trees });
        }
        Ok(Tree { code: self.cascade.nodes[node].code, branches })
    }
}

fn merged(cascade: &Cascade, node: usize, label: &dyn Fn(i32) -> i32) -> Vec<Merged> {
    let is_final = |daughter: usize| cascade.nodes[daughter].particle().is_final;
    let code = |&daughter: &usize| match cascade.nodes[daughter].code {
        code if is_final(daughter) => label(code),
        code => code,
    };
    let mut by_codes = BTreeMap::<Vec<i32>, Merged>::new();
    for (ratio, daughters) in cascade.channels(&cascade.nodes[node]) {
        let mut codes: Vec<i32> = daughters.iter().map(code).collect();
        codes.sort_unstable();
        let mut unstable: Vec<usize> = daughters.iter().copied().filter(|&daughter| !is_final(daughter)).collect();
        unstable.sort_unstable_by(|a, b| b.cmp(a));
        unstable.dedup();
        by_codes.entry(codes.clone()).or_insert(Merged { codes, unstable, ratio: 0.0 }).ratio += ratio;
    }
    let mut channels: Vec<Merged> = by_codes.into_values().collect();
    channels.sort_by(|a, b| (b.ratio as f32).total_cmp(&(a.ratio as f32)));
    channels
}
