//! The operations of a tape as Rust statements, with no more brackets and variables than a reader needs.

use std::ops::Range;

use amplitude_lowering::Written;
use decay_ir::tape::{Node, NodeId, Operation, Tape};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::leaves::{self, Reading};
use crate::names::{Names, integer};

/// A value of up to so many leaves is written out again wherever it is used. The compiler computes it once.
const REPEATED: usize = 4;

/// How tightly an expression binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Negative,
    Atom,
}

#[derive(Clone)]
struct Expression {
    tokens: TokenStream,
    binding: Binding,
    /// How many leaves it has, with a call counted as many.
    size: usize,
}

impl Expression {
    fn atom(tokens: TokenStream) -> Self {
        Self { tokens, binding: Binding::Atom, size: 1 }
    }

    /// In brackets unless it binds at least so tightly.
    fn within(&self, least: Binding) -> TokenStream {
        let tokens = &self.tokens;
        if self.binding < least { quote!((#tokens)) } else { quote!(#tokens) }
    }
}

/// The statements for some nodes.
#[derive(Default)]
pub struct Statements {
    /// Those that depend on no index of a leg, and that several leaves may share.
    pub shared: TokenStream,
    /// Those that read leaves, and then the arithmetic.
    pub own: TokenStream,
}

/// Prints one tape.
pub struct Body<'a> {
    written: &'a Written,
    pub tape: &'a Tape,
    uses: Vec<usize>,
    are_real: Vec<bool>,
    names: Names,
    slots: Vec<Ident>,
    /// Those of the nodes so far.
    expressions: Vec<Expression>,
    /// The shared statements so far.
    stated: Vec<String>,
    /// The number of variables that have no label.
    unnamed: usize,
}

impl<'a> Body<'a> {
    pub fn new(written: &'a Written) -> Self {
        let tape = &written.labelled.tape;
        let mut names = Names::new();
        let slots = written.slots.iter().map(|slot| names.unique(slot)).collect();
        let (uses, are_real) = (tape.uses(), tape.are_real());
        Self { written, tape, uses, are_real, names, slots, expressions: Vec::new(), stated: Vec::new(), unnamed: 0 }
    }

    /// The statements for the next nodes.
    pub fn statements(&mut self, nodes: Range<usize>) -> Statements {
        let mut statements = Statements::default();
        let mut reads = Vec::new();
        let mut arithmetic = TokenStream::new();
        for at in nodes {
            let node = &self.tape.nodes[at];
            let (mut expression, name) = self.expression(node, &mut statements.shared);
            let name = self.written.labelled.labels.get(&NodeId::new(at)).cloned().or(name);
            if name.is_some() || (self.uses[at] > 1 && expression.size > REPEATED) {
                self.unnamed += usize::from(name.is_none());
                let name = self.names.unique(&name.unwrap_or(format!("t{}", self.unnamed)));
                let value = std::mem::replace(&mut expression, Expression::atom(quote!(#name))).tokens;
                match node {
                    Node::Read(_) => reads.push((name.to_string(), quote!(let #name = #value;))),
                    _ => arithmetic.extend(quote!(let #name = #value;)),
                }
            }
            self.expressions.push(expression);
        }
        reads.sort_by(|a, b| (a.0.len(), &a.0).cmp(&(b.0.len(), &b.0)));
        statements.own.extend(reads.into_iter().map(|(_, read)| read).chain([arithmetic]));
        statements
    }

    /// The value of a node that has been printed.
    pub fn value(&self, id: NodeId) -> TokenStream {
        self.expressions[id.index()].tokens.clone()
    }

    /// The same as a complex number.
    pub fn complex(&self, id: NodeId) -> TokenStream {
        let value = self.value(id);
        if self.are_real[id.index()] { quote!(Complex64::from(#value)) } else { value }
    }

    /// A node's value, and the name that it asks for.
    fn expression(&mut self, node: &Node, shared: &mut TokenStream) -> (Expression, Option<String>) {
        let expression = match node {
            Node::Number(bits) => Expression::atom(number(f64::from_bits(*bits))),
            Node::I => Expression::atom(quote!(Complex64::I)),
            Node::Read(leaf) => {
                let Reading { value, name, needs } = leaves::reading(leaf, &self.tape.signature, &self.slots);
                self.state(needs, shared);
                return (Expression::atom(value), name);
            }
            // Rounding makes no operation associative, so a right operand keeps its brackets.
            Node::Add(a, b) => self.binary(*a, quote!(+), *b, [Binding::Sum, Binding::Product]),
            Node::Subtract(a, b) => self.binary(*a, quote!(-), *b, [Binding::Sum, Binding::Product]),
            Node::Multiply(a, b) => self.binary(*a, quote!(*), *b, [Binding::Product, Binding::Negative]),
            Node::Call(operation, arguments) => self.call(*operation, arguments),
            Node::Apply(slot, arguments, is_real) => {
                let name = self.slots[*slot].clone();
                let slot = integer(*slot);
                self.state(Some(quote!(let #name = |arguments: &[Complex64]| c.apply(#slot, arguments);)), shared);
                let arguments = arguments.iter().map(|&argument| self.complex(argument));
                let part = is_real.then(|| quote!(.re));
                Expression { size: REPEATED + 1, ..Expression::atom(quote!(#name(&[#(#arguments),*]) #part)) }
            }
        };
        (expression, None)
    }

    /// Adds a shared statement, unless it stands already.
    fn state(&mut self, statement: Option<TokenStream>, shared: &mut TokenStream) {
        if let Some(statement) = statement
            && !self.stated.contains(&statement.to_string())
        {
            self.stated.push(statement.to_string());
            shared.extend(statement);
        }
    }

    fn binary(&self, a: NodeId, operator: TokenStream, b: NodeId, [own, right]: [Binding; 2]) -> Expression {
        let [a, b] = [a, b].map(|id| &self.expressions[id.index()]);
        let size = a.size + b.size;
        let [a, b] = [a.within(own), b.within(right)];
        Expression { tokens: quote!(#a #operator #b), binding: own, size }
    }

    fn call(&self, operation: Operation, arguments: &[NodeId]) -> Expression {
        let first = &self.expressions[arguments[0].index()];
        let receiver = first.within(Binding::Atom);
        let values = arguments.iter().map(|&argument| self.value(argument));
        let cheap = |tokens: TokenStream| Expression { size: first.size, ..Expression::atom(tokens) };
        let function = match operation {
            // The sign of a product is that of its first factor, to the bit.
            Operation::Negate if first.binding == Binding::Product && !first.tokens.to_string().starts_with('-') => {
                let product = &first.tokens;
                return Expression { binding: Binding::Product, ..cheap(quote!(-#product)) };
            }
            Operation::Negate => return Expression { binding: Binding::Negative, ..cheap(quote!(-#receiver)) },
            Operation::Conj => return cheap(quote!(#receiver.conj())),
            Operation::Re => return cheap(quote!(#receiver.re)),
            Operation::Im => return cheap(quote!(#receiver.im)),
            Operation::Recip => return cheap(quote!(f64::recip(#(#values),*))),
            Operation::Elementary(function, is_real) => {
                let name = quote::format_ident!("{function:?}");
                let arguments = arguments.iter().map(|&argument| self.complex(argument));
                let part = is_real.then(|| quote!(.re));
                let call = quote!(elementary(Elementary::#name, #is_real, &[#(#arguments),*]) #part);
                return Expression { size: REPEATED + 1, ..Expression::atom(call) };
            }
            Operation::Overlap => quote!(overlap),
            Operation::Norm => quote!(Complex64::norm),
            Operation::Abs => quote!(f64::abs),
            Operation::Sqrt => quote!(f64::sqrt),
            Operation::Ln => quote!(f64::ln),
            Operation::Exp => quote!(f64::exp),
            Operation::Li2 => quote!(li2_real),
            Operation::Step => quote!(step),
            Operation::Max => quote!(f64::max),
            Operation::Min => quote!(f64::min),
        };
        let size = if operation == Operation::Overlap { first.size + 1 } else { REPEATED + 1 };
        Expression { size, ..Expression::atom(quote!(#function(#(#values),*))) }
    }
}

/// A tape's numbers are never negative.
fn number(value: f64) -> TokenStream {
    if value == std::f64::consts::PI {
        return quote!(std::f64::consts::PI);
    }
    let literal: Literal = format!("{value:?}").parse().expect("the fractions of the language are finite");
    quote!(#literal)
}
