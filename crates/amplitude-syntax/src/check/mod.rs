//! Syntax tree to [`Model`].

mod conservation;
mod decay;
mod every;
mod formula;
mod functions;
mod labels;
mod one_loop;
mod particle;
mod policy;
mod scope;
mod values;
mod vertex;
mod virtual_boson;

use std::cell::Cell;
use std::collections::BTreeMap;

use itertools::Itertools;

use self::scope::Scope;
use crate::ast::{Item, ItemKind, Name, Node};
use crate::{Diagnostic, Expr, Model, Origin, Source, Span};

type Checked<T> = Result<T, Diagnostic>;

/// What a global name stands for.
#[derive(Clone)]
enum Global<'a> {
    Particle(usize),
    Input(usize),
    Value(Expr),
    /// A parameter with indices, which is expanded where it is used.
    Indexed(&'a [Name], &'a Node),
    Set(&'a Node),
    Function(usize),
}

struct Checker<'a> {
    sources: &'a [Source],
    model: Model,
    globals: BTreeMap<&'a str, (Global<'a>, Span)>,
    /// The PDG codes and the channels seen so far, each with its declaration.
    codes: BTreeMap<i32, Span>,
    channels: BTreeMap<decay::ChannelKey, Span>,
    /// The entries of all conventions: the position of the set, the name, and what takes its place.
    replacements: Vec<(usize, &'a Name, &'a Node)>,
    /// The scheme whose block is being read.
    scheme: Option<usize>,
    errors: Vec<Diagnostic>,
    /// Loops and indexed parameters can make a short text expand without bound.
    steps: Cell<usize>,
}

const MAX_STEPS: usize = 2_000_000;

pub fn check(sources: &[Source], items: &[Item]) -> Result<Model, Vec<Diagnostic>> {
    let mut checker = Checker {
        sources,
        model: Model::default(),
        globals: BTreeMap::new(),
        codes: BTreeMap::new(),
        channels: BTreeMap::new(),
        replacements: Vec::new(),
        scheme: None,
        errors: Vec::new(),
        steps: Cell::new(0),
    };
    // A failed pass ends the run, since the next would repeat its errors as unknown names.
    for pass in [
        Checker::declare,
        Checker::parameter,
        Checker::conventions,
        Checker::policy,
        Checker::broken,
        Checker::top_level,
        Checker::exception,
        Checker::every_decay,
    ] {
        for item in items {
            let result = pass(&mut checker, item);
            checker.errors.extend(result.err());
        }
        if !checker.errors.is_empty() {
            return Err(checker.errors.into_iter().dedup().collect());
        }
    }
    one_loop::check_lines(&checker.model).map_err(|error| vec![error])?;
    Ok(checker.model)
}

impl<'a> Checker<'a> {
    fn declare(&mut self, item: &'a Item) -> Checked<()> {
        match &item.kind {
            ItemKind::Particle { name, size, properties } => {
                let particle = self.particle(name, *size, properties)?;
                self.model.particles.push(particle);
                self.define(name, Global::Particle(self.model.particles.len() - 1))
            }
            ItemKind::Input { name, shape, number, source, default } => {
                let input = self.input(name, shape, number, source.as_ref(), default.as_ref())?;
                self.model.inputs.push(input);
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
            ItemKind::Vertex { legs, entries } => {
                let vertex = self.vertex(self.origin(item), legs, entries, scope)?;
                self.model.vertices.push(vertex);
            }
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

    fn origin(&self, item: &Item) -> Origin {
        let source = &self.sources[item.span.file];
        let before = source.text.bytes().take(item.span.start);
        let line = before.filter(|&byte| byte == b'\n').count() + 1;
        Origin { path: source.path.clone(), line, span: item.span, docs: item.docs.clone() }
    }

    fn step(&self, span: Span, scope: &Scope) -> Checked<()> {
        self.steps.set(self.steps.get() + 1);
        if scope.is_too_deep() {
            Err(Diagnostic::new(span, "this nests too deeply, or is defined in terms of itself"))
        } else if self.steps.get() > MAX_STEPS {
            Err(Diagnostic::new(span, "the declarations expand to more than can be generated"))
        } else {
            Ok(())
        }
    }
}
