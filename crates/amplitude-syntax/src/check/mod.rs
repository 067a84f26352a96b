//! Syntax tree to [`Model`].

mod checker;
mod colours;
mod conservation;
mod decay;
mod entries;
mod every;
mod every_loop;
mod formula;
mod functions;
mod labels;
mod masses;
mod matrices;
mod names;
mod one_loop;
mod order;
mod particle;
mod policy;
mod readings;
mod review;
mod rule;
mod scope;
mod tensors;
mod terms;
mod unused;
mod values;
mod vertex;
mod virtual_boson;

use itertools::Itertools;

use self::checker::{Checked, Checker, Global};
use self::scope::Scope;
use crate::ast::{Item, ItemKind, Name};
use crate::diagnostic::{Diagnostic, Source};
use crate::model::{Input, Model};

pub fn check(sources: &[Source], items: &[Item]) -> Result<Model, Vec<Diagnostic>> {
    let mut checker = Checker::new(sources);
    checker.pass(items, Checker::declare)?;
    checker.define_in_order(items, Checker::parameter);
    checker.take_errors()?;
    checker.pass(items, Checker::masses)?;
    checker.pass(items, Checker::conventions)?;
    checker.pass(items, Checker::policy)?;
    checker.pass(items, Checker::broken)?;
    checker.pass(items, Checker::top_level)?;
    checker.rephase();
    checker.pass(items, Checker::exception)?;
    checker.pass(items, Checker::every_decay)?;
    checker.pass(items, Checker::every_loop_decay)?;
    one_loop::check_lines(&checker.model).map_err(|error| vec![error])?;
    checker.review();
    checker.name_unused(items, sources.len());
    Ok(checker.model)
}

impl<'a> Checker<'a> {
    fn pass(&mut self, items: &'a [Item], read: fn(&mut Self, &'a Item) -> Checked<()>) -> Result<(), Vec<Diagnostic>> {
        for item in items {
            let result = read(self, item);
            self.errors.extend(result.err());
        }
        self.take_errors()
    }

    /// A failed pass ends the run, since the next would repeat its errors as unknown names.
    fn take_errors(&mut self) -> Result<(), Vec<Diagnostic>> {
        if self.errors.is_empty() { Ok(()) } else { Err(self.errors.drain(..).dedup().collect()) }
    }

    fn declare(&mut self, item: &'a Item) -> Checked<()> {
        match &item.kind {
            ItemKind::Particle { name, size, properties } => {
                let particle = self.particle(name, *size, properties)?;
                self.model.particles.push(particle);
                self.define(name, Global::Particle(self.model.particles.len() - 1))
            }
            ItemKind::Input { name, shape, number, source, default, is_assumed } => {
                let input = self.input(name, shape, number, source.as_ref(), default.as_ref())?;
                self.model.inputs.push(Input { is_assumed: *is_assumed, ..input });
                self.define(name, Global::Input(self.model.inputs.len() - 1))
            }
            ItemKind::Parameter { name, indices, value } if !indices.is_empty() => {
                self.define(name, Global::Indexed(indices, value))
            }
            ItemKind::Conventions { name, entries } => self.declare_conventions(item, name, entries),
            ItemKind::Set { name, value } => self.define(name, Global::Set(value)),
            _ => Ok(()),
        }
    }

    fn top_level(&mut self, item: &'a Item) -> Checked<()> {
        match item.kind {
            ItemKind::Vertex { .. } | ItemKind::Decay { .. } | ItemKind::Current { .. } | ItemKind::For { .. } => {
                self.rule(item, &Scope::default())
            }
            ItemKind::Note { .. } | ItemKind::Scheme { .. } | ItemKind::LoopLine { .. } => {
                self.rule(item, &Scope::default())
            }
            ItemKind::Gauge { ref boson, ref coupling } => self.gauge(boson, coupling),
            _ => Ok(()),
        }
    }

    /// A vertex, a decay, or a loop over them.
    fn rule(&mut self, item: &'a Item, scope: &Scope<'a>) -> Checked<()> {
        self.step(item.span, scope)?;
        match &item.kind {
            ItemKind::Vertex { legs, entries } => self.vertex(self.origin(item), legs, entries, scope)?,
            ItemKind::Decay { is_loop, parent, daughters, via, factors } => {
                let decay = self.decay(self.origin(item), parent, daughters, via, factors, scope)?;
                self.model.decays.push(if *is_loop { self.loop_induced(decay)? } else { decay });
            }
            ItemKind::Current { legs, entries } => {
                let current = self.current(self.origin(item), legs, entries, scope)?;
                self.model.currents.push(current);
            }
            ItemKind::Note { particle, condition, text } => {
                let note = self.note(particle, condition, text, scope)?;
                self.model.notes.push(note);
            }
            ItemKind::Scheme { name, body } if self.scheme.is_none() => self.in_scheme(name, body, scope),
            ItemKind::LoopLine { legs, entries } => self.loop_line(self.origin(item), legs, entries, scope)?,
            ItemKind::For { head, body } => {
                for (member, inner) in self.iterations(head, scope)? {
                    body.iter().try_for_each(|item| self.rule(item, &inner)).map_err(|error| error.in_turn(member))?;
                }
            }
            _ => return Err(Diagnostic::new(item.span, "a block holds vertices, decays, currents and notes only")),
        }
        Ok(())
    }

    /// Blocks with the same name make one scheme.
    fn in_scheme(&mut self, name: &Name, body: &'a [Item], scope: &Scope<'a>) {
        if !self.model.schemes.contains(&name.text) {
            self.model.schemes.push(name.text.clone());
        }
        self.scheme = self.model.schemes.iter().position(|known| *known == name.text);
        for item in body {
            let result = self.rule(item, scope);
            self.errors.extend(result.err());
        }
        self.scheme = None;
    }

    fn define(&mut self, name: &'a Name, global: Global<'a>) -> Checked<()> {
        if formula::CONSTANTS.iter().any(|(constant, _)| *constant == name.text) {
            return Err(Diagnostic::new(name.span, format!("`{}` is built in", name.text)));
        }
        match self.globals.insert(&name.text, (global, name.span)) {
            None => Ok(()),
            Some((_, first)) => {
                let message = format!("`{}` is declared twice", name.text);
                Err(Diagnostic::new(name.span, message).first_declared(first))
            }
        }
    }
}
