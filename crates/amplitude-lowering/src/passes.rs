//! The square of a three-body amplitude, in the passes that `decay_numerics::dalitz` integrates.

use amplitude_algebra::lorentz::{Momentum, Scalar, Symbol};
use amplitude_algebra::polynomial::Polynomial;
use amplitude_algebra::{Derivation, Diagram};
use amplitude_syntax::{Decay, Diagnostic, Field, Model, Rational};
use decay_ir::tape::{Builder, Labelled, Leaf, Operation, Product, Signature, Value};
use decay_ir::{Interference, Pass, PassesId};
use decay_numerics::dalitz::{MAX_BOUNDED_FORMS, MAX_MOMENTS};
use itertools::Itertools;
use num_traits::Signed;

use crate::arithmetic::{bilinear, polynomial, square, upper_triangle};
use crate::context::list;
use crate::library::Library;
use crate::titles::{self, Title};

/// Up to so many structures, a ceiling holds a term for each pair.
const MOST_PAIRED_STRUCTURES: usize = 6;

/// The variables of a line across the Dalitz plot, with the spectator a and the pair (b, c).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variable {
    /// Of the parent, a, b or c.
    Mass(usize),
    Bc,
    Ab,
    Ac,
    /// The position along the line, or after averaging its largest value.
    Z,
}

impl Variable {
    fn read(self, tape: &Builder) -> Value {
        tape.read(match self {
            Variable::Mass(leg) => Leaf::Mass(leg),
            Variable::Bc => Leaf::Product(Product::Bc),
            Variable::Ab => Leaf::Product(Product::Ab),
            Variable::Ac => Leaf::Product(Product::Ac),
            Variable::Z => Leaf::Product(Product::Spread),
        })
    }
}

/// A scalar along a line, where `daughters` are the legs a, b and c.
fn on_line(scalar: &Scalar, daughters: [usize; 3]) -> Polynomial<Variable> {
    let role = |leg: u8| daughters.iter().position(|&daughter| daughter == usize::from(leg)).map_or(0, |at| at + 1);
    let variable = Polynomial::variable;
    scalar.substitute(|symbol| match symbol {
        Symbol::Mass(leg) => variable(Variable::Mass(role(leg))),
        Symbol::Dot(Momentum::Leg(x), Momentum::Leg(y)) => match role(x) + role(y) {
            3 => variable(Variable::Ab) + variable(Variable::Z),
            4 => variable(Variable::Ac) - variable(Variable::Z),
            _ => variable(Variable::Bc),
        },
        _ => unreachable!("a square holds the masses and momenta of the legs only"),
    })
}

/// The mean along a line, over which z is uniform and symmetric about 0.
fn mean(along: &Polynomial<Variable>) -> Polynomial<Variable> {
    let even = along.powers_of(Variable::Z).into_iter().filter(|(n, _)| n % 2 == 0);
    even.map(|(n, part)| &part.scaled(Rational::new(1, i128::from(n) + 1)) * &Polynomial::power(Variable::Z, n)).sum()
}

/// The square of one decay.
pub struct Square<'a> {
    pub model: &'a Model,
    pub decay: &'a Decay,
    pub derivation: &'a Derivation,
}

