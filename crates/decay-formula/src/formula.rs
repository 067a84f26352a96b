//! A formula whose names have their meanings.

use std::fmt::Display;

use crate::error::Error;
use crate::parser;
use crate::scanner::{Dialect, Name};
use crate::tree::Node;

/// A formula in which each name stands for a `Term`. Two are equal if they differ only in spelling.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula<Term> {
    tree: Node,
    /// One for each time that a name is written.
    terms: Vec<Term>,
}

impl<Term> Formula<Term> {
    /// Reads a formula. `meaning` gives the term for a name, or says why there is none.
    pub fn parse<Reason: Display>(
        text: &str,
        dialect: Dialect,
        mut meaning: impl FnMut(Name) -> Result<Term, Reason>,
    ) -> Result<Self, Error> {
        let (tree, names) = parser::parse(text, dialect)?;
        let term = |name: Name| match meaning(name) {
            Ok(term) => Ok(term),
            Err(reason) if name.text == text.trim() => Err(Error::whole(reason)),
            Err(reason) => Err(Error::at(text, name.offset, reason)),
        };
        Ok(Self { tree, terms: names.into_iter().map(term).collect::<Result<_, _>>()? })
    }

    /// The formula that is this term alone.
    pub fn term(term: Term) -> Self {
        Self { tree: Node::Name(0), terms: vec![term] }
    }

    /// Its terms in the order of the text, with repetitions.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The term that is all of the formula, if one is.
    pub fn single(&self) -> Option<&Term> {
        matches!(self.tree, Node::Name(_)).then(|| &self.terms[0])
    }

    /// Its value, if it has no terms.
    pub fn constant(&self) -> Option<f64> {
        self.terms.is_empty().then(|| self.value_at(&[]))
    }

    /// Its value, from those of the terms. NaN stands for what is unknown.
    pub fn value(&self, mut of_term: impl FnMut(&Term) -> f64) -> f64 {
        self.tree.value(&mut |position| of_term(&self.terms[position]))
    }

    /// Its value, from a number for each of its [`terms`](Self::terms).
    pub fn value_at(&self, values: &[f64]) -> f64 {
        self.tree.value(&mut |position| values.get(position).copied().unwrap_or(f64::NAN))
    }

    /// For a condition, a number that is positive where it holds and negative where it does not, and that passes through
    /// zero as the two sides of a comparison pass each other. So its zero can be interpolated between points.
    pub fn margin(&self, mut of_term: impl FnMut(&Term) -> f64) -> f64 {
        self.tree.margin(&mut |position| of_term(&self.terms[position]))
    }

    /// Whether it only adds and subtracts its terms and numbers, and so has their unit.
    pub fn is_sum(&self) -> bool {
        self.tree.is_sum()
    }

    /// The same formula, with `term` wherever it has `part`.
    pub fn substitute(&self, part: &Self, term: &Term) -> Self
    where
        Term: Clone + PartialEq,
    {
        let is_part = |node: &Node| node.is_like(&part.tree, &|own, other| self.terms[own] == part.terms[other]);
        let mut terms = Vec::new();
        let mut tree = self.tree.clone();
        let mut waiting = vec![&mut tree];
        while let Some(node) = waiting.pop() {
            let kept = match *node {
                _ if is_part(node) => term,
                Node::Name(position) => &self.terms[position],
                _ => {
                    waiting.extend(node.operands_mut().into_iter().rev());
                    continue;
                }
            };
            *node = Node::Name(terms.len());
            terms.push(kept.clone());
        }
        Self { tree, terms }
    }

    /// The same formula with other terms.
    pub fn map<Other>(&self, change: impl FnMut(&Term) -> Other) -> Formula<Other> {
        Formula { tree: self.tree.clone(), terms: self.terms.iter().map(change).collect() }
    }

    /// For a condition on counts, a ceiling for each term: cutting larger counts down to it does not change whether the
    /// condition holds. In `l == 3` it is 4, and in `l > b` it is infinite.
    pub fn ceilings(&self) -> Vec<f64> {
        let mut ceilings = vec![0.0; self.terms.len()];
        self.tree.raise_ceilings(&mut ceilings);
        ceilings
    }
}
