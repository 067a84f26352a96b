//! One-loop amplitudes: the SUSY-QCD correction of a two-body decay, and loop-induced decays.
//!
//! Dimensional reduction keeps the Dirac algebra in four dimensions. With a vertex i V and a
//! propagator i N/(p² − m²), a ring of n lines is (−1)ⁿ ∫ Π V N/(p² − m²) in the measure d⁴k/(iπ²),
//! over 16π². Every formula here leaves that 16π² out, and every ultraviolet pole.

mod correction;
mod dipole;
mod gluon;
mod induced;
mod reduction;
mod ring;
mod self_energy;

use std::collections::{BTreeMap, BTreeSet};

use amplitude_syntax::{Colour, Field, Gauge, Model, Particle, Rational, Spin};
use itertools::Itertools;

pub use self::correction::Correction;
pub use self::induced::{Induced, Mechanism};
pub use self::ring::line;
use crate::lorentz::Expression;
use crate::polynomial::Polynomial;
use crate::rules::Fitted;
use crate::trace::Tracer;

/// What a one-loop formula depends on. Legs and lines are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variable {
    /// The mass of a leg.
    Leg(u8),
    /// The mass of a line of the loop.
    Line(u8),
    /// The parent's mass less the daughters'.
    Gap,
    /// The inverse propagator of a line, or of a leg that has emitted. No result holds it.
    Denominator(u8),
    /// A0 of a line.
    Tadpole(u8),
    /// B0 at the mass of a leg, with the two lines that meet there.
    Bubble(u8),
    /// B1 of a self-energy.
    VectorBubble,
    /// The derivative by p² of a self-energy's B0 or B1.
    Slope(u8),
    /// C0.
    Triangle,
    /// ln(m²/Q²) of a leg.
    Log(u8),
    /// ln(λ²/Q²), where λ is the mass that regulates the gluon.
    SoftLog,
    /// C0 with a gluon between the two other legs.
    Exchange(u8),
    /// The integral of 1 over the phase space of an emitted gluon.
    Volume,
    /// That of 1/xi, where xi is a leg's inverse propagator.
    Inverse(u8),
    /// That of xi/xj.
    Ratio(u8, u8),
    /// That of 1/(xi xj).
    Eikonal(u8, u8),
    /// The integral of sᵃ tᵇ/Δ over the Feynman parameters of a triangle in which a line emits a massless
    /// vector, given that line, a and b. s belongs to the other line, and t to the emitter's half next
    /// to the parent.
    Moment(u8, [u8; 2]),
}

/// A polynomial in masses that is linear in the integrals.
pub type Formula = Polynomial<Variable>;

/// A real symmetric matrix in the one or two couplings of a vertex, which parity exchanges: its
/// diagonal entry, and the other.
pub type Form = [Formula; 2];

/// One coupling from each vertex of a loop, and what multiplies their product.
#[derive(Clone, Debug)]
pub struct Term {
    /// The position in the result. What that is depends on the kind of loop.
    pub part: usize,
    /// For each vertex, a position in its couplings.
    pub couplings: Vec<usize>,
    /// Whether their product is conjugated, as it is in a loop that runs the other way.
    pub is_conjugate: bool,
    /// The factor.
    pub formula: Formula,
}

/// A term for each part whose formula is not zero.
fn terms(couplings: Vec<usize>, formulas: Vec<Formula>) -> impl Iterator<Item = Term> {
    let live = formulas.into_iter().enumerate().filter(|(_, formula)| !formula.is_zero());
    live.map(move |(part, formula)| Term { part, couplings: couplings.clone(), is_conjugate: false, formula })
}

/// A loop of declared vertices.
#[derive(Clone, Debug)]
pub struct Loop {
    /// What its lines carry. The n-th has the number [`line()`] of n in the vertices.
    pub lines: Vec<Field>,
    /// The vertices, in the order of their legs.
    pub vertices: Vec<Fitted>,
    /// The colour and symmetry factor.
    pub weight: Rational,
    /// The terms that do not vanish.
    pub terms: Vec<Term>,
}

impl Loop {
    /// Its lines, in words.
    pub fn describe(&self, model: &Model, is_mixing: bool) -> String {
        let mut lines = self.lines.iter().map(|&field| model.field_name(field));
        if is_mixing {
            format!("mixing with {}", lines.next().unwrap_or_default())
        } else {
            format!("loop of {}", lines.join(", "))
        }
    }
}

/// The spin, and whether the particle is light and whether it is auxiliary: all that algebra sees.
type Kind = (Spin, bool, bool);

fn kind(particle: &Particle) -> Kind {
    (particle.spin, particle.is_light, particle.is_auxiliary)
}

/// The sort of diagram, the kinds of its legs and lines, and the structures of its vertices.
type Key = (&'static str, Vec<Kind>, Vec<Expression>);

/// Derives the loops of a model. Most share their algebra with others, and it is done once.
pub struct OneLoop<'a> {
    model: &'a Model,
    /// The sorted fields of each vertex and of its conjugate.
    joined: BTreeSet<Vec<Field>>,
    tracer: Tracer,
    known: BTreeMap<Key, Vec<Formula>>,
}

impl<'a> OneLoop<'a> {
    /// Nothing is derived yet.
    pub fn new(model: &'a Model) -> Self {
        let both = model
            .vertices
            .iter()
            .flat_map(|vertex| [vertex.fields.clone(), vertex.fields.iter().map(|&field| model.anti(field)).collect()]);
        let joined = both.map(|fields| fields.into_iter().sorted().collect()).collect();
        Self { model, joined, tracer: Tracer::default(), known: BTreeMap::new() }
    }

    /// The gauge boson of colour, without which nothing is corrected.
    pub fn gluon(&self) -> Option<Gauge> {
        self.model.gauges.iter().copied().find(|gauge| self.model.colour(gauge.boson) == Colour::Octet)
    }

    fn joins(&self, mut fields: [Field; 3]) -> bool {
        fields.sort();
        self.joined.contains(&fields[..])
    }

    /// The result of `derive`, which depends on nothing but the other arguments.
    fn shared(
        &mut self,
        what: &'static str,
        particles: &[&Particle],
        structures: Vec<Expression>,
        derive: impl FnOnce(&mut Tracer) -> Vec<Formula>,
    ) -> Vec<Formula> {
        let key = (what, particles.iter().copied().map(kind).collect(), structures);
        self.known.entry(key).or_insert_with(|| derive(&mut self.tracer)).clone()
    }
}

/// The same with the parent's mass written through the gap, so that it keeps its digits at threshold.
fn through_gap(formula: &Formula) -> Formula {
    let parent: Formula = [Variable::Leg(1), Variable::Leg(2), Variable::Gap].map(Formula::variable).into_iter().sum();
    formula
        .substitute(|variable| if variable == Variable::Leg(0) { parent.clone() } else { Formula::variable(variable) })
}

/// The matrix with these entries, for a vertex with so many couplings.
fn form(couplings: usize, mut entry: impl FnMut(usize) -> Formula) -> Form {
    [0, 1].map(|other| if other < couplings { entry(other) } else { Formula::default() })
}

/// The limit in which light legs and lines, and auxiliary lines, have no mass.
fn massless(formula: &Formula, legs: &[&Particle], lines: &[&Particle]) -> Formula {
    formula.without(|variable| match variable {
        Variable::Leg(leg) => legs[usize::from(leg)].is_light,
        Variable::Line(n) | Variable::Tadpole(n) => {
            lines[usize::from(n)].is_light || lines[usize::from(n)].is_auxiliary
        }
        _ => false,
    })
}
