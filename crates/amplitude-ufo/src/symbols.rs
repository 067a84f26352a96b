//! The names that a model's formulas may use, and the translation of those formulas.

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::error::{Error, Place, Result, excerpt};
use crate::formula::{Formula, Range};
use crate::functions::{self, Roots};
use crate::python::{Node, Object, Value, parse_formula};

/// What `function_library.py` holds as a rule. MadGraph knows these even where a model does not define them.
const USUAL_FUNCTIONS: [(&str, &[&str], &str); 12] = [
    ("complexconjugate", &["z"], "z.conjugate()"),
    ("re", &["z"], "z.real"),
    ("im", &["z"], "z.imag"),
    ("arg", &["z"], "phase(z)"),
    ("sec", &["z"], "1 / cos(z)"),
    ("csc", &["z"], "1 / sin(z)"),
    ("cot", &["z"], "1 / tan(z)"),
    ("asec", &["z"], "acos(1 / z)"),
    ("acsc", &["z"], "asin(1 / z)"),
    ("cond", &["z", "a", "b"], "b if z else a"),
    ("theta_function", &["z", "a", "b"], "a if z else b"),
    ("reglog", &["z"], "log(z) if z else 0"),
];

/// Functions that call each other twice over grow exponentially when they are written out. This bounds the bytes that
/// translation handles, and the second how deep it goes.
const MAX_WORK: usize = 1 << 29;
const MAX_DEPTH: usize = 150;
const MAX_ARGUMENTS: usize = 32;

struct Function {
    arguments: Vec<Rc<str>>,
    body: Rc<str>,
}

pub struct Symbols {
    values: HashMap<Rc<str>, Result<Formula>>,
    functions: HashMap<Rc<str>, Function>,
    work: Cell<usize>,
}

/// Where in a formula the translation is.
#[derive(Clone, Copy)]
struct Scope<'s> {
    place: &'s Place,
    /// The arguments of the function whose body this is.
    locals: &'s [(Rc<str>, Formula)],
    roots: Roots,
    depth: usize,
}

impl Symbols {
    /// With the functions among these objects.
    pub fn new(objects: &[Object]) -> Result<Symbols> {
        let usual = USUAL_FUNCTIONS.map(|(name, arguments, body)| {
            (
                name.into(),
                Function { arguments: arguments.iter().map(|&name| name.into()).collect(), body: body.into() },
            )
        });
        let mut functions = HashMap::from(usual);
        for object in objects.iter().filter(|object| object.class == "Function") {
            let arguments = object.each("arguments", "names", Value::text)?;
            functions.insert(object.text("name")?, Function { arguments, body: object.text("expression")? });
        }
        Ok(Symbols { values: HashMap::new(), functions, work: Cell::new(0) })
    }

    pub fn define(&mut self, name: Rc<str>, value: Formula) {
        self.values.insert(name, Ok(value));
    }

    /// Makes each use of this name fail with the fault of its definition.
    pub fn condemn(&mut self, name: Rc<str>, fault: Error) {
        self.values.insert(name, Err(fault));
    }

    /// The `value` of a parameter or a coupling, which is a number or a formula in a string.
    pub fn value_of(&self, object: &Object, roots: Roots) -> Result<Formula> {
        if let Some(number) = object.get("value").and_then(Value::number) {
            return Ok(Formula::number(number));
        }
        let text = object.text("value")?;
        self.spend(text.len(), &object.place)?;
        self.translate(&parse_formula(&text, &object.place)?, &object.place, roots)
    }

    pub fn translate(&self, node: &Node, place: &Place, roots: Roots) -> Result<Formula> {
        self.formula(node, Scope { place, locals: &[], roots, depth: 0 })
    }

    pub fn spend(&self, bytes: usize, place: &Place) -> Result<()> {
        self.work.set(self.work.get() + bytes);
        if self.work.get() > MAX_WORK {
            return Err(place.error("the model's formulas are too large when written out"));
        }
        Ok(())
    }

