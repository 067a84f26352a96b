//! The names that hold within one declaration: loop variables, indices and `let` parts.

use std::rc::Rc;

use crate::ast::{Kind, Name, Node};
use crate::diagnostic::Diagnostic;
use crate::expr::{Expr, Index};

const MAX_DEPTH: usize = 100;

#[derive(Clone)]
pub enum Local<'a> {
    /// A loop variable: its text, and the scope in which that was written.
    Text(&'a Node, Scope<'a>),
    /// An index, with the number of values that it takes from 0 up.
    Index(Index, usize),
    Value(Expr),
}

#[derive(Clone, Default)]
pub struct Scope<'a> {
    locals: Rc<Vec<(&'a str, Local<'a>)>>,
    depth: usize,
}

impl<'a> Scope<'a> {
    pub fn bind(&mut self, name: &'a Name, local: Local<'a>) {
        self.bind_word(&name.text, local);
    }

    pub fn bind_word(&mut self, word: &'a str, local: Local<'a>) {
        Rc::make_mut(&mut self.locals).push((word, local));
    }

    pub fn get(&self, name: &Name) -> Option<&Local<'a>> {
        self.locals.iter().rev().find(|(text, _)| *text == name.text).map(|(_, local)| local)
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.locals.iter().map(|(text, _)| *text)
    }

    /// The same names, where the index of leg n has become that of the leg `places[n]`.
    pub fn with_legs_at(&self, places: &[u8]) -> Scope<'a> {
        let mut scope = self.clone();
        for (_, local) in Rc::make_mut(&mut scope.locals) {
            if let Local::Index(Index::OfLeg(leg), _) = local {
                *leg = places[*leg].into();
            }
        }
        scope
    }

    /// The same names, one level further down in the recursion.
    pub fn deeper(&self) -> Scope<'a> {
        Scope { locals: self.locals.clone(), depth: self.depth + 1 }
    }

    /// The scope of a global declaration that is used from this one.
    pub fn global(&self) -> Scope<'a> {
        Scope { locals: Rc::default(), depth: self.depth + 1 }
    }

    pub fn is_too_deep(&self) -> bool {
        self.depth > MAX_DEPTH
    }

    /// The text of a loop variable, to be read from this scope.
    pub fn text(&self, name: &Name) -> Option<(&'a Node, Scope<'a>)> {
        match self.get(name)? {
            Local::Text(node, scope) => Some((node, Scope { depth: self.depth + 1, ..scope.clone() })),
            _ => None,
        }
    }

    /// Replaces a bare loop variable by its text, as often as it takes.
    pub fn resolve(&self, node: &'a Node) -> (&'a Node, Scope<'a>) {
        if let Kind::Name(name, indices) = &node.kind
            && indices.is_empty()
            && let Some((text, scope)) = self.text(name)
        {
            return scope.resolve(text);
        }
        (node, self.clone())
    }

    /// The name that a loop variable in front of `[...]` stands for.
    pub fn resolve_name(&self, name: &'a Name) -> Result<&'a Name, Diagnostic> {
        let Some((text, scope)) = self.text(name) else { return Ok(name) };
        match &scope.resolve(text).0.kind {
            Kind::Name(name, indices) if indices.is_empty() => Ok(name),
            _ => Err(Diagnostic::new(name.span, format!("`{}` takes no index", name.text))),
        }
    }
}

pub fn not_a(what: &str, node: &Node) -> Diagnostic {
    Diagnostic::new(node.span, format!("this is not {what}"))
}
