//! Defines parameters and functions, each after those that it uses, wherever they are written.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::checker::{Checked, Checker};
use crate::ast::{Item, ItemKind, Name};
use crate::diagnostic::{Diagnostic, Span};

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Untried,
    /// It waits for a name that it uses.
    Waiting,
    Defined,
    Failed,
}

/// The names that an item defines when its formulas are read.
fn defined_names(item: &Item) -> Vec<&Name> {
    match &item.kind {
        ItemKind::Parameter { name, indices, .. } if indices.is_empty() => vec![name],
        ItemKind::Function { name, .. } => vec![name],
        ItemKind::Diagonalise { names, .. } => names.iter().collect(),
        _ => Vec::new(),
    }
}

impl<'a> Checker<'a> {
    /// Reads each item with `define`. One that fails at a name which another item has yet to define is read again
    /// after that one. So only the names that a formula really uses count, through any loop or indexed parameter.
    pub(super) fn define_in_order(&mut self, items: &'a [Item], define: fn(&mut Self, &'a Item) -> Checked<()>) {
        let mut definers: BTreeMap<&str, (usize, Span)> = BTreeMap::new();
        for (position, item) in items.iter().enumerate().rev() {
            definers.extend(defined_names(item).into_iter().map(|name| (name.text.as_str(), (position, name.span))));
        }
        let mut progress = vec![Progress::Untried; items.len()];
        for first in 0..items.len() {
            let mut waiting = Vec::from_iter((progress[first] == Progress::Untried).then_some(first));
            while let Some(&current) = waiting.last() {
                progress[current] = Progress::Waiting;
                let Err(error) = define(self, &items[current]) else {
                    progress[current] = Progress::Defined;
                    waiting.pop();
                    continue;
                };
                let awaited = self.awaited(&error, &definers);
                match awaited.map(|position| (position, progress[position])) {
                    Some((position, Progress::Untried)) => {
                        waiting.push(position);
                        continue;
                    }
                    Some((position, Progress::Waiting)) => {
                        let circle = waiting.iter().skip_while(|&&other| other != position).chain([&position]);
                        self.errors.push(circle_error(&error, circle.map(|&other| &items[other])));
                    }
                    // The cause has been reported.
                    Some((_, Progress::Failed)) => {}
                    _ => self.errors.push(error),
                }
                waiting.drain(..).for_each(|position| progress[position] = Progress::Failed);
            }
        }
    }

    /// The item that defines the name at which an error points, if that is a use of a name not yet defined.
    fn awaited(&self, error: &Diagnostic, definers: &BTreeMap<&str, (usize, Span)>) -> Option<usize> {
        let span = error.span();
        let (_, text) = self.files[span.file];
        let name = text.get(span.start..span.end)?;
        let &(position, definition) = definers.get(name)?;
        (span != definition && !self.globals.contains_key(name)).then_some(position)
    }
}

fn circle_error<'a>(error: &Diagnostic, circle: impl Iterator<Item = &'a Item>) -> Diagnostic {
    let names = circle.filter_map(|item| Some(format!("`{}`", defined_names(item).first()?.text))).collect_vec();
    Diagnostic::new(error.span(), format!("{} is defined in terms of itself", names[0])).help(names.join(" uses "))
}
