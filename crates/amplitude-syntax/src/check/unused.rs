//! Names that are declared and never used.

use std::collections::HashMap;

use itertools::Itertools;

use super::checker::Checker;
use crate::ast::{Item, ItemKind};

/// Beyond so many, the rest are only counted.
const NAMED: usize = 8;

impl Checker<'_> {
    /// A name is unused if it stands once in the model's own files, so one that only another variant uses is not. A
    /// file that says `library;` is expected to offer more than is used.
    pub(super) fn name_unused(&mut self, items: &[Item], own_files: usize) {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        for word in self.files[..own_files].iter().flat_map(|(_, text)| words(text)) {
            *counts.entry(word).or_default() += 1;
        }
        let libraries = items.iter().filter(|item| matches!(item.kind, ItemKind::Library)).map(|item| item.span.file);
        let libraries = libraries.collect_vec();
        let mut unused = Vec::new();
        for item in items.iter().filter(|item| item.span.file < own_files && !libraries.contains(&item.span.file)) {
            // A replacement is used by what is included.
            let is_included =
                |name: &str| self.files[own_files..].iter().any(|(_, text)| words(text).any(|word| word == name));
            let function = if let ItemKind::Function { name, .. } = &item.kind { Some(name) } else { None };
            if let Some(name) = item.name().or(function)
                && counts.get(name.text.as_str()) == Some(&1)
                && !is_included(&name.text)
            {
                let origin = self.origin(item);
                unused.push(format!("`{}` ({}:{})", name.text, origin.path, origin.line));
            }
        }
        if !unused.is_empty() {
            let rest = if unused.len() > NAMED { format!(" and {} more", unused.len() - NAMED) } else { String::new() };
            let named = unused.iter().take(NAMED).join(", ");
            self.model.findings.warnings.push(format!("Declared, but nothing uses it: {named}{rest}"));
        }
    }
}

/// The names in a text, without its comments.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let code = text.lines().filter_map(|line| line.split("//").next());
    code.flat_map(|code| code.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_'))
}
