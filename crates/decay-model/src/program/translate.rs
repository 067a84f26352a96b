//! From a tape of complex operations to steps on real registers. Each value gets a register of its own here.

use std::collections::HashMap;
use std::ops::Range;

use decay_ir::tape::{Node, NodeId, Operation, Tape};

use super::registers;
use super::steps::{Callee, FIXED, MultiplyAdd, NEGATIVE_ZERO, ONE, Parts, Program, Register, Step, UNUSED, ZERO};

/// A real number, as far as it has been computed. A sign costs nothing, and a product waits for a sum that may take
/// it in the same step.
#[derive(Clone, Copy)]
enum Real {
    Zero,
    /// The sign, and the factors. The second is [`ONE`] for a number that is in a register.
    Product(f64, [Register; 2]),
}

impl Real {
    fn held(register: Register) -> Real {
        Real::Product(1.0, [register, ONE])
    }

    fn negated(self) -> Real {
        match self {
            Real::Zero => self,
            Real::Product(sign, factors) => Real::Product(-sign, factors),
        }
    }
}

struct Translator<'a> {
    tape: &'a Tape,
    uses: Vec<usize>,
    are_real: Vec<bool>,
    /// The real and the imaginary part of each node.
    values: Vec<[Real; 2]>,
    steps: Vec<Step>,
    registers: Register,
}

impl Program {
    pub fn new(tape: &Tape) -> Self {
        let mut translator = Translator {
            tape,
            uses: tape.uses(),
            are_real: tape.are_real(),
            values: vec![[Real::Zero; 2]; tape.nodes.len()],
            steps: Vec::new(),
            registers: 0,
        };
        let constants = translator.constants();
        translator.nodes(0..tape.guarded());
        if !tape.guards.is_empty() {
            let guards = tape.guards.iter().flat_map(|&guard| translator.parts(guard)).collect();
            translator.steps.push(Step::Guard(guards));
        }
        translator.nodes(tape.guarded()..tape.nodes.len());
        let results = tape.outputs.iter().map(|&output| translator.parts(output)).collect();
        let Translator { steps, registers, .. } = translator;
        let signature = tape.signature.clone();
        let mut program = Self { signature, registers: registers as usize, constants, steps, results };
        registers::reuse(&mut program);
        program
    }
}

