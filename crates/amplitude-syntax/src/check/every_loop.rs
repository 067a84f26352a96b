//! `every loop decay of ...`: the decays to a gauge boson that no vertex makes, and that a loop may.

use itertools::Itertools;

use super::checker::{Checked, Checker};
use super::scope::Scope;
use crate::ast::{Item, ItemKind};
use crate::colour::{Colour, ColourFactor};
use crate::decay::Decay;
use crate::expr::Index;
use crate::field::{Field, Leg};
use crate::lorentz::Spin;
use crate::model::Model;

impl<'a> Checker<'a> {
    /// Runs when all vertices and single decays are known. Which of these decays have a diagram, the algebra finds.
    pub(super) fn every_loop_decay(&mut self, item: &'a Item) -> Checked<()> {
        let ItemKind::EveryLoop(parents) = &item.kind else { return Ok(()) };
        for particle in self.selection(parents, &Scope::default())? {
            for fields in candidates(&self.model, Field { particle, anti: false }) {
                self.check_choices(&fields, item.span)?;
                let index =
                    |leg: usize| if self.model.size(fields[leg]) > 1 { Index::OfLeg(leg) } else { Index::Fixed(0) };
                let legs = (0..fields.len()).map(|leg| Leg { field: fields[leg], index: index(leg) }).collect_vec();
                let mut found = self.distinct_channels(&legs, None);
                found.retain(|(key, _)| !self.channels.contains_key(key));
                let (keys, channels): (Vec<_>, Vec<_>) = found.into_iter().unzip();
                if channels.is_empty() {
                    continue;
                }
                self.channels.extend(keys.into_iter().map(|key| (key, item.span)));
                self.model.decays.push(Decay {
                    legs,
                    channels,
                    via: Vec::new(),
                    virtual_boson: None,
                    is_loop: true,
                    is_tentative: true,
                    factors: None,
                    scheme: None,
                    origin: self.origin(item),
                });
            }
        }
        Ok(())
    }
}

/// A neutral scalar goes to a gauge boson and a vector, and a neutral fermion to a gauge boson and a fermion.
fn candidates(model: &Model, parent: Field) -> Vec<[Field; 3]> {
    let is_neutral = |field: Field| model.charge(field) == 0.into() && !model.particle(field).is_auxiliary;
    let spin = match model.particle(parent).spin {
        Spin::Scalar if model.colour(parent) == Colour::Singlet => Spin::Vector,
        Spin::Fermion => Spin::Fermion,
        _ => return Vec::new(),
    };
    let is_possible = |&[parent, first, boson]: &[Field; 3]| {
        let outgoing = [model.anti(parent), first, boson];
        let is_gauge = model.gauges.iter().any(|gauge| gauge.boson == first);
        is_neutral(parent)
            && is_neutral(first)
            && (is_gauge || !model.particle(first).is_massless)
            && ColourFactor::joins(outgoing.iter().map(|&field| model.colour(field)))
            && model.index.joining(outgoing).is_empty()
    };
    let sisters = model.fields().filter(|&field| model.particle(field).spin == spin);
    sisters
        .cartesian_product(&model.gauges)
        .map(|(first, gauge)| [parent, first, gauge.boson])
        .filter(is_possible)
        .collect()
}
