//! The syntax tree: what was written, with no name resolved.

use crate::diagnostic::Span;
use crate::expr::Rational;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// A formula, a particle or a tuple of them. The checker tells which from the context.
#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Number(Rational),
    /// A name with its indices, of which there may be none.
    Name(Name, Vec<Node>),
    Call(Name, Vec<Node>),
    Sum(Vec<Node>),
    Product(Vec<Node>),
    Negative(Box<Node>),
    Power(Box<Node>, i32),
    /// A base, and an exponent that is no whole number as written.
    RealPower(Box<[Node; 2]>),
    Tuple(Vec<Node>),
    List(Vec<Node>),
    /// `sum(term for ... in ...)`.
    SumOver(Box<Node>, Box<Loop>),
}

/// `name = value`, a bare `name`, or `let name = value`.
#[derive(Clone, Debug)]
pub struct Entry {
    pub is_let: bool,
    pub name: Name,
    pub value: Option<Node>,
}

/// `x`, or `z: complex`.
#[derive(Clone, Debug)]
pub struct Argument {
    pub name: Name,
    pub number: Option<Name>,
}

/// The head of a loop: `for (a, b, ..) in set`.
#[derive(Clone, Debug)]
pub struct Loop {
    pub names: Vec<Name>,
    pub is_tuple: bool,
    pub ignores_rest: bool,
    pub set: Node,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub docs: Vec<String>,
    pub span: Span,
    pub kind: ItemKind,
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    Particle {
        name: Name,
        size: Option<usize>,
        properties: Vec<Entry>,
    },
    Input {
        name: Name,
        shape: Vec<usize>,
        number: Name,
        source: Option<Node>,
        default: Option<Node>,
        is_assumed: bool,
    },
    /// The names of the results, and the word in front of the matrix.
    Diagonalise {
        names: Vec<Name>,
        kind: Name,
        matrix: Node,
    },
    Parameter {
        name: Name,
        indices: Vec<Name>,
        value: Node,
    },
    Set {
        name: Name,
        value: Node,
    },
    Vertex {
        legs: Vec<Node>,
        entries: Vec<Entry>,
    },
    Gauge {
        boson: Node,
        coupling: Node,
    },
    Decay {
        is_loop: bool,
        parent: Node,
        daughters: Vec<Node>,
        via: Vec<Node>,
        factors: Vec<Entry>,
    },
    /// The parent, the daughters, and then the particle in the loop.
    LoopLine {
        legs: Vec<Node>,
        entries: Vec<Entry>,
    },
    /// The boson, then the hadrons.
    Current {
        legs: Vec<Node>,
        entries: Vec<Entry>,
    },
    /// One with no entries is an input.
    Function {
        name: Name,
        arguments: Vec<Argument>,
        entries: Option<Vec<Entry>>,
    },
    Note {
        particle: Node,
        condition: Node,
        text: Name,
    },
    Scheme {
        name: Name,
        body: Vec<Item>,
    },
    /// The parents.
    Every(Node),
    EveryLoop(Node),
    /// The parents, then each daughter.
    Except {
        legs: Vec<Node>,
        reason: Name,
    },
    ExceptEmission {
        bosons: Node,
        reason: Name,
    },
    NoPrelude,
    Library,
    /// Each entry is a key and its text.
    Labels {
        particle: Node,
        entries: Vec<(Name, Name)>,
    },
    Include(Name),
    Variant(Name),
    InVariants(Vec<Name>),
    Replace(Box<Item>),
    Remove(Vec<Name>),
    Conserved {
        kind: Name,
        name: Name,
        carriers: Node,
    },
    Broken(Name),
    /// With the name of their group, if they are computed on request.
    Tables(Option<Name>, Node),
    Optional(Node),
    Conventions {
        name: Name,
        entries: Vec<Entry>,
    },
    Rule {
        name: Name,
        entries: Vec<Entry>,
    },
    For {
        head: Loop,
        body: Vec<Item>,
    },
}
