//! Dirac traces in four dimensions.
//!
//! Traces that share an index are merged by Chisholm's identity. What is left of γ5 is then one
//! Levi-Civita tensor contracted with momenta, which is zero for at most three independent ones.
//! A vertex's own ε is written as a trace, so that it is merged with the γ5 of any trace that it shares an index with.

use std::collections::HashMap;

use amplitude_syntax::Rational;
use itertools::Itertools;

use crate::lorentz::{Expression, Factors, Gammas, Momentum, Scalar, Symbol, Vector};

/// Evaluates traces, and remembers them.
#[derive(Default)]
pub struct Tracer {
    products: HashMap<Vec<Gammas>, Scalar>,
    known: HashMap<Vec<Momentum>, Scalar>,
}

impl Tracer {
    /// The value of an expression with no open fermion line and no free index.
    pub fn evaluate(&mut self, expression: &Expression) -> Scalar {
        let mut sum = Scalar::default();
        for (factors, coefficient) in expression.contracted().terms() {
            assert!(factors.chains.is_empty() && factors.dots.is_empty(), "the expression is a scalar");
            let value = match factors.without_epsilon_pair() {
                Some(determinant) => self.evaluate(&determinant),
                None => self.with_epsilon(factors.clone()),
            };
            sum.add_product(coefficient, &value);
        }
        sum
    }

    /// The product of traces and of at most one i ε^abcd = (tr(a b c d P_R) − tr(a b c d P_L)) / 4.
    fn with_epsilon(&mut self, factors: Factors) -> Scalar {
        let Some(vectors) = factors.epsilons.first() else { return self.product(factors.traces) };
        let [left, right] = [true, false].map(|is_left| {
            let trace = Gammas { vectors: vectors.to_vec(), is_left };
            self.product(factors.traces.iter().cloned().chain([trace]).collect())
        });
        (right - left).scaled(Rational::new(1, 4))
    }

    fn product(&mut self, traces: Vec<Gammas>) -> Scalar {
        if traces.iter().any(Gammas::is_odd) {
            return Scalar::default();
        }
        if let Some(known) = self.products.get(&traces) {
            return known.clone();
        }
        let value = self.new_product(traces.clone());
        self.products.entry(traces).or_insert(value).clone()
    }

    fn new_product(&mut self, mut traces: Vec<Gammas>) -> Scalar {
        let Some(last) = traces.pop() else { return Scalar::constant(1) };
        let shared = last.vectors.iter().enumerate().filter(|(_, v)| matches!(v, Vector::Index(_)));
        for ((at, index), other) in shared.cartesian_product(0..traces.len()) {
            let Some(place) = traces[other].vectors.iter().position(|vector| vector == index) else { continue };
            // γ_μ Tr(γ^μ S) = 2 (S + S reversed)
            let (inserted, host) = (after(&last, at), after(&traces[other], place));
            let merged = [inserted.reversed(), inserted].map(|inserted| host.then(&inserted));
            let mut sum = Scalar::default();
            for merged in merged.into_iter().flatten() {
                traces[other] = merged;
                sum += self.product(traces.clone()).scaled(2);
            }
            return sum;
        }
        &self.half_trace(&last.vectors) * &self.product(traces)
    }

    /// Half the trace of an even number of matrices, whose indices are contracted among themselves.
    fn half_trace(&mut self, vectors: &[Vector]) -> Scalar {
        let mut pairs = (0..vectors.len()).tuple_combinations();
        let contraction = pairs.find(|&(a, b)| matches!(vectors[a], Vector::Index(_)) && vectors[a] == vectors[b]);
        let Some((start, end)) = contraction else {
            let leg = |vector: &Vector| match vector {
                Vector::Momentum(leg) => *leg,
                Vector::Index(_) => unreachable!("every index is contracted"),
            };
            return self.of_momenta(vectors.iter().map(leg).collect());
        };
        let mut with = |weight: i128, middle: Vec<Vector>| {
            self.half_trace(&[&vectors[..start], &middle, &vectors[end + 1..]].concat()).scaled(weight)
        };
        let reversed = |part: &[Vector]| part.iter().rev().copied().collect_vec();
        // γ^μ S γ_μ
        match &vectors[start + 1..end] {
            [] => with(4, Vec::new()),
            odd if odd.len() % 2 == 1 => with(-2, reversed(odd)),
            [odd @ .., last] => with(2, [&[*last], odd].concat()) + with(2, [reversed(odd), vec![*last]].concat()),
        }
    }

    fn of_momenta(&mut self, legs: Vec<Momentum>) -> Scalar {
        let Some((&first, rest)) = legs.split_first() else { return Scalar::constant(2) };
        if let Some(known) = self.known.get(&legs) {
            return known.clone();
        }
        let mut sum = Scalar::default();
        for (at, &other) in rest.iter().enumerate() {
            let dot = Scalar::variable(Symbol::Dot(first.min(other), first.max(other)));
            let minor = self.of_momenta([&rest[..at], &rest[at + 1..]].concat());
            sum += (&dot * &minor).scaled(if at % 2 == 0 { 1 } else { -1 });
        }
        self.known.insert(legs, sum.clone());
        sum
    }
}

/// What [`Tracer`] leaves out of a trace of four vectors: the multiple of −i ε(a, b, c, d), for a, b, c
/// and d in this `order`. It is zero for a trace of any other vectors.
pub fn parity_odd(trace: &Gammas, order: [Vector; 4]) -> i128 {
    let places = order.map(|vector| trace.vectors.iter().position(|&own| own == vector));
    if trace.vectors.len() != 4 || places.contains(&None) {
        return 0;
    }
    let inversions = places.iter().tuple_combinations().filter(|(a, b)| a > b).count();
    if (inversions % 2 == 0) == trace.is_left { 2 } else { -2 }
}

/// The S with Tr(trace) = Tr(γ S), for the matrix γ in this place.
fn after(trace: &Gammas, place: usize) -> Gammas {
    let vectors = [&trace.vectors[place + 1..], &trace.vectors[..place]].concat();
    Gammas { vectors, is_left: trace.is_left ^ (place % 2 == 1) }
}
