//! Products of Dirac chains and scalar products.
//!
//! Fermions are anticommuting fields at numbered ports, and a chain is the bilinear
//! bar(ψ^c_left) Γ ψ_right. Such a bilinear can be read from either end, so Majorana and Dirac
//! fermions are treated alike, and relative signs follow from the order of the ports alone.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::iter::Sum;
use std::ops::{Add, Mul};

use amplitude_syntax::Rational;

use super::ids::{Combination, Momentum, Port, Scalar, Vector, index};

/// Gamma matrices followed by a chiral projector.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Gammas {
    /// What each matrix is contracted with.
    pub vectors: Vec<Vector>,
    /// Whether the projector is P_L.
    pub is_left: bool,
}

impl Gammas {
    /// The matrix product, unless the projectors annihilate it.
    pub fn then(&self, other: &Gammas) -> Option<Gammas> {
        (self.is_left == other.is_left ^ other.is_odd())
            .then(|| Gammas { vectors: [&self.vectors[..], &other.vectors].concat(), is_left: other.is_left })
    }

    /// The same matrices, the projector among them, in the opposite order.
    pub fn reversed(&self) -> Gammas {
        let vectors = self.vectors.iter().rev().copied().collect();
        Gammas { vectors, is_left: self.is_left ^ self.is_odd() }
    }

    /// Whether the number of gamma matrices is odd.
    pub fn is_odd(&self) -> bool {
        self.vectors.len() % 2 == 1
    }
}

/// The bilinear bar(ψ^c_left) Γ ψ_right.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Chain {
    /// The port on the left.
    pub left: Port,
    /// The port on the right.
    pub right: Port,
    /// Γ.
    pub gammas: Gammas,
}

impl Chain {
    /// The same bilinear read from its other end, and the sign that this costs.
    pub(super) fn flipped(&self) -> (i128, Chain) {
        let sign = if self.gammas.is_odd() { -1 } else { 1 };
        (sign, Chain { left: self.right, right: self.left, gammas: self.gammas.reversed() })
    }
}

/// A product of everything that is not a [`Scalar`].
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Factors {
    /// Open fermion lines.
    pub chains: Vec<Chain>,
    /// Closed fermion lines.
    pub traces: Vec<Gammas>,
    /// Scalar products.
    pub dots: Vec<[Vector; 2]>,
    /// Each is i ε^abcd, with ε^0123 = −1.
    pub epsilons: Vec<[Vector; 4]>,
}

impl Factors {
    pub(crate) fn vectors_mut(&mut self) -> impl Iterator<Item = &mut Vector> {
        let lines = self.chains.iter_mut().map(|chain| &mut chain.gammas).chain(&mut self.traces);
        let tensors = self.dots.iter_mut().flatten().chain(self.epsilons.iter_mut().flatten());
        lines.flat_map(|gammas| &mut gammas.vectors).chain(tensors)
    }

    /// Takes out the chain that ends at this port, read so that the port is on the chosen side.
    fn take_chain(&mut self, port: Port, on_left: bool) -> (i128, Chain) {
        let at = self.chains.iter().position(|chain| chain.left == port || chain.right == port);
        let chain = self.chains.remove(at.expect("a fermion port ends a chain"));
        if (chain.left == port) == on_left { (1, chain) } else { chain.flipped() }
    }
}

/// A sum of [`Factors`] with [`Scalar`] coefficients.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expression(BTreeMap<Factors, Scalar>);

impl Expression {
    /// One term.
    pub fn term(factors: Factors, coefficient: Scalar) -> Self {
        let mut term = Self::default();
        term.add_term(factors, coefficient);
        term
    }

    pub(super) fn add_term(&mut self, factors: Factors, coefficient: Scalar) {
        match self.0.entry(factors) {
            _ if coefficient.is_zero() => {}
            Entry::Vacant(place) => _ = place.insert(coefficient),
            Entry::Occupied(mut term) => {
                *term.get_mut() += coefficient;
                if term.get().is_zero() {
                    term.remove();
                }
            }
        }
    }

    /// Takes out the greatest term.
    pub(super) fn pop(&mut self) -> Option<(Factors, Scalar)> {
        self.0.pop_last()
    }

    /// A scalar.
    pub fn scalar(value: Scalar) -> Self {
        Self::term(Factors::default(), value)
    }

    /// A scalar product.
    pub fn dot(a: &Combination, b: &Combination) -> Self {
        let pairs = a.iter().flat_map(|&(x, a)| b.iter().map(move |&(y, b)| (x * y, [a, b])));
        let term = |(weight, dot): (i128, [Vector; 2])| {
            Self::term(Factors { dots: vec![dot], ..Factors::default() }, Scalar::constant(weight))
        };
        pairs.map(term).sum()
    }

    /// The metric tensor between the indices of two ports.
    pub fn metric(a: Port, b: Port) -> Self {
        Self::dot(&index(a), &index(b))
    }

