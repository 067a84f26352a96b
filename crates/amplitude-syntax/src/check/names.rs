//! What names stand for: particles, indices and sets.

use super::checker::{Checked, Checker, Global};
use super::scope::{Local, Scope, not_a};
use crate::ast::{Kind, Loop, Name, Node};
use crate::diagnostic::{Diagnostic, Span};
use crate::expr::Index;
use crate::field::Field;

/// A particle as written: the field, and the text of its index.
pub type WrittenLeg<'a> = (Field, Option<(&'a Node, Scope<'a>)>);

impl<'a> Checker<'a> {
    pub(super) fn global(&self, name: &Name, scope: &Scope<'a>) -> Checked<&Global<'a>> {
        self.globals.get(name.text.as_str()).map(|(global, _)| global).ok_or_else(|| {
            Diagnostic::new(name.span, format!("unknown name `{}`", name.text))
                .suggest(&name.text, self.globals.keys().copied().chain(scope.names()))
        })
    }

    pub(super) fn field(&self, node: &'a Node, scope: &Scope<'a>) -> Checked<WrittenLeg<'a>> {
        let (node, scope) = scope.resolve(node);
        self.step(node.span, &scope)?;
        match &node.kind {
            Kind::Call(name, arguments) if name.text == "anti" && arguments.len() == 1 => {
                let (field, index) = self.field(&arguments[0], &scope.deeper())?;
                Ok((self.model.anti(field), index))
            }
            Kind::Name(name, indices) if indices.len() <= 1 => {
                let field = match scope.text(name) {
                    Some((text, outer)) => self.field(text, &outer)?.0,
                    None => match self.global(name, &scope)? {
                        Global::Particle(particle) => Field { particle: *particle, anti: false },
                        _ => return Err(not_a("a particle", node)),
                    },
                };
                Ok((field, indices.first().map(|index| (index, scope))))
            }
            _ => Err(not_a("a particle", node).help("write a particle as `e`, `anti(e)` or `selectron[i]`")),
        }
    }

    /// An index that must stay below `size`, with the number of values that it takes from 0 up.
    pub(super) fn index(&self, node: &'a Node, size: usize, scope: &Scope<'a>) -> Checked<(Index, usize)> {
        let (text, scope) = scope.resolve(node);
        let (index, count) = match &text.kind {
            Kind::Number(number) if number.is_integer() => {
                let count = usize::try_from(number.to_integer()).unwrap_or(usize::MAX);
                (Index::Fixed(count.saturating_sub(1)), count)
            }
            Kind::Name(name, indices) if indices.is_empty() => match scope.get(name) {
                Some(Local::Index(index, count)) => (*index, *count),
                _ => {
                    let message = format!("unknown index `{}`", name.text);
                    let help = "an index is a number, or the index of a particle in this declaration";
                    return Err(Diagnostic::new(node.span, message).help(help));
                }
            },
            _ => return Err(not_a("an index", node)),
        };
        if !(1..=size).contains(&count) {
            let message = format!("index out of range: it reaches {count}, outside 1..{size}");
            return Err(Diagnostic::new(node.span, message));
        }
        Ok((index, count))
    }

    /// The member and the scope of each turn of a loop.
    pub(super) fn iterations(&self, head: &'a Loop, scope: &Scope<'a>) -> Checked<Vec<(Span, Scope<'a>)>> {
        let turn = |(member, written_in): (&'a Node, Scope<'a>)| {
            let (member, written_in) = written_in.resolve(member);
            let parts = match &member.kind {
                Kind::Tuple(parts) if head.is_tuple => parts.as_slice(),
                _ => std::slice::from_ref(member),
            };
            let wanted = head.names.len();
            if parts.len() < wanted || (parts.len() > wanted && !head.ignores_rest) {
                let message = format!("the loop names {wanted} parts, but a member has {}", parts.len());
                return Err(Diagnostic::new(head.set.span, message));
            }
            let mut inner = scope.deeper();
            for (name, part) in head.names.iter().zip(parts) {
                inner.bind(name, Local::Text(part, written_in.clone()));
            }
            Ok((member.span, inner))
        };
        self.members(&head.set, scope)?.into_iter().map(turn).collect()
    }

    /// The value of the set that a node names, if it names one.
    pub(super) fn set_named(&self, node: &Node) -> Option<&'a Node> {
        let Kind::Name(name, indices) = &node.kind else { return None };
        match self.globals.get(name.text.as_str())? {
            (Global::Set(value), _) if indices.is_empty() => Some(value),
            _ => None,
        }
    }

    pub(super) fn members(&self, set: &'a Node, scope: &Scope<'a>) -> Checked<Vec<(&'a Node, Scope<'a>)>> {
        let (set, scope) = scope.resolve(set);
        self.step(set.span, &scope)?;
        match &set.kind {
            Kind::List(members) => {
                members.iter().map(|member| self.step(set.span, &scope).map(|()| (member, scope.clone()))).collect()
            }
            Kind::Sum(sets) => {
                let parts = sets.iter().map(|set| self.members(set, &scope.deeper()));
                Ok(parts.collect::<Checked<Vec<_>>>()?.concat())
            }
            Kind::Name(name, indices) if indices.is_empty() => match self.global(name, &scope)? {
                Global::Set(value) => self.members(value, &scope.global()),
                _ => Err(not_a("a set", set)),
            },
            _ => Err(not_a("a set", set)),
        }
    }
}
