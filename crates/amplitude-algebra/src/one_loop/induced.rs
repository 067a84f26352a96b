//! Decays that have no tree diagram.

use amplitude_syntax::{Colour, ColourFactor, Decay, Diagnostic, Gauge, Lorentz, Model, Rational, Spin};
use itertools::Itertools;

use super::bosons::{field_strengths, gauge_of};
use super::deriver::OneLoop;
use super::diagram::{Loop, Term, Underived};
use super::formula::{Form, Formula, Variable, through_gap};
use super::ring;
use crate::colour::{self, Tensor};
use crate::lorentz::Expression;
use crate::rules::{End, Fitted};
use crate::square;

/// How a loop-induced decay comes about.
#[derive(Clone, Copy, Debug)]
pub enum Mechanism {
    /// A fermion radiates a gauge boson from a loop of two particles. The parts of each loop are
    /// the two dipole form factors, divided by the gauge coupling.
    Dipole(Gauge),
    /// A neutral scalar turns into a vector boson, which may be a gauge boson, and a gauge boson. A loop
    /// has one or two particles. Its parts are the form factors that are even and odd under parity,
    /// divided by the gauge couplings.
    Bosons(Option<Gauge>, Gauge),
    /// A scalar turns into another through a two-leg vertex, and that one decays. Each "loop" is
    /// that line, whose propagator is left out, and its parts are the couplings of the decay.
    Mixing,
}

/// The amplitude of a loop-induced decay, and its square.
#[derive(Clone, Debug)]
pub struct Induced {
    /// The kind of its diagrams.
    pub mechanism: Mechanism,
    /// The diagrams.
    pub loops: Vec<Loop>,
    /// |M|² in terms of the two parts, averaged over the parent's spins and colours.
    pub square: Form,
}

impl OneLoop<'_> {
    /// Derives a `loop decay`. It is an error if it has a tree diagram, or no diagram at all.
    pub fn induced(&mut self, decay: &Decay) -> Result<Induced, Diagnostic> {
        self.induced_if_any(decay)?.ok_or_else(|| {
            let help = "a `loop decay` is `fermion -> fermion boson` or `neutral_scalar -> vector boson` with a \
                `gauge` boson, or that of a scalar which a two-leg vertex mixes with another";
            Diagnostic::new(decay.origin.span, format!("`{}` has no diagram", self.model.decay_name(decay))).help(help)
        })
    }

    /// The same for a decay that need not have a diagram.
    pub fn induced_if_any(&mut self, decay: &Decay) -> Result<Option<Induced>, Diagnostic> {
        let (model, ends) = (self.model, ring::incoming(self.model, decay));
        let fail = |what: &str| Diagnostic::new(decay.origin.span, format!("`{}` has {what}", model.decay_name(decay)));
        if Fitted::find(model, &ends).is_some() {
            return Err(fail("a tree diagram").help("declare it with `decay`"));
        }
        let legs = ends.iter().map(|end| model.particle(end.field)).collect_vec();
        let colours = (0..).zip(&ends).map(|(leg, end)| (model.colour(end.field), leg)).collect_vec();
        if !ColourFactor::joins(colours.iter().map(|leg| leg.0)) {
            return Err(fail("colours for which no loop is derived"));
        }
        let colour = Tensor::vertex(0, &colours);
        let refusal = |why: Underived| refusal(model, decay, why);
        let (spins, is_neutral) = (legs.iter().map(|leg| leg.spin).collect_vec(), legs[0].charge == 0.into());
        let (mechanism, (loops, structures)) = match (&spins[..2], gauge_of(model, &ends[2])) {
            ([Spin::Fermion, Spin::Fermion], Some(gauge)) => {
                (Mechanism::Dipole(gauge), self.dipoles(decay, &colour).map_err(refusal)?)
            }
            ([Spin::Scalar, Spin::Vector], Some(gauge)) if is_neutral && legs[0].colour == Colour::Singlet => {
                let loops = self.boson_loops(decay, &colour).map_err(refusal)?;
                (Mechanism::Bosons(gauge_of(model, &ends[1]), gauge), (loops, vec![field_strengths()]))
            }
            _ => (Mechanism::Mixing, self.mixings(decay, &colour).map_err(refusal)?),
        };
        if loops.is_empty() {
            return Ok(None);
        }
        let average = Rational::new(1, square::states(legs[0]) * colour::dimension(legs[0].colour));
        let is_massless = |variable: Variable| matches!(variable, Variable::Leg(n) if legs[usize::from(n)].is_massless);
        let entry = |entry: Formula| through_gap(&entry).without(is_massless);
        let square = self.square(&legs, &structures).map(|own| entry(own).scaled(colour.overlap(&colour) * average));
        Ok(Some(Induced { mechanism, loops, square }))
    }

    /// The diagrams, and the structure of each part.
    fn mixings(&self, decay: &Decay, colour: &Tensor) -> Result<(Vec<Loop>, Vec<Expression>), Underived> {
        let (model, ends) = (self.model, ring::incoming(self.model, decay));
        let mut structures: Vec<Expression> = Vec::new();
        let mut general = None;
        let diagram = |field| {
            let inner = End { field, line: ring::line(0), ..ends[0].clone() };
            let mixing = Fitted::find(model, &[ends[0].clone(), End { field: model.anti(field), ..inner.clone() }])?;
            let vertex = Fitted::find(model, &[inner, ends[1].clone(), ends[2].clone()])?;
            let lorentz = model.vertices[vertex.vertex].lorentz;
            if lorentz == Lorentz::General {
                general = Some(vertex.vertex);
            }
            matches!(lorentz, Lorentz::FermionFermionScalar | Lorentz::ThreeScalars).then_some(())?;
            let vertices = vec![mixing, vertex];
            let weight = ring::colour(model, &vertices).overlap(colour) / colour.overlap(colour);
            let legs = ends.iter().map(|end| model.particle(end.field)).collect_vec();
            let own = vertices[1].structures(model).iter().map(|structure| structure.on_shell(&legs)).collect_vec();
            structures = own.iter().cloned().sorted().collect();
            let term = |(couplings, _): (Vec<usize>, _)| {
                let part = structures.iter().position(|structure| *structure == own[couplings[1]]).unwrap_or_default();
                Term { part, couplings, is_conjugate: false, formula: Formula::constant(1) }
            };
            let terms = ring::choices(model, &vertices, &[field], &decay.channels).into_iter().map(term).collect_vec();
            (!terms.is_empty()).then_some(Loop { lines: vec![field], vertices, weight, terms })
        };
        let loops = model.fields().filter_map(diagram).collect();
        general.map_or(Ok((loops, structures)), |vertex| Err(Underived::Vertex(vertex)))
    }
}

fn refusal(model: &Model, decay: &Decay, why: Underived) -> Diagnostic {
    let name = model.decay_name(decay);
    match why {
        Underived::Vector(lines) => {
            let lines = lines.map(|field| model.field_name(field)).join("` and `");
            Diagnostic::new(decay.origin.span, format!("`{name}` has a loop of `{lines}`"))
                .help("a loop of a massive vector is derived only where both its lines are the same particle")
        }
        Underived::Vertex(vertex) => {
            Diagnostic::new(model.vertices[vertex].origin.span, format!("a loop of `{name}` would need this vertex"))
                .help("a rule that no short form expresses, or with spin 3/2, stands in tree diagrams only")
        }
    }
}
