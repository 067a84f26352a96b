//! A neutral scalar's decay to two vector bosons, of which the second is a gauge boson: g g, γ γ, Z γ.
//!
//! Gauge invariance leaves two structures. The even one, p2·ε1 p1·ε2 − p1·p2 ε1·ε2, is known from its
//! first term, which no diagram with a four-leg vertex has. The odd one, i ε(ε1, ε2, p1, p2), comes from
//! fermions alone. It is the even one with the dual field strength of leg 2, so the two have the same
//! square and do not interfere.

use amplitude_syntax::{Decay, Field, Gauge, Model, Rational, Spin};
use itertools::Itertools;

use super::deriver::OneLoop;
use super::diagram::{self, Loop, Term, Underived};
use super::formula::{Formula, Variable};
use super::radiation::{self, Radiating};
use super::ring;
use crate::colour::Tensor;
use crate::lorentz::{Expression, Factors, Momentum, Port, Scalar, Symbol, Vector, index, momentum};
use crate::rules::{End, Fitted};
use crate::trace::{Tracer, parity_odd};

/// The even structure.
pub fn field_strengths() -> Expression {
    let [first, second] = [1, 2].map(Port::leg);
    let crossed = &Expression::dot(&momentum(2), &index(first)) * &Expression::dot(&momentum(1), &index(second));
    crossed + (&Expression::dot(&momentum(1), &momentum(2)) * &Expression::metric(first, second)).scaled(-1)
}

/// The gauge boson that a leg is, if any.
pub fn gauge_of(model: &Model, leg: &End) -> Option<Gauge> {
    model.gauges.iter().copied().find(|gauge| gauge.boson == leg.field)
}

impl OneLoop<'_> {
    /// The loops, whose parts are the even and the odd form factor over the gauge couplings. The two
    /// directions of a ring are one loop.
    pub(super) fn boson_loops(&mut self, decay: &Decay, colour: &Tensor) -> Result<Vec<Loop>, Underived> {
        let (model, ends) = (self.model, ring::incoming(self.model, decay));
        let is_ring = |&[emitter, other]: &[Field; 2]| match gauge_of(model, &ends[1]) {
            Some(_) => emitter == other,
            None => self.joins([ends[1].field, other, model.anti(emitter)]),
        };
        let reversed = |[emitter, other]: [Field; 2]| [model.anti(other), model.anti(emitter)];
        let rings =
            self.meeting(ends[0].field, &self.massive_lines()).into_iter().filter(|&lines| lines <= reversed(lines));
        let mut loops = Vec::new();
        for lines in rings.filter(is_ring).collect_vec() {
            let Some(mut whole) = self.boson_triangle(decay, colour, lines)? else { continue };
            // Run the other way, the ring radiates from its other line.
            if lines != reversed(lines)
                && let Some(other) = self.boson_triangle(decay, colour, reversed(lines))?
            {
                let last = whole.lines.len() as u8 - 1;
                for term in other.terms {
                    let formula = radiation::renumbered(&term.formula, |line| last - line);
                    whole.add(Term { formula: formula.scaled(other.weight / whole.weight), ..term });
                }
            }
            whole.terms.retain(|term| !term.formula.is_zero());
            loops.extend((!whole.terms.is_empty()).then_some(whole));
        }
        Ok(loops)
    }

    /// The diagram with this emitter and this other line, unless it vanishes.
    fn boson_triangle(
        &mut self,
        decay: &Decay,
        colour: &Tensor,
        fields: [Field; 2],
    ) -> Result<Option<Loop>, Underived> {
        let (model, ends) = (self.model, ring::incoming(self.model, decay));
        let triangle = Radiating::new(model, fields);
        let Some((mut vertices, weight)) = fitted(&triangle, &ends, colour) else { return Ok(None) };
        diagram::check_renormalisable(model, &vertices)?;
        // Both lines are one particle, unless a declared vertex at leg 1 can change it.
        let is_single = vertices.len() == 1 || (fields[0] == fields[1] && model.size(fields[0]) == 1);
        let lines = fields[..if is_single { 1 } else { 2 }].to_vec();
        radiation::join_halves(&mut vertices, lines.len());
        let choices = ring::choices(model, &vertices, &lines, &decay.channels);
        let spins = fields.map(|field| model.particle(field).spin);
        if spins.contains(&Spin::Vector) && !is_single && !choices.is_empty() {
            return Err(Underived::Vector(fields));
        }
        let particles = ends.iter().map(|end| end.field).chain(fields).map(|field| model.particle(field)).collect_vec();
        let is_zero = |variable: Variable| variable == Variable::Leg(1) && particles[1].is_massless;
        let mut terms = Vec::new();
        for (couplings, structures) in choices {
            let formulas = self.shared("bosons", &particles, structures.clone(), |tracer| {
                form_factors(tracer, &numerator(&triangle, spins[0], &structures)).to_vec()
            });
            let own =
                |formula: &Formula| radiation::renumbered(&formula.without(is_zero), |n| if is_single { 0 } else { n });
            terms.extend(diagram::terms(couplings, formulas.iter().map(own).collect()));
        }
        Ok((!terms.is_empty()).then_some(Loop { lines, vertices, weight, terms }))
    }
}

