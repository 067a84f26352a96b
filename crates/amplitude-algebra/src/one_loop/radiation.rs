//! Triangles in which a line radiates the gauge boson of leg 2.
//!
//! Gauge invariance leaves few structures, and each is known from one of its terms that only triangles
//! have, and only their finite part. There the loop momentum may be replaced by its mean at fixed
//! Feynman parameters, so that an amplitude is a sum of the [moments](Variable::Moment) of 1/Δ.
//!
//! ```text
//!                       leg 2
//!               line 1 ╱  ╲ line 0        lines 0 and 1: the emitter
//!             leg 0 ──●────●── leg 1      line 2: the other particle
//!                     line 2
//! ```
//!
//! A massive vector in the loop is in the background-field Feynman gauge, where a gauge boson changes
//! no line into another.

use amplitude_syntax::{Colour, Field, Model, Rational, Spin};

use super::formula::{Formula, Variable};
use super::reduction;
use super::ring::{self, Line};
use crate::colour::{Label, Tensor};
use crate::lorentz::{Expression, Feynman, Momentum, Port, Scalar, Symbol, index, momentum};
use crate::rules::Fitted;

/// The lines of one such triangle.
pub struct Radiating<'a> {
    pub model: &'a Model,
    pub lines: [Line; 3],
}

impl<'a> Radiating<'a> {
    pub fn new(model: &'a Model, [emitter, other]: [Field; 2]) -> Self {
        Self { model, lines: ring::triangle([emitter, emitter, other], 2) }
    }

    /// The line that arrives at a leg, and the one that leaves.
    fn at(&self, leg: u8) -> [&Line; 2] {
        [1, 2].map(|step| &self.lines[usize::from(leg + step) % 3])
    }

    /// The emitter's charge under a gauge boson of this colour at a leg, as a number times a tensor.
    pub fn generator(&self, leg: u8, boson: Colour) -> Option<(Rational, Tensor)> {
        let (model, field, [arriving, leaving]) = (self.model, self.lines[0].field, self.at(leg));
        let end = |line: &Line, field: Field| (model.colour(field), ring::line(line.number) as Label);
        let charge = match (boson, model.colour(field)) {
            (Colour::Singlet, _) => model.charge(field),
            (_, Colour::Singlet) => 0.into(),
            (_, colour) => {
                Rational::from(if matches!(colour, Colour::Antitriplet | Colour::Antisextet) { -1 } else { 1 })
            }
        };
        let ends = [end(arriving, field), end(leaving, model.anti(field)), (boson, leg.into())];
        (charge != 0.into()).then(|| (charge, Tensor::vertex(leg.into(), &ends)))
    }

    /// The vertex of a leg's vector boson A with a line of this spin, whose covariant derivative is ∂ + i A.
    pub fn minimal_vertex(&self, leg: u8, spin: Spin) -> Expression {
        let ([arriving, leaving], boson) = (self.at(leg), Port::leg(leg));
        let [from, to] = [arriving.ports()[0], leaving.ports()[1]];
        let current = ring::current(spin, [from, to], [&arriving.momentum, &leaving.momentum], boson);
        if spin != Spin::Vector {
            return current.scaled(-1);
        }
        // The kinetic term of a vector has the other sign, and its gyromagnetic ratio is 2.
        let moment = |a: Port, b: Port| &Expression::dot(&momentum(leg), &index(a)) * &Expression::metric(b, boson);
        &current * &Expression::metric(from, to) + moment(to, from).scaled(2) + moment(from, to).scaled(-2)
    }

    /// The product of the `vertices` at legs 0 and 1, the gauge boson's, and the numerators of the
    /// propagators, for an emitter and another line of these spins.
    pub fn numerator(&self, vertices: &Expression, [emitter, other]: [Spin; 2]) -> Expression {
        let product = vertices * &self.minimal_vertex(2, emitter);
        self.lines.iter().zip([emitter, emitter, other]).fold(product, |product, (line, spin)| match spin {
            Spin::Scalar => product,
            Spin::Vector => &product * &Expression::metric(line.ports()[0], line.ports()[1]).scaled(-1),
            _ => line.connect(&product, self.model.particle(line.field)),
        })
    }
}

/// Renumbers the lines of a triangle's vertices as those of a loop of so many particles: the two halves
/// of the emitter are line 0, and the other line is the last.
pub fn join_halves(vertices: &mut [Fitted], particles: usize) {
    for end in vertices.iter_mut().flat_map(|vertex| &mut vertex.ends).filter(|end| end.line >= ring::line(0)) {
        end.line = ring::line(if end.line == ring::line(2) { particles - 1 } else { 0 });
    }
}

/// Replaces the loop momentum by its mean, t p0 − (1 − s − t) p1.
pub fn at_mean(numerator: &Expression) -> Expression {
    let [s, t] = [Feynman::Other, Feynman::Emitter].map(|parameter| Scalar::variable(Symbol::Parameter(parameter)));
    numerator.replace(Momentum::Loop, &[(t.clone(), Momentum::Leg(0)), (s + t - Scalar::constant(1), Momentum::Leg(1))])
}

/// The integral of a polynomial in the Feynman parameters over Δ, with the emitter as line 0 and the
/// other as line 1. The sign of a triangle cancels that of ∫ 1/(l² − Δ)³ = −1/(2Δ).
pub fn in_moments(integrand: &Scalar) -> Formula {
    let term = |(monomial, factor): (Vec<(Symbol, i32)>, Scalar)| {
        let power = |parameter: Feynman| {
            monomial.iter().find(|factor| factor.0 == Symbol::Parameter(parameter)).map_or(0, |factor| factor.1 as u8)
        };
        let masses = reduction::in_denominators(&factor, 2).substitute(|variable| match variable {
            Variable::Leg(2) => Formula::default(),
            Variable::Line(n) => Formula::variable(Variable::Line(n / 2)),
            other => Formula::variable(other),
        });
        &masses * &Formula::variable(Variable::Moment(0, [Feynman::Other, Feynman::Emitter].map(power)))
    };
    integrand.collect(|symbol| matches!(symbol, Symbol::Parameter(_))).into_iter().map(term).sum()
}

/// The same formula with new numbers for the lines.
pub fn renumbered(formula: &Formula, number: impl Fn(u8) -> u8) -> Formula {
    formula.substitute(|variable| {
        Formula::variable(match variable {
            Variable::Line(line) => Variable::Line(number(line)),
            Variable::Moment(emitter, powers) => Variable::Moment(number(emitter), powers),
            other => other,
        })
    })
}
