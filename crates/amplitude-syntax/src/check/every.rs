//! `every decay of ...`: finds the channels that the vertices allow, but for the declared exceptions.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::checker::{Checked, Checker};
use super::scope::Scope;
use crate::ast::{Item, ItemKind, Node};
use crate::decay::Decay;
use crate::diagnostic::{Diagnostic, Origin};
use crate::exception::Exception;
use crate::expr::{Expr, Index};
use crate::field::{Field, Leg};
use crate::model::Model;
use crate::policy::Selection;
use crate::vertex::Vertex;

/// One way to read a vertex: what its incoming field turns into.
struct Splitting {
    products: Vec<Field>,
    /// Whether the vertex breaks a law that the model declares `broken`.
    is_breaking: bool,
}

/// The diagrams that lead to one set of daughters.
#[derive(Default)]
struct Routes {
    /// The mediators of those that count.
    mediators: BTreeSet<usize>,
    /// Whether one counts.
    is_open: bool,
    /// Whether one is left out, for breaking a law at both vertices.
    is_thinned: bool,
}

impl<'a> Checker<'a> {
    pub(super) fn exception(&mut self, item: &'a Item) -> Checked<()> {
        let selection = |node: &'a Node| self.selection(node, &Scope::default());
        let (legs, emitted, reason) = match &item.kind {
            ItemKind::Except { legs, .. } if !(3..=4).contains(&legs.len()) => {
                return Err(Diagnostic::new(item.span, "an exception has two or three daughters"));
            }
            ItemKind::Except { legs, reason } => {
                (legs.iter().map(selection).collect::<Checked<_>>()?, Selection::new(), reason)
            }
            ItemKind::ExceptEmission { bosons, reason } => (Vec::new(), selection(bosons)?, reason),
            _ => return Ok(()),
        };
        let origin = self.origin(item);
        self.model.exceptions.push(Exception {
            legs,
            emitted,
            reason: reason.text.clone(),
            origin,
            decays: Vec::new(),
        });
        Ok(())
    }

    /// Runs when all vertices, exceptions and single decays are known.
    pub(super) fn every_decay(&mut self, item: &'a Item) -> Checked<()> {
        let ItemKind::Every(parents) = &item.kind else { return Ok(()) };
        let (splittings, origin) = (splittings(&self.model), self.origin(item));
        for particle in self.parents(parents)? {
            let parent = Field { particle, anti: false };
            for (daughters, routes) in final_states(&self.model, &splittings, parent) {
                self.step(item.span, &Scope::default())?;
                let fields = [&[parent], &daughters[..]].concat();
                self.check_choices(&fields, item.span)?;
                self.add_found(fields, routes, &origin);
            }
        }
        Ok(())
    }

    fn parents(&self, parents: &'a Node) -> Checked<Selection> {
        let mut chosen = self.selection(parents, &Scope::default())?;
        chosen.retain(|&particle| !self.model.particles[particle].is_auxiliary);
        Ok(chosen)
    }

    /// Adds the channels of these fields that no declaration has taken, unless an exception covers them.
    fn add_found(&mut self, fields: Vec<Field>, routes: Routes, origin: &Origin) {
        let index = |leg: usize| if self.model.size(fields[leg]) > 1 { Index::OfLeg(leg) } else { Index::Fixed(0) };
        let legs = (0..fields.len()).map(|leg| Leg { field: fields[leg], index: index(leg) }).collect_vec();
        let mut found = self.distinct_channels(&legs, None);
        found.retain(|(key, _)| !self.channels.contains_key(key));
        if found.is_empty() || !routes.is_open {
            return;
        }
        let (keys, channels): (Vec<_>, _) = found.into_iter().unzip();
        let via = routes.mediators.iter().filter(|_| routes.is_thinned).map(|&particle| (particle, origin.span));
        let decay = Decay { via: via.collect(), ..Decay::found(legs, channels, origin.clone()) };
        let emissions = emissions(&self.model, &fields);
        match self.model.exceptions.iter().position(|exception| exception.covers(&fields, &emissions)) {
            Some(exception) => {
                let name = self.model.decay_name(&decay);
                self.model.exceptions[exception].decays.push(name);
            }
            None => {
                self.channels.extend(keys.into_iter().map(|key| (key, origin.span)));
                self.model.decays.push(decay);
            }
        }
    }
}

