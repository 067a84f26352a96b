//! A last look at a model that has no error: what it leaves undeclared, and what its couplings must obey.

use itertools::Itertools;

use super::checker::Checker;
use super::readings::{Reading, readings};
use crate::decay::Decay;
use crate::expr::{Expr, Index};
use crate::field::{Field, Leg};
use crate::findings::Symmetry;
use crate::model::Model;
use crate::vertex::Vertex;

impl Checker<'_> {
    pub(super) fn review(&mut self) {
        self.model.findings.symmetries = symmetries(&self.model);
        for position in 0..self.model.vertices.len() {
            let vertex = &self.model.vertices[position];
            let is_of_trees = !vertex.fields.iter().any(|&field| self.model.particle(field).is_auxiliary);
            if vertex.fields.len() == 3 && vertex.scheme.is_none() && is_of_trees && !is_zero(vertex) {
                self.find_undeclared(position);
            }
        }
    }

    /// Lists the channels of a vertex that no declaration has taken, with each of its legs as the parent.
    fn find_undeclared(&mut self, vertex: usize) {
        let Vertex { fields, origin, .. } = self.model.vertices[vertex].clone();
        for parent in 0..3 {
            // The conjugate vertex serves where this one has the parent's antiparticle.
            let is_conjugate = fields[parent].anti;
            let field =
                |leg: usize| if (leg == parent) == is_conjugate { self.model.anti(fields[leg]) } else { fields[leg] };
            let decaying = [parent, (parent + 1) % 3, (parent + 2) % 3].map(field);
            let legs = (0..).zip(decaying).map(|(position, field)| self.whole_family(position, field)).collect_vec();
            let mut found = self.distinct_channels(&legs, None);
            found.retain(|(key, _)| !self.channels.contains_key(key));
            if found.is_empty() {
                continue;
            }
            let (keys, channels): (Vec<_>, _) = found.into_iter().unzip();
            self.channels.extend(keys.into_iter().map(|key| (key, origin.span)));
            let is_excepted = self.model.exceptions.iter().any(|exception| exception.covers(&decaying, &[]));
            self.model.findings.undeclared.push((Decay::found(legs, channels, origin.clone()), is_excepted));
        }
    }

    fn whole_family(&self, position: usize, field: Field) -> Leg {
        Leg { field, index: if self.model.size(field) > 1 { Index::OfLeg(position) } else { Index::Fixed(0) } }
    }
}

fn is_zero(vertex: &Vertex) -> bool {
    vertex.couplings.iter().all(Expr::is_zero)
}

/// Those under which each structure of a vertex turns into a multiple of another. Of a general rule whose structures
/// mix, nothing is said.
fn symmetries(model: &Model) -> Vec<Symmetry> {
    let mut symmetries = Vec::new();
    for (position, vertex) in model.vertices.iter().enumerate().filter(|(_, vertex)| !is_zero(vertex)) {
        for Reading { places, is_conjugate } in readings(model, vertex, vertex) {
            let images = vertex.structures.iter().map(|structure| {
                let read = structure.read(&places, is_conjugate);
                vertex.structures.iter().enumerate().find_map(|(at, known)| Some((at, read.ratio(known)?)))
            });
            if let Some(images) = images.collect::<Option<Vec<_>>>()
                && (is_conjugate || !places.is_sorted())
            {
                symmetries.push(Symmetry { vertex: position, places, is_conjugate, images });
            }
        }
    }
    symmetries
}
