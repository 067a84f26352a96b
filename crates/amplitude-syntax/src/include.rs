//! `include NAME;`, and the prelude.

use std::collections::BTreeSet;

use crate::ast::{Item, ItemKind};
use crate::diagnostic::Diagnostic;
use crate::{grammar, library};

/// Puts the library's declarations in the place of the first `include` that names them, and the prelude in front
/// unless some file says `no_prelude`. The model has `own_files` files.
pub fn expand(items: Vec<Item>, own_files: usize) -> Result<Vec<Item>, Diagnostic> {
    let mut includer = Includer { own_files, included: BTreeSet::new(), items: Vec::new() };
    includer.add(items)?;
    if !includer.items.iter().any(|item| matches!(item.kind, ItemKind::NoPrelude)) {
        let rest = std::mem::take(&mut includer.items);
        includer.include(library::PRELUDE)?;
        includer.items.extend(rest);
    }
    Ok(includer.items)
}

struct Includer {
    own_files: usize,
    included: BTreeSet<String>,
    items: Vec<Item>,
}

impl Includer {
    fn add(&mut self, items: Vec<Item>) -> Result<(), Diagnostic> {
        for item in items {
            match &item.kind {
                ItemKind::Include(name) if library::FILES.iter().any(|file| file.name == name.text) => {
                    self.include(&name.text)?;
                }
                ItemKind::Include(name) => {
                    return Err(Diagnostic::new(name.span, format!("the library has no `{}`", name.text))
                        .help("it has `standard_model` and `hadrons`; the files of one folder need no `include`")
                        .suggest(&name.text, library::FILES.iter().map(|file| file.name)));
                }
                _ => self.items.push(item),
            }
        }
        Ok(())
    }

    fn include(&mut self, name: &str) -> Result<(), Diagnostic> {
        if !self.included.insert(name.to_owned()) {
            return Ok(());
        }
        for (number, file) in library::FILES.iter().enumerate().filter(|(_, file)| file.name == name) {
            self.add(grammar::parse_file(self.own_files + number, file.text)?)?;
        }
        Ok(())
    }
}
