//! What is known while the declarations are checked.

use std::cell::Cell;
use std::collections::BTreeMap;

use super::scope::Scope;
use crate::ast::{Item, Name, Node};
use crate::diagnostic::{Diagnostic, Origin, Source, Span};
use crate::expr::Expr;
use crate::field::Field;
use crate::model::Model;
use crate::virtual_boson::VirtualBoson;

/// The parent and then the sorted daughters. Conjugate channels of one parent have the same key.
pub type ChannelKey = (Vec<(Field, usize)>, Option<VirtualBoson>);

pub type Checked<T> = Result<T, Diagnostic>;

/// What a global name stands for.
#[derive(Clone)]
pub enum Global<'a> {
    Particle(usize),
    Input(usize),
    Value(Expr),
    /// A parameter with indices, which is expanded where it is used.
    Indexed(&'a [Name], &'a Node),
    Set(&'a Node),
    Function(usize),
}

pub struct Checker<'a> {
    pub sources: &'a [Source],
    pub model: Model,
    pub globals: BTreeMap<&'a str, (Global<'a>, Span)>,
    /// The PDG codes and the channels seen so far, each with its declaration.
    pub codes: BTreeMap<i32, Span>,
    pub channels: BTreeMap<ChannelKey, Span>,
    /// The entries of all conventions: the position of the set, the name, and what takes its place.
    pub replacements: Vec<(usize, &'a Name, &'a Node)>,
    /// The scheme whose block is being read.
    pub scheme: Option<usize>,
    pub errors: Vec<Diagnostic>,
    /// Loops and indexed parameters can make a short text expand without bound.
    steps: Cell<usize>,
}

const MAX_STEPS: usize = 2_000_000;

impl<'a> Checker<'a> {
    pub fn new(sources: &'a [Source]) -> Self {
        Checker {
            sources,
            model: Model::default(),
            globals: BTreeMap::new(),
            codes: BTreeMap::new(),
            channels: BTreeMap::new(),
            replacements: Vec::new(),
            scheme: None,
            errors: Vec::new(),
            steps: Cell::new(0),
        }
    }

    pub fn origin(&self, item: &Item) -> Origin {
        let source = &self.sources[item.span.file];
        let before = source.text.bytes().take(item.span.start);
        let line = before.filter(|&byte| byte == b'\n').count() + 1;
        Origin { path: source.path.clone(), line, span: item.span, docs: item.docs.clone() }
    }

    pub fn step(&self, span: Span, scope: &Scope) -> Checked<()> {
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
