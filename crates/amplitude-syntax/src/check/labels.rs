//! What people call a particle, and how pictures show it.

use super::checker::{Checked, Checker};
use super::scope::Scope;
use crate::ast::{Name, Node};
use crate::diagnostic::Diagnostic;
use crate::expr::Index;
use crate::policy::Labels;

const KEYS: [&str; 6] = ["aliases", "symbol", "generic", "group", "name", "anti_name"];

impl<'a> Checker<'a> {
    /// For a family or one member. Aliases add up, and any other entry replaces an earlier one.
    pub(super) fn labels(&mut self, particle: &'a Node, entries: &[(Name, Name)]) -> Checked<()> {
        let (field, written) = self.field(particle, &Scope::default())?;
        let names = self.model.particle(field).names.clone();
        let members = match written.map(|(index, scope)| self.index(index, names.len(), &scope)).transpose()? {
            Some((Index::Fixed(member), _)) => member..member + 1,
            _ => 0..names.len(),
        };
        let shared = (0..)
            .take_while(|&at| names.iter().all(|name| name.get(at..=at).is_some_and(|own| own == &names[0][at..=at])));
        let shared = shared.count();
        for member in members {
            let mut labels = self.model.policy.labels.remove(&(field.particle, member)).unwrap_or_default();
            for (key, value) in entries {
                self.label(&mut labels, key, value, value.text.replace('#', &names[member][shared..]))?;
            }
            self.model.policy.labels.insert((field.particle, member), labels);
        }
        Ok(())
    }

    fn label(&mut self, labels: &mut Labels, key: &Name, value: &Name, text: String) -> Checked<()> {
        let is_word = !text.is_empty() && !text.contains(|c: char| c.is_whitespace() || "{}".contains(c));
        match key.text.as_str() {
            "aliases" => {
                for alias in text.split_whitespace().map(str::to_owned) {
                    let mut others = self.model.policy.labels.values().flat_map(|other| &other.aliases);
                    if others.any(|other| *other == alias) {
                        return Err(Diagnostic::new(value.span, format!("two particles have the alias `{alias}`"))
                            .help("in a family, `#` stands for each member's own part of its name"));
                    }
                    labels.aliases.push(alias);
                }
            }
            "group" => {
                let groups = &mut self.model.policy.groups;
                labels.group = groups.iter().position(|group| *group == text).or(Some(groups.len()));
                groups.extend((!groups.contains(&text)).then_some(text));
            }
            "symbol" | "generic" | "name" | "anti_name" if !is_word => {
                return Err(Diagnostic::new(value.span, "expected one word with no braces, such as \"~chi^0_#\""));
            }
            "symbol" => labels.symbol = text,
            "generic" => labels.generic = text,
            "name" => labels.name = Some(text),
            "anti_name" => labels.anti_name = Some(text),
            other => {
                let message = format!("expected one of {}", KEYS.join(", "));
                return Err(Diagnostic::new(key.span, message).suggest(other, KEYS.into_iter()));
            }
        }
        Ok(())
    }
}
