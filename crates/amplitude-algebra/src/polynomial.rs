//! Laurent polynomials with rational coefficients.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use amplitude_syntax::Rational;
use num_traits::{One, Zero};

use crate::fraction::{product, sum};

/// Variables with their exponents, sorted, none of which is 0.
pub type Monomial<V> = Vec<(V, i32)>;

/// A polynomial in variables of the type `V`. Exponents may be negative.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polynomial<V>(BTreeMap<Monomial<V>, Rational>);

impl<V> Default for Polynomial<V> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<V: Copy + Ord> Polynomial<V> {
    /// A number.
    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::term(Vec::new(), value.into())
    }

    /// A variable to a power.
    pub fn power(variable: V, exponent: i32) -> Self {
        Self::term(if exponent == 0 { vec![] } else { vec![(variable, exponent)] }, Rational::one())
    }

    /// A variable.
    pub fn variable(variable: V) -> Self {
        Self::power(variable, 1)
    }

    /// A multiple of a monomial.
    pub fn term(monomial: Monomial<V>, coefficient: Rational) -> Self {
        let mut polynomial = Self::default();
        polynomial.add_term(monomial, coefficient);
        polynomial
    }

    fn add_term(&mut self, monomial: Monomial<V>, coefficient: Rational) {
        match self.0.entry(monomial) {
            _ if coefficient.is_zero() => {}
            Entry::Vacant(place) => _ = place.insert(coefficient),
            Entry::Occupied(mut term) => match sum(*term.get(), coefficient) {
                total if total.is_zero() => _ = term.remove(),
                total => *term.get_mut() = total,
            },
        }
    }

    /// Adds the product of a polynomial and one term.
    fn add_multiple(&mut self, other: &Self, monomial: &Monomial<V>, coefficient: Rational) {
        for (own, factor) in other.terms() {
            self.add_term(merged(own, monomial), product(factor, coefficient));
        }
    }

    /// Adds the product of two polynomials.
    pub fn add_product(&mut self, first: &Self, second: &Self) {
        for (monomial, coefficient) in first.terms() {
            self.add_multiple(second, monomial, coefficient);
        }
    }

    /// Whether there is no term.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The terms, in a fixed order.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial<V>, Rational)> {
        self.0.iter().map(|(monomial, coefficient)| (monomial, *coefficient))
    }

    /// A multiple.
    pub fn scaled(&self, factor: impl Into<Rational>) -> Self {
        let factor = factor.into();
        if factor.is_zero() {
            return Self::default();
        }
        let mut multiple = self.clone();
        multiple.0.values_mut().for_each(|coefficient| *coefficient = product(*coefficient, factor));
        multiple
    }

    /// The first coefficient, and the polynomial divided by it. Proportional polynomials share the latter.
    pub fn normalised(&self) -> (Rational, Self) {
        let leading = self.terms().next().map_or(Rational::one(), |(_, coefficient)| coefficient);
        (leading, self.scaled(leading.recip()))
    }

    /// Replaces each variable. One with a negative exponent must be replaced by a single term.
    pub fn substitute<W: Copy + Ord>(&self, image: impl Fn(V) -> Polynomial<W>) -> Polynomial<W> {
        let mut powers: BTreeMap<(V, i32), Polynomial<W>> = BTreeMap::new();
        // Most variables become one term. Products of the others recur, and are multiplied out once.
        let mut products: BTreeMap<Monomial<V>, Polynomial<W>> = BTreeMap::new();
        let mut result = Polynomial::default();
        for (monomial, mut coefficient) in self.terms() {
            let mut simple = Vec::new();
            let mut others = Vec::new();
            for &(variable, exponent) in monomial {
                let power = powers.entry((variable, exponent)).or_insert_with(|| image(variable).pow(exponent));
                match power.0.first_key_value() {
                    Some((only, &factor)) if power.0.len() == 1 => {
                        multiply(&mut simple, only);
                        coefficient = product(coefficient, factor);
                    }
                    _ => others.push((variable, exponent)),
                }
            }
            let expanded = products.entry(others).or_insert_with_key(|others| {
                others.iter().fold(Polynomial::constant(1), |so_far, factor| &so_far * &powers[factor])
            });
            result.add_multiple(expanded, &simple, coefficient);
        }
        result
    }

    /// A power. A negative one is defined for a single term only.
    pub fn pow(&self, exponent: i32) -> Self {
        if exponent >= 0 {
            return (0..exponent).fold(Self::constant(1), |power, _| &power * self);
        }
        assert_eq!(self.0.len(), 1, "only a single term has an inverse");
        let inverse = |(monomial, coefficient): (&Monomial<V>, Rational)| {
            Self::term(monomial.iter().map(|&(v, n)| (v, -n)).collect(), coefficient.recip())
        };
        self.terms().map(inverse).sum::<Self>().pow(-exponent)
    }

    /// The coefficient of each monomial in the chosen variables.
    pub fn collect(&self, is_chosen: impl Fn(V) -> bool) -> BTreeMap<Monomial<V>, Self> {
        let mut parts: BTreeMap<_, Self> = BTreeMap::new();
        for (monomial, coefficient) in self.terms() {
            let (chosen, rest) = monomial.iter().partition(|(variable, _)| is_chosen(*variable));
            parts.entry(chosen).or_default().add_term(rest, coefficient);
        }
        parts
    }

    /// The terms that hold none of the chosen variables.
    pub fn without(&self, is_chosen: impl Fn(V) -> bool) -> Self {
        self.collect(is_chosen).remove(&Vec::new()).unwrap_or_default()
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: V) -> Self {
        let term =
            |(exponent, part): (i32, Self)| (&part * &Self::power(variable, exponent - 1)).scaled(i128::from(exponent));
        self.powers_of(variable).into_iter().map(term).sum()
    }

    /// The coefficient of each power of one variable.
    pub fn powers_of(&self, variable: V) -> BTreeMap<i32, Self> {
        let parts = self.collect(|other| other == variable).into_iter();
        parts.map(|(monomial, part)| (monomial.first().map_or(0, |factor| factor.1), part)).collect()
    }
}

