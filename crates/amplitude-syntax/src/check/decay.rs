//! Decays.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::checker::{ChannelKey, Checked, Checker};
use super::conservation;
use super::scope::Scope;
use crate::ast::{Entry, Node};
use crate::decay::Decay;
use crate::diagnostic::{Diagnostic, Origin};
use crate::field::{Field, Leg};
use crate::virtual_boson::VirtualBoson;

impl<'a> Checker<'a> {
    pub(super) fn decay(
        &mut self,
        origin: Origin,
        parent: &'a Node,
        daughters: &'a [Node],
        via: &'a [Node],
        factors: &'a [Entry],
        scope: &Scope<'a>,
    ) -> Checked<Decay> {
        if !(2..=3).contains(&daughters.len()) {
            return Err(Diagnostic::new(origin.span, "a decay has two or three daughters"));
        }
        let mut nodes = std::iter::once(parent).chain(daughters).collect_vec();
        let virtual_boson = self.unwrap_virtual_boson(&mut nodes, scope)?;
        let mut with_indices = scope.clone();
        let legs = self.legs(&nodes, &mut with_indices)?;
        if legs.iter().any(|leg| self.model.particle(leg.field).is_auxiliary) {
            return Err(Diagnostic::new(origin.span, "an auxiliary field takes part in no decay"));
        }
        if legs[0].field.anti {
            return Err(Diagnostic::new(parent.span, "the parent is not written with `anti`"));
        }
        let outgoing = legs[1..].iter().map(|leg| self.model.anti(leg.field));
        let incoming = std::iter::once(legs[0].field).chain(outgoing).collect_vec();
        conservation::check(&self.model, "decay", origin.span, &incoming)?;
        self.check_choices(&incoming, origin.span)?;

        let mediator = |node: &'a Node| match self.field(node, scope)? {
            (field, None) => Ok((field.particle, node.span)),
            _ => Err(Diagnostic::new(node.span, "`via` takes whole families, with no index")),
        };
        let via = via.iter().map(mediator).collect::<Checked<_>>()?;
        // A pair of virtual bosons is listed as the two-body channel.
        let channels = self.channels(&legs, virtual_boson.filter(|&form| form != VirtualBoson::Pair), &origin)?;
        if !factors.is_empty() && virtual_boson.is_some_and(|form| form != VirtualBoson::Pair) {
            return Err(Diagnostic::new(origin.span, "a decay with one virtual daughter takes no factor"));
        }
        let (factors, scheme) = (self.factors(factors, with_indices)?, self.scheme);
        Ok(Decay { channels, legs, via, virtual_boson, is_loop: false, is_tentative: false, factors, scheme, origin })
    }

    fn channels(&mut self, legs: &[Leg], boson: Option<VirtualBoson>, origin: &Origin) -> Checked<Vec<Vec<usize>>> {
        let mut channels = Vec::new();
        for (key, indices) in self.distinct_channels(legs, boson) {
            if let Some(first) = self.channels.insert(key, origin.span) {
                return Err(Diagnostic::new(origin.span, "this decay is declared twice")
                    .first_declared(first)
                    .help("the decay of a Majorana particle stands for its charge conjugate too"));
            }
            channels.push(indices);
        }
        if channels.is_empty() {
            return Err(Diagnostic::new(origin.span, "a particle cannot decay into itself"));
        }
        Ok(channels)
    }

    /// The indices of each channel that the legs stand for, but for those in which the parent is a daughter.
    pub(super) fn distinct_channels(&self, legs: &[Leg], boson: Option<VirtualBoson>) -> Vec<(ChannelKey, Vec<usize>)> {
        let is_decay = |indices: &Vec<usize>| {
            let is_written = |(leg, &index): (&Leg, &usize)| leg.index.value(indices) == index;
            let is_parent =
                |leg: usize| legs[leg].field.particle == legs[0].field.particle && indices[leg] == indices[0];
            legs.iter().zip(indices).all(is_written) && !(1..legs.len()).any(is_parent)
        };
        let (all, mut seen) = (legs.iter().map(|leg| 0..self.model.size(leg.field)), BTreeSet::new());
        let keyed = all.multi_cartesian_product().filter(is_decay).map(|at| ((self.key(legs, &at), boson), at));
        keyed.filter(|(key, _)| seen.insert(key.clone())).collect()
    }

    fn key(&self, legs: &[Leg], indices: &[usize]) -> Vec<(Field, usize)> {
        let keyed = |field: &dyn Fn(Field) -> Field| {
            let mut key = legs.iter().zip(indices).map(|(leg, &index)| (field(leg.field), index)).collect_vec();
            key[1..].sort();
            key
        };
        // For a charged parent the first key wins, since a particle sorts before its antiparticle.
        keyed(&|field| field).min(keyed(&|field| self.model.anti(field)))
    }
}
