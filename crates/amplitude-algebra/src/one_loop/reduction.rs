//! From a numerator that is a Lorentz scalar to A0, B0 and C0.
//!
//! Every product of the loop momentum with a leg's is a sum of denominators, so no tensor integral
//! and no Gram determinant appears.

use amplitude_syntax::Rational;

use super::formula::Formula;
use super::formula::Variable::{self, Bubble, Denominator, Leg, Line, Tadpole, Triangle};
use crate::lorentz::{Momentum, Scalar, Symbol};

pub fn square(variable: Variable) -> Formula {
    Formula::power(variable, 2)
}

pub fn half(formula: Formula) -> Formula {
    formula.scaled(Rational::new(1, 2))
}

/// The square of a line's momentum.
pub fn virtuality(line: u8) -> Formula {
    Formula::variable(Denominator(line)) + square(Line(line))
}

/// The mass of a leg or a line.
pub fn mass(symbol: Symbol) -> Formula {
    Formula::variable(match symbol {
        Symbol::Mass(leg) => Leg(leg),
        Symbol::LineMass(line) => Line(line),
        _ => unreachable!("{symbol:?} is no mass of a loop"),
    })
}

/// The product of two of the three incoming momenta.
pub fn dot(a: u8, b: u8) -> Formula {
    if a == b { square(Leg(a)) } else { half(square(Leg(3 - a - b)) - square(Leg(a)) - square(Leg(b))) }
}

/// A scalar in masses and the denominators of [`triangle`](super::ring::triangle) with this `base`.
pub fn in_denominators(scalar: &Scalar, base: u8) -> Formula {
    let [next, last] = [1, 2].map(|step| (base + step) % 3);
    let with_last = half(virtuality(next) - virtuality(base) - square(Leg(last)));
    let with_next = half(virtuality(base) + square(Leg(next)) - virtuality(last));
    scalar.substitute(|symbol| match symbol {
        Symbol::Dot(Momentum::Loop, Momentum::Loop) => virtuality(base),
        Symbol::Dot(Momentum::Leg(leg), Momentum::Loop) if leg == last => with_last.clone(),
        Symbol::Dot(Momentum::Leg(leg), Momentum::Loop) if leg == next => with_next.clone(),
        Symbol::Dot(_, Momentum::Loop) => -(with_last.clone() + with_next.clone()),
        Symbol::Dot(Momentum::Leg(a), Momentum::Leg(b)) => dot(a, b),
        other => mass(other),
    })
}

/// The integral of a numerator over a triangle's three denominators.
pub fn triangle(numerator: &Formula) -> Formula {
    let parts = numerator.collect(|variable| matches!(variable, Denominator(_)));
    let integral = |cancelled: &[(Variable, i32)]| match *cancelled {
        [] => Formula::variable(Triangle),
        [(Denominator(n), 1)] => Formula::variable(Bubble(n)),
        [(Denominator(n), 2)] => bubble_times_denominator(n),
        [(Denominator(a), 1), (Denominator(b), 1)] => Formula::variable(Tadpole(3 - a - b)),
        _ => unreachable!("renormalisable vertices give at most two denominators"),
    };
    parts.iter().map(|(cancelled, factor)| factor * &integral(cancelled)).sum()
}

/// The integral of the denominator of line n over the two others.
fn bubble_times_denominator(n: u8) -> Formula {
    let [a, b] = [1, 2].map(|step| (n + step) % 3);
    let (b0, tadpole) = (Formula::variable(Bubble(n)), |line: u8| Formula::variable(Tadpole(line)));
    let twice_b1 = tadpole(a) - tadpole(b) - &(square(Leg(n)) + square(Line(a)) - square(Line(b))) * &b0;
    let projection = &dot(b, n) * &Formula::power(Leg(n), -2);
    tadpole(b) + &(square(Line(a)) + square(Leg(b)) - square(Line(n))) * &b0 - &projection * &twice_b1
}
