//! A fermion's decay to another and a gauge boson of momentum q.
//!
//! Gauge invariance leaves the structures ε̸ q̸ P_L and ε̸ q̸ P_R. Each is known from its share of
//! p·ε, which only triangles have, and only their finite part: there the loop momentum may be
//! replaced by its mean at fixed Feynman parameters. A massive vector in the loop is in the
//! background-field Feynman gauge, with a Goldstone boson whose vertices the Ward identity gives.

use amplitude_syntax::{Colour, Decay, Field, Model, Particle, Rational, Spin};
use itertools::{Itertools, iproduct};

use super::ring::{self, LOOP, Line, momentum};
use super::{Formula, Loop, OneLoop, Term, Variable, massless, reduction};
use crate::colour::{Label, Tensor};
use crate::lorentz::{Expression, Factors, Port, Scalar, Symbol, Vector};
use crate::rules::{Fitted, index};

/// The Feynman parameters s and t of [`Variable::Moment`], as symbols.
const PARAMETERS: [Symbol; 2] = [Symbol::Mass(40), Symbol::Mass(41)];

/// A triangle whose lines 0 and 1 are the emitter, before and after the gauge boson.
struct Radiating<'a> {
    model: &'a Model,
    lines: [Line; 3],
}

fn dipole(is_left: bool) -> Expression {
    Expression::chain(0, &[index(2), momentum(2)], is_left, 1)
}

impl OneLoop<'_> {
    /// The diagrams, and the structure of each part. All diagrams of two particles are one loop.
    pub(super) fn dipoles(&mut self, decay: &Decay, colour: &Tensor) -> (Vec<Loop>, Vec<Expression>) {
        let (model, ends) = (self.model, ring::incoming(self.model, decay));
        let is_massive = |field: &Field| !model.particle(*field).is_massless && !model.particle(*field).is_auxiliary;
        let fields = model.fields().filter(is_massive).collect_vec();
        let pairs = iproduct!(&fields, &fields).filter(|&(&emitter, &other)| {
            self.joins([ends[0].field, emitter, model.anti(other)])
                && self.joins([ends[1].field, other, model.anti(emitter)])
        });
        let pairs = pairs.collect_vec().into_iter();
        let loops = pairs.filter_map(|(&emitter, &other)| self.radiating(decay, colour, [emitter, other]));
        let mut merged: Vec<Loop> = Vec::new();
        for diagram in loops {
            if !merged.iter_mut().any(|known| absorb(known, &diagram)) {
                merged.push(diagram);
            }
        }
        (merged, vec![dipole(true), dipole(false)])
    }

    fn radiating(&mut self, decay: &Decay, colour: &Tensor, fields: [Field; 2]) -> Option<Loop> {
        let (model, ends) = (self.model, ring::incoming(self.model, decay));
        let triangle = Radiating { model, lines: ring::triangle([fields[0], fields[0], fields[1]], 2) };
        let vertex = |leg: usize| Fitted::find(model, &ring::corner(model, &triangle.lines, &ends[leg]));
        let mut vertices = vec![vertex(0)?, vertex(1)?];
        let (charge, generator) = triangle.generator(model.colour(ends[2].field))?;
        let weight = charge * ring::colour(model, &vertices).times(&generator).overlap(colour) / colour.overlap(colour);
        if weight == 0.into() {
            return None;
        }
        // The two halves of the emitter are the same member.
        for end in vertices.iter_mut().flat_map(|vertex| &mut vertex.ends).filter(|end| end.line > ring::line(0)) {
            end.line -= 1;
        }
        let particles = ends.iter().map(|end| end.field).chain(fields).map(|field| model.particle(field)).collect_vec();
        let mut terms = Vec::new();
        for (couplings, structures) in ring::choices(model, &vertices, &fields, &decay.channels) {
            let formulas = self.shared("dipole", &particles, structures.clone(), |_| {
                let (legs, inner) = particles.split_at(3);
                let numerator = triangle.numerator(&structures);
                [true, false].map(|is_left| massless(&form_factor(&numerator, legs, is_left), legs, inner)).to_vec()
            });
            terms.extend(super::terms(couplings, formulas));
        }
        (!terms.is_empty()).then_some(Loop { lines: fields.to_vec(), vertices, weight, terms })
    }
}

/// Adds a diagram to a loop with the same vertices, or with the conjugates of both.
fn absorb(known: &mut Loop, diagram: &Loop) -> bool {
    let pairs = || known.vertices.iter().zip(&diagram.vertices);
    let Ok(is_conjugate) = pairs().map(|(a, b)| a.is_conjugate != b.is_conjugate).all_equal_value() else {
        return false;
    };
    if pairs().any(|(a, b)| a.vertex != b.vertex) {
        return false;
    }
    let emitter = u8::from(known.lines[0].particle != diagram.lines[0].particle);
    let renumbered = |variable: Variable| {
        Formula::variable(match variable {
            Variable::Line(n) => Variable::Line(n ^ emitter),
            Variable::Moment(_, powers) => Variable::Moment(emitter, powers),
            other => other,
        })
    };
    for term in &diagram.terms {
        let formula = term.formula.substitute(renumbered).scaled(diagram.weight / known.weight);
        let is_alike = |old: &&mut Term| {
            (old.part, &old.couplings, old.is_conjugate) == (term.part, &term.couplings, is_conjugate)
        };
        match known.terms.iter_mut().find(is_alike) {
            Some(old) => old.formula += formula,
            None => known.terms.push(Term { is_conjugate, formula, ..term.clone() }),
        }
    }
    true
}