impl Square<'_> {
    /// The positions of the structures of one spectator.
    pub fn structures(&self, spectator: usize) -> Vec<usize> {
        self.derivation.structures.iter().positions(|structure| structure.spectator == spectator).collect()
    }

    pub fn mediators(&self, spectator: usize) -> impl Iterator<Item = Field> {
        let exchanges = self.derivation.diagrams.iter().filter_map(|diagram| diagram.tree.exchange);
        exchanges.filter(move |exchange| exchange.spectator == spectator).map(|exchange| exchange.mediator)
    }

    /// The passes, which run over the spectators in this order.
    pub fn passes(&self, order: &[usize], library: &mut Library) -> Result<PassesId, Diagnostic> {
        let passes = (0..order.len()).map(|at| self.pass(order[at], &order[at + 1..], library)).try_collect()?;
        Ok(library.add_passes(&self.stem(order), passes))
    }

    fn pass(&self, spectator: usize, later: &[usize], library: &mut Library) -> Result<Pass, Diagnostic> {
        let own = self.structures(spectator);
        let (b, c) = (1..=3).filter(|&leg| leg != spectator).collect_tuple().expect("a pair is two daughters");
        let entry = |k: usize, l: usize| mean(&on_line(&self.derivation.squares[own[k]][own[l]], [spectator, b, c]));
        let tape = Builder::default();
        let forms = (0..own.len()).map(|form| tape.read(Leaf::Form(form))).collect_vec();
        let terms = square(&tape, &forms, entry);
        let bound = (own.len() <= MAX_BOUNDED_FORMS).then(|| ceiling(own.len(), terms.iter().map(|term| &term.0)));
        let (weight, value) = bilinear(&tape, terms, &|variable| variable.read(&tape));
        let kernel =
            library.kernel(tape.finish(Signature::Dalitz, &[], &[value]), || self.title("square", &[spectator]));
        let ceiling = bound.map(|tape| library.kernel(tape, || self.title("ceiling", &[spectator])));
        let mut interferences = Vec::new();
        for &other in later {
            interferences.extend(self.interference(spectator, other, library)?);
        }
        Ok(Pass { spectator, forms: own.len(), weight, kernel, ceiling, interferences: list(interferences) })
    }

    /// `None` where colour or chirality forbids it.
    fn interference(
        &self,
        spectator: usize,
        other: usize,
        library: &mut Library,
    ) -> Result<Option<Interference>, Diagnostic> {
        let own = self.structures(spectator);
        let others = self.structures(other);
        let mut parts = Vec::new();
        for (k, l) in (0..own.len()).cartesian_product(0..others.len()) {
            let entry = on_line(&self.derivation.squares[own[k]][others[l]], [spectator, 6 - spectator - other, other]);
            parts.extend(entry.scaled(2).powers_of(Variable::Z).into_iter().map(|(n, part)| (k, l, n as usize, part)));
        }
        let Some(degree) = parts.iter().map(|part| part.2).max() else { return Ok(None) };
        if degree >= MAX_MOMENTS {
            let limit = MAX_MOMENTS - 1;
            let message =
                format!("an interference of this decay has degree {degree} in an angle; the limit is {limit}");
            return Err(Diagnostic::new(self.decay.origin.span, message));
        }
        let moments = degree + 1;
        let tape = Builder::default();
        let terms = parts.into_iter().map(|(k, l, n, part)| {
            let moment = tape.label(tape.read(Leaf::Moment(l * moments + n)), format!("g{l}_z{n}"));
            (part, tape.call(Operation::Overlap, &[tape.read(Leaf::Form(k)), moment]))
        });
        let (weight, value) = bilinear(&tape, terms.collect(), &|variable| variable.read(&tape));
        let title = || self.title("interference", &[spectator, other]);
        let kernel = library.kernel(tape.finish(Signature::Dalitz, &[], &[value]), title);
        Ok(Some(Interference { spectator: other, forms: others.len(), moments, weight, kernel }))
    }

    /// The spins of the legs, and of the mediators of each of these spectators.
    fn stem(&self, spectators: &[usize]) -> String {
        let mediators = spectators.iter().map(|&leg| titles::mediators(self.model, self.mediators(leg))).join("_with_");
        format!("{}_via_{mediators}", titles::legs(self.model, self.decay))
    }

    /// Names the diagrams of some spectators, and their structures: f for those of the first, and g for the other's.
    fn title(&self, kind: &str, spectators: &[usize]) -> Title {
        let Self { model, decay, derivation } = self;
        let name = |own: &Diagram| own.tree.exchange.map_or("contact".into(), |own| model.field_name(own.mediator));
        let diagrams =
            |&leg: &usize| derivation.diagrams.iter().filter(|own| own.spectator == leg).map(name).join(", ");
        let mut comment =
            format!("`{}` via {}", model.decay_name(decay), spectators.iter().map(diagrams).join(" with "));
        for (&leg, letter) in spectators.iter().zip(['f', 'g']) {
            comment += &titles::legend(letter, derivation.structures.iter().filter(|own| own.spectator == leg));
        }
        Title::new(format!("{kind}_{}", self.stem(spectators)), comment)
    }
}

/// The square with every term taken as positive, from the polynomial of each pair of form factors. With many
/// structures, the product of two is bounded by their squares, which is looser and far shorter.
fn ceiling<'a>(count: usize, polynomials: impl Iterator<Item = &'a Polynomial<Variable>>) -> Labelled {
    let positive = |entry: &Polynomial<Variable>| -> Polynomial<Variable> {
        entry.terms().map(|(monomial, factor)| Polynomial::term(monomial.clone(), factor.abs())).sum()
    };
    let tape = Builder::default();
    let read = |variable: Variable| variable.read(&tape);
    let modulus = |form: usize| tape.read(Leaf::Modulus(form));
    let entries = upper_triangle(count).zip(polynomials);
    let value = if count > MOST_PAIRED_STRUCTURES {
        let norms = entries.filter(|((k, l), _)| k == l).map(|((k, _), entry)| {
            tape.times(modulus(k), tape.call(Operation::Sqrt, &[polynomial(&tape, &positive(entry), &read)]))
        });
        tape.power(tape.sum(norms), 2)
    } else {
        let terms = entries.map(|((k, l), entry)| (positive(entry), tape.times(modulus(k), modulus(l))));
        let (weight, value) = bilinear(&tape, terms.collect(), &read);
        tape.times(tape.number(weight), value)
    };
    tape.finish(Signature::Ceiling, &[], &[value])
}
