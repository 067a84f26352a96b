//! What the derivations of one model's loops share.

use std::collections::{BTreeMap, BTreeSet};

use amplitude_syntax::{Colour, Field, Gauge, Model, Particle, Spin};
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

    /// Whether a vertex has these incoming fields.
    pub(super) fn joins(&self, mut fields: [Field; 3]) -> bool {
        fields.sort();
        self.joined.contains(&fields[..])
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
        let is_matter = |field: Field| model.particle(field).spin != Spin::Vector;
        model.fields().filter(|&field| model.colour(field) != Colour::Singlet && is_matter(field)).collect()
    }
}
