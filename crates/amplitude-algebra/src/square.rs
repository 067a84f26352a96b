//! Sums over the spins of external particles.

use std::collections::HashMap;

use amplitude_syntax::{Particle, Rational, Spin};
use itertools::Itertools;

use crate::lorentz::{Expression, Factors, Momentum, Port, Scalar, Symbol, momentum};
use crate::rules::connect;
use crate::trace::Tracer;

/// The spins of the legs, each with whether it is massless, and two products.
type Key = (Vec<(Spin, bool)>, Factors, Factors);

/// Computes spin sums, each of them once: most channels share their structures with others.
#[derive(Default)]
pub struct SpinSums {
    tracer: Tracer,
    known: HashMap<Key, Scalar>,
}

impl SpinSums {
    /// `amplitude` times the conjugate of `other`, summed over all spins, in terms of the masses and
    /// the products of the daughters' momenta.
    pub fn of(&mut self, legs: &[&Particle], amplitude: &Expression, other: &Expression) -> Scalar {
        let mut sum = Scalar::default();
        for (first, first_weight) in amplitude.terms() {
            for (second, second_weight) in other.terms() {
                let weight = through_daughters(&(first_weight * second_weight), legs.len());
                sum.add_product(&weight, self.of_products(legs, first, second));
            }
        }
        sum
    }

    fn of_products(&mut self, legs: &[&Particle], first: &Factors, second: &Factors) -> &Scalar {
        let spins = legs.iter().map(|leg| (leg.spin, leg.is_massless)).collect();
        self.known.entry((spins, first.clone(), second.clone())).or_insert_with(|| {
            let [first, second] = [first, second].map(|factors| Expression::term(factors.clone(), Scalar::constant(1)));
            through_daughters(&spin_sum(&mut self.tracer, legs, &first, &second), legs.len())
        })
    }
}

/// `amplitude` times the conjugate of `other`, summed over the spins of the legs.
pub(crate) fn spin_sum(tracer: &mut Tracer, legs: &[&Particle], amplitude: &Expression, other: &Expression) -> Scalar {
    let mut product = amplitude * &other.conjugate(Port::conjugate);
    for (leg, particle) in (0..).zip(legs) {
        let ports = [Port::leg(leg), Port::leg(leg).conjugate()];
        product = connect(&product, particle, ports, &momentum(leg), Symbol::Mass(leg));
        // Contracted at once, many terms are alike.
        if particle.spin.lorentz_indices() > 0 {
            product = product.contracted();
        }
    }
    // The cut closes an incoming fermion's line, which is no loop.
    tracer.evaluate(&product).scaled(if legs[0].spin.is_fermionic() { -1 } else { 1 })
}

/// The number of spin states of a particle.
pub fn states(particle: &Particle) -> i128 {
    match particle.spin {
        Spin::Scalar => 1,
        Spin::Fermion => 2,
        Spin::VectorSpinor => 4,
        Spin::Tensor => 5,
        Spin::Vector => 3 - i128::from(particle.is_massless),
    }
}

/// Writes the parent's momentum as the sum of the daughters'. Their products are all positive, so
/// no digit is lost where the daughters are slow.
pub fn through_daughters(scalar: &Scalar, legs: usize) -> Scalar {
    let daughters = 1..legs as u8;
    let dot = |a: u8, b: u8| match a == b {
        true => Scalar::power(Symbol::Mass(a), 2),
        false => Scalar::variable(Symbol::dot(a, b)),
    };
    scalar.substitute(|symbol| match symbol {
        Symbol::Dot(Momentum::Leg(0), Momentum::Leg(b)) if b > 0 => {
            -daughters.clone().map(|a| dot(a, b)).sum::<Scalar>()
        }
        Symbol::Dot(Momentum::Leg(a), Momentum::Leg(b)) => dot(a, b),
        mass => Scalar::variable(mass),
    })
}

/// Also writes p1·p2 through the parent's mass, so that a constant is seen to be one.
pub fn independent(scalar: &Scalar, legs: usize) -> Scalar {
    let square = |leg: u8| Scalar::power(Symbol::Mass(leg), 2);
    let masses = square(0) - (1..legs as u8).map(square).sum();
    let others = (1..legs as u8).tuple_combinations().skip(1).map(|(a, b)| Scalar::variable(Symbol::dot(a, b)));
    let first = masses.scaled(Rational::new(1, 2)) - others.sum();
    through_daughters(scalar, legs).substitute(|symbol| match symbol {
        Symbol::Dot(Momentum::Leg(1), Momentum::Leg(2)) => first.clone(),
        other => Scalar::variable(other),
    })
}
