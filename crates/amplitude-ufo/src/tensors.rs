//! The colour or Lorentz structure in a string, multiplied out into products of tensors.

use std::collections::HashMap;
use std::rc::Rc;

use itertools::Itertools;

use crate::error::{Error, Place, excerpt};
use crate::formula::{Formula, whole_exponent};
use crate::functions::Roots;
use crate::python::{Node, parse_formula};
use crate::symbols::Symbols;

/// The name of each tensor, and its number of indices.
pub type Known = &'static [(&'static str, usize)];

const MAX_PRODUCTS: usize = 20_000;
const MAX_TENSORS: usize = 32;
const MAX_DEPTH: usize = 150;
/// Indices as written lie above this, and those that have been paired off below.
const FIRST_FRESH: i32 = -1_000_000;

/// A positive index belongs to a leg, and a negative one is summed over.
#[derive(Clone, Debug, PartialEq)]
pub struct Tensor {
    pub name: &'static str,
    pub indices: Vec<i32>,
}

#[derive(Clone, Debug)]
pub struct Product {
    pub coefficient: Formula,
    pub tensors: Vec<Tensor>,
}

/// Why a structure has no translation.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// The model is at fault.
    Fault(Error),
    /// The language cannot state it. The words follow "a vertex with".
    Unsupported(String),
}

pub type Outcome<T> = Result<T, Obstacle>;

impl From<Error> for Obstacle {
    fn from(error: Error) -> Self {
        Obstacle::Fault(error)
    }
}

pub struct Expander<'a> {
    known: Known,
    symbols: &'a Symbols,
    /// The formula of each form factor, unless it is Fortran.
    form_factors: &'a HashMap<Rc<str>, Option<Rc<str>>>,
    place: &'a Place,
    fresh: i32,
    /// The summed indices that are written as strings.
    words: Vec<String>,
}

impl<'a> Expander<'a> {
    pub fn new(
        known: Known,
        symbols: &'a Symbols,
        form_factors: &'a HashMap<Rc<str>, Option<Rc<str>>>,
        place: &'a Place,
    ) -> Self {
        Self { known, symbols, form_factors, place, fresh: FIRST_FRESH, words: Vec::new() }
    }

    pub fn expand(&mut self, text: &str, depth: usize) -> Outcome<Vec<Product>> {
        self.symbols.spend(text.len(), self.place)?;
        self.node(&parse_formula(text, self.place)?, depth)
    }

    fn node(&mut self, node: &Node, depth: usize) -> Outcome<Vec<Product>> {
        if depth > MAX_DEPTH {
            return Err(self.place.error("this structure nests too deeply, or a form factor uses itself").into());
        }
        match node {
            Node::Negative(inner) => Ok(negated(self.node(inner, depth + 1)?)),
            Node::Chain(operands) if matches!(operands[1].0, "+" | "-" | "*" | "/") => self.chain(operands, depth + 1),
            Node::Power(parts) if self.has_tensor(&parts[0]) => {
                let exponent = self.symbols.translate(&parts[1], self.place, Roots::Complex).ok();
                let exponent = exponent.as_ref().and_then(whole_exponent).filter(|&exponent| exponent >= 0);
                let mut power = scalar(Formula::number(1.0));
                // Each copy is expanded anew, so that its summed indices are its own.
                for _ in 0..exponent.ok_or_else(no_polynomial)? {
                    let factor = self.node(&parts[0], depth + 1)?;
                    power = self.multiply(&power, &factor)?;
                }
                Ok(power)
            }
            Node::Name(name) if self.form_factors.contains_key(*name) => match &self.form_factors[*name] {
                Some(formula) => self.expand(formula, depth + 1),
                None => Err(form_factor(name)),
            },
            Node::Call(callee, arguments) if self.has_tensor(node) => {
                let Node::Name(name) = **callee else { return Err(no_polynomial()) };
                let known = self.known.iter().find(|known| **known == (name, arguments.len()));
                let name = known.ok_or_else(|| form_factor(name))?.0;
                let indices = arguments.iter().map(|argument| self.index(&argument.1)).collect::<Outcome<_>>()?;
                let tensors = vec![Tensor { name, indices }];
                self.multiply(&scalar(Formula::number(1.0)), &[Product { coefficient: Formula::number(1.0), tensors }])
            }
            _ if self.has_tensor(node) => Err(no_polynomial()),
            _ => match (self.symbols.translate(node, self.place, Roots::Complex), node) {
                (Err(_), Node::Call(callee, _)) if matches!(**callee, Node::Name(_)) => {
                    Err(form_factor(callee_name(callee)))
                }
                (outcome, _) => Ok(scalar(outcome?)),
            },
        }
    }

