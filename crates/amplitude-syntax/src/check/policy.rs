//! Conservation laws, tables, optional particles and rules.

use itertools::Itertools;

use super::checker::{Checked, Checker};
use super::scope::{Scope, not_a};
use crate::ast::{Entry, Item, ItemKind, Kind, Name, Node};
use crate::diagnostic::Diagnostic;
use crate::expr::{Expr, Rational};
use crate::lorentz::Spin;
use crate::model::Particle;
use crate::policy::{Conserved, Rule, RuleKind, Selection};

const RULES: [(&str, RuleKind); 3] =
    [("corrected", RuleKind::Corrected), ("whole", RuleKind::Whole), ("alone", RuleKind::Alone)];

impl<'a> Checker<'a> {
    pub(super) fn policy(&mut self, item: &'a Item) -> Checked<()> {
        match &item.kind {
            ItemKind::Conserved { kind, name, carriers } => {
                let law = self.conserved(kind, name, carriers)?;
                self.model.policy.conserved.push(law);
            }
            ItemKind::Tables(group, particles) => {
                let chosen = self.selection(particles, &Scope::default())?;
                match group {
                    Some(group) => self.model.policy.table_groups.push((group.text.clone(), chosen)),
                    None => self.model.policy.tables.extend(chosen),
                }
            }
            ItemKind::Labels { particle, entries } => self.labels(particle, entries)?,
            ItemKind::Optional(particles) => {
                let chosen = self.selection(particles, &Scope::default())?;
                self.model.policy.optional.extend(chosen);
            }
            ItemKind::Rule { name, entries } if name.text == "hand_over" => self.hand_over(name, entries)?,
            ItemKind::Rule { name, entries } if name.text == "scale" => {
                let [Some(scale)] = named(["at"], entries)? else {
                    return Err(Diagnostic::new(name.span, "this rule needs `at`, a scale in GeV"));
                };
                self.model.policy.scale = Some(self.hidden_parameter("scale_of_couplings", scale)?);
            }
            ItemKind::Rule { name, entries } if ["opens", "massless_mediator"].contains(&&*name.text) => {
                self.pair_threshold(name, entries)?
            }
            ItemKind::Rule { name, entries } => {
                let rule = self.channel_rule(name, entries)?;
                self.model.policy.rules.push(rule);
            }
            _ => {}
        }
        Ok(())
    }

    /// Takes back a conservation law, wherever it was declared.
    pub(super) fn broken(&mut self, item: &'a Item) -> Checked<()> {
        let ItemKind::Broken(name) = &item.kind else { return Ok(()) };
        let laws = &mut self.model.policy.conserved;
        let at = laws.iter().position(|law| law.name == name.text).ok_or_else(|| {
            Diagnostic::new(name.span, format!("no conserved number is called \"{}\"", name.text))
                .suggest(&name.text, laws.iter().map(|law| law.name.as_str()))
        })?;
        self.model.policy.broken.push(laws.remove(at));
        Ok(())
    }

    fn conserved(&self, kind: &Name, name: &Name, carriers: &'a Node) -> Checked<Conserved> {
        if self.model.policy.conserved.iter().any(|law| law.name == name.text) {
            return Err(Diagnostic::new(name.span, format!("\"{}\" is declared twice", name.text))
                .help("the prelude declares R-parity, unless the model says `no_prelude;`"));
        }
        let (scope, mut thirds) = (Scope::default(), vec![0; self.model.particles.len()]);
        match kind.text.as_str() {
            "parity" => self.selection(carriers, &scope)?.into_iter().for_each(|particle| thirds[particle] = 3),
            "number" => {
                for (member, scope) in self.members(carriers, &scope)? {
                    let (particles, amount) = self.amount(member, &scope)?;
                    particles.into_iter().for_each(|particle| thirds[particle] = amount);
                }
            }
            _ => return Err(Diagnostic::new(kind.span, "expected `parity` or `number`")),
        }
        Ok(Conserved { name: name.text.clone(), is_parity: kind.text == "parity", thirds })
    }

    /// A tuple `(particles, number)`, with the number in thirds.
    fn amount(&self, member: &'a Node, scope: &Scope<'a>) -> Checked<(Selection, i32)> {
        let expected = || not_a("a pair of particles and their number, a multiple of 1/3 below 100", member);
        let Kind::Tuple(parts) = &member.kind else { return Err(expected()) };
        let [particles, amount] = &parts[..] else { return Err(expected()) };
        let Expr::Number(amount) = self.formula(amount, scope)? else { return Err(expected()) };
        let is_allowed = [1, 3].contains(amount.denom()) && amount.to_integer().abs() < 100;
        let thirds = is_allowed.then(|| (amount * 3).to_integer() as i32).ok_or_else(expected)?;
        let chosen = self.selection(particles, scope)?;
        match chosen.iter().map(|&at| &self.model.particles[at]).find(|p| p.is_self_conjugate && thirds != 0) {
            Some(particle) => {
                let message = format!("`{}` is its own antiparticle, and so carries no number", particle.name);
                Err(Diagnostic::new(particles.span, message))
            }
            None => Ok((chosen, thirds)),
        }
    }

