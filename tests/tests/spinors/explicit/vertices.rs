//! The Feynman rules of `docs/language.md`, as numbers and matrices.

use std::collections::{BTreeMap, BinaryHeap};

use num_complex::Complex64 as C;

use super::Listed;
use super::colour;
use super::dirac::{Matrix, Momentum, Vector, dot, product};
use super::random::Random;
use crate::MODEL;
use decay_model::{Couplings, Spin, State, Vertex};

/// What flows into a vertex along one line.
#[derive(Clone, Copy)]
pub struct Inflow {
    pub momentum: Momentum,
    pub polarisation: Vector,
}

/// A declared vertex at fixed indices, or its Hermitian conjugate, as it fits three lines.
#[derive(Clone)]
pub struct Rule {
    /// The declared legs.
    legs: [State; 3],
    /// The line that each of them meets.
    lines: [usize; 3],
    couplings: Vec<C>,
    is_conjugate: bool,
}

/// Every way to read a declaration as a vertex of three incoming states.
pub struct Vertices(BTreeMap<[State; 3], Vec<Rule>>);

pub fn is_fermion(state: State) -> bool {
    matches!(state.particle().spin, Spin::Fermion | Spin::VectorSpinor)
}

/// Every way to choose a number below each of these.
pub fn choices(sizes: &[usize]) -> Vec<Vec<usize>> {
    sizes.iter().fold(vec![Vec::new()], |heads, &size| {
        heads.iter().flat_map(|head| (0..size).map(move |last| [&head[..], &[last]].concat())).collect()
    })
}

impl Vertices {
    /// Those that the decays of a scheme see, or the general ones.
    pub fn new(couplings: &Couplings, scheme: Option<&str>) -> Self {
        let mut rules: BTreeMap<_, Vec<_>> = BTreeMap::new();
        let fields = |vertex: &Vertex, is_conjugate: bool| {
            vertex
                .legs
                .iter()
                .map(|field| field.first.conjugate_if(is_conjugate))
                .collect::<BinaryHeap<_>>()
                .into_sorted_vec()
        };
        let own = MODEL.vertices.iter().filter(|vertex| vertex.scheme == scheme);
        let replaced: Vec<_> = own.clone().flat_map(|vertex| [fields(vertex, false), fields(vertex, true)]).collect();
        let others = MODEL
            .vertices
            .iter()
            .filter(|vertex| vertex.scheme.is_none() && !replaced.contains(&fields(vertex, false)));
        for vertex in own.chain(others) {
            let Ok(fields) = <[_; 3]>::try_from(vertex.legs) else { continue };
            for indices in choices(&fields.map(|field| field.size.into())) {
                let legs = [0, 1, 2].map(|leg| fields[leg].at(indices[leg] as u16));
                let couplings =
                    couplings.entry(&MODEL.link(vertex, &[0, 1, 2]), &[indices[0], indices[1], indices[2], 0, 0, 0]);
                let couplings: Vec<C> = (0..vertex.names.len()).map(|at| couplings.get(at)).collect();
                if couplings.iter().all(|&c| c == C::ZERO) {
                    continue;
                }
                for lines in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
                    for is_conjugate in [false, true] {
                        let mut states = legs;
                        for (leg, line) in legs.into_iter().zip(lines) {
                            states[line] = if is_conjugate { leg.conjugate() } else { leg };
                        }
                        let rule = Rule { legs, lines, couplings: couplings.clone(), is_conjugate };
                        rules.entry(states).or_default().push(rule);
                    }
                }
            }
        }
        Self(rules)
    }

    /// The readings for these incoming states.
    pub fn find(&self, states: [State; 3]) -> &[Rule] {
        self.0.get(&states).map_or(&[], Vec::as_slice)
    }

    /// Checks that all readings are equal: that each declaration is Hermitian and symmetric where it must be.
    pub fn assert_consistent(&self, random: &mut Random) {
        for (states, rules) in self.0.iter().filter(|(states, rules)| states.is_sorted() && rules.len() > 1) {
            let inflows = [(); 3].map(|()| Inflow {
                momentum: [(); 4].map(|()| random.complex().re),
                polarisation: [(); 4].map(|()| random.complex()),
            });
            let [row, column] = [(); 2].map(|()| [(); 4].map(|()| random.complex()));
            let colours = choices(&states.map(colour::count));
            let weights: Vec<_> = colours.iter().map(|_| random.complex()).collect();
            let value = |rule: &Rule| {
                let colour: C = colours.iter().zip(&weights).map(|(c, w)| w * rule.colour([c[0], c[1], c[2]])).sum();
                match states.iter().position(|&state| is_fermion(state)) {
                    Some(entry) => colour * product(row, rule.matrix(inflows, entry).apply(column)),
                    None => colour * rule.number(inflows),
                }
            };
            let (first, names) = (value(&rules[0]), states.map(State::name));
            let is_same = rules.iter().all(|rule| (value(rule) - first).norm() <= 1e-10 * first.norm() + 1e-13);
            assert!(is_same, "the vertex {names:?} changes when it is conjugated, or its legs are exchanged");
        }
    }

    /// The sorted pairs that one vertex turns a parent into, other than those with the parent in them.
    pub fn daughters(&self, parent: State) -> Vec<[State; 2]> {
        let is_decay =
            |[first, a, b]: &&[State; 3]| *first == parent && a.index != parent.index && b.index != parent.index;
        let pairs = self.0.keys().filter(is_decay).map(|[_, a, b]| [a.conjugate(), b.conjugate()]);
        let mut pairs: Vec<_> = pairs.filter(|[a, b]| a <= b).collect();
        pairs.sort();
        pairs
    }
}