    /// A bilinear with these slashed vectors, and the projector P_L or P_R after them.
    pub fn chain(left: Port, slashed: &[Combination], is_left: bool, right: Port) -> Self {
        let mut products = vec![(1, Vec::new())];
        for vector in slashed {
            let extended = |(x, start): &(i128, Vec<Vector>)| {
                vector.iter().map(|&(y, next)| (x * y, [&start[..], &[next]].concat())).collect::<Vec<_>>()
            };
            products = products.iter().flat_map(extended).collect();
        }
        let term = |(weight, vectors): (i128, Vec<Vector>)| {
            let chains = vec![Chain { left, right, gammas: Gammas { vectors, is_left } }];
            Self::term(Factors { chains, ..Factors::default() }, Scalar::constant(weight))
        };
        products.into_iter().map(term).sum()
    }

    /// A bilinear with these slashed vectors and no projector.
    pub fn dirac(left: Port, slashed: &[Combination], right: Port) -> Self {
        Self::chain(left, slashed, true, right) + Self::chain(left, slashed, false, right)
    }

    /// The terms, in a fixed order.
    pub fn terms(&self) -> impl Iterator<Item = (&Factors, &Scalar)> {
        self.0.iter()
    }

    /// A multiple.
    pub fn scaled(&self, factor: impl Into<Rational>) -> Self {
        let factor = factor.into();
        let mut multiple = Self::default();
        self.terms().for_each(|(factors, coefficient)| multiple.add_term(factors.clone(), coefficient.scaled(factor)));
        multiple
    }

    /// Rewrites the factors of every term.
    pub fn map(&self, rewrite: impl Fn(Factors) -> Expression) -> Self {
        let mut sum = Self::default();
        for (factors, coefficient) in self.terms() {
            for (rewritten, weight) in rewrite(factors.clone()).0 {
                sum.add_term(rewritten, &weight * coefficient);
            }
        }
        sum
    }

    /// Writes one momentum, wherever it stands, as a sum of others with scalar weights.
    pub fn replace(&self, momentum: Momentum, sum: &[(Scalar, Momentum)]) -> Self {
        self.map(|mut factors| {
            let Some(place) = factors.vectors_mut().position(|vector| *vector == Vector::Momentum(momentum)) else {
                return Self::term(factors, Scalar::constant(1));
            };
            let term = |(weight, other): &(Scalar, Momentum)| {
                let mut copy = factors.clone();
                copy.vectors_mut().skip(place).take(1).for_each(|vector| *vector = Vector::Momentum(*other));
                Self::term(copy, weight.clone())
            };
            sum.iter().map(term).sum::<Self>().replace(momentum, sum)
        })
    }

    /// The Hermitian conjugate, with ports and indices renamed. Momenta are kept.
    pub fn conjugate(&self, rename: impl Fn(Port) -> Port) -> Self {
        self.map(|mut factors| {
            for vector in factors.vectors_mut() {
                if let Vector::Index(index) = vector {
                    *index = rename(*index);
                }
            }
            for chain in &mut factors.chains {
                let mut gammas = chain.gammas.reversed();
                gammas.is_left = !gammas.is_left;
                *chain = Chain { left: rename(chain.right), right: rename(chain.left), gammas };
            }
            let sign = if factors.epsilons.len() % 2 == 1 { -1 } else { 1 };
            Self::term(factors, Scalar::constant(sign))
        })
    }

    /// Contracts ψ_first with bar(ψ^c_second), putting nothing between them. A loop gets its −1.
    pub fn join(self, first: Port, second: Port) -> Self {
        let mut sum = Self::default();
        for (mut factors, coefficient) in self.0 {
            let (mut sign, head) = factors.take_chain(first, false);
            if head.left == second {
                factors.traces.push(head.gammas);
                sign = -sign;
            } else {
                let (tail_sign, tail) = factors.take_chain(second, true);
                let Some(gammas) = head.gammas.then(&tail.gammas) else { continue };
                factors.chains.push(Chain { left: head.left, right: tail.right, gammas });
                sign *= tail_sign;
            }
            sum.add_term(factors, if sign < 0 { -coefficient } else { coefficient });
        }
        sum
    }
}

impl Add for Expression {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        if self.0.is_empty() {
            return other;
        }
        other.0.into_iter().for_each(|(factors, coefficient)| self.add_term(factors, coefficient));
        self
    }
}

impl Sum for Expression {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

impl Mul for &Expression {
    type Output = Expression;
    fn mul(self, other: Self) -> Expression {
        let mut product = Expression::default();
        for (a, x) in self.terms() {
            for (b, y) in other.terms() {
                let factors = Factors {
                    chains: [&a.chains[..], &b.chains].concat(),
                    traces: [&a.traces[..], &b.traces].concat(),
                    dots: [&a.dots[..], &b.dots].concat(),
                    epsilons: [&a.epsilons[..], &b.epsilons].concat(),
                };
                product.add_term(factors, x * y);
            }
        }
        product
    }
}
