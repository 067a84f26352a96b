//! A loop of declared vertices, and what multiplies its couplings.

use amplitude_syntax::{Field, Model, Rational};
use itertools::Itertools;

use super::formula::Formula;
use crate::rules::Fitted;

/// One coupling from each vertex of a loop, and what multiplies their product.
#[derive(Clone, Debug)]
pub struct Term {
    /// The position in the result. What that is depends on the kind of loop.
    pub part: usize,
    /// For each vertex, a position in its couplings.
    pub couplings: Vec<usize>,
    /// Whether their product is conjugated, as it is in a loop that runs the other way.
    pub is_conjugate: bool,
    /// The factor.
    pub formula: Formula,
}

/// A term for each part whose formula is not zero.
pub fn terms(couplings: Vec<usize>, formulas: Vec<Formula>) -> impl Iterator<Item = Term> {
    let live = formulas.into_iter().enumerate().filter(|(_, formula)| !formula.is_zero());
    live.map(move |(part, formula)| Term { part, couplings: couplings.clone(), is_conjugate: false, formula })
}

/// Why a loop cannot be derived.
pub enum Underived {
    /// One of these two lines is a massive vector, and the other is another particle.
    Vector([Field; 2]),
    /// The vertex at this position in [`Model::vertices`] is not [renormalisable](Fitted::is_renormalisable).
    Vertex(usize),
}

/// Refuses a loop with a vertex that loops do not know.
pub fn check_renormalisable(model: &Model, vertices: &[Fitted]) -> Result<(), Underived> {
    match vertices.iter().find(|vertex| !vertex.is_renormalisable(model)) {
        Some(fitted) => Err(Underived::Vertex(fitted.vertex)),
        None => Ok(()),
    }
}

/// A loop of declared vertices.
#[derive(Clone, Debug)]
pub struct Loop {
    /// What its lines carry. The n-th has the number [`line()`](super::line) of n in the vertices.
    pub lines: Vec<Field>,
    /// The vertices, in the order of their legs.
    pub vertices: Vec<Fitted>,
    /// The colour and symmetry factor.
    pub weight: Rational,
    /// The terms that do not vanish.
    pub terms: Vec<Term>,
}

impl Loop {
    /// Adds a term, to the one with the same part and couplings if there is one.
    pub(super) fn add(&mut self, term: Term) {
        let key = |term: &Term| (term.part, term.couplings.clone(), term.is_conjugate);
        match self.terms.iter_mut().find(|old| key(old) == key(&term)) {
            Some(old) => old.formula += term.formula,
            None => self.terms.push(term),
        }
    }

    /// Its lines, in words.
    pub fn describe(&self, model: &Model, is_mixing: bool) -> String {
        let mut lines = self.lines.iter().map(|&field| model.field_name(field));
        if is_mixing {
            format!("mixing with {}", lines.next().unwrap_or_default())
        } else {
            format!("loop of {}", lines.join(", "))
        }
    }
}
