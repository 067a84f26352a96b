//! From the terms of `rule = ...` to a few couplings, each with its structure.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_traits::Zero;

use super::checker::{Checked, Checker};
use super::colours;
use super::scope::Scope;
use super::tensors::{Expander, Legs};
use super::terms::{FIRST_OPEN, Term};
use crate::ast::Node;
use crate::colour::ColourFactor;
use crate::diagnostic::{Diagnostic, Span};
use crate::expr::{Expr, Rational};
use crate::lorentz::Lorentz;
use crate::structure::{Monomial, Slot, Structure, sort_colour};

/// A sum of couplings times structures.
pub struct Rule {
    pub lorentz: Lorentz,
    pub structures: Vec<Structure>,
    pub couplings: Vec<Expr>,
}

/// A sum of fractions times the formulas at these positions in [`Collected::formulas`].
type Weights = BTreeMap<usize, Rational>;

/// A rule as what multiplies each product of tensors.
#[derive(Default)]
struct Collected {
    formulas: Vec<Expr>,
    products: BTreeMap<(Vec<ColourFactor>, Monomial), Weights>,
}

impl<'a> Checker<'a> {
    /// A rule that a short form can express gets that form, and so can stand in loops.
    pub(super) fn general_rule(&self, formula: &'a Node, legs: &Legs, scope: &Scope<'a>) -> Checked<Rule> {
        let mut expander = Expander { checker: self, legs, names: Vec::new() };
        let mut collected = Collected::default();
        for term in expander.terms(formula, scope)?.into_iter().filter(|term| !term.number.is_zero()) {
            check_indices(&term, &expander, formula.span)?;
            let colour = colours::factors(&term.colour, &legs.colours, formula.span)?;
            for term in with_spinors(term, legs, formula.span)? {
                collected.add(colour.clone(), term);
            }
        }
        collected.products.retain(|_, weights| {
            weights.retain(|_, weight| !weight.is_zero());
            !weights.is_empty()
        });
        Ok(collected.as_short_form(legs).unwrap_or_else(|| collected.grouped()))
    }
}

fn check_indices(term: &Term, expander: &Expander, span: Span) -> Checked<()> {
    for slot in term.slots() {
        if let Slot::Summed(number @ FIRST_OPEN..) = slot {
            let name = expander.names[usize::from(number - FIRST_OPEN)];
            let message = format!("in a term of this rule, the index `{}` does not stand twice", name.text);
            return Err(Diagnostic::new(name.span, message));
        }
    }
    for (written, &leg) in (1..).zip(&expander.legs.places) {
        let count = term.slots().filter(|&slot| slot == Slot::Leg(leg)).count();
        let wanted = expander.legs.spins[usize::from(leg)].lorentz_indices();
        if count != wanted {
            let message =
                format!("a term of this rule has {count} Lorentz indices of leg {written}, and needs {wanted}");
            return Err(Diagnostic::new(span, message));
        }
    }
    Ok(())
}

/// With two fermions, matrices that stand in no `bilinear` stand between them in the order written.
fn with_spinors(term: Term, legs: &Legs, span: Span) -> Checked<Vec<Term>> {
    let fermions = legs.places.iter().copied().filter(|&leg| legs.spins[usize::from(leg)].is_fermionic()).collect_vec();
    if let (&[left, right], []) = (&fermions[..], &term.monomial.bilinears[..]) {
        return Ok(term.between(left, right));
    }
    if term.has_matrix() {
        return Err(Diagnostic::new(span, "a Dirac matrix of this rule stands between no spinors")
            .help("with four fermions, write `bilinear(1, gamma(mu), 2) * bilinear(3, gamma(mu), 4)`"));
    }
    let ends = term.monomial.bilinears.iter().flat_map(|bilinear| [bilinear.left, bilinear.right]);
    if !ends.sorted().eq(fermions.into_iter().sorted()) {
        return Err(Diagnostic::new(span, "in each term of a rule, each fermion stands in one `bilinear`"));
    }
    Ok(vec![term])
}

impl Collected {
    fn add(&mut self, mut colour: Vec<ColourFactor>, mut term: Term) {
        let coupling = term.coupling();
        let formula = self.formulas.iter().position(|known| *known == coupling).unwrap_or_else(|| {
            self.formulas.push(coupling);
            self.formulas.len() - 1
        });
        let weight = term.number * sort_colour(&mut colour) * term.monomial.normalise();
        *self.products.entry((colour, term.monomial)).or_default().entry(formula).or_default() += weight;
    }

    fn formula(&self, weights: &Weights) -> Expr {
        let term = |(&at, &weight): (&usize, _)| Expr::product(vec![Expr::Number(weight), self.formulas[at].clone()]);
        Expr::sum(weights.iter().map(term).collect())
    }

    /// No two structures of a short form share a product, so each coupling can be read off. Four fermions keep
    /// their rule, since their short form is one pairing and not the whole.
    fn as_short_form(&self, legs: &Legs) -> Option<Rule> {
        let lorentz = Lorentz::of(&legs.spins).filter(|&form| form != Lorentz::FourFermions)?;
        let structures = lorentz.structures(&ColourFactor::implied(&legs.colours)?);
        let mut couplings = Vec::new();
        let mut found = 0;
        for structure in &structures {
            let coupling_by = |(monomial, weight): &(Monomial, Rational)| {
                let weights = self.products.get(&(structure.colour.clone(), monomial.clone()))?;
                Some(divided(weights, *weight))
            };
            match structure.lorentz.iter().map(coupling_by).all_equal_value().ok()? {
                Some(weights) => {
                    couplings.push(self.formula(&weights));
                    found += structure.lorentz.len();
                }
                None => couplings.push(Expr::integer(0)),
            }
        }
        (found == self.products.len()).then_some(Rule { lorentz, structures, couplings })
    }

    /// Products of one colour whose weights are proportional make one structure.
    fn grouped(&self) -> Rule {
        let mut groups: BTreeMap<(&[ColourFactor], Weights), Structure> = BTreeMap::new();
        for ((colour, monomial), weights) in &self.products {
            let Some(&leading) = weights.values().next() else { continue };
            let empty = || Structure { colour: colour.clone(), lorentz: Vec::new() };
            let group = groups.entry((colour, divided(weights, leading))).or_insert_with(empty);
            group.lorentz.push((monomial.clone(), leading));
        }
        // Written in a fixed order and scale, equal structures of different vertices share their algebra.
        let mut parts = Vec::new();
        for ((_, weights), mut structure) in groups {
            let scale = structure.lorentz[0].1;
            structure.lorentz.iter_mut().for_each(|(_, weight)| *weight /= scale);
            parts.push((structure, self.formula(&divided(&weights, scale.recip()))));
        }
        let (structures, couplings) = parts.into_iter().sorted_by(|a, b| a.0.cmp(&b.0)).unzip();
        Rule { lorentz: Lorentz::General, structures, couplings }
    }
}

fn divided(weights: &Weights, divisor: Rational) -> Weights {
    weights.iter().map(|(&formula, weight)| (formula, weight / divisor)).collect()
}
