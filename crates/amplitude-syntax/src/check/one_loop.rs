//! Gauge bosons and loop-induced decays.

use super::scope::{Scope, not_a};
use super::{Checked, Checker};
use crate::ast::Node;
use crate::{Colour, Decay, Diagnostic, Gauge};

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
}