impl<V: Copy + Ord> AddAssign for Polynomial<V> {
    fn add_assign(&mut self, mut other: Self) {
        if other.0.len() > self.0.len() {
            std::mem::swap(self, &mut other);
        }
        other.0.into_iter().for_each(|(monomial, coefficient)| self.add_term(monomial, coefficient));
    }
}

impl<V: Copy + Ord> Add for Polynomial<V> {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}

impl<V: Copy + Ord> Neg for Polynomial<V> {
    type Output = Self;
    fn neg(mut self) -> Self {
        self.0.values_mut().for_each(|coefficient| *coefficient = -*coefficient);
        self
    }
}

impl<V: Copy + Ord> Sub for Polynomial<V> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<V: Copy + Ord> Sum for Polynomial<V> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

impl<V: Copy + Ord> Mul for &Polynomial<V> {
    type Output = Polynomial<V>;
    fn mul(self, other: Self) -> Polynomial<V> {
        let mut result = Polynomial::default();
        result.add_product(self, other);
        result
    }
}

fn merged<V: Copy + Ord>(a: &Monomial<V>, b: &Monomial<V>) -> Monomial<V> {
    let mut merged = Vec::with_capacity(a.len() + b.len());
    merged.extend_from_slice(a);
    multiply(&mut merged, b);
    merged
}

fn multiply<V: Copy + Ord>(monomial: &mut Monomial<V>, other: &Monomial<V>) {
    for &(variable, exponent) in other {
        match monomial.binary_search_by_key(&variable, |factor| factor.0) {
            Ok(at) if monomial[at].1 == -exponent => _ = monomial.remove(at),
            Ok(at) => monomial[at].1 += exponent,
            Err(at) => monomial.insert(at, (variable, exponent)),
        }
    }
}