impl Translator<'_> {
    /// Gives the numbers of the tape the first registers, and returns what those hold.
    fn constants(&mut self) -> Vec<f64> {
        let mut constants = [&FIXED[..], &[0.0]].concat();
        let mut known = HashMap::new();
        for (node, value) in self.tape.nodes.iter().zip(&mut self.values) {
            if let Node::Number(bits) = *node {
                let register = *known.entry(bits).or_insert_with(|| {
                    constants.push(f64::from_bits(bits));
                    constants.len() as Register - 1
                });
                *value = [Real::held(register), Real::Zero];
            }
        }
        self.registers = constants.len() as Register;
        constants
    }

    /// The leaves are read first, so that the arithmetic is one long step.
    fn nodes(&mut self, range: Range<usize>) {
        let mut reads = Vec::new();
        for at in range.clone() {
            if let Node::Read(leaf) = &self.tape.nodes[at] {
                reads.push((leaf.clone(), self.receive(at)));
            }
        }
        if !reads.is_empty() {
            self.steps.push(Step::Read(reads));
        }
        for at in range {
            let value = self.node(at);
            self.values[at] = if self.uses[at] > 1 { value.map(|part| self.computed(part)) } else { value };
        }
    }

    fn node(&mut self, at: usize) -> [Real; 2] {
        let value = |id: &NodeId| self.values[id.index()];
        match &self.tape.nodes[at] {
            Node::Number(_) | Node::Read(_) => self.values[at],
            Node::I => [Real::Zero, Real::held(ONE)],
            Node::Add(a, b) => self.complex_sum(value(a), value(b)),
            Node::Subtract(a, b) => self.complex_sum(value(a), value(b).map(Real::negated)),
            Node::Multiply(a, b) => self.complex_product(value(a), value(b)),
            Node::Call(operation, arguments) => {
                let [re, im] = value(&arguments[0]);
                match operation {
                    Operation::Negate => [re.negated(), im.negated()],
                    Operation::Conj => [re, im.negated()],
                    Operation::Re => [re, Real::Zero],
                    Operation::Im => [im, Real::Zero],
                    Operation::Overlap => [self.overlap([re, im], value(&arguments[1])), Real::Zero],
                    _ => self.call(at, Callee::BuiltIn(*operation), arguments),
                }
            }
            Node::Apply(slot, arguments, _) => self.call(at, Callee::Declared(*slot), arguments),
        }
    }

    fn call(&mut self, at: usize, callee: Callee, arguments: &[NodeId]) -> [Real; 2] {
        let arguments = arguments.iter().map(|&argument| self.parts(argument)).collect();
        let result = self.receive(at);
        self.steps.push(Step::Call(callee, arguments, result));
        self.values[at]
    }

    /// New registers for a node whose value comes from outside.
    fn receive(&mut self, at: usize) -> Parts {
        let re = self.register();
        if self.are_real[at] {
            self.values[at] = [Real::held(re), Real::Zero];
            return [re, UNUSED];
        }
        let im = self.register();
        self.values[at] = [Real::held(re), Real::held(im)];
        [re, im]
    }

    /// The registers that hold a node's value, signs and all.
    fn parts(&mut self, id: NodeId) -> Parts {
        self.values[id.index()].map(|part| match part {
            Real::Zero => ZERO,
            Real::Product(1.0, [register, ONE]) => register,
            Real::Product(sign, factors) => self.multiply_add(sign, factors, NEGATIVE_ZERO),
        })
    }

    fn complex_sum(&mut self, a: [Real; 2], b: [Real; 2]) -> [Real; 2] {
        [self.sum(a[0], b[0]), self.sum(a[1], b[1])]
    }

    fn complex_product(&mut self, a: [Real; 2], b: [Real; 2]) -> [Real; 2] {
        let [a, b] = [a, b].map(|factor| factor.map(|part| self.computed(part)));
        let [re_re, im_im, re_im, im_re] = [(0, 0), (1, 1), (0, 1), (1, 0)].map(|(i, j)| self.product(a[i], b[j]));
        [self.sum(re_re, im_im.negated()), self.sum(re_im, im_re)]
    }

    fn overlap(&mut self, a: [Real; 2], b: [Real; 2]) -> Real {
        let re = self.product(a[0], b[0]);
        let im = self.product(a[1], b[1]);
        self.sum(re, im)
    }

    fn product(&mut self, a: Real, b: Real) -> Real {
        match (self.computed(a), self.computed(b)) {
            (Real::Product(a, [ONE, _]), Real::Product(b, [y, _])) => Real::Product(a * b, [y, ONE]),
            (Real::Product(a, [x, _]), Real::Product(b, [y, _])) => Real::Product(a * b, [x, y]),
            _ => Real::Zero,
        }
    }

    fn sum(&mut self, a: Real, b: Real) -> Real {
        match (a, b) {
            (Real::Zero, other) | (other, Real::Zero) => other,
            (Real::Product(term_sign, [term, ONE]), Real::Product(sign, factors))
            | (Real::Product(sign, factors), Real::Product(term_sign, [term, ONE])) => {
                Real::Product(term_sign, [self.multiply_add(term_sign * sign, factors, term), ONE])
            }
            _ => {
                let a = self.computed(a);
                self.sum(a, b)
            }
        }
    }

    /// The same number, with its product done.
    fn computed(&mut self, value: Real) -> Real {
        match value {
            Real::Zero | Real::Product(_, [_, ONE]) => value,
            Real::Product(sign, factors) => Real::Product(sign, [self.multiply_add(1.0, factors, NEGATIVE_ZERO), ONE]),
        }
    }

    fn multiply_add(&mut self, sign: f64, factors: [Register; 2], term: Register) -> Register {
        let operation = MultiplyAdd { factors, term, result: self.register(), sign };
        match self.steps.last_mut() {
            Some(Step::Arithmetic(operations)) => operations.push(operation),
            _ => self.steps.push(Step::Arithmetic(vec![operation])),
        }
        operation.result
    }

    fn register(&mut self) -> Register {
        self.registers += 1;
        self.registers - 1
    }
}
