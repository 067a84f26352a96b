//! Exact polynomials as operations on a tape.

use std::collections::BTreeMap;

use amplitude_algebra::polynomial::Polynomial;
use amplitude_syntax::Rational;
use decay_ir::tape::{Builder, Operation, Value};
use itertools::Itertools;

/// The float nearest to a fraction.
pub fn float(value: Rational) -> f64 {
    *value.numer() as f64 / *value.denom() as f64
}

/// A polynomial in Horner's form. The greatest variables are taken out first, so those that are constant over a loop
/// should sort first.
pub fn polynomial<V: Copy + Ord>(tape: &Builder, polynomial: &Polynomial<V>, read: &impl Fn(V) -> Value) -> Value {
    let variables = polynomial.terms().flat_map(|(monomial, _)| monomial.iter().map(|factor| factor.0));
    let Some(variable) = variables.max() else {
        return tape.number(float(polynomial.terms().map(|(_, coefficient)| coefficient).sum()));
    };
    let power = |exponent: i32| tape.power(read(variable), exponent.into());
    let descending = polynomial.powers_of(variable).into_iter().rev();
    let parts = descending.map(|(exponent, part)| (exponent, self::polynomial(tape, &part, read)));
    let nest = |(high, inner): (i32, Value), (low, part): (i32, Value)| {
        (low, tape.sum([part, tape.times(inner, power(high - low))]))
    };
    let (lowest, nested) = parts.reduce(nest).expect("the variable occurs");
    tape.times(nested, power(lowest))
}

/// A sum of polynomials times real products of form factors. Proportional polynomials are written once. Returns the
/// factor that was taken out of the whole sum, and the rest.
pub fn bilinear<V: Copy + Ord>(
    tape: &Builder,
    terms: Vec<(Polynomial<V>, Value)>,
    read: &impl Fn(V) -> Value,
) -> (f64, Value) {
    let mut weight = None;
    let mut groups: BTreeMap<Polynomial<V>, Vec<Value>> = BTreeMap::new();
    for (polynomial, product) in terms.into_iter().filter(|(polynomial, _)| !polynomial.is_zero()) {
        let (factor, normal) = polynomial.normalised();
        let factor = factor / *weight.get_or_insert(factor);
        groups.entry(normal).or_default().push(tape.times(tape.number(float(factor)), product));
    }
    let group = |(normal, products)| tape.times(polynomial(tape, &normal, read), tape.sum(products));
    (float(weight.unwrap_or_default()), tape.sum(groups.into_iter().map(group)))
}

/// The terms of Σ F_k T_kl conj(F_l), for these form factors and a symmetric matrix with these entries.
pub fn square<V: Copy + Ord>(
    tape: &Builder,
    forms: &[Value],
    entry: impl Fn(usize, usize) -> Polynomial<V>,
) -> Vec<(Polynomial<V>, Value)> {
    let term = |(k, l): (usize, usize)| {
        (entry(k, l).scaled(if k == l { 1 } else { 2 }), tape.call(Operation::Overlap, &[forms[k], forms[l]]))
    };
    upper_triangle(forms.len()).map(term).collect_vec()
}

/// The pairs k ≤ l under this count.
pub fn upper_triangle(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |k| (k..count).map(move |l| (k, l)))
}