impl Rule {
    pub fn colour(&self, colours: [usize; 3]) -> C {
        let value = colour::vertex([0, 1, 2].map(|leg| (self.legs[leg], colours[self.lines[leg]])));
        if self.is_conjugate { value.conj() } else { value }
    }

    /// The momenta and polarisations of the declared legs. Those of a conjugate are reversed.
    fn declared(&self, inflows: [Inflow; 3]) -> ([Vector; 3], [Vector; 3]) {
        let (inflows, sign) = (self.lines.map(|line| inflows[line]), if self.is_conjugate { -1.0 } else { 1.0 });
        (
            inflows.map(|inflow| inflow.momentum.map(|p| C::from(sign * p))),
            inflows.map(|inflow| inflow.polarisation.map(|e| C::new(e.re, sign * e.im))),
        )
    }

    /// The vertex of three bosons.
    pub fn number(&self, inflows: [Inflow; 3]) -> C {
        let (p, e) = self.declared(inflows);
        let current = |a: usize, b: usize, c: usize| dot(p[a], e[c]) - dot(p[b], e[c]);
        let structure = match self.legs.iter().filter(|leg| leg.particle().spin == Spin::Vector).count() {
            0 => C::ONE,
            1 => current(0, 1, 2),
            2 => dot(e[1], e[2]),
            _ => (0..3).map(|a| dot(e[a], e[(a + 1) % 3]) * current(a, (a + 1) % 3, (a + 2) % 3)).sum(),
        };
        let value = self.couplings[0] * structure;
        if self.is_conjugate { value.conj() } else { value }
    }

    /// The vertex of two fermions and a boson, for a fermion flow that enters along the line `entry`.
    pub fn matrix(&self, inflows: [Inflow; 3], entry: usize) -> Matrix {
        let ((p, e), c) = (self.declared(inflows), &self.couplings);
        let chiral = Matrix::chiral(c[0], c[1]);
        let declared = match [0, 2].map(|leg| self.legs[leg].particle().spin) {
            [Spin::Fermion, Spin::Scalar] => chiral,
            [Spin::Fermion, _] => Matrix::slash(e[2]).times(&chiral),
            [_, Spin::Scalar] => chiral.scaled(dot(p[2], e[0])),
            _ => {
                let strength = [0, 1, 2, 3].map(|mu| dot(p[2], e[0]) * e[2][mu] - dot(e[0], e[2]) * p[2][mu]);
                Matrix::slash(strength).times(&chiral).plus(&Matrix::chiral(c[2], c[3]).scaled(dot(e[0], e[2])))
            }
        };
        // The first leg is the barred field, so the flow enters by the second. In the conjugate it is the first.
        let (matrix, own_entry) = if self.is_conjugate { (declared.adjoint(), 0) } else { (declared, 1) };
        if self.lines[own_entry] == entry { matrix } else { matrix.reversed() }
    }
}
