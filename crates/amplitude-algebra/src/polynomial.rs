//! Laurent polynomials with rational coefficients.

use std::collections::BTreeMap;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use amplitude_syntax::Rational;
use num_traits::{One, Zero};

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
        let sum = self.0.remove(&monomial).unwrap_or_default() + coefficient;
        if !sum.is_zero() {
            self.0.insert(monomial, sum);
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
        let terms = self.terms().map(|(monomial, c)| (monomial.clone(), c * factor));
        Self(terms.filter(|(_, coefficient)| !coefficient.is_zero()).collect())
    }

    /// The first coefficient, and the polynomial divided by it. Proportional polynomials share the latter.
    pub fn normalised(&self) -> (Rational, Self) {
        let leading = self.terms().next().map_or(Rational::one(), |(_, coefficient)| coefficient);
        (leading, self.scaled(leading.recip()))
    }

    /// Replaces each variable. One with a negative exponent must be replaced by a single term.
    pub fn substitute<W: Copy + Ord>(&self, image: impl Fn(V) -> Polynomial<W>) -> Polynomial<W> {
        let term = |(monomial, coefficient): (&Monomial<V>, Rational)| {
            let factors = monomial.iter().map(|&(variable, exponent)| image(variable).pow(exponent));
            factors.fold(Polynomial::constant(coefficient), |product, factor| &product * &factor)
        };
        self.terms().map(term).sum()
    }

    /// A power. A negative one is defined for a single term only.
    pub fn pow(&self, exponent: i32) -> Self {
        if exponent >= 0 {
            return (0..exponent).fold(Self::constant(1), |product, _| &product * self);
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
    fn add_assign(&mut self, other: Self) {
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
    fn neg(self) -> Self {
        self.scaled(-1)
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
        let mut product = Polynomial::default();
        for (a, x) in self.terms() {
            for (b, y) in other.terms() {
                product.add_term(merged(a, b), x * y);
            }
        }
        product
    }
}

fn merged<V: Copy + Ord>(a: &Monomial<V>, b: &Monomial<V>) -> Monomial<V> {
    let mut product = a.clone();
    for &(variable, exponent) in b {
        match product.binary_search_by_key(&variable, |factor| factor.0) {
            Ok(at) => product[at].1 += exponent,
            Err(at) => product.insert(at, (variable, exponent)),
        }
    }
    product.retain(|factor| factor.1 != 0);
    product
}
