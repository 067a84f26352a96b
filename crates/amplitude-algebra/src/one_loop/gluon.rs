//! Real and virtual gluons in a two-body decay. They depend on the spins and colours of the legs alone.
//!
//! A leg of incoming momentum p that absorbs k gives g T J N/((p + k)² − m²), with J its current.
//! A vertex V that holds p also gives −g T ∂V/∂p, as the covariant derivative demands.

use amplitude_syntax::{Colour, Model, Particle, Rational};
use itertools::{Itertools, iproduct};

use super::deriver::OneLoop;
use super::formula::Variable::{self, Bubble, Denominator, Leg, Line, Log, Slope, Tadpole};
use super::formula::{Form, Formula, form};
use super::reduction::{self, half, square};
use super::{epsilon_scalars, ring, self_energy};
use crate::lorentz::{
    Combination, Expression, Momentum, Port, Scalar, Symbol, index, loop_momentum, momentum, negated,
};
use crate::rules::{Fitted, connect};
use crate::square::spin_sum;
use crate::trace::Tracer;

/// The vertex, with one of its couplings in the amplitude and another in the conjugate.
struct Emitter<'a> {
    model: &'a Model,
    legs: &'a [&'a Particle],
    vertex: &'a Fitted,
    couplings: [usize; 2],
}

impl OneLoop<'_> {
    pub(super) fn gluon_part(&mut self, legs: &[&Particle], vertex: &Fitted) -> Form {
        let (model, structures) = (self.model, vertex.structures(self.model));
        let (count, tree) = (structures.len(), self.square(legs, &structures));
        // The colours enter the key as numbers.
        let casimirs = legs.iter().map(|leg| Expression::scalar(Scalar::constant(casimir(leg))));
        let entries = self.shared("gluon", legs, structures.into_iter().chain(casimirs).collect(), |tracer| {
            let residues: Formula = (0..3).map(|leg| residue(tracer, legs[usize::from(leg)], leg)).sum();
            let entry = |other: usize| {
                let emitter = Emitter { model, legs, vertex, couplings: [0, other] };
                (emitter.exchanges(tracer) + &residues * &tree[other]).scaled(2) + emitter.emission(tracer)
            };
            form(count, entry).to_vec()
        });
        form(2, |other| entries[other].clone())
    }
}

fn casimir(particle: &Particle) -> Rational {
    match particle.colour {
        Colour::Singlet => 0.into(),
        Colour::Triplet | Colour::Antitriplet => Rational::new(4, 3),
        Colour::Sextet | Colour::Antisextet => Rational::new(10, 3),
        Colour::Octet => 3.into(),
    }
}

/// The one- and two-point functions of a leg on its shell, with itself and a gluon in the loop.
fn on_shell(function: Variable, leg: u8) -> Formula {
    let (log, number) = (Formula::variable(Log(leg)), |n: i128| Formula::constant(n));
    let slope = |times: Formula| &half(times) * &Formula::power(Leg(leg), -2);
    match function {
        Tadpole(_) => &square(Leg(leg)) * &(number(1) - log),
        Bubble(_) => number(2) - log,
        Variable::VectorBubble => half(log - number(1)),
        Slope(0) => slope(log - Formula::variable(Variable::SoftLog) - number(2)),
        Slope(_) => slope(number(-1)),
        _ => Formula::variable(Leg(leg)),
    }
}

/// The gluon's share of a leg's factor √Z − 1.
fn residue(tracer: &mut Tracer, particle: &Particle, leg: u8) -> Formula {
    if particle.colour == Colour::Singlet {
        return Formula::default();
    }
    let (inner, ports) = ([loop_momentum(), momentum(0)].concat(), Port::ends(0));
    let currents = &ring::current(particle.spin, [Port::leg(0), ports[1]], [&momentum(0), &inner], Port::GLUON)
        * &ring::current(particle.spin, [ports[0], Port::leg(1)], [&inner, &momentum(0)], Port::GLUON);
    let numerator = connect(&currents, particle, ports, &inner, Symbol::LineMass(1)).scaled(-casimir(particle));
    let [factor, _] = self_energy::leg_factors(tracer, particle.spin, &numerator);
    factor.without(|variable| matches!(variable, Line(0) | Tadpole(0))).substitute(|variable| on_shell(variable, leg))
}

