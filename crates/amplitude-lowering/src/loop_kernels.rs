//! The algebra of loops, as tapes.

use std::collections::BTreeMap;

use amplitude_algebra::one_loop::{Form, Formula, Term, Variable};
use amplitude_syntax::Rational;
use decay_ir::tape::{Builder, Integral, Labelled, Leaf, Operation, Signature, Value};
use itertools::Itertools;
use num_traits::Signed;

use crate::arithmetic::{self, float};

/// What kind of diagram a kernel is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// Line n is opposite leg n.
    Triangle,
    /// The same without C0, since a line is auxiliary.
    Quartic,
    /// Both lines meet leg 0.
    SelfEnergy,
    /// Either of two lines emits leg 2.
    Dipole,
    /// The same, with an upper bound for each integral.
    Ceiling,
    /// As a dipole, but the parts are the form factors of two vector bosons that are even and odd under parity.
    Bosons,
    /// There is no integral.
    Mixing,
    /// A gluon is opposite any leg, and the two other lines are the legs themselves.
    Gluon,
}

impl Shape {
    /// What the names of its kernels start with.
    pub fn word(self) -> &'static str {
        match self {
            Shape::Triangle => "triangle",
            Shape::Quartic => "quartic",
            Shape::SelfEnergy => "self_energy",
            Shape::Dipole => "dipole",
            Shape::Ceiling => "dipole_ceiling",
            Shape::Bosons => "bosons",
            Shape::Mixing => "mixing",
            Shape::Gluon => "gluon",
        }
    }
}

/// What a variable of the algebra stands for in a diagram of this shape.
fn integral(variable: Variable, shape: Shape) -> Integral {
    match (variable, shape) {
        (Variable::Leg(n), _) => Integral::Leg(n.into()),
        (Variable::Line(n), _) => Integral::Line(n.into()),
        (Variable::Gap, _) => Integral::Gap,
        (Variable::Tadpole(n), _) => Integral::Tadpole(n.into()),
        (Variable::Bubble(_), Shape::SelfEnergy) => Integral::SelfEnergy(0),
        (Variable::Bubble(n), Shape::Gluon) => Integral::BubbleOfLegs(n.into()),
        (Variable::Bubble(n), Shape::Triangle) => Integral::Triangle(n.into()),
        (Variable::Bubble(n), _) => Integral::Bubble(n.into()),
        (Variable::VectorBubble, _) => Integral::SelfEnergy(1),
        (Variable::Slope(n), _) => Integral::Slope(n.into()),
        (Variable::Triangle, _) => Integral::Triangle(3),
        (Variable::Log(n), _) => Integral::Log(n.into()),
        (Variable::SoftLog, _) => Integral::SoftLog,
        (Variable::Exchange(n), _) => Integral::Exchange(n.into()),
        (Variable::Volume, _) => Integral::Volume,
        (Variable::Inverse(i), _) => Integral::Inverse(i.into()),
        (Variable::Ratio(i, j), _) => Integral::Ratio(i.into(), j.into()),
        (Variable::Eikonal(i, j), _) => Integral::Eikonal(i.into(), j.into()),
        (Variable::Moment(line, [a, b]), Shape::Ceiling) => Integral::DipoleCeiling(line.into(), a.into(), b.into()),
        (Variable::Moment(line, [a, b]), _) => Integral::Dipole(line.into(), a.into(), b.into()),
        (Variable::Denominator(_), _) => unreachable!("every denominator is integrated over"),
    }
}

fn polynomial(tape: &Builder, formula: &Formula, shape: Shape) -> Value {
    arithmetic::polynomial(tape, formula, &|variable| tape.read(Leaf::Integral(integral(variable, shape))))
}

/// The coupling with one of these positions from each vertex.
fn couplings(tape: &Builder, positions: &[usize]) -> Vec<Value> {
    positions.iter().enumerate().map(|(vertex, &position)| tape.read(Leaf::Coupling(vertex, position))).collect()
}

/// The tape of a matrix in the couplings of a tree.
pub fn form(form: &Form) -> Labelled {
    let tape = Builder::default();
    let entries = form.each_ref().map(|entry| polynomial(&tape, entry, Shape::Gluon));
    tape.finish(Signature::Form, &[], &entries)
}

/// The tape of a loop. It asks for no integral if the couplings vanish, and writes proportional formulas once.
pub fn of_loop(terms: &[Term], shape: Shape) -> Labelled {
    let tape = Builder::default();
    let product = |positions: &[usize]| {
        tape.label(tape.product(couplings(&tape, positions)), format!("g{}", positions.iter().join("")))
    };
    let guards = terms.iter().map(|term| &term.couplings).sorted().dedup().map(|own| product(own)).collect_vec();
    let weighted = |&(term, factor): &(&Term, Rational)| {
        let product = product(&term.couplings);
        let product = if term.is_conjugate { tape.call(Operation::Conj, &[product]) } else { product };
        tape.times(tape.number(float(factor)), product)
    };
    let mut groups: BTreeMap<Formula, Vec<(&Term, Rational)>> = BTreeMap::new();
    for term in terms {
        let (factor, normal) = term.formula.normalised();
        groups.entry(normal).or_default().push((term, factor));
    }
    let mut parts = [Vec::new(), Vec::new()];
    for (number, (formula, members)) in groups.iter().enumerate() {
        let common = tape.label(polynomial(&tape, formula, shape), format!("k{number}"));
        for (part, sums) in parts.iter_mut().enumerate() {
            let own = members.iter().filter(|(term, _)| term.part == part).map(weighted).collect_vec();
            if !own.is_empty() {
                sums.push(tape.times(tape.sum(own), common));
            }
        }
    }
    let outputs = parts.map(|sums| tape.sum(sums));
    tape.finish(Signature::Loop, &guards, &outputs)
}

/// The tape that bounds the sum of the sizes of a dipole loop's two parts, term by term.
pub fn ceiling(terms: &[Term]) -> Labelled {
    let mut sums: BTreeMap<&[usize], Formula> = BTreeMap::new();
    for term in terms {
        let sizes = term.formula.terms().map(|(monomial, factor)| Formula::term(monomial.clone(), factor.abs()));
        *sums.entry(&term.couplings).or_default() += sizes.sum();
    }
    let tape = Builder::default();
    // |re| + |im| is no less than the modulus, and needs no root.
    let size = |coupling: Value| {
        tape.sum([Operation::Re, Operation::Im].map(|part| tape.call(Operation::Abs, &[tape.call(part, &[coupling])])))
    };
    let mut groups: BTreeMap<Formula, Vec<Value>> = BTreeMap::new();
    for (positions, sum) in sums {
        groups.entry(sum).or_default().push(tape.product(couplings(&tape, positions).into_iter().map(size)));
    }
    let terms =
        groups.into_iter().map(|(sum, sizes)| tape.times(tape.sum(sizes), polynomial(&tape, &sum, Shape::Ceiling)));
    let sum = tape.sum(terms);
    tape.finish(Signature::LoopCeiling, &[], &[sum])
}
