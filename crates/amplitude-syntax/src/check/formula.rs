//! Formulas.

use itertools::Itertools;

use super::checker::{Checked, Checker, Global};
use super::scope::{Local, Scope, not_a};
use crate::ast::{Kind, Name, Node};
use crate::diagnostic::Diagnostic;
use crate::expr::{Analytic, Callee, Expr, Function, Index, Phase};

pub const CONSTANTS: [(&str, Expr); 2] = [("I", Expr::I), ("pi", Expr::Pi)];

const FUNCTIONS: [(&str, Function); 23] = [
    ("conj", Function::Conj),
    ("re", Function::Re),
    ("im", Function::Im),
    ("abs", Function::Abs),
    ("arg", Function::Arg),
    ("complex", Function::Complex),
    ("li2", Function::Li2),
    ("step", Function::Step),
    ("sqrt", Function::Analytic(Analytic::Sqrt)),
    ("ln", Function::Analytic(Analytic::Ln)),
    ("exp", Function::Analytic(Analytic::Exp)),
    ("sin", Function::Analytic(Analytic::Sin)),
    ("cos", Function::Analytic(Analytic::Cos)),
    ("tan", Function::Analytic(Analytic::Tan)),
    ("asin", Function::Analytic(Analytic::Asin)),
    ("acos", Function::Analytic(Analytic::Acos)),
    ("atan", Function::Analytic(Analytic::Atan)),
    ("sinh", Function::Analytic(Analytic::Sinh)),
    ("cosh", Function::Analytic(Analytic::Cosh)),
    ("tanh", Function::Analytic(Analytic::Tanh)),
    ("asinh", Function::Analytic(Analytic::Asinh)),
    ("acosh", Function::Analytic(Analytic::Acosh)),
    ("atanh", Function::Analytic(Analytic::Atanh)),
];
const OTHER_FUNCTIONS: [&str; 7] = ["max", "min", "if", "charge", "mass", "pole_mass", "delta"];

/// Whether no declared function may have this name. One with the name of any other of ours takes its place.
pub fn is_built_in(name: &str) -> bool {
    "conj re im abs exp li2 sqrt ln step max min charge mass pole_mass delta anti sum"
        .split(' ')
        .any(|known| known == name)
}

impl<'a> Checker<'a> {
    pub(super) fn formula(&self, node: &'a Node, scope: &Scope<'a>) -> Checked<Expr> {
        let (node, scope) = scope.resolve(node);
        let scope = &scope.deeper();
        self.step(node.span, scope)?;
        let each =
            |nodes: &'a [Node]| -> Checked<Vec<Expr>> { nodes.iter().map(|node| self.formula(node, scope)).collect() };
        Ok(match &node.kind {
            Kind::Number(number) => Expr::Number(*number),
            Kind::Name(name, indices) => self.named(node, name, indices, scope)?,
            Kind::Call(name, arguments) => self.call(name, arguments, scope)?,
            Kind::Sum(terms) => Expr::sum(each(terms)?),
            Kind::SumOver(term, head) => {
                let turns = self.iterations(head, scope)?;
                Expr::sum(turns.iter().map(|(_, inner)| self.formula(term, inner)).collect::<Checked<_>>()?)
            }
            Kind::Product(factors) => Expr::product(each(factors)?),
            Kind::Negative(inner) => Expr::product(vec![Expr::integer(-1), self.formula(inner, scope)?]),
            Kind::Power(base, exponent) => match self.formula(base, scope)? {
                base if base.is_zero() && *exponent < 0 => {
                    return Err(Diagnostic::new(node.span, "division by zero"));
                }
                base => base.power(*exponent),
            },
            Kind::RealPower(parts) => applied(Callee::Power, each(&parts[..])?),
            Kind::Tuple(_) | Kind::List(_) => return Err(not_a("a formula", node)),
        })
    }

