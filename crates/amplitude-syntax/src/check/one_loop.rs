//! Gauge bosons and loop-induced decays.

use itertools::Itertools;

use super::checker::{Checked, Checker};
use super::scope::{Scope, not_a};
use crate::ast::{Entry, Node};
use crate::colour::Colour;
use crate::decay::{Decay, LoopLine};
use crate::diagnostic::{Diagnostic, Origin};
use crate::expr::{Expr, Index, Phase};
use crate::lorentz::Spin;
use crate::model::{Gauge, Model};

impl<'a> Checker<'a> {
    pub(super) fn gauge(&mut self, node: &'a Node, coupling: &'a Node) -> Checked<()> {
        let (boson, _) = self.field(node, &Scope::default())?;
        let particle = self.model.particle(boson);
        if !particle.is_massless || !particle.is_self_conjugate || particle.is_indexed {
            return Err(not_a("a single `real_vector` that is `massless`", node));
        }
        if self.model.gauges.iter().any(|gauge| self.model.colour(gauge.boson) == particle.colour) {
            let charge = if particle.colour == Colour::Octet { "colour" } else { "charge" };
            return Err(Diagnostic::new(node.span, format!("another gauge boson couples to {charge}")));
        }
        let coupling = self.hidden_parameter(&format!("{}_coupling", particle.name), coupling)?;
        self.model.gauges.push(Gauge { boson, coupling });
        Ok(())
    }

    pub(super) fn loop_induced(&self, decay: Decay) -> Checked<Decay> {
        if decay.legs.len() != 3 || decay.virtual_boson.is_some() || !decay.via.is_empty() {
            return Err(Diagnostic::new(decay.origin.span, "a `loop decay` has two real daughters and no `via`"));
        }
        Ok(Decay { is_loop: true, ..decay })
    }

    pub(super) fn loop_line(
        &mut self,
        origin: Origin,
        legs: &'a [Node],
        entries: &'a [Entry],
        scope: &Scope<'a>,
    ) -> Checked<()> {
        let fail = |message: &str| Diagnostic::new(origin.span, message);
        if legs.len() != 4 {
            return Err(fail("a `loop decay` has two daughters"));
        }
        let mut scope = scope.clone();
        let legs = self.legs(&legs.iter().collect_vec(), &mut scope)?;
        if legs.iter().enumerate().any(|(at, leg)| self.model.size(leg.field) > 1 && leg.index != Index::OfLeg(at)) {
            return Err(fail("each family takes an index name of its own here").help("`delta(k, 1)` picks a member"));
        }
        let fields = legs.iter().map(|leg| leg.field).collect_vec();
        let is_same = |old: &&LoopLine| old.fields[..3] == fields[..3] && old.fields[3].particle == fields[3].particle;
        if let Some(first) = self.model.loop_lines.iter().find(is_same) {
            return Err(fail("this loop is declared twice").first_declared(first.origin.span));
        }
        let (bindings, values) = self.couplings(&["mass", "factor"], entries, scope)?;
        let given =
            |at: usize, name: &str| entries.iter().any(|entry| entry.name.text == name).then(|| values[at].clone());
        let (mass, factor) = (given(0, "mass"), given(1, "factor").unwrap_or(Expr::integer(1)));
        if mass.as_ref().is_some_and(|mass| mass.phase() != Phase::Real) {
            return Err(fail("the `mass` in a loop is real"));
        }
        self.model.loop_lines.push(LoopLine { fields, bindings, mass, factor, origin });
        Ok(())
    }
}

/// Checks that each [`LoopLine`] has its decay.
pub fn check_lines(model: &Model) -> Checked<()> {
    let has_decay = |line: &&LoopLine| {
        let spins = line.fields[..3].iter().map(|&field| model.particle(field).spin);
        spins.eq([Spin::Scalar, Spin::Vector, Spin::Vector]) && model.decays.iter().any(|decay| line.belongs_to(decay))
    };
    model.loop_lines.iter().find(|line| !has_decay(line)).map_or(Ok(()), |line| {
        Err(Diagnostic::new(
            line.origin.span,
            "no `loop decay` of a scalar to two vectors has these legs, in this order",
        ))
    })
}
