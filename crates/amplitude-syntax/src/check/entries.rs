//! The entries between the braces of a declaration.

use itertools::Itertools;

use super::checker::{Checked, Checker};
use super::scope::{Local, Scope};
use crate::ast::Entry;
use crate::diagnostic::Diagnostic;
use crate::expr::Expr;
use crate::functions::Binding;

impl<'a> Checker<'a> {
    /// The bindings, and each coupling in terms of them. A coupling that is not given is 0.
    pub(super) fn couplings(
        &self,
        names: &[&str],
        entries: &'a [Entry],
        mut scope: Scope<'a>,
    ) -> Checked<(Vec<Binding>, Vec<Expr>)> {
        let mut bindings = Vec::new();
        let couplings = self.entries(names, entries, &mut scope, &mut bindings)?;
        Ok((bindings, couplings))
    }

    /// The same, where the entries join earlier bindings and stay in the scope.
    pub(super) fn entries(
        &self,
        names: &[&str],
        entries: &'a [Entry],
        scope: &mut Scope<'a>,
        bindings: &mut Vec<Binding>,
    ) -> Checked<Vec<Expr>> {
        let mut couplings = vec![Expr::integer(0); names.len()];
        for (position, Entry { is_let, name, value }) in entries.iter().enumerate() {
            let error = |message: String| Diagnostic::new(name.span, message);
            let coupling = names.iter().position(|known| *known == name.text);
            let Some(value) = value else { return Err(error(format!("expected `{} = ...`", name.text))) };
            if entries[..position].iter().any(|earlier| earlier.name.text == name.text) {
                return Err(error(format!("`{}` is given twice", name.text)));
            }
            if coupling.is_none() && !is_let {
                let known = names.iter().map(|name| format!("`{name}`")).join(" and ");
                return Err(error(format!("unknown entry `{}`", name.text))
                    .help(format!("this declaration has {known}; `let` names a part"))
                    .suggest(&name.text, names.iter().copied()));
            }
            let mut value = self.formula(value, scope)?;
            if !matches!(value, Expr::Number(_)) {
                let reference = Expr::Local(bindings.len(), value.phase());
                bindings.push(Binding { name: unused_name(&name.text, bindings), value });
                value = reference;
            }
            if let Some(coupling) = coupling {
                couplings[coupling] = value.clone();
            }
            scope.bind(name, Local::Value(value));
        }
        Ok(couplings)
    }
}

fn unused_name(name: &str, bindings: &[Binding]) -> String {
    let mut unused = name.to_owned();
    if bindings.iter().any(|binding| binding.name == name) {
        unused = format!("{name}_{}", bindings.len());
    }
    while bindings.iter().any(|binding| binding.name == unused) {
        unused.push('_');
    }
    unused
}
