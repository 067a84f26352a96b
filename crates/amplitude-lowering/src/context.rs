//! What every part of the lowering reads: the model, and the ids of what it declares.

use amplitude_algebra::rules::Fitted;
use amplitude_syntax::{self as syntax, Model, Origin};
use decay_ir::{Field, Link, QuantityId, SpeciesId, Vertex, VertexId};
use itertools::Itertools;

pub struct Context<'a> {
    pub model: &'a Model,
    /// For each declared family of particles, unless it is auxiliary.
    species: Vec<Option<(SpeciesId, Field)>>,
    /// The vertices that are not zero, once they have been lowered.
    pub vertices: &'static [Vertex],
    /// The id of each declared vertex among those.
    pub vertex_ids: Vec<Option<VertexId>>,
}

impl<'a> Context<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut species = Vec::new();
        let mut families = 0;
        let mut particles = 0;
        for particle in &model.particles {
            if particle.is_auxiliary {
                species.push(None);
                continue;
            }
            let size = particle.codes.len() as u16;
            species.push(Some((SpeciesId::new(families), Field::new(particles, size, particle.is_self_conjugate))));
            families += 1;
            particles += size;
        }
        Self { model, species, vertices: &[], vertex_ids: Vec::new() }
    }

    /// The families that propagate: the position of each among the declared ones, its id, and its members.
    pub fn species(&self) -> impl Iterator<Item = (usize, SpeciesId, Field)> {
        self.species.iter().enumerate().filter_map(|(position, own)| own.map(|(id, field)| (position, id, field)))
    }

    /// `None` for an auxiliary field.
    pub fn line(&self, field: syntax::Field) -> Option<Field> {
        let (_, own) = self.species[field.particle]?;
        Some(if field.anti { own.anti() } else { own })
    }

    /// A field that the checks have seen to be no auxiliary one.
    pub fn field(&self, field: syntax::Field) -> Field {
        self.line(field).expect("an auxiliary field stands in loops alone")
    }

    /// The inputs come first among the quantities.
    pub fn input(&self, position: usize) -> QuantityId {
        QuantityId::new(position)
    }

    pub fn parameter(&self, position: usize) -> QuantityId {
        QuantityId::new(self.model.inputs.len() + position)
    }

    /// A vertex of a diagram with so many external legs. Its inner lines are numbered on from those.
    pub fn link(&self, fitted: &Fitted, legs: usize, first_inner: usize) -> Link {
        let number = |line: usize| line.checked_sub(first_inner).map_or(line, |inner| legs + inner);
        let lines = fitted.ends.iter().map(|end| number(end.line)).collect_vec();
        let id = self.vertex_ids[fitted.vertex].expect("a diagram that does not vanish has no vertex that does");
        Link::new(id, &self.vertices[id.index()], &lines, fitted.is_conjugate)
    }

    pub fn scheme(&self, scheme: Option<usize>) -> Option<&'static str> {
        scheme.map(|scheme| text(&self.model.schemes[scheme]))
    }
}

/// A text for the tables.
pub fn text(text: impl Into<String>) -> &'static str {
    Box::leak(text.into().into_boxed_str())
}

/// A list for the tables.
pub fn list<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Box::leak(items.into_iter().collect())
}

/// The file and line of a declaration.
pub fn source(origin: &Origin) -> String {
    format!("{}:{}", origin.path, origin.line)
}
