//! What the derivations of one model's loops share.

use std::collections::BTreeMap;

use amplitude_syntax::{Colour, Field, Gauge, Lorentz, Model, Particle, Spin};
use itertools::Itertools;

use super::formula::{Form, Formula, form};
use super::reduction;
use crate::lorentz::Expression;
use crate::square::spin_sum;
use crate::trace::Tracer;

/// The spin, and whether the particle is light and whether it is auxiliary: all that algebra sees.
type Kind = (Spin, bool, bool);

fn kind(particle: &Particle) -> Kind {
    (particle.spin, particle.is_light, particle.is_auxiliary)
}

/// The sort of diagram, the kinds of its legs and lines, and the structures of its vertices.
type Key = (&'static str, Vec<Kind>, Vec<Expression>);

/// Derives the loops of a model. Most share their algebra with others, and it is done once.
pub struct OneLoop<'a> {
    pub(super) model: &'a Model,
    tracer: Tracer,
    known: BTreeMap<Key, Vec<Formula>>,
}

impl<'a> OneLoop<'a> {
    /// Nothing is derived yet.
    pub fn new(model: &'a Model) -> Self {
        Self { model, tracer: Tracer::default(), known: BTreeMap::new() }
    }

    /// The gauge boson of colour, without which nothing is corrected.
    pub fn gluon(&self) -> Option<Gauge> {
        self.model.gauges.iter().copied().find(|gauge| self.model.colour(gauge.boson) == Colour::Octet)
    }

    /// Whether a vertex has these incoming fields.
    pub(super) fn joins(&self, fields: [Field; 3]) -> bool {
        !self.model.index.joining(fields).is_empty()
    }

    /// The pairs of these lines, in order, of which the first arrives at a leg's vertex and the second leaves it.
    pub(super) fn meeting(&self, leg: Field, lines: &[Field]) -> Vec<[Field; 2]> {
        let pairs = |&arriving: &Field| {
            let leaving = self.model.index.thirds(leg, arriving).iter().map(|&third| self.model.anti(third));
            leaving.filter(|line| lines.binary_search(line).is_ok()).sorted().map(move |leaving| [arriving, leaving])
        };
        lines.iter().flat_map(pairs).collect()
    }

    /// Whether a vertex with these incoming fields has a general rule, for which no loop is derived.
    pub(super) fn is_general(&self, fields: [Field; 3]) -> bool {
        let mut vertices = self.model.index.joining(fields).iter().map(|&at| &self.model.vertices[at]);
        vertices.any(|vertex| !vertex.is_hidden && vertex.lorentz == Lorentz::General)
    }

    /// What runs in the loops of a loop-induced decay.
    pub(super) fn massive_lines(&self) -> Vec<Field> {
        let is_massive = |particle: &Particle| !particle.is_massless && !particle.is_auxiliary;
        self.model.fields().filter(|&field| is_massive(self.model.particle(field))).collect()
    }

    /// The result of `derive`, which depends on nothing but the other arguments.
    pub(super) fn shared(
        &mut self,
        what: &'static str,
        particles: &[&Particle],
        structures: Vec<Expression>,
        derive: impl FnOnce(&mut Tracer) -> Vec<Formula>,
    ) -> Vec<Formula> {
        let key = (what, particles.iter().copied().map(kind).collect(), structures);
        self.known.entry(key).or_insert_with(|| derive(&mut self.tracer)).clone()
    }

    /// The spin sum of an amplitude with these structures.
    pub(super) fn square(&mut self, legs: &[&Particle], structures: &[Expression]) -> Form {
        form(structures.len(), |other| {
            reduction::in_denominators(&spin_sum(&mut self.tracer, legs, &structures[0], &structures[other]), 0)
        })
    }

    /// What runs in a QCD loop, beside the gluon.
    pub(super) fn coloured_matter(&self) -> Vec<Field> {
        let model = self.model;
        let is_matter = |field: Field| matches!(model.particle(field).spin, Spin::Scalar | Spin::Fermion);
        model.fields().filter(|&field| model.colour(field) != Colour::Singlet && is_matter(field)).collect()
    }
}