/// The daughters of a three-body decay whose two sisters share a vertex with the parent.
fn emissions(model: &Model, fields: &[Field]) -> Vec<Field> {
    let &[parent, a, b, c] = fields else { return Vec::new() };
    let is_emitted =
        |[_, first, second]: &[Field; 3]| !model.index.joining([model.anti(parent), *first, *second]).is_empty();
    [[a, b, c], [b, c, a], [c, a, b]].into_iter().filter(is_emitted).map(|daughters| daughters[0]).collect()
}

/// Every reading of every vertex of tree diagrams, by the field that comes in.
fn splittings(model: &Model) -> BTreeMap<Field, Vec<Splitting>> {
    let is_of_trees = |vertex: &&Vertex| {
        vertex.fields.len() > 2
            && vertex.scheme.is_none()
            && !vertex.couplings.iter().all(Expr::is_zero)
            && !vertex.fields.iter().any(|&field| model.particle(field).is_auxiliary)
    };
    let mut found: BTreeMap<Field, Vec<Splitting>> = BTreeMap::new();
    for vertex in model.vertices.iter().filter(is_of_trees) {
        let is_breaking = model.policy.broken.iter().any(|law| !law.allows(&vertex.fields));
        let conjugate = vertex.fields.iter().map(|&field| model.anti(field)).collect_vec();
        for (incoming, outgoing) in [(&vertex.fields, &conjugate), (&conjugate, &vertex.fields)] {
            for (leg, &field) in incoming.iter().enumerate() {
                let products = [&outgoing[..leg], &outgoing[leg + 1..]].concat();
                found.entry(field).or_default().push(Splitting { products, is_breaking });
            }
        }
    }
    found
}

/// What one or two vertices turn the parent into. Those with two daughters come first.
fn final_states(
    model: &Model,
    splittings: &BTreeMap<Field, Vec<Splitting>>,
    parent: Field,
) -> Vec<(Vec<Field>, Routes)> {
    let of = |field: Field| splittings.get(&field).into_iter().flatten();
    let mut found: BTreeMap<Vec<Field>, Routes> = BTreeMap::new();
    for first in of(parent) {
        found.entry(as_written(model, parent, &first.products)).or_default().is_open = true;
        let [a, b] = first.products[..] else { continue };
        for (spectator, mediator) in [(a, b), (b, a)].into_iter().filter(|pair| model.particle(pair.1).propagates) {
            for second in of(mediator).filter(|second| second.products.len() == 2) {
                let daughters = as_written(model, parent, &[&[spectator], &second.products[..]].concat());
                let routes = found.entry(daughters).or_default();
                if first.is_breaking && second.is_breaking {
                    routes.is_thinned = true;
                } else {
                    routes.is_open = true;
                    routes.mediators.insert(mediator.particle);
                }
            }
        }
    }
    found.into_iter().sorted_by_key(|(daughters, _)| daughters.len()).collect()
}

/// Daughters in the order that tables have: those of odd parity first, then fermions, and particles before
/// antiparticles. Of the two conjugate decays of a parent that is its own antiparticle, one stands for both.
fn as_written(model: &Model, parent: Field, daughters: &[Field]) -> Vec<Field> {
    let rank = |field: &Field| {
        let mut parities = model.policy.conserved.iter().chain(&model.policy.broken).filter(|law| law.is_parity);
        let is_odd = parities.any(|law| law.thirds[field.particle] != 0);
        (!is_odd, !model.particle(*field).spin.is_fermionic(), field.anti, field.particle)
    };
    let sorted = |fields: Vec<Field>| fields.into_iter().sorted_by_key(rank).collect_vec();
    let (own, conjugate) = (sorted(daughters.to_vec()), sorted(daughters.iter().map(|&f| model.anti(f)).collect()));
    let is_later = model.anti(parent) == parent && conjugate.iter().map(rank).lt(own.iter().map(rank));
    if is_later { conjugate } else { own }
}
