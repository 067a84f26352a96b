//! Tapes and their operations.

use super::leaf::Leaf;
use crate::ids::NodeId;

/// The arithmetic of one kernel. Both back ends do its operations as they stand, so they give the same bits.
#[derive(Clone, Debug, PartialEq)]
pub struct Tape {
    /// What it is given, and what it gives.
    pub signature: Signature,
    /// Each uses earlier ones only.
    pub nodes: Vec<Node>,
    /// If there are any and all are zero, so are the outputs, and nothing else is to be computed.
    pub guards: Vec<NodeId>,
    /// The results.
    pub outputs: Vec<NodeId>,
}

/// The kinds of kernel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Signature {
    /// One or two numbers, from inputs, indices and arguments.
    Formula,
    /// The couplings of a vertex, for every index of legs with these ranges.
    Vertex(Vec<usize>),
    /// |M|² of a two-body decay, from couplings and masses.
    TwoBody,
    /// The residues of a three-body diagram, from couplings and masses.
    Residues,
    /// The mean of a part of |M|² along a line across the Dalitz plot, from form factors.
    Dalitz,
    /// An upper bound on that, from their moduli.
    Ceiling,
    /// The two parts of a loop, from couplings and integrals.
    Loop,
    /// An upper bound on the sum of their moduli.
    LoopCeiling,
    /// The diagonal entry and the other of a symmetric matrix, from the masses of three legs.
    Form,
}

/// One operation, on real or complex numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The real number with these bits.
    Number(u64),
    /// The imaginary unit.
    I,
    /// A number that the kernel is given.
    Read(Leaf),
    /// A sum.
    Add(NodeId, NodeId),
    /// A difference.
    Subtract(NodeId, NodeId),
    /// A product.
    Multiply(NodeId, NodeId),
    /// A built-in function.
    Call(Operation, Vec<NodeId>),
    /// The declared function in a slot of the formula, with its arguments, and whether its value is real.
    Apply(usize, Vec<NodeId>, bool),
}

/// A built-in function. Its arguments and its value are real unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// −z, of a real or complex number.
    Negate,
    /// The complex conjugate.
    Conj,
    /// The real part.
    Re,
    /// The imaginary part.
    Im,
    /// The real part of a conj(b), of two complex numbers.
    Overlap,
    /// The modulus of a complex number.
    Norm,
    /// |x|.
    Abs,
    /// 1/x.
    Recip,
    /// The square root.
    Sqrt,
    /// The natural logarithm.
    Ln,
    /// The exponential.
    Exp,
    /// The real part of the dilogarithm.
    Li2,
    /// 1 for a positive number, else 0.
    Step,
    /// The greater of two numbers.
    Max,
    /// The lesser of two numbers.
    Min,
    /// A function of real or complex numbers, and whether it is taken in real arithmetic.
    Elementary(Elementary, bool),
}

/// A function that only declared formulas call. That of a complex number has its principal value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are those of mathematics")]
pub enum Elementary {
    Sqrt,
    Ln,
    Exp,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Arg,
    /// The first to the power of the second.
    Power,
    /// The second where the first is positive, else the third.
    If,
}

impl Node {
    /// The nodes that it uses.
    pub fn operands(&self) -> impl DoubleEndedIterator<Item = NodeId> {
        let (pair, list) = match self {
            Node::Number(_) | Node::I | Node::Read(_) => (None, &[][..]),
            Node::Add(a, b) | Node::Subtract(a, b) | Node::Multiply(a, b) => (Some([*a, *b]), &[][..]),
            Node::Call(_, arguments) | Node::Apply(_, arguments, _) => (None, &arguments[..]),
        };
        pair.into_iter().flatten().chain(list.iter().copied())
    }

    /// The same operation on other nodes.
    pub fn with_operands(&self, other: impl Fn(NodeId) -> NodeId) -> Node {
        let all = |arguments: &[NodeId]| arguments.iter().map(|&argument| other(argument)).collect();
        match self {
            Node::Number(_) | Node::I | Node::Read(_) => self.clone(),
            Node::Add(a, b) => Node::Add(other(*a), other(*b)),
            Node::Subtract(a, b) => Node::Subtract(other(*a), other(*b)),
            Node::Multiply(a, b) => Node::Multiply(other(*a), other(*b)),
            Node::Call(operation, arguments) => Node::Call(*operation, all(arguments)),
            Node::Apply(slot, arguments, is_real) => Node::Apply(*slot, all(arguments), *is_real),
        }
    }

    /// Whether its value is a real number, given that of each earlier node.
    pub fn is_real(&self, earlier: &[bool]) -> bool {
        match self {
            Node::Number(_) => true,
            Node::I => false,
            Node::Read(leaf) => leaf.is_real(),
            Node::Add(..) | Node::Subtract(..) | Node::Multiply(..) => self.operands().all(|id| earlier[id.index()]),
            Node::Call(Operation::Negate | Operation::Conj, arguments) => earlier[arguments[0].index()],
            Node::Call(Operation::Elementary(_, is_real), _) => *is_real,
            Node::Call(..) => true,
            Node::Apply(_, _, is_real) => *is_real,
        }
    }
}

impl Tape {
    /// For each node, whether its value is a real number.
    pub fn are_real(&self) -> Vec<bool> {
        let mut are_real = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            are_real.push(node.is_real(&are_real));
        }
        are_real
    }

    /// For each node, how often it is an operand, a guard or an output.
    pub fn uses(&self) -> Vec<usize> {
        let mut uses = vec![0; self.nodes.len()];
        let roots = self.guards.iter().chain(&self.outputs).copied();
        for id in self.nodes.iter().flat_map(Node::operands).chain(roots) {
            uses[id.index()] += 1;
        }
        uses
    }

    /// How many nodes the guards need. Those come first.
    pub fn guarded(&self) -> usize {
        self.guards.iter().map(|guard| guard.index() + 1).max().unwrap_or(0)
    }

    /// The leaves that it reads.
    pub fn leaves(&self) -> impl Iterator<Item = &Leaf> {
        self.nodes.iter().filter_map(|node| if let Node::Read(leaf) = node { Some(leaf) } else { None })
    }
}
