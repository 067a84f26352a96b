//! The self-energies of coloured legs, and the factors that put the legs on their shells.
//!
//! Line 0 has the loop momentum k and line 1 has k + p. The inverse propagator is p² − m² + Π or
//! p̸ − m + Π.

use amplitude_syntax::{Colour, Field, Rational, Spin};
use itertools::{Itertools, iproduct};

use super::deriver::OneLoop;
use super::diagram::{self, Loop};
use super::formula::Variable::{self, Bubble, Denominator, Leg, Slope, Tadpole, VectorBubble};
use super::formula::{Formula, massless};
use super::reduction::{self, half, square, virtuality};
use super::ring::{self, Line};
use crate::colour::Tensor;
use crate::lorentz::{Expression, Momentum, Port, Scalar, Symbol, loop_momentum, momentum, negated};
use crate::rules::{End, Fitted};
use crate::trace::Tracer;

impl OneLoop<'_> {
    /// The loops without a gluon that turn leg 0, a member of this family, into leg 1, another or the
    /// same. The two parts are the factors √Z − 1 of a fermion's left- and right-handed halves. For a
    /// scalar they are that factor, and Π, which mixes different members.
    pub fn self_energy(&mut self, field: Field) -> Vec<Loop> {
        let (model, fields) = (self.model, self.coloured_matter());
        if self.gluon().is_none() || !fields.contains(&field) || model.particle(field).is_auxiliary {
            return Vec::new();
        }
        // Each loop is also found with its lines exchanged and reversed.
        let is_first = |&[a, b]: &[Field; 2]| [a, b] <= [model.anti(b), model.anti(a)];
        let is_known = |&[a, b]: &[Field; 2]| !self.is_general([field, a, model.anti(b)]);
        let pairs = self.meeting(field, &fields).into_iter().filter(is_first).filter(is_known).collect_vec();
        pairs.into_iter().filter_map(|lines| self.bubble(field, lines)).collect()
    }

    fn bubble(&mut self, field: Field, fields: [Field; 2]) -> Option<Loop> {
        let model = self.model;
        let momenta = [loop_momentum(), [loop_momentum(), momentum(0)].concat()];
        let lines = [0, 1].map(|number| Line { number, field: fields[number], momentum: momenta[number].clone() });
        let legs =
            [End::external(0, field), End { momentum: negated(&momentum(0)), ..End::external(1, model.anti(field)) }];
        let vertex = |n: usize| Fitted::find(model, &[legs[n].clone(), lines[n].head(), lines[1 - n].tail(model)]);
        let vertices = vec![vertex(0)?, vertex(1)?];
        let colours: [(Colour, _); 2] = [0, 1].map(|leg| (model.colour(legs[usize::from(leg)].field), leg));
        let unit = Tensor::vertex(0, &colours);
        let symmetry = if fields[0] == model.anti(fields[1]) { 2 } else { 1 };
        // A pair of ε vertices has its own coupling in place of the strong one.
        let colour = Some(ring::colour(model, &vertices)).filter(|colour| colour.epsilons() == 0)?;
        let weight = colour.overlap(&unit) / unit.overlap(&unit) / symmetry;

        let particles = [field, fields[0], fields[1]].map(|field| model.particle(field));
        let channels = iproduct!(0..model.size(field), 0..model.size(field)).map(|(i, j)| vec![i, j]).collect_vec();
        let mut terms = Vec::new();
        for (couplings, structures) in ring::choices(model, &vertices, &fields, &channels) {
            let formulas = self.shared("self-energy", &particles, structures.clone(), |tracer| {
                let factors = leg_factors(tracer, particles[0].spin, &ring::numerator(model, &structures, &lines));
                factors.map(|factor| massless(&factor, &particles[..1], &particles[1..])).to_vec()
            });
            terms.extend(diagram::terms(couplings, formulas));
        }
        (!terms.is_empty()).then_some(Loop { lines: fields.to_vec(), vertices, weight, terms })
    }
}

/// The two parts of [`OneLoop::self_energy`], from the numerator of a loop between ports 0 and 1.
pub fn leg_factors(tracer: &mut Tracer, spin: Spin, numerator: &Expression) -> [Formula; 2] {
    if spin == Spin::Scalar {
        let with_leg = half(virtuality(1) - virtuality(0) - square(Leg(0)));
        let energy = integrated(&tracer.evaluate(numerator), &with_leg);
        return [-half(slope(&energy)), energy];
    }
    // Π = p̸ (Σ_L P_L + Σ_R P_R) + S_L P_L + S_R P_R
    let ([incoming, outgoing], [first, second]) = ([0, 1].map(Port::leg), Port::PROJECTOR);
    let mut coefficient = |slashed: &[_], is_left: bool| {
        let dual = Expression::chain(first, slashed, is_left ^ (slashed.len() == 1), second);
        let mut project = |expression: &Expression| {
            tracer.evaluate(&(expression * &dual).join(incoming, first).join(second, outgoing))
        };
        let norm = project(&Expression::chain(outgoing, slashed, is_left, incoming));
        integrated(&(&project(numerator) * &norm.pow(-1)), &(&square(Leg(0)) * &Formula::variable(VectorBubble)))
    };
    let vector = [true, false].map(|is_left| coefficient(&[momentum(0)], is_left));
    let scalar = [true, false].map(|is_left| coefficient(&[], is_left));
    let weighted =
        |parts: &[Formula; 2], power: i32| &Formula::power(Leg(0), power) * &(slope(&parts[0]) + slope(&parts[1]));
    let common = weighted(&vector, 2) + weighted(&scalar, 1);
    // The chiral rotation that keeps the pole mass real.
    let rotation = &(scalar[0].clone() - scalar[1].clone()) * &Formula::term(vec![(Leg(0), -1)], Rational::new(1, 4));
    let [left, right] = vector.map(|own| -half(own + common.clone()));
    [left + rotation.clone(), right - rotation]
}

/// The integral of a numerator over the two denominators, given what stands for k·p.
fn integrated(numerator: &Scalar, with_leg: &Formula) -> Formula {
    let numerator = numerator.substitute(|symbol| match symbol {
        Symbol::Dot(Momentum::Loop, Momentum::Loop) => virtuality(0),
        Symbol::Dot(_, Momentum::Loop) => with_leg.clone(),
        Symbol::Dot(..) => square(Leg(0)),
        other => reduction::mass(other),
    });
    let integral = |monomial: &[(Variable, i32)]| match *monomial {
        [] => Bubble(0),
        [(VectorBubble, 1)] => VectorBubble,
        [(Denominator(n), 1)] => Tadpole(1 - n),
        _ => unreachable!("renormalisable vertices give at most one denominator"),
    };
    let parts = numerator.collect(|variable| matches!(variable, Denominator(_) | VectorBubble));
    parts.iter().map(|(monomial, factor)| factor * &Formula::variable(integral(monomial))).sum()
}

/// The derivative by p².
fn slope(formula: &Formula) -> Formula {
    let chain = [
        (Leg(0), half(Formula::power(Leg(0), -1))),
        (Bubble(0), Formula::variable(Slope(0))),
        (VectorBubble, Formula::variable(Slope(1))),
    ];
    chain.iter().map(|(variable, inner)| &formula.derivative(*variable) * inner).sum()
}
