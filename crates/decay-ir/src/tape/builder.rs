//! Writes a tape. An operation that is asked for twice is kept once.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};

use super::leaf::Leaf;
use super::node::{Node, Operation, Signature, Tape};
use crate::ids::NodeId;

/// A number on a tape, with its sign kept apart so that a sum can subtract it.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    /// `None` is 1.
    node: Option<NodeId>,
    is_negative: bool,
}

impl Value {
    /// 1, which a product does not multiply by.
    pub const ONE: Value = Value { node: None, is_negative: false };

    /// Its opposite.
    pub fn negated(self) -> Value {
        Value { is_negative: !self.is_negative, ..self }
    }
}

/// A tape, with the names by which a reader knows some of its nodes. They are no part of its arithmetic.
#[derive(Clone, Debug)]
pub struct Labelled {
    /// The arithmetic.
    pub tape: Tape,
    /// The names.
    pub labels: BTreeMap<NodeId, String>,
}

/// A tape that is being written. Its methods can be called within each other's arguments.
#[derive(Default)]
pub struct Builder(RefCell<Nodes>);

#[derive(Default)]
struct Nodes {
    list: Vec<Node>,
    are_real: Vec<bool>,
    known: HashMap<Node, NodeId>,
    labels: BTreeMap<NodeId, String>,
}

impl Builder {
    fn add(&self, node: Node) -> Value {
        let Nodes { list, are_real, known, .. } = &mut *self.0.borrow_mut();
        let id = known.entry(node).or_insert_with_key(|node| {
            are_real.push(node.is_real(are_real));
            list.push(node.clone());
            NodeId::new(list.len() - 1)
        });
        Value { node: Some(*id), is_negative: false }
    }

    /// The node of a value without its sign.
    fn size(&self, value: Value) -> NodeId {
        value.node.unwrap_or_else(|| self.size(self.add(Node::Number(1.0_f64.to_bits()))))
    }

    /// The node of a value with its sign.
    fn signed(&self, value: Value) -> NodeId {
        let size = self.size(value);
        if value.is_negative { self.size(self.add(Node::Call(Operation::Negate, vec![size]))) } else { size }
    }

    /// Whether a value has no imaginary part.
    pub fn is_real(&self, value: Value) -> bool {
        value.node.is_none_or(|id| self.0.borrow().are_real[id.index()])
    }

    /// A real number.
    pub fn number(&self, value: f64) -> Value {
        let size = if value.abs() == 1.0 { Value::ONE } else { self.add(Node::Number(value.abs().to_bits())) };
        Value { is_negative: value < 0.0, ..size }
    }

    /// The imaginary unit.
    pub fn i(&self) -> Value {
        self.add(Node::I)
    }

    /// A number that the kernel is given.
    pub fn read(&self, leaf: Leaf) -> Value {
        self.add(Node::Read(leaf))
    }

    /// Gives a value a name, unless it has one.
    pub fn label(&self, value: Value, name: impl Into<String>) -> Value {
        if value.node.is_none() {
            return value;
        }
        let id = self.signed(value);
        self.0.borrow_mut().labels.entry(id).or_insert_with(|| name.into());
        Value { node: Some(id), is_negative: false }
    }

    /// The sum of the terms, from left to right.
    pub fn sum(&self, terms: impl IntoIterator<Item = Value>) -> Value {
        let add = |sum: Value, term: Value| {
            let operation = if term.is_negative { Node::Subtract } else { Node::Add };
            self.add(operation(self.signed(sum), self.size(term)))
        };
        terms.into_iter().reduce(add).unwrap_or_else(|| self.number(0.0))
    }

    /// The product of two values.
    pub fn times(&self, a: Value, b: Value) -> Value {
        let node = match (a.node, b.node) {
            (Some(a), Some(b)) => self.add(Node::Multiply(a, b)).node,
            (a, b) => a.or(b),
        };
        Value { node, is_negative: a.is_negative != b.is_negative }
    }

    /// The product of the factors, from left to right.
    pub fn product(&self, factors: impl IntoIterator<Item = Value>) -> Value {
        factors.into_iter().fold(Value::ONE, |product, factor| self.times(product, factor))
    }

    /// A power, by repeated squaring.
    pub fn power(&self, base: Value, exponent: i64) -> Value {
        match exponent {
            ..0 => self.inverse(self.power(base, -exponent)),
            0 => Value::ONE,
            _ if exponent % 2 == 1 => self.times(self.power(base, exponent - 1), base),
            _ => {
                let root = self.power(base, exponent / 2);
                self.times(root, root)
            }
        }
    }

    fn inverse(&self, value: Value) -> Value {
        if self.is_real(value) {
            return self.call(Operation::Recip, &[value]);
        }
        let square = self.call(Operation::Overlap, &[value, value]);
        self.times(self.call(Operation::Conj, &[value]), self.call(Operation::Recip, &[square]))
    }

    /// A built-in function. Those of complex numbers also take real ones.
    pub fn call(&self, operation: Operation, arguments: &[Value]) -> Value {
        let are_real = arguments.iter().all(|&argument| self.is_real(argument));
        match operation {
            Operation::Conj | Operation::Re if are_real => arguments[0],
            Operation::Im if are_real => self.number(0.0),
            Operation::Norm if are_real => self.call(Operation::Abs, arguments),
            _ => self.add(Node::Call(operation, self.nodes(arguments))),
        }
    }

    /// The declared function in a slot of the formula.
    pub fn apply(&self, slot: usize, arguments: &[Value], is_real: bool) -> Value {
        self.add(Node::Apply(slot, self.nodes(arguments), is_real))
    }

    fn nodes(&self, values: &[Value]) -> Vec<NodeId> {
        values.iter().map(|&value| self.signed(value)).collect()
    }

    /// The tape of the nodes that the guards and the outputs need, each placed just before its first use. So equal
    /// arithmetic gives equal tapes, in whatever order it was written.
    pub fn finish(self, signature: Signature, guards: &[Value], outputs: &[Value]) -> Labelled {
        let guards = self.nodes(guards);
        let outputs = self.nodes(outputs);
        let Nodes { list, labels, .. } = self.0.into_inner();
        let mut places: Vec<Option<NodeId>> = vec![None; list.len()];
        let mut nodes = Vec::new();
        // A sum can have so many terms that recursion would exhaust the stack.
        let mut pending: Vec<NodeId> = guards.iter().chain(&outputs).rev().copied().collect();
        while let Some(&id) = pending.last() {
            let node = &list[id.index()];
            if let Some(operand) = node.operands().find(|operand| places[operand.index()].is_none()) {
                pending.push(operand);
                continue;
            }
            pending.pop();
            if places[id.index()].is_none() {
                nodes.push(node.with_operands(|operand| places[operand.index()].expect("it has been placed")));
                places[id.index()] = Some(NodeId::new(nodes.len() - 1));
            }
        }
        let placed = |ids: Vec<NodeId>| ids.into_iter().filter_map(|id| places[id.index()]).collect();
        let tape = Tape { signature, nodes, guards: placed(guards), outputs: placed(outputs) };
        let labels = labels.into_iter().filter_map(|(id, label)| Some((places[id.index()]?, label))).collect();
        Labelled { tape, labels }
    }
}