    fn chain(&mut self, operands: &[(&str, Node)], depth: usize) -> Outcome<Vec<Product>> {
        let mut result = Vec::new();
        for (operator, operand) in operands {
            if *operator == "/" && self.has_tensor(operand) {
                return Err(no_polynomial());
            }
            let value = self.node(operand, depth)?;
            match *operator {
                "*" => result = self.multiply(&result, &value)?,
                "/" => {
                    let divisor = Formula::sum(value.into_iter().map(|product| product.coefficient));
                    result = self.multiply(&result, &scalar(divisor.power(-1)))?;
                }
                "-" => result.extend(negated(value)),
                _ => result.extend(value),
            }
        }
        Ok(result)
    }

    fn has_tensor(&self, node: &Node) -> bool {
        match node {
            Node::Name(name) => self.form_factors.contains_key(*name),
            Node::Call(callee, arguments) => {
                self.known.iter().any(|known| known.0 == callee_name(callee))
                    || arguments.iter().any(|argument| self.has_tensor(&argument.1))
            }
            Node::Chain(operands) => operands.iter().any(|operand| self.has_tensor(&operand.1)),
            Node::Negative(inner) | Node::Not(inner) | Node::Attribute(inner, _) => self.has_tensor(inner),
            Node::Power(parts) => parts.iter().any(|part| self.has_tensor(part)),
            Node::Conditional(parts) => parts.iter().any(|part| self.has_tensor(part)),
            _ => false,
        }
    }

    fn index(&mut self, node: &Node) -> Outcome<i32> {
        const LIMIT: f64 = 100_000.0;
        match node {
            Node::Number(number) if number.fract() == 0.0 && *number < LIMIT => Ok(*number as i32),
            Node::Negative(inner) if matches!(**inner, Node::Number(_)) => Ok(-self.index(inner)?),
            Node::Text(word) if self.words.len() < MAX_TENSORS => {
                if !self.words.contains(word) {
                    self.words.push(word.clone());
                }
                Ok(-(LIMIT as i32) - self.words.iter().take_while(|known| *known != word).count() as i32)
            }
            _ => Err(self.place.error("an index of this structure is no whole number").into()),
        }
    }

    /// A summed index that has met its partner gets a number of its own, which leaves the old one free for others.
    fn multiply(&mut self, left: &[Product], right: &[Product]) -> Outcome<Vec<Product>> {
        let mut result = Vec::new();
        for (a, b) in left.iter().cartesian_product(right) {
            let mut tensors = [&a.tensors[..], &b.tensors[..]].concat();
            if tensors.len() > MAX_TENSORS || result.len() == MAX_PRODUCTS {
                return Err(self.place.error("this structure is too large when multiplied out").into());
            }
            let written =
                tensors.iter().flat_map(|tensor| tensor.indices.clone()).filter(|i| (FIRST_FRESH..0).contains(i));
            for paired in written.duplicates().collect_vec() {
                self.fresh -= 1;
                let uses = tensors.iter_mut().flat_map(|tensor| &mut tensor.indices).filter(|index| **index == paired);
                uses.for_each(|index| *index = self.fresh);
            }
            let coefficient = a.coefficient.clone().times(&b.coefficient);
            self.symbols.spend(coefficient.size() + 64 * (1 + tensors.len()), self.place)?;
            result.push(Product { coefficient, tensors });
        }
        Ok(result)
    }
}

fn callee_name<'n>(callee: &Node<'n>) -> &'n str {
    if let Node::Name(name) = callee { name } else { "" }
}

fn scalar(coefficient: Formula) -> Vec<Product> {
    vec![Product { coefficient, tensors: Vec::new() }]
}

fn negated(products: Vec<Product>) -> Vec<Product> {
    products.into_iter().map(|product| Product { coefficient: product.coefficient.negated(), ..product }).collect()
}

fn form_factor(name: &str) -> Obstacle {
    Obstacle::Unsupported(format!("the form factor or tensor {}", excerpt(name)))
}

fn no_polynomial() -> Obstacle {
    Obstacle::Unsupported("a form factor that is no polynomial in the momenta".into())
}
