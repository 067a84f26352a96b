//! Functions, the factors of decays, and notes.

use super::checker::{Checked, Checker, Global};
use super::scope::{Local, Scope, not_a};
use crate::ast::{Argument, Entry, Item, ItemKind, Name, Node};
use crate::diagnostic::Diagnostic;
use crate::expr::{Callee, Expr, Phase};
use crate::functions::{Definition, Factors, Note};

const FACTORS: [&str; 2] = ["factor", "qcd_factor"];

impl<'a> Checker<'a> {
    /// A function is read in turn with the parameters, so none can call itself.
    pub(super) fn function(&mut self, item: &'a Item) -> Checked<()> {
        let ItemKind::Function { name, arguments, entries } = &item.kind else { return Ok(()) };
        if super::formula::is_built_in(&name.text) {
            return Err(Diagnostic::new(name.span, format!("`{}` is built in", name.text)));
        }
        let (mut scope, mut typed) = (Scope::default(), Vec::new());
        for (position, Argument { name, number }) in arguments.iter().enumerate() {
            if scope.get(name).is_some() {
                return Err(Diagnostic::new(name.span, format!("`{}` is given twice", name.text)));
            }
            let phase = number.as_ref().map_or(Ok(Phase::Real), super::values::phase)?;
            scope.bind(name, Local::Value(Expr::Argument(position, phase)));
            typed.push((name.text.clone(), phase));
        }
        let body = entries.as_ref().map(|entries| self.couplings(&["value"], entries, scope)).transpose()?;
        let body = body.map(|(bindings, mut values)| (bindings, values.remove(0)));
        let origin = self.origin(item);
        self.model.functions.push(Definition { name: name.text.clone(), arguments: typed, body, origin });
        self.define(name, Global::Function(self.model.functions.len() - 1))
    }

    /// A call of the declared function at this position.
    pub(super) fn apply(&self, position: usize, name: &Name, nodes: &'a [Node], scope: &Scope<'a>) -> Checked<Expr> {
        let Definition { name: declared, arguments, body, .. } = &self.model.functions[position];
        if nodes.len() != arguments.len() {
            let message = format!("`{declared}` takes {} arguments, not {}", arguments.len(), nodes.len());
            return Err(Diagnostic::new(name.span, message));
        }
        let value = |(node, (_, phase)): (&'a Node, &(String, Phase))| match phase {
            Phase::Real => self.real(node, scope),
            _ => self.formula(node, scope),
        };
        let values = nodes.iter().zip(arguments).map(value).collect::<Checked<_>>()?;
        let phase = body.as_ref().map_or(Phase::Real, |(_, value)| value.phase());
        Ok(Expr::Apply(Callee::Declared(position), values, phase))
    }

    pub(super) fn real(&self, node: &'a Node, scope: &Scope<'a>) -> Checked<Expr> {
        Some(self.formula(node, scope)?)
            .filter(|value| value.phase() == Phase::Real)
            .ok_or_else(|| not_a("a real number", node))
    }

    /// `scope` has the indices of the decay's legs. A factor that is not given is 1.
    pub(super) fn factors(&self, entries: &'a [Entry], scope: Scope<'a>) -> Checked<Option<Factors>> {
        if entries.is_empty() {
            return Ok(None);
        }
        let (bindings, given) = self.couplings(&FACTORS, entries, scope)?;
        let mut values = [Expr::integer(1), Expr::integer(1)];
        for ((slot, value), name) in values.iter_mut().zip(given).zip(FACTORS) {
            let Some(entry) = entries.iter().find(|entry| entry.name.text == name) else { continue };
            if value.phase() != Phase::Real {
                let message = format!("`{name}` must be real");
                return Err(Diagnostic::new(entry.name.span, message).help("|z|² is `abs(z)^2`"));
            }
            *slot = value;
        }
        Ok(Some(Factors { bindings, values }))
    }

    pub(super) fn note(
        &self,
        particle: &'a Node,
        condition: &'a Node,
        text: &Name,
        scope: &Scope<'a>,
    ) -> Checked<Note> {
        let mut scope = scope.clone();
        scope.bind_word("loop_ratio", Local::Value(Expr::Argument(0, Phase::Real)));
        scope.bind_word("width", Local::Value(Expr::Argument(1, Phase::Real)));
        // A model's own parameter with one of these names keeps its meaning.
        for (position, word) in [(2, "quark_ratio"), (3, "qcd"), (4, "loops")] {
            if !self.globals.contains_key(word) {
                scope.bind_word(word, Local::Value(Expr::Argument(position, Phase::Real)));
            }
        }
        let leg = self.legs(&[particle], &mut scope)?[0];
        Ok(Note { leg, condition: self.real(condition, &scope)?, text: text.text.clone() })
    }
}