    fn named(&self, node: &Node, name: &'a Name, indices: &'a [Node], scope: &Scope<'a>) -> Checked<Expr> {
        let name = scope.resolve_name(name)?;
        let expect = |count: usize| {
            let message = format!("`{}` takes {count} indices, not {}", name.text, indices.len());
            if indices.len() == count { Ok(()) } else { Err(Diagnostic::new(node.span, message)) }
        };
        match scope.get(name) {
            Some(Local::Value(value)) => return expect(0).map(|()| value.clone()),
            Some(Local::Index(..)) => return Err(not_a("a number but an index", node)),
            _ => {}
        }
        if let Some((_, constant)) = CONSTANTS.into_iter().find(|(text, _)| *text == name.text) {
            return expect(0).map(|()| constant);
        }
        match self.global(name, scope)? {
            Global::Value(value) => expect(0).map(|()| value.clone()),
            Global::Input(position) => {
                let input = &self.model.inputs[*position];
                expect(input.shape.len())?;
                let indices = indices.iter().zip(&input.shape);
                let indices = indices.map(|(index, &size)| Ok(self.index(index, size, scope)?.0));
                Ok(Expr::Input(*position, indices.collect::<Checked<_>>()?, input.phase))
            }
            Global::Indexed(names, body) => {
                expect(names.len())?;
                let mut inner = scope.global();
                for (name, index) in names.iter().zip(indices) {
                    inner.bind(name, self.subscript(index, scope)?);
                }
                self.formula(body, &inner)
            }
            Global::Particle(_) | Global::Set(_) | Global::Function(_) => Err(not_a("a number", node)),
        }
    }

    /// A parameter's subscript is an index, or a declared name that stands for itself as a loop variable does.
    fn subscript(&self, node: &'a Node, scope: &Scope<'a>) -> Checked<Local<'a>> {
        let (text, written_in) = scope.resolve(node);
        match &text.kind {
            Kind::Name(name, _) if written_in.get(name).is_none() && self.globals.contains_key(name.text.as_str()) => {
                Ok(Local::Text(text, written_in))
            }
            _ => self.index(node, usize::MAX, scope).map(|(index, count)| Local::Index(index, count)),
        }
    }

    fn call(&self, name: &'a Name, arguments: &'a [Node], scope: &Scope<'a>) -> Checked<Expr> {
        let declared = scope.resolve_name(name).ok().and_then(|name| self.globals.get(name.text.as_str()));
        if let Some((Global::Function(position), _)) = declared {
            return self.apply(*position, name, arguments, scope);
        }
        let function = FUNCTIONS.into_iter().find(|(text, _)| *text == name.text);
        match (name.text.as_str(), function, arguments) {
            (_, Some((_, function @ (Function::Li2 | Function::Step))), [argument]) => {
                Ok(Expr::call(function, self.real(argument, scope)?))
            }
            (_, Some((_, function)), [argument]) => Ok(Expr::call(function, self.formula(argument, scope)?)),
            ("if", _, [condition, first, second]) => {
                let parts =
                    vec![self.real(condition, scope)?, self.formula(first, scope)?, self.formula(second, scope)?];
                Ok(applied(Callee::If, parts))
            }
            (word @ ("max" | "min"), _, [a, b]) => {
                let callee = if word == "max" { Callee::Max } else { Callee::Min };
                Ok(Expr::Apply(callee, vec![self.real(a, scope)?, self.real(b, scope)?], Phase::Real))
            }
            ("charge", _, [particle]) => Ok(Expr::Number(self.model.charge(self.field(particle, scope)?.0))),
            ("mass", _, [particle]) => {
                let mass = self.model.particle(self.field(particle, scope)?.0).mass;
                mass.map(Expr::Number)
                    .ok_or_else(|| not_a("a particle that is declared with a number as its `mass`", particle))
            }
            ("pole_mass", _, [particle]) => match self.field(particle, scope)? {
                (field, _) if self.model.particle(field).is_auxiliary => Err(not_a("a particle with a mass", particle)),
                (field, _) if self.model.size(field) == 1 => Ok(Expr::PoleMass(field.particle, Index::Fixed(0))),
                (field, Some((index, scope))) => {
                    Ok(Expr::PoleMass(field.particle, self.index(index, self.model.size(field), &scope)?.0))
                }
                (_, None) => Err(not_a("one particle but a family", particle)),
            },
            ("delta", _, [a, b]) => {
                let index = |node: &'a Node| Ok(self.index(node, usize::MAX, scope)?.0);
                Ok(Expr::delta(index(a)?, index(b)?))
            }
            _ => {
                let message = format!("no function `{}` of {} arguments", name.text, arguments.len());
                let known = FUNCTIONS.iter().map(|function| function.0).chain(OTHER_FUNCTIONS);
                Err(Diagnostic::new(name.span, message).help(format!("there are {}", known.format(", "))))
            }
        }
    }
}

/// A call that is real if all its arguments are.
fn applied(callee: Callee, arguments: Vec<Expr>) -> Expr {
    let is_real = arguments.iter().all(|argument| argument.phase() == Phase::Real);
    Expr::Apply(callee, arguments, if is_real { Phase::Real } else { Phase::Complex })
}
