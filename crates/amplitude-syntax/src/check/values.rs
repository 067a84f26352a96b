//! Inputs and parameters, and the conventions that replace them.

use num_traits::Signed;

use super::checker::{Checked, Checker, Global};
use super::scope::{Scope, not_a};
use crate::ast::{Entry, Item, ItemKind, Kind, Name, Node};
use crate::diagnostic::Diagnostic;
use crate::expr::{Expr, Phase, Rational};
use crate::field::Field;
use crate::functions::Binding;
use crate::model::{Input, InputSource};
use crate::policy::Conventions;

impl<'a> Checker<'a> {
    pub(super) fn input(
        &self,
        name: &Name,
        shape: &[usize],
        number: &Name,
        source: Option<&'a Node>,
        default: Option<&'a Node>,
    ) -> Checked<Input> {
        let phase = phase(number)?;
        let source = source.map_or(Ok(InputSource::Named(name.text.clone())), input_source)?;
        let value = |node| {
            let value = self.formula(node, &Scope::default())?.constant();
            value.filter(|value| value.is_finite()).ok_or_else(|| not_a("a constant", node))
        };
        let default = default.map(value).transpose()?;
        Ok(Input { name: name.text.clone(), source, shape: shape.to_vec(), phase, default, is_assumed: false })
    }

    fn constant(&self, node: &'a Node) -> Checked<Rational> {
        match self.formula(node, &Scope::default())? {
            Expr::Number(number) => Ok(number),
            _ => Err(not_a("a constant", node)),
        }
    }

    /// Notes a set of conventions. Its entries are read as the names that they replace are defined.
    pub(super) fn declare_conventions(&mut self, item: &Item, name: &Name, entries: &'a [Entry]) -> Checked<()> {
        let sets = &mut self.model.policy.conventions;
        let at = sets.iter().position(|set| set.name == name.text).unwrap_or_else(|| {
            sets.push(Conventions { name: name.text.clone(), docs: item.docs.clone(), ..Conventions::default() });
            sets.len() - 1
        });
        for Entry { name, value, .. } in entries {
            let value = value.as_ref();
            let value = value.ok_or_else(|| Diagnostic::new(name.span, format!("expected `{} = ...`", name.text)))?;
            if let Some((_, first, _)) = self.replacements.iter().find(|r| r.0 == at && r.1.text == name.text) {
                let message = format!("`{}` is given twice", name.text);
                return Err(Diagnostic::new(name.span, message).first_declared(first.span));
            }
            self.replacements.push((at, name, value));
        }
        Ok(())
    }

    /// What the conventions put in a parameter's place is read with it.
    pub(super) fn parameter(&mut self, item: &'a Item) -> Checked<()> {
        if let ItemKind::Diagonalise { names, kind, matrix } = &item.kind {
            for (name, result) in names.iter().zip(self.diagonalise(names, kind, matrix)?) {
                self.model.inputs.push(result);
                self.define(name, Global::Input(self.model.inputs.len() - 1))?;
            }
        }
        let ItemKind::Parameter { name, indices, value } = &item.kind else { return self.function(item) };
        if !indices.is_empty() {
            return Ok(());
        }
        let (mut value, position) = (self.formula(value, &Scope::default())?, self.model.parameters.len());
        let mut replacements = Vec::new();
        for (set, _, node) in self.replacements.clone().into_iter().filter(|r| r.1.text == name.text) {
            let replacement = self.formula(node, &Scope::default())?;
            if value.phase() != Phase::Complex && replacement.phase() != value.phase() {
                return Err(not_a("real or imaginary as the parameter is", node));
            }
            replacements.push((set, replacement));
        }
        let is_constant = matches!(value, Expr::Number(_)) && replacements.is_empty();
        for (set, replacement) in replacements {
            self.model.policy.conventions[set].parameters.push((position, replacement));
        }
        if !is_constant {
            let reference = Expr::Parameter(position, value.phase());
            self.model.parameters.push(Binding { name: name.text.clone(), value });
            value = reference;
        }
        self.define(name, Global::Value(value))
    }

    /// A real parameter that no formula can name. Returns its position.
    pub(super) fn hidden_parameter(&mut self, name: &str, node: &'a Node) -> Checked<usize> {
        let value = self.real(node, &Scope::default())?;
        Ok(self.unnamed_parameter(name, value))
    }

    /// The same for a formula that has been checked. Messages call it `name`.
    pub(super) fn unnamed_parameter(&mut self, name: &str, value: Expr) -> usize {
        let mut name = name.to_owned();
        while self.globals.contains_key(name.as_str()) || self.model.parameters.iter().any(|p| p.name == name) {
            name.push('_');
        }
        self.model.parameters.push(Binding { name, value });
        self.model.parameters.len() - 1
    }

    /// The entries of conventions that are masses or inputs.
    pub(super) fn conventions(&mut self, item: &'a Item) -> Checked<()> {
        let ItemKind::Conventions { name, entries } = &item.kind else { return Ok(()) };
        let set = self.model.policy.conventions.iter().position(|set| set.name == name.text).unwrap_or_default();
        for (name, node) in entries.iter().filter_map(|entry| Some((&entry.name, entry.value.as_ref()?))) {
            match *self.global(name, &Scope::default())? {
                Global::Value(_) => {}
                Global::Particle(particle) if self.model.particles[particle].codes.len() == 1 => {
                    let mass = Some(self.constant(node)?).filter(|mass| !mass.is_negative());
                    let mass = mass.ok_or_else(|| not_a("a mass in GeV", node))?;
                    self.model.policy.conventions[set].masses.push((Field { particle, anti: false }, mass));
                }
                Global::Input(input) if self.model.inputs[input].shape.is_empty() => {
                    let value = Expr::Number(self.constant(node)?);
                    self.model.policy.conventions[set].inputs.push((input, value));
                }
                _ => {
                    let message = "conventions replace the mass of a particle, an input or a parameter, with no index";
                    return Err(Diagnostic::new(name.span, message));
                }
            }
        }
        Ok(())
    }
}

/// A name, or `block(NAME, key, ...)`.
fn input_source(node: &Node) -> Checked<InputSource> {
    let word = |node: &Node| match &node.kind {
        Kind::Name(name, indices) if indices.is_empty() => Some(name.text.clone()),
        _ => None,
    };
    let key = |node: &Node| {
        let (sign, size) = if let Kind::Negative(inner) = &node.kind { (-1, &**inner) } else { (1, node) };
        let Kind::Number(number) = size.kind else { return None };
        i32::try_from(sign * number.to_integer()).ok().filter(|_| number.is_integer())
    };
    let source = match &node.kind {
        Kind::Call(name, arguments) if name.text == "block" && !arguments.is_empty() => word(&arguments[0])
            .zip(arguments[1..].iter().map(key).collect())
            .map(|(name, keys)| InputSource::Block(name.to_ascii_uppercase(), keys)),
        _ => word(node).map(InputSource::Named),
    };
    source.ok_or_else(|| not_a("a source of numbers", node).help("write a name, or an entry such as `block(HMIX, 1)`"))
}

pub fn phase(number: &Name) -> Checked<Phase> {
    match number.text.as_str() {
        "real" => Ok(Phase::Real),
        "complex" => Ok(Phase::Complex),
        _ => Err(Diagnostic::new(number.span, "expected `real` or `complex`")),
    }
}