impl Emitter<'_> {
    fn coloured(&self) -> impl Iterator<Item = u8> + Clone {
        (0..3).filter(|&leg| self.legs[usize::from(leg)].colour != Colour::Singlet)
    }

    /// T_a·T_b, from the conservation of colour.
    fn colour(&self, a: u8, b: u8) -> Rational {
        let of = |leg: u8| casimir(self.legs[usize::from(leg)]);
        if a == b { of(a) } else { (of(3 - a - b) - of(a) - of(b)) / 2 }
    }

    /// One structure of the vertex, after the `absorbing` legs have each taken in a momentum. With
    /// `contact`, it is the vertex's own coupling to the gluon through the colour of that leg.
    fn amplitude(&self, coupling: usize, absorbing: &[(u8, Combination)], contact: Option<u8>) -> Expression {
        let inner = |leg: u8, gluon: &Combination| [momentum(leg), gluon.clone()].concat();
        let structure = |momentum_of: &dyn Fn(u8, Combination) -> Combination| {
            let mut vertex = self.vertex.clone();
            for end in &mut vertex.ends {
                if let Some((leg, gluon)) = absorbing.iter().find(|(leg, _)| usize::from(*leg) == end.line) {
                    (end.port, end.momentum) = (Port::ends(*leg)[0], inner(*leg, gluon));
                }
                end.momentum = momentum_of(end.line as u8, end.momentum.clone());
            }
            vertex.structure(self.model, coupling, 0)
        };
        let hard = match contact {
            None => structure(&|_, own| own),
            // A vertex is at most linear in the momenta.
            Some(through) => {
                let along = structure(&|leg, _| if leg == through { index(Port::GLUON) } else { Vec::new() });
                structure(&|_, _| Vec::new()) + along.scaled(-1)
            }
        };
        absorbing.iter().fold(hard, |amplitude, (leg, gluon)| {
            let (particle, inner) = (self.legs[usize::from(*leg)], inner(*leg, gluon));
            let current = ring::current(
                particle.spin,
                [Port::leg(*leg), Port::ends(*leg)[1]],
                [&momentum(*leg), &inner],
                Port::GLUON,
            );
            connect(&(&amplitude * &current), particle, Port::ends(*leg), &inner, Symbol::Mass(*leg))
        })
    }

    /// The interference of the tree with a gluon that ends on two legs, or on a leg and the vertex.
    fn exchanges(&self, tracer: &mut Tracer) -> Formula {
        let (tree, gluon) = (self.amplitude(self.couplings[1], &[], None), loop_momentum());
        let mut sum = Formula::default();
        for a in self.coloured() {
            // The gluon is the triangle's line c, and runs from leg b to leg a.
            let [c, b] = [1, 2].map(|step| (a + step) % 3);
            let mut interference = |absorbing: &[(u8, Combination)], contact: Option<u8>| {
                let amplitude = self.amplitude(self.couplings[0], absorbing, contact);
                reduction::in_denominators(&spin_sum(tracer, self.legs, &amplitude, &tree), c)
            };
            let contacts =
                self.coloured().map(|p| interference(&[(a, gluon.clone())], Some(p)).scaled(self.colour(a, p)));
            let mut numerator = &contacts.sum() * &Formula::variable(Denominator(a));
            if self.coloured().contains(&b) {
                let across = [(a, gluon.clone()), (b, negated(&gluon))];
                numerator += interference(&across, None).scaled(self.colour(a, b));
                let triangle = self.amplitude(self.couplings[0], &across, None);
                sum += epsilon_scalars::removal(tracer, self.legs, &triangle, &tree).scaled(self.colour(a, b));
            }
            let integral =
                reduction::triangle(&numerator).without(|variable| variable == Line(c) || variable == Tadpole(c));
            sum += integral.substitute(|variable| match variable {
                Line(n) | Tadpole(n) => on_shell(variable, a + b - n),
                Bubble(n) if n != c => on_shell(variable, n),
                Variable::Triangle => Formula::variable(Variable::Exchange(c)),
                other => Formula::variable(other),
            });
        }
        sum
    }

    /// The square of the amplitude with a real gluon, integrated.
    fn emission(&self, tracer: &mut Tracer) -> Formula {
        // The gluon's polarisations sum to −g, since its current is conserved.
        let metric = Expression::metric(Port::GLUON, Port::GLUON.conjugate()).scaled(-1);
        let diagrams = |coupling: usize| {
            let of_leg = |leg: u8| {
                let on_leg = (self.amplitude(coupling, &[(leg, loop_momentum())], None), -1);
                [on_leg, (self.amplitude(coupling, &[], Some(leg)), 0)]
                    .map(|(numerator, power)| (leg, numerator, Formula::power(Denominator(leg), power)))
            };
            self.coloured().flat_map(of_leg).collect_vec()
        };
        let term = |((a, amplitude, over_a), (b, other, over_b)): ((u8, Expression, Formula), _)| {
            let scalar = spin_sum(tracer, self.legs, &(&amplitude * &metric), &other);
            (&(&over_a * &over_b) * &scalar.substitute(with_real_gluon)).scaled(self.colour(a, b))
        };
        integrated(&iproduct!(diagrams(self.couplings[0]), diagrams(self.couplings[1])).map(term).sum())
    }
}

