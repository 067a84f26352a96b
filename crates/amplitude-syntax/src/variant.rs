//! Variants: the declarations that make up each model of one set of files.

use crate::ast::{Item, ItemKind, Name};
use crate::diagnostic::{Diagnostic, STANDARD};
use crate::include;

/// In a list of variants, this stands for each of them.
const ALL: &str = "all";

/// The standard variant, then those that the files declare.
pub(crate) fn names(files: &[Vec<Item>]) -> Result<Vec<String>, Diagnostic> {
    let mut names = vec![STANDARD.to_owned()];
    for item in files.iter().flatten() {
        if let ItemKind::Variant(name) = &item.kind {
            if name.text == ALL || names.iter().any(|known| known.eq_ignore_ascii_case(&name.text)) {
                return Err(Diagnostic::new(name.span, format!("the name `{}` is taken", name.text)));
            }
            names.push(name.text.clone());
        }
    }
    let mut listed = files.iter().flat_map(|file| owners(file));
    match listed.find(|name| name.text != ALL && !names.contains(&name.text)) {
        None => Ok(names),
        Some(name) => Err(Diagnostic::new(name.span, format!("unknown variant `{}`", name.text))
            .help(format!("declare it with `variant {};`", name.text))
            .suggest(&name.text, names.iter().map(String::as_str))),
    }
}

/// What a file's `in variants` lists.
fn owners(file: &[Item]) -> impl Iterator<Item = &Name> {
    file.iter().flat_map(|item| if let ItemKind::InVariants(names) = &item.kind { &names[..] } else { &[] })
}

/// Makes a file belong to every variant, unless it says where it belongs.
pub(crate) fn join_all(file: &mut Vec<Item>) {
    if let Some(&Item { span, .. }) = file.first()
        && owners(file).next().is_none()
    {
        let all = Name { text: ALL.to_owned(), span };
        file.push(Item { docs: Vec::new(), span, kind: ItemKind::InVariants(vec![all]) });
    }
}

/// The declarations of one variant. A replacement stands where the declaration that it replaces stood.
pub(crate) fn declarations(files: &[Vec<Item>], variant: &str) -> Result<Vec<Item>, Diagnostic> {
    let belongs = |file: &&Vec<Item>| match owners(file).next() {
        None => variant == STANDARD,
        Some(_) => owners(file).any(|name| name.text == ALL || name.text == variant),
    };
    let all = include::expand(files.iter().filter(belongs).flatten().cloned().collect(), files.len())?;
    let all = all.iter();
    let is_edit = |item: &&Item| matches!(item.kind, ItemKind::Replace(_) | ItemKind::Remove(_));
    let mut items: Vec<Item> = all.clone().filter(|item| !is_edit(item)).cloned().collect();
    let mut edited: Vec<&Name> = Vec::new();
    for edit in all.filter(is_edit) {
        let (names, replacement) = match &edit.kind {
            ItemKind::Replace(item) => (Vec::from_iter(item.name()), Some(&**item)),
            ItemKind::Remove(names) => (names.iter().collect(), None),
            _ => continue,
        };
        for name in names {
            if let Some(first) = edited.iter().find(|first| first.text == name.text) {
                let message = format!("`{}` is replaced or removed twice", name.text);
                return Err(Diagnostic::new(name.span, message).first_declared(first.span));
            }
            let at = items.iter().position(|item| item.name().is_some_and(|own| own.text == name.text));
            let at = at.ok_or_else(|| {
                Diagnostic::new(name.span, format!("there is no `{}` to replace or remove", name.text))
                    .suggest(&name.text, items.iter().filter_map(Item::name).map(|name| name.text.as_str()))
            })?;
            items.splice(at..=at, replacement.cloned());
            edited.push(name);
        }
    }
    Ok(items)
}

impl Item {
    /// The name that it declares for formulas and legs to use.
    pub(crate) fn name(&self) -> Option<&Name> {
        match &self.kind {
            ItemKind::Particle { name, .. }
            | ItemKind::Input { name, .. }
            | ItemKind::Parameter { name, .. }
            | ItemKind::Set { name, .. } => Some(name),
            _ => None,
        }
    }
}
