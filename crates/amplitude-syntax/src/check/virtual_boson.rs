//! Virtual bosons among the daughters, and the currents that turn them into hadrons.

use itertools::Itertools;

use super::checker::{Checked, Checker};
use super::conservation;
use super::scope::{Local, Scope, not_a};
use crate::ast::{Entry, Kind, Node};
use crate::diagnostic::{Diagnostic, Origin};
use crate::expr::{Expr, Phase};
use crate::field::Field;
use crate::lorentz::Spin;
use crate::virtual_boson::{Current, VirtualBoson};

impl<'a> Checker<'a> {
    /// Replaces a last leg such as `off_shell(W)` by `W`, and tells which it was.
    pub(super) fn unwrap_virtual_boson(
        &self,
        legs: &mut [&'a Node],
        scope: &Scope<'a>,
    ) -> Checked<Option<VirtualBoson>> {
        if let [parent, first, second] = legs
            && let [Some(one), Some(other)] = [*first, *second].map(off_shell)
        {
            if self.model.particle(self.field(parent, scope)?.0).spin != Spin::Scalar {
                return Err(not_a("a scalar, which the parent of two `off_shell` bosons must be", parent));
            }
            for (leg, boson) in [(first, one), (second, other)] {
                self.massive_vector(boson, scope)?;
                *leg = boson;
            }
            return Ok(Some(VirtualBoson::Pair));
        }
        for position in 0..legs.len() {
            let node = legs[position];
            let Kind::Call(name, arguments) = &node.kind else { continue };
            let forms = [
                (VirtualBoson::Hadrons, 2, "two"),
                (VirtualBoson::OffShell, 3, "three"),
                (VirtualBoson::Decaying, 3, "three"),
            ];
            let Some((form, place, count)) = forms.into_iter().find(|form| form.0.word() == name.text) else {
                continue;
            };
            let ([boson], true) = (&arguments[..], position == place && legs.len() == place + 1) else {
                let message = format!("`{}` takes one boson, and is the last of {count} daughters", name.text);
                return Err(Diagnostic::new(node.span, message));
            };
            self.massive_vector(boson, scope)?;
            legs[position] = boson;
            return Ok(Some(form));
        }
        Ok(None)
    }

    pub(super) fn current(
        &self,
        origin: Origin,
        legs: &'a [Node],
        entries: &'a [Entry],
        scope: &Scope<'a>,
    ) -> Checked<Current> {
        let boson = self.massive_vector(&legs[0], scope)?;
        let hadron = |node: &'a Node| {
            let field = self.field(node, scope)?.0;
            let particle = self.model.particle(field);
            let is_meson = particle.mass.is_some() && particle.spin == Spin::Scalar && !particle.is_indexed;
            if is_meson { Ok(field) } else { Err(not_a("a scalar that is declared with `mass =`", node)) }
        };
        let hadrons = legs[1..].iter().map(hadron).collect::<Checked<Vec<_>>>()?;
        if hadrons.len() > 3 {
            return Err(Diagnostic::new(origin.span, "a current makes one, two or three hadrons"));
        }
        let incoming = hadrons.iter().copied().chain([self.model.anti(boson)]).collect_vec();
        conservation::check(&self.model, "current", origin.span, &incoming)?;
        let is_same =
            |other: &&Current| other.boson == boson && other.hadrons.iter().sorted().eq(hadrons.iter().sorted());
        if let Some(first) = self.model.currents.iter().find(is_same) {
            return Err(
                Diagnostic::new(origin.span, "this current is declared twice").first_declared(first.origin.span)
            );
        }
        let (resonance, entries) = match entries {
            [Entry { name, value: Some(node), is_let: false }, rest @ ..] if name.text == "resonance" => {
                let field = self.field(node, scope)?.0;
                conservation::check(&self.model, "resonance", node.span, &[field, self.model.anti(boson)])?;
                (Some(field), rest)
            }
            _ => (None, entries),
        };
        let mut scope = scope.clone();
        scope.bind_word("q2", Local::Value(Expr::Virtuality));
        let name = if hadrons.len() == 1 { "decay_constant" } else { "density" };
        let (bindings, mut values) = self.couplings(&[name], entries, scope)?;
        match values.remove(0) {
            value if value.phase() == Phase::Real => Ok(Current { boson, hadrons, resonance, bindings, value, origin }),
            _ => Err(Diagnostic::new(origin.span, format!("`{name}` must be real")).help("|z|² is `re(z * conj(z))`")),
        }
    }

    fn massive_vector(&self, node: &'a Node, scope: &Scope<'a>) -> Checked<Field> {
        let field = self.field(node, scope)?.0;
        let particle = self.model.particle(field);
        let is_one = particle.spin == Spin::Vector && !particle.is_massless && !particle.is_indexed;
        if is_one { Ok(field) } else { Err(not_a("a massive vector boson", node)) }
    }
}

/// The `W` of `off_shell(W)`.
fn off_shell(node: &Node) -> Option<&Node> {
    match &node.kind {
        Kind::Call(name, arguments) if name.text == VirtualBoson::Pair.word() && arguments.len() == 1 => {
            arguments.first()
        }
        _ => None,
    }
}
