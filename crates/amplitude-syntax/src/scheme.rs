//! Schemes: groups of decays that see vertices of their own in place of the general ones.

use crate::model::Model;

impl Model {
    /// The model as the decays of one of [`schemes`](Self::schemes) see it. All positions stay the same.
    pub fn in_scheme(&self, scheme: usize) -> Model {
        let is_own = |&at: &usize| self.vertices[at].scheme == Some(scheme);
        let mut model = self.clone();
        for vertex in &mut model.vertices {
            vertex.is_hidden = match vertex.scheme {
                Some(other) => other != scheme,
                None => self.index.joining(vertex.fields.iter().copied()).iter().any(is_own),
            };
        }
        model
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
