//! A fermion's decay to another and a gauge boson of momentum q.
//!
//! Gauge invariance leaves the structures ε̸ q̸ P_L and ε̸ q̸ P_R. Each is known from its share of p·ε.
//! A massive vector in the loop comes with a Goldstone boson, whose vertices the Ward identity gives.

use amplitude_syntax::{Decay, Field, Particle, Spin};
use itertools::Itertools;

use super::deriver::OneLoop;
use super::diagram::{self, Loop, Term, Underived};
use super::formula::{Formula, massless};
use super::radiation::{self, Radiating};
use super::ring;
use crate::colour::Tensor;
use crate::lorentz::{Expression, Factors, Port, Scalar, Symbol, index, momentum};
use crate::rules::Fitted;

fn dipole(is_left: bool) -> Expression {
    Expression::chain(Port::leg(0), &[index(Port::leg(2)), momentum(2)], is_left, Port::leg(1))
}

impl OneLoop<'_> {
    /// The diagrams, and the structure of each part. All diagrams of two particles are one loop.
    pub(super) fn dipoles(
        &mut self,
        decay: &Decay,
        colour: &Tensor,
    ) -> Result<(Vec<Loop>, Vec<Expression>), Underived> {
        let (model, ends) = (self.model, ring::incoming(self.model, decay));
        let mut merged: Vec<Loop> = Vec::new();
        for fields in self.meeting(ends[0].field, &self.massive_lines()) {
            let triangle = Radiating::new(model, fields);
            let vertex = |leg: usize| Fitted::find(model, &ring::corner(model, &triangle.lines, &ends[leg]));
            let (Some(first), Some(second)) = (vertex(0), vertex(1)) else { continue };
            let vertices = vec![first, second];
            if triangle.generator(2, model.colour(ends[2].field)).is_some() {
                diagram::check_renormalisable(model, &vertices)?;
            }
            if let Some(diagram) = self.radiating(decay, colour, fields, vertices)
                && !merged.iter_mut().any(|known| absorb(known, &diagram))
            {
                merged.push(diagram);
            }
        }
        Ok((merged, vec![dipole(true), dipole(false)]))
    }

    fn radiating(
        &mut self,
        decay: &Decay,
        colour: &Tensor,
        fields: [Field; 2],
        mut vertices: Vec<Fitted>,
    ) -> Option<Loop> {
        let (model, ends) = (self.model, ring::incoming(self.model, decay));
        let triangle = Radiating::new(model, fields);
        let (charge, generator) = triangle.generator(2, model.colour(ends[2].field))?;
        let weight = charge * ring::colour(model, &vertices).times(&generator).overlap(colour) / colour.overlap(colour);
        if weight == 0.into() {
            return None;
        }
        radiation::join_halves(&mut vertices, 2);
        let particles = ends.iter().map(|end| end.field).chain(fields).map(|field| model.particle(field)).collect_vec();
        let mut terms = Vec::new();
        for (couplings, structures) in ring::choices(model, &vertices, &fields, &decay.channels) {
            let formulas = self.shared("dipole", &particles, structures.clone(), |_| {
                let (legs, inner) = particles.split_at(3);
                let numerator = numerator(&triangle, &structures);
                [true, false].map(|is_left| massless(&form_factor(&numerator, legs, is_left), legs, inner)).to_vec()
            });
            terms.extend(diagram::terms(couplings, formulas));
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
    for term in &diagram.terms {
        let formula = radiation::renumbered(&term.formula, |line| line ^ emitter).scaled(diagram.weight / known.weight);
        known.add(Term { is_conjugate, formula, ..term.clone() });
    }
    true
}

/// The sum of the numerators with these structures at legs 0 and 1, over the gauge coupling.
fn numerator(triangle: &Radiating, structures: &[Expression]) -> Expression {
    let spins = [0, 2].map(|line| triangle.model.particle(triangle.lines[line].field).spin);
    let own = triangle.numerator(&(&structures[0] * &structures[1]), spins);
    let Some(vector) = spins.iter().position(|&spin| spin == Spin::Vector) else { return own };
    let [first, second] = [0, 1].map(|leg| goldstone(&structures[leg], Symbol::LineMass(2 * vector as u8)));
    let spins = spins.map(|spin| if spin == Spin::Vector { Spin::Scalar } else { spin });
    // The momentum that enters one vertex leaves the other.
    own + triangle.numerator(&(&first * &second), spins).scaled(-1)
}

/// A vector's vertex with two fermions, contracted with the vector's incoming momentum over its
/// mass. The Dirac equation turns that into the masses of the fermions.
fn goldstone(structure: &Expression, mass: Symbol) -> Expression {
    structure.map(|factors| {
        let chain = &factors.chains[0];
        let term = |port: Port, is_left: bool| {
            let ratio = &Scalar::variable(port.mass()) * &Scalar::power(mass, -1);
            &Expression::chain(chain.left, &[], is_left, chain.right) * &Expression::scalar(ratio)
        };
        term(chain.left, chain.gammas.is_left) + term(chain.right, !chain.gammas.is_left).scaled(-1)
    })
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
    radiation::in_moments(&(&convection(&radiation::at_mean(numerator)) * &convection(&dipole(is_left)).pow(-1)))
}