    fn formula(&self, node: &Node, outer: Scope) -> Result<Formula> {
        let scope = Scope { depth: outer.depth + 1, ..outer };
        if scope.depth > MAX_DEPTH {
            return Err(scope.place.error("this formula nests too deeply, or a function calls itself"));
        }
        let formula = match node {
            Node::Number(number) => Formula::number(*number),
            Node::Imaginary(number) => Formula::imaginary(*number),
            Node::Name(name) => self.named(name, scope)?,
            Node::Attribute(owner, "e") if is_library(owner) => self.built_in("exp", &[&Node::Number(1.0)], scope)?,
            Node::Attribute(owner, name) if is_library(owner) => constant(name, scope)?,
            Node::Attribute(owner, name @ ("real" | "imag")) => self.call(name, &[owner], scope)?,
            Node::Call(callee, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|argument| &argument.1).collect();
                match &**callee {
                    Node::Attribute(owner, "conjugate") if arguments.is_empty() => {
                        self.call("conjugate", &[owner], scope)?
                    }
                    Node::Attribute(owner, name) if is_library(owner) => self.built_in(name, &arguments, scope)?,
                    Node::Name(name) => self.call(name, &arguments, scope)?,
                    _ => return Err(scope.place.error("this formula calls something that is no function")),
                }
            }
            Node::Chain(operands) => self.chain(operands, scope)?,
            Node::Negative(inner) => self.formula(inner, scope)?.negated(),
            Node::Not(inner) => opposite(truth(&self.formula(inner, scope)?)),
            Node::Power(parts) => {
                functions::power(self.formula(&parts[0], scope)?, &self.formula(&parts[1], scope)?, scope.roots)
            }
            Node::Conditional(parts) => {
                let [condition, first, second] = parts.each_ref().map(|part| self.formula(part, scope));
                functions::choice(&condition?, [first?, second?])
            }
            _ => return Err(scope.place.error("this formula holds something that is no number")),
        };
        if !formula.is_writable() {
            return Err(scope.place.error("a number in this formula is too large"));
        }
        self.spend(formula.size(), scope.place)?;
        Ok(formula)
    }

    fn named(&self, name: &str, scope: Scope) -> Result<Formula> {
        match scope.locals.iter().find(|local| *local.0 == *name) {
            Some((_, value)) => Ok(value.clone()),
            None => self.values.get(name).cloned().unwrap_or_else(|| constant(name, scope)),
        }
    }

    fn chain(&self, operands: &[(&str, Node)], scope: Scope) -> Result<Formula> {
        let values = operands.iter().map(|(operator, node)| Ok((*operator, self.formula(node, scope)?)));
        let values = values.collect::<Result<Vec<_>>>()?;
        let product =
            |factors: &mut dyn Iterator<Item = Formula>| factors.fold(Formula::number(1.0), |a, b| a.times(&b));
        Ok(match operands[1].0 {
            "+" | "-" => Formula::sum(values.into_iter().map(|(sign, x)| if sign == "-" { x.negated() } else { x })),
            "*" | "/" => product(&mut values.into_iter().map(|(sign, x)| if sign == "/" { x.power(-1) } else { x })),
            "and" => product(&mut values.iter().map(|value| truth(&value.1))),
            "or" => functions::step(&Formula::sum(values.iter().map(|value| truth(&value.1)))),
            _ => product(&mut values.windows(2).map(|pair| comparison(&pair[0].1, pair[1].0, &pair[1].1))),
        })
    }

    /// A function of the model is written out in place.
    fn call(&self, name: &str, arguments: &[&Node], scope: Scope) -> Result<Formula> {
        let Some(function) = self.functions.get(name) else { return self.built_in(name, arguments, scope) };
        if arguments.len() != function.arguments.len() {
            return Err(scope.place.error(format!("`{}` takes {} arguments", excerpt(name), function.arguments.len())));
        }
        self.spend(function.body.len(), scope.place)?;
        let locals: Vec<_> = function.arguments.iter().cloned().zip(self.arguments(name, arguments, scope)?).collect();
        self.formula(&parse_formula(&function.body, scope.place)?, Scope { locals: &locals, ..scope })
    }

    fn built_in(&self, name: &str, arguments: &[&Node], scope: Scope) -> Result<Formula> {
        functions::call(name, &self.arguments(name, arguments, scope)?, scope.roots).ok_or_else(|| {
            scope.place.error(format!("no function `{}` of {} arguments is known", excerpt(name), arguments.len()))
        })
    }

    /// A real result of these functions says nothing about their argument.
    fn arguments(&self, function: &str, nodes: &[&Node], scope: Scope) -> Result<Vec<Formula>> {
        if nodes.len() > MAX_ARGUMENTS {
            return Err(scope.place.error(format!("a function has more than {MAX_ARGUMENTS} arguments")));
        }
        let takes_complex = matches!(function, "abs" | "re" | "im" | "real" | "imag" | "arg" | "phase");
        let scope = Scope { roots: if takes_complex { Roots::Complex } else { scope.roots }, ..scope };
        nodes.iter().map(|node| self.formula(node, scope)).collect()
    }
}

fn is_library(node: &Node) -> bool {
    matches!(node, Node::Name("cmath" | "math"))
}

fn constant(name: &str, scope: Scope) -> Result<Formula> {
    Ok(match name {
        "pi" => Formula::atom("pi", Range::NotNegative, std::f64::consts::PI.into()),
        "True" => Formula::number(1.0),
        "False" | "ZERO" => Formula::default(),
        _ => {
            return Err(scope
                .place
                .error(format!("`{}` is no parameter, or is defined by way of itself", excerpt(name))));
        }
    })
}

/// 1 where this is not zero, else 0.
fn truth(value: &Formula) -> Formula {
    functions::step(&functions::size(value))
}

fn opposite(truth: Formula) -> Formula {
    Formula::sum([Formula::number(1.0), truth.negated()])
}

fn comparison(left: &Formula, operator: &str, right: &Formula) -> Formula {
    let excess = Formula::sum([left.clone(), right.clone().negated()]);
    match operator {
        ">" => functions::step(&excess),
        "<" => functions::step(&excess.negated()),
        "<=" => opposite(functions::step(&excess)),
        ">=" => opposite(functions::step(&excess.negated())),
        "!=" => truth(&excess),
        _ => opposite(truth(&excess)),
    }
}
