//! Schemes: groups of decays that see vertices of their own in place of the general ones.

use itertools::Itertools;

use crate::field::Field;
use crate::model::Model;
use crate::vertex::Vertex;

impl Model {
    /// The vertices that diagrams are made of, with their positions. Those of a scheme are among them only in
    /// the model that [`in_scheme`](Self::in_scheme) gives.
    pub fn visible_vertices(&self) -> impl Iterator<Item = (usize, &Vertex)> + Clone {
        self.vertices.iter().enumerate().filter(|(_, vertex)| !vertex.is_hidden)
    }

    /// The model as the decays of one of [`schemes`](Self::schemes) see it. All positions stay the same.
    pub fn in_scheme(&self, scheme: usize) -> Model {
        let own = self.vertices.iter().filter(|vertex| vertex.scheme == Some(scheme)).collect_vec();
        let mut model = self.clone();
        for vertex in &mut model.vertices {
            vertex.is_hidden = match vertex.scheme {
                Some(other) => other != scheme,
                None => own.iter().any(|own| self.are_one_vertex(&own.fields, &vertex.fields)),
            };
        }
        model
    }

    /// Whether two lists have the same fields, or conjugate ones.
    pub(crate) fn are_one_vertex(&self, first: &[Field], second: &[Field]) -> bool {
        let is_first = |conjugate: &dyn Fn(Field) -> Field| {
            second.iter().map(|&field| conjugate(field)).sorted().eq(first.iter().copied().sorted())
        };
        is_first(&|field| field) || is_first(&|field| self.anti(field))
    }
}

/// A model as each of its decays sees it.
pub struct Views<'a> {
    general: &'a Model,
    schemes: Vec<Model>,
}

impl<'a> Views<'a> {
    /// The general view, and one for each scheme.
    pub fn new(model: &'a Model) -> Self {
        Self { general: model, schemes: (0..model.schemes.len()).map(|scheme| model.in_scheme(scheme)).collect() }
    }

    /// The view from a scheme, or from outside all.
    pub fn of(&self, scheme: Option<usize>) -> &Model {
        scheme.map_or(self.general, |scheme| &self.schemes[scheme])
    }
}
