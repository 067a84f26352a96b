//! The ε-scalars of an external vector boson, which a sum over four polarisations counts by mistake.
//!
//! Dimensional reduction gives a vector 2ε components that are orthogonal to every momentum, the loop's too. For a
//! physical polarisation n the ultraviolet poles of a decay cancel. For an ε-scalar a triangle lacks its term in
//! (k·n)², whose pole is n²/4ε. So the 2ε of them add a finite term, which is taken out again here.

use amplitude_syntax::{Particle, Rational, Spin};

use super::formula::Formula;
use super::reduction;
use crate::lorentz::{Expression, Momentum, Port, Scalar, Symbol, Vector, index};
use crate::square::spin_sum;
use crate::trace::Tracer;

/// What is to be added to the integral of a triangle's interference with the tree.
pub fn removal(tracer: &mut Tracer, legs: &[&Particle], triangle: &Expression, tree: &Expression) -> Formula {
    let Some(leg) = legs.iter().position(|leg| leg.spin == Spin::Vector) else { return Formula::default() };
    let (scalar, mut legs) = (Particle { spin: Spin::Scalar, ..legs[leg].clone() }, legs.to_vec());
    legs[leg] = &scalar;
    let n = Momentum::Polarisation(leg as u8);
    let along = Expression::dot(&index(Port::leg(leg as u8)), &vec![(1, Vector::Momentum(n))]);
    let sum = spin_sum(tracer, &legs, &(triangle * &along), &(tree * &along));
    let twice_along = sum.powers_of(Symbol::Dot(Momentum::Loop, n)).remove(&2).unwrap_or_default();
    let orthogonal = twice_along.substitute(|symbol| match symbol {
        Symbol::Dot(first, second) if second == n => Scalar::constant(-i128::from(first == n)),
        other => Scalar::variable(other),
    });
    reduction::in_denominators(&orthogonal, 0).scaled(Rational::new(-1, 2))
}
