//! What is known while the declarations are checked.

use std::cell::Cell;
use std::collections::BTreeMap;

use super::scope::Scope;
use crate::ast::{Item, Name, Node};
use crate::diagnostic::{Diagnostic, Origin, Source, Span, all_files};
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
    /// The path and the text of each file, the library's among them.
    pub files: Vec<(&'a str, &'a str)>,
    pub model: Model,
    pub globals: BTreeMap<&'a str, (Global<'a>, Span)>,
    /// The PDG codes and the channels seen so far, each with its declaration.
    pub codes: BTreeMap<i32, Span>,
    pub channels: BTreeMap<ChannelKey, Span>,
    /// For each vertex and each choice of its members, the declaration that names them.
    pub claims: Vec<Vec<Option<Span>>>,
    /// The entries of all conventions: the position of the set, the name, and what takes its place.
    pub replacements: Vec<(usize, &'a Name, &'a Node)>,
    /// The scheme whose block is being read.
    pub scheme: Option<usize>,
    pub errors: Vec<Diagnostic>,
    /// Loops and indexed parameters can make a short text expand without bound.
    steps_left: Cell<usize>,
    /// The offsets of the line ends of each source.
    line_ends: Vec<Vec<usize>>,
}

/// The steps that any model may take, and those that each byte of its text adds.
const BASE_STEPS: usize = 2_000_000;
const STEPS_PER_BYTE: usize = 10;

/// The most choices of members in one vertex or decay.
const MAX_CHOICES: usize = 1 << 20;

impl<'a> Checker<'a> {
    pub fn new(sources: &'a [Source]) -> Self {
        let bytes: usize = sources.iter().map(|source| source.text.len()).sum();
        let files = all_files(sources);
        let line_ends = files.iter().map(|(_, text)| text.match_indices('\n').map(|(at, _)| at).collect()).collect();
        Checker {
            files,
            claims: Vec::new(),
            model: Model::default(),
            globals: BTreeMap::new(),
            codes: BTreeMap::new(),
            channels: BTreeMap::new(),
            replacements: Vec::new(),
            scheme: None,
            errors: Vec::new(),
            steps_left: Cell::new(BASE_STEPS + STEPS_PER_BYTE * bytes),
            line_ends,
        }
    }

    pub fn origin(&self, item: &Item) -> Origin {
        let (path, _) = self.files[item.span.file];
        let line = self.line_ends[item.span.file].partition_point(|&end| end < item.span.start) + 1;
        Origin { path: path.to_owned(), line, span: item.span, docs: item.docs.clone() }
    }

    /// Refuses legs whose table of members would not fit in memory.
    pub fn check_choices(&self, fields: &[Field], span: Span) -> Checked<()> {
        let choices = fields.iter().fold(1, |count: usize, &field| count.saturating_mul(self.model.size(field)));
        if choices > MAX_CHOICES {
            let message = format!("these families have {choices} choices of members; the limit is {MAX_CHOICES}");
            return Err(Diagnostic::new(span, message).help("declare the members as smaller families"));
        }
        Ok(())
    }

    pub fn step(&self, span: Span, scope: &Scope) -> Checked<()> {
        self.steps_left.set(self.steps_left.get().saturating_sub(1));
        if scope.is_too_deep() {
            Err(Diagnostic::new(span, "this nests too deeply, or is defined in terms of itself"))
        } else if self.steps_left.get() == 0 {
            Err(Diagnostic::new(span, "the declarations expand to more than can be generated"))
        } else {
            Ok(())
        }
    }
}
