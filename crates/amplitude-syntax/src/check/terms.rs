//! The value of a part of a `rule`: a sum of products of numbers, Dirac matrices and tensors.

use num_traits::{One, Signed, Zero};

use crate::colour::ColourIndex;
use crate::diagnostic::Span;
use crate::expr::{Expr, Rational};
use crate::structure::{Bilinear, Monomial, Slot};

/// Summed indices from this number up stand for names that have appeared once so far.
pub const FIRST_OPEN: u8 = 128;

/// A colour tensor as it is written.
#[derive(Clone)]
pub struct WrittenColour {
    /// Its position in [`TENSORS`](super::colours::TENSORS).
    pub tensor: usize,
    pub indices: Vec<ColourIndex>,
    pub span: Span,
}

/// One product.
#[derive(Clone)]
pub struct Term {
    /// A [simple](is_simple) fraction.
    pub number: Rational,
    /// Whether i multiplies it.
    pub is_imaginary: bool,
    /// The other numerical factors.
    pub factors: Vec<Expr>,
    pub colour: Vec<WrittenColour>,
    pub monomial: Monomial,
    /// The γ matrices that stand in no bilinear yet, and whether P_L, P_R or nothing follows them.
    pub gammas: Vec<Slot>,
    pub is_left: Option<bool>,
}

/// Structures hold only fractions that the exact algebra can multiply without overflow. Others stay in the coupling.
fn is_simple(number: Rational) -> bool {
    144 % number.denom() == 0 && number.numer().abs() <= 10_000
}

impl Term {
    pub fn one() -> Term {
        Term {
            number: Rational::one(),
            is_imaginary: false,
            factors: Vec::new(),
            colour: Vec::new(),
            monomial: Monomial::default(),
            gammas: Vec::new(),
            is_left: None,
        }
    }

    /// A formula with no tensor in it.
    pub fn scalar(value: Expr) -> Term {
        let factors = match value {
            Expr::Product(factors) => factors,
            other => vec![other],
        };
        factors.into_iter().fold(Term::one(), |mut term, factor| match factor {
            Expr::Number(number) => term.scaled(number),
            Expr::I => term.times_i(),
            Expr::Power(base, -1) if *base == Expr::I => term.times_i().scaled(-1),
            other => {
                term.factors.push(other);
                term
            }
        })
    }

    pub fn scaled(mut self, factor: impl Into<Rational>) -> Term {
        let factor: Rational = factor.into();
        if is_simple(factor) && is_simple(self.number * factor) {
            self.number *= factor;
        } else {
            self.number *= factor.signum();
            self.factors.push(Expr::Number(factor.abs()));
        }
        self
    }

    pub fn times_i(mut self) -> Term {
        if self.is_imaginary {
            self.number = -self.number;
        }
        self.is_imaginary = !self.is_imaginary;
        self
    }

    pub fn has_matrix(&self) -> bool {
        !self.gammas.is_empty() || self.is_left.is_some()
    }

    pub fn is_scalar(&self) -> bool {
        !self.has_matrix() && self.colour.is_empty() && self.monomial == Monomial::default()
    }

    /// The product of its numerical factors, but for the fraction.
    pub fn coupling(&self) -> Expr {
        let unit = self.is_imaginary.then_some(Expr::I);
        Expr::product(unit.into_iter().chain(self.factors.iter().cloned()).collect())
    }

    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.monomial.slots().chain(self.gammas.iter().copied())
    }

    fn slots_mut(&mut self) -> impl Iterator<Item = &mut Slot> {
        self.monomial.slots_mut().chain(&mut self.gammas)
    }

    /// The first number that no summed pair of indices has.
    fn next_summed(&self) -> u8 {
        let after = |slot: Slot| match slot {
            Slot::Summed(number) if number < FIRST_OPEN => number + 1,
            _ => 0,
        };
        self.slots().map(after).max().unwrap_or(0)
    }

    /// The product, with this one's matrices on the left. `None` if it is zero.
    pub fn times(&self, other: &Term) -> Option<Term> {
        let mut right = other.clone();
        let shift = self.next_summed();
        for slot in right.slots_mut() {
            if let Slot::Summed(number @ ..FIRST_OPEN) = slot {
                *number += shift;
            }
        }
        let mut product = self.clone().scaled(right.number);
        if right.is_imaginary {
            product = product.times_i();
        }
        // A projector changes its hand as it passes each γ matrix.
        let passed = product.is_left.map(|is_left| is_left ^ (right.gammas.len() % 2 == 1));
        if product.number.is_zero() || passed.zip(right.is_left).is_some_and(|(first, second)| first != second) {
            return None;
        }
        product.is_left = passed.or(right.is_left);
        product.gammas.extend(right.gammas);
        product.factors.extend(right.factors);
        product.colour.extend(right.colour);
        product.monomial.bilinears.extend(right.monomial.bilinears);
        product.monomial.dots.extend(right.monomial.dots);
        product.monomial.epsilons.extend(right.monomial.epsilons);
        product.close_pairs();
        Some(product)
    }

    /// Sums over each name that stands twice. The name is then free again, so that `dot(p1, mu)^4` has a meaning.
    fn close_pairs(&mut self) {
        let open: Vec<Slot> = self.slots().filter(|slot| matches!(slot, Slot::Summed(FIRST_OPEN..))).collect();
        for name in open {
            if self.slots().filter(|&slot| slot == name).count() == 2 {
                let closed = Slot::Summed(self.next_summed());
                self.slots_mut().filter(|slot| **slot == name).for_each(|slot| *slot = closed);
            }
        }
    }

    /// Puts its matrices between the spinors of two legs. The unit matrix gives a term for each hand.
    pub fn between(mut self, left: u8, right: u8) -> Vec<Term> {
        let gammas = std::mem::take(&mut self.gammas);
        let hands = self.is_left.take().map_or(vec![true, false], |is_left| vec![is_left]);
        let with = |is_left: bool| {
            let mut term = self.clone();
            term.monomial.bilinears.push(Bilinear { left, right, gammas: gammas.clone(), is_left });
            term
        };
        hands.into_iter().map(with).collect()
    }
}