impl Radiating<'_> {
    /// The emitter's charge under a gauge boson of this colour, as a number times a tensor.
    fn generator(&self, boson: Colour) -> Option<(Rational, Tensor)> {
        let (model, field) = (self.model, self.lines[0].field);
        let line = |n: usize, field: Field| (model.colour(field), ring::line(n) as Label);
        let tensor = Tensor::vertex(2, &[line(0, field), line(1, model.anti(field)), (boson, 2)]);
        match (boson, model.colour(field)) {
            (Colour::Singlet, _) => Some((model.charge(field), tensor)),
            (_, Colour::Singlet) => None,
            (_, colour) => Some((Rational::from(if colour == Colour::Antitriplet { -1 } else { 1 }), tensor)),
        }
    }

    /// The sum of the numerators with these structures at legs 0 and 1, over the gauge coupling.
    fn numerator(&self, structures: &[Expression]) -> Expression {
        let particles = self.lines.each_ref().map(|line| self.model.particle(line.field).clone());
        let closed = |structures: &[Expression], particles: &[Particle; 3]| {
            let product = &(&structures[0] * &structures[1]) * &self.gauge_vertex(particles[0].spin);
            self.lines.iter().zip(particles).fold(product, |product, (line, particle)| line.connect(&product, particle))
        };
        let feynman = particles.clone().map(|particle| Particle { is_massless: true, ..particle });
        let Some(vector) = particles.iter().position(|particle| particle.spin == Spin::Vector) else {
            return closed(structures, &particles);
        };
        let scalars = particles.map(|p| if p.spin == Spin::Vector { Particle { spin: Spin::Scalar, ..p } } else { p });
        let goldstones = structures.iter().map(|structure| goldstone(structure, ring::mass(vector))).collect_vec();
        // The momentum that enters one vertex leaves the other.
        closed(structures, &feynman) + closed(&goldstones, &scalars).scaled(-1)
    }

    /// The vertex of the gauge boson, leg 2, with an emitter of this spin and unit charge.
    fn gauge_vertex(&self, spin: Spin) -> Expression {
        let [from, to] = [self.lines[0].head().port, self.lines[1].tail(self.model).port];
        let current = ring::current(spin, [from, to], [&self.lines[0].momentum, &self.lines[1].momentum], 2);
        if spin != Spin::Vector {
            return current.scaled(-1);
        }
        // The kinetic term of a vector has the other sign, and its gyromagnetic ratio is 2.
        let metric = |a: Port, b: Port| Expression::dot(&index(a), &index(b));
        let moment = |a: Port, b: Port| &Expression::dot(&momentum(2), &index(a)) * &metric(b, 2);
        &current * &metric(from, to) + moment(to, from).scaled(2) + moment(from, to).scaled(-2)
    }
}

/// A vector's vertex with two fermions, contracted with the vector's incoming momentum over its
/// mass. The Dirac equation turns that into the masses of the fermions.
fn goldstone(structure: &Expression, mass: Symbol) -> Expression {
    let mass_at = |port: Port| if port < 3 { Symbol::Mass(port) } else { ring::mass(usize::from(port - 20) / 2) };
    structure.map(|factors| {
        let chain = &factors.chains[0];
        let term = |port: Port, is_left: bool| {
            let ratio = &Scalar::variable(mass_at(port)) * &Scalar::power(mass, -1);
            &Expression::chain(chain.left, &[], is_left, chain.right) * &Expression::scalar(ratio)
        };
        term(chain.left, chain.gammas.is_left) + term(chain.right, !chain.gammas.is_left).scaled(-1)
    })
}

/// Replaces the loop momentum by its mean, t p0 − (1 − s − t) p1.
fn at_mean(factors: Factors) -> Expression {
    let [s, t] = PARAMETERS.map(Scalar::variable);
    let replaced = |leg: Port, weight: Scalar| {
        let mut copy = factors.clone();
        *copy.vectors_mut().find(|vector| **vector == Vector::Momentum(LOOP))? = Vector::Momentum(leg);
        Some(Expression::term(copy, weight).map(at_mean))
    };
    let both = replaced(0, t.clone()).zip(replaced(1, s + t - Scalar::constant(1)));
    both.map_or_else(|| Expression::term(factors.clone(), Scalar::constant(1)), |(a, b)| a + b)
}

/// The coefficient of one dipole in the integral of a numerator.
fn form_factor(numerator: &Expression, legs: &[&Particle], is_left: bool) -> Formula {
    let transverse = Particle { is_massless: false, ..legs[2].clone() };
    let convection = |expression: &Expression| -> Scalar {
        let is_it = |factors: &Factors| {
            factors.chains.iter().all(|c| c.gammas.vectors.is_empty() && c.gammas.is_left == is_left)
        };
        let reduced = expression.on_shell(&[legs[0], legs[1], &transverse]);
        reduced.terms().filter(|(factors, _)| is_it(factors)).map(|(_, scalar)| scalar.clone()).sum()
    };
    // The sign of a triangle cancels that of ∫ 1/(l² − Δ)³ = −1/(2Δ).
    let integrand = &convection(&numerator.map(at_mean)) * &convection(&dipole(is_left)).pow(-1);
    let term = |(monomial, factor): (Vec<(Symbol, i32)>, Scalar)| {
        let power =
            |symbol: Symbol| monomial.iter().find(|factor| factor.0 == symbol).map_or(0, |factor| factor.1 as u8);
        let masses = reduction::in_denominators(&factor, 2).substitute(|variable| match variable {
            Variable::Leg(2) => Formula::default(),
            Variable::Line(n) => Formula::variable(Variable::Line(n / 2)),
            other => Formula::variable(other),
        });
        &masses * &Formula::variable(Variable::Moment(0, PARAMETERS.map(power)))
    };
    integrand.collect(|symbol| PARAMETERS.contains(&symbol)).into_iter().map(term).sum()
}