/// The declared vertices of a triangle, and the product of its colour factor and its gauge charges.
fn fitted(triangle: &Radiating, legs: &[End], colour: &Tensor) -> Option<(Vec<Fitted>, Rational)> {
    let model = triangle.model;
    let (gauged, declared): (Vec<_>, Vec<_>) = legs.iter().partition(|leg| gauge_of(model, leg).is_some());
    let vertices = declared.iter().map(|leg| Fitted::find(model, &ring::corner(model, &triangle.lines, leg)));
    let vertices: Vec<Fitted> = vertices.collect::<Option<_>>()?;
    let (mut charges, mut tensor) = (Rational::from(1), ring::colour(model, &vertices));
    for leg in gauged {
        let (charge, generator) = triangle.generator(leg.line as u8, model.colour(leg.field))?;
        (charges, tensor) = (charges * charge, tensor.times(&generator));
    }
    let weight = charges * tensor.overlap(colour) / colour.overlap(colour);
    (weight != 0.into()).then_some((vertices, weight))
}

/// The numerator for lines of this spin, with the structures of the declared vertices.
fn numerator(triangle: &Radiating, spin: Spin, structures: &[Expression]) -> Expression {
    let minimal = triangle.minimal_vertex(1, spin);
    let at_leg = structures.get(1).unwrap_or(&minimal);
    if spin != Spin::Vector {
        return triangle.numerator(&(&structures[0] * at_leg), [spin; 2]);
    }
    // A declared vertex of three vectors gives the line's charge under leg 1.
    let convection = |vertex: &Expression| -> Scalar {
        let holds = |factors: &Factors, dot: [Vector; 2]| factors.dots.contains(&dot);
        let along_loop = [Vector::Momentum(Momentum::Loop), Vector::Index(Port::leg(1))];
        vertex.terms().filter(|(factors, _)| holds(factors, along_loop)).map(|(_, weight)| weight.clone()).sum()
    };
    &vector_loop(triangle, &structures[0]) * &Expression::scalar(&convection(at_leg) * &convection(&minimal).pow(-1))
}

/// The loops of a vector W of mass M and unit charge under leg 1, with the vertex S W† W of unit strength.
///
/// That vertex says that the squared mass is Φ² = M² + S. In the background-field Feynman gauge the two
/// ghosts have the same mass, and the Goldstone boson G has Φ² + S m0²/2M², where m0 is the mass of S. A
/// massive leg 1 takes its mass m1 from the same Φ, whose charge under it is then −m1²/2M². G has the
/// charge of Φ W, and mixes with W through 2 G† W·DΦ + h.c.
fn vector_loop(triangle: &Radiating, with_parent: &Expression) -> Expression {
    let ratio = |leg: u8| &Scalar::power(Symbol::Mass(leg), 2) * &Scalar::power(Symbol::LineMass(0), -2);
    let (one, half) = (Scalar::constant(1), Rational::new(1, 2));
    let (mass, charge) = (one.clone() + ratio(0).scaled(half), one - ratio(1).scaled(half));
    // The ghosts are a scalar loop times −2. A scalar's mass term has the other sign than a vector's.
    let scalars = Expression::scalar(Scalar::constant(2) - &mass * &charge);
    let mixing = |at_parent: Port, at_leg: Port| {
        let vertices = &Expression::dot(&momentum(0), &index(at_parent)) * &Expression::metric(at_leg, Port::leg(1));
        &vertices * &Expression::scalar(ratio(1))
    };
    let ([_, leaves_leg], [meets_parent, _], [meets_leg, leaves_parent]) =
        (Port::ends(0), Port::ends(1), Port::ends(2));
    let diagrams = [
        (with_parent * &triangle.minimal_vertex(1, Spin::Vector), [Spin::Vector, Spin::Vector]),
        (&scalars * &triangle.minimal_vertex(1, Spin::Scalar), [Spin::Scalar, Spin::Scalar]),
        (mixing(meets_parent, leaves_leg), [Spin::Vector, Spin::Scalar]),
        (mixing(leaves_parent, meets_leg).scaled(-1), [Spin::Scalar, Spin::Vector]),
    ];
    diagrams.iter().map(|(vertices, spins)| triangle.numerator(vertices, *spins)).sum()
}

/// The even and the odd form factor in the integral of a numerator.
fn form_factors(tracer: &mut Tracer, numerator: &Expression) -> [Formula; 2] {
    let ([e1, e2], [p1, p2]) = ([1, 2].map(Momentum::Polarisation), [1, 2].map(Momentum::Leg));
    let polarised =
        |leg: u8, vector: Momentum| Expression::dot(&index(Port::leg(leg)), &vec![(1, Vector::Momentum(vector))]);
    let amplitude = &(&radiation::at_mean(numerator) * &polarised(1, e1)) * &polarised(2, e2);
    let amplitude = amplitude.replace(Momentum::Leg(0), &[p1, p2].map(|daughter| (Scalar::constant(-1), daughter)));

    let holds_polarisation = |symbol: Symbol| matches!(symbol, Symbol::Dot(_, Momentum::Polarisation(_)));
    let crossed = vec![(Symbol::Dot(p1, e2), 1), (Symbol::Dot(p2, e1), 1)];
    let even = tracer.evaluate(&amplitude).collect(holds_polarisation).remove(&crossed).unwrap_or_default();
    let odd = amplitude.terms().map(|(factors, weight)| {
        let (factors, scalar) = factors.clone().contracted();
        let sign = factors.traces.first().map_or(0, |trace| parity_odd(trace, [e1, e2, p1, p2].map(Vector::Momentum)));
        (weight * &scalar).scaled(sign)
    });
    [even, odd.sum()].map(|integrand| radiation::in_moments(&integrand))
}