/// A mass or a product of momenta, in terms of the denominators xi = 2 pi·k.
fn with_real_gluon(symbol: Symbol) -> Formula {
    let halved = |leg: u8| half(Formula::variable(Denominator(leg)));
    match symbol {
        Symbol::Dot(Momentum::Loop, Momentum::Loop) => Formula::default(),
        Symbol::Dot(Momentum::Leg(leg), Momentum::Loop) => halved(leg),
        Symbol::Dot(Momentum::Leg(a), Momentum::Leg(b)) if a != b => reduction::dot(a, b) + halved(3 - a - b),
        Symbol::Dot(Momentum::Leg(leg), _) => square(Leg(leg)),
        other => reduction::mass(other),
    }
}

/// The integral over the gluon's momentum. Partial fractions, from x0 + x1 + x2 = 0, leave one way
/// to write each term, so that those cancel that gauge invariance forbids.
fn integrated(integrand: &Formula) -> Formula {
    let x = |leg: u8| Formula::variable(Denominator(leg));
    let term = |(monomial, factor): (Vec<(Variable, i32)>, Formula)| {
        let power = |leg: u8| monomial.iter().find(|factor| factor.0 == Denominator(leg)).map_or(0, |factor| factor.1);
        let poles = (0..3).filter(|&leg| power(leg) < 0).collect_vec();
        let redundant = match poles[..] {
            [a, b] => 3 - a - b,
            [a] => (a + 2) % 3,
            _ => 2,
        };
        if power(redundant) > 0 {
            let others = -(x((redundant + 1) % 3) + x((redundant + 2) % 3));
            let rest = &Formula::term(monomial.clone(), 1.into()) * &Formula::power(Denominator(redundant), -1);
            return integrated(&(&(&rest * &others) * &factor));
        }
        let integral = match (&poles[..], monomial.iter().map(|factor| factor.1).sorted().collect_vec().as_slice()) {
            (_, []) => Variable::Volume,
            (&[a], [-1]) => Variable::Inverse(a),
            (&[a], [-1, 1]) => Variable::Ratio((a + 1) % 3, a),
            (&[a], [-2]) => Variable::Eikonal(a, a),
            (&[a, b], [-1, -1]) => Variable::Eikonal(a, b),
            _ => return &Formula::term(monomial, 1.into()) * &factor,
        };
        &Formula::variable(integral) * &factor
    };
    integrand.collect(|variable| matches!(variable, Denominator(_))).into_iter().map(term).sum()
}