    fn channel_rule(&self, name: &Name, entries: &'a [Entry]) -> Checked<Rule> {
        let Some((_, kind)) = RULES.into_iter().find(|rule| rule.0 == name.text) else {
            let known = RULES.map(|rule| rule.0).join(", ");
            return Err(Diagnostic::new(
                name.span,
                format!("expected one of {known}, hand_over, opens, massless_mediator, scale"),
            ));
        };
        let selection = |node: Option<&'a Node>| node.map(|node| self.selection(node, &Scope::default())).transpose();
        let [from, with] = named(["from", "with"], entries)?;
        Ok(Rule { kind, from: selection(from)?, with: selection(with)? })
    }

    /// A later declaration replaces an earlier one, such as the prelude's.
    fn hand_over(&mut self, name: &Name, entries: &'a [Entry]) -> Checked<()> {
        let [Some(start), Some(end)] = named(["start", "end"], entries)? else {
            return Err(Diagnostic::new(name.span, "this rule needs `start` and `end`, two mass gaps in GeV"));
        };
        let gaps = [self.hidden_parameter("hand_over_start", start)?, self.hidden_parameter("hand_over_end", end)?];
        self.model.policy.hand_over = Some(gaps);
        Ok(())
    }

    /// `with` is two families, or one that stands twice.
    fn pair_threshold(&mut self, name: &Name, entries: &'a [Entry]) -> Checked<()> {
        let [Some(with), Some(at)] = named(["with", "at"], entries)? else {
            return Err(Diagnostic::new(name.span, "this rule needs `with`, two particles, and `at`, a mass in GeV"));
        };
        let pair = match Vec::from_iter(self.selection(with, &Scope::default())?)[..] {
            [only] => [only; 2],
            [first, second] => [first, second],
            _ => return Err(not_a("a pair of particles", with)),
        };
        let [first, second] = pair.map(|particle| &self.model.particles[particle].name);
        let mass = self.hidden_parameter(&format!("{}_{first}_{second}", name.text), at)?;
        let policy = &mut self.model.policy;
        if name.text == "opens" { &mut policy.pair_thresholds } else { &mut policy.massless_mediators }
            .push((pair, mass));
        Ok(())
    }

    /// Whole families: a particle, a list or set of them, a sum or difference, `any`, `codes(low, high)` or `spin(s)`.
    pub(super) fn selection(&self, node: &'a Node, scope: &Scope<'a>) -> Checked<Selection> {
        let (node, scope) = scope.resolve(node);
        self.step(node.span, &scope)?;
        let number = |node: &'a Node| match self.formula(node, &scope)? {
            Expr::Number(number) => Ok(number),
            _ => Err(not_a("a constant", node)),
        };
        let all = |holds: &dyn Fn(&Particle) -> bool| self.model.particles.iter().positions(holds).collect();
        match &node.kind {
            Kind::Call(name, ends) if name.text == "codes" && ends.len() == 2 => {
                let range = number(&ends[0])?..=number(&ends[1])?;
                Ok(all(&|particle| range.contains(&Rational::from(i128::from(particle.codes[0])))))
            }
            Kind::Call(name, spin) if name.text == "spin" && spin.len() == 1 => {
                let wanted = number(&spin[0])?;
                let spins = [Spin::Scalar, Spin::Fermion, Spin::Vector, Spin::VectorSpinor, Spin::Tensor];
                let found = (0..).zip(spins).find(|&(twice, _)| Rational::new(twice, 2) == wanted);
                let (_, spin) = found.ok_or_else(|| not_a("0, 1/2, 1, 3/2 or 2", &spin[0]))?;
                Ok(all(&|particle| particle.spin == spin))
            }
            Kind::Name(name, _) if name.text == "any" && !self.globals.contains_key("any") => Ok(all(&|_| true)),
            Kind::List(parts) | Kind::Sum(parts) => parts.iter().try_fold(Selection::new(), |chosen, part| {
                Ok(match &part.kind {
                    Kind::Negative(part) => &chosen - &self.selection(part, &scope.deeper())?,
                    _ => &chosen | &self.selection(part, &scope.deeper())?,
                })
            }),
            _ => match self.set_named(node) {
                Some(value) => self.selection(value, &scope.global()),
                None => match self.field(node, &scope)? {
                    (field, None) => Ok(Selection::from([field.particle])),
                    _ => Err(Diagnostic::new(node.span, "whole families are meant here, with no index")),
                },
            },
        }
    }
}

/// The value of each of these entries, of which there are no others.
pub fn named<'a, const N: usize>(names: [&str; N], entries: &'a [Entry]) -> Checked<[Option<&'a Node>; N]> {
    let mut values = [None; N];
    for Entry { name, value, .. } in entries {
        let slot = names.iter().position(|known| *known == name.text).filter(|&at| values[at].is_none());
        let Some((at, value)) = slot.zip(value.as_ref()) else {
            let known = names.iter().map(|name| format!("`{name} = ...`")).join(", ");
            return Err(Diagnostic::new(name.span, format!("expected each of these at most once: {known}")));
        };
        values[at] = Some(value);
    }
    Ok(values)
}
