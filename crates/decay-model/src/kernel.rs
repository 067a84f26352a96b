//! Calls a kernel: its compiled function if there is one, and else its tape.

use std::array;
use std::sync::OnceLock;

use decay_ir::format::unpack_tape;
use decay_ir::tape::{Integral, Leaf, Product, Signature};
use decay_numerics::dalitz::{self, Extremes, Lines};
use decay_numerics::lanes::{ComplexLanes, LANES, Lanes};
use decay_numerics::loops::{Integrals, Mass, Moments};
use decay_numerics::two_body::TwoBody;
use num_complex::Complex64;

use crate::compiled::{Code, Compiled};
use crate::integrals::{LoopValues, of_masses};
use crate::program::{Numbers, Program};
use crate::values::{Entry, Form, Pair, Scope, delta};

/// The arithmetic of a formula or of a piece of algebra. Only the method for its signature may be called.
pub struct Kernel {
    code: Option<Code>,
    tape: &'static [u8],
    /// Made from the tape when it first runs.
    program: OnceLock<Box<Program>>,
}

/// For a leaf that the generator puts on no tape with this signature.
#[cold]
fn foreign(leaf: &Leaf) -> ! {
    unreachable!("this kind of kernel reads no {leaf:?}")
}

impl Kernel {
    pub(crate) fn new(kernel: &decay_ir::Kernel, compiled: &[Compiled]) -> Self {
        let found = compiled.binary_search_by_key(&kernel.hash, |&(hash, _)| hash);
        Self { code: found.ok().map(|at| compiled[at].1), tape: kernel.tape, program: OnceLock::new() }
    }

    pub(crate) fn is_compiled(&self) -> bool {
        self.code.is_some()
    }

    fn program(&self) -> &Program {
        let tape = || unpack_tape(self.tape).expect("a kernel that is not compiled has its tape");
        self.program.get_or_init(|| Box::new(Program::new(&tape())))
    }

    /// The first two outputs of the tape, from these values of its leaves.
    #[inline(never)]
    fn evaluate(&self, scope: Option<&dyn Scope>, mut read: impl FnMut(&Leaf) -> Complex64) -> Pair {
        let mut outputs = Pair::default();
        self.program().run(scope, |leaf| Numbers::one(read(leaf)), |at, value| outputs[at] = value.at(0));
        outputs
    }

    /// The values of a formula, for these indices of the legs and these arguments.
    #[inline]
    pub(crate) fn formula(&self, scope: &dyn Scope, indices: [usize; 4], arguments: &[Complex64]) -> Pair {
        if let Some(Code::Formula(compiled)) = self.code {
            return compiled(scope, indices, arguments);
        }
        self.evaluate(Some(scope), |leaf| match *leaf {
            Leaf::Argument(position, _) => arguments[position],
            _ => in_scope(scope, leaf, &[indices]).at(0),
        })
    }

    /// Appends the couplings of a vertex, for every choice of indices.
    pub(crate) fn vertex(&self, scope: &dyn Scope, table: &mut Vec<Pair>) {
        if let Some(Code::Vertex(compiled)) = self.code {
            return compiled(scope, table);
        }
        let program = self.program();
        let Signature::Vertex(sizes) = &program.signature else { unreachable!("this is the kernel of a vertex") };
        match sizes.iter().product() {
            1 => fill::<1>(program, scope, sizes, table),
            2..=4 => fill::<4>(program, scope, sizes, table),
            _ => fill::<LANES>(program, scope, sizes, table),
        }
    }

    /// |M|² of a two-body decay through a vertex with these couplings.
    #[inline(always)]
    pub fn two_body(&self, vertex: Entry, kinematics: &TwoBody) -> f64 {
        if let Some(Code::TwoBody(compiled)) = self.code {
            return compiled(vertex, kinematics);
        }
        let [square, _] = self.evaluate(None, |leaf| match *leaf {
            Leaf::Coupling(_, position) => vertex.get(position),
            Leaf::Mass(leg) => kinematics.masses[leg].into(),
            Leaf::Excess => kinematics.excess.into(),
            _ => foreign(leaf),
        });
        square.re
    }

    /// Appends a diagram's residues, given its couplings and the masses of the four legs and the mediator.
    #[inline(always)]
    pub fn residues(&self, vertices: [Entry; 2], masses: &[f64; 5], residues: &mut Vec<Complex64>) {
        match self.code {
            Some(Code::Residues(compiled)) => compiled(vertices, masses, residues),
            _ => self.evaluate_residues(vertices, masses, residues),
        }
    }

    #[inline(never)]
    fn evaluate_residues(&self, vertices: [Entry; 2], masses: &[f64; 5], residues: &mut Vec<Complex64>) {
        let read = |leaf: &Leaf| match *leaf {
            Leaf::Coupling(vertex, position) => Numbers::one(vertices[vertex].get(position)),
            Leaf::Mass(line) => Numbers::real([masses[line]]),
            _ => foreign(leaf),
        };
        self.program().run(None, read, |_, value| residues.push(value.at(0)));
    }

    /// The two parts of a loop, given the masses of its legs and lines, and the couplings of its vertices.
    #[inline(always)]
    pub fn of_loop(
        &self,
        integrals: &mut Integrals,
        legs: &[Mass; 3],
        lines: &[Mass; 3],
        vertices: &[Pair; 3],
    ) -> Pair {
        if let Some(Code::Loop(compiled)) = self.code {
            return compiled(integrals, legs, lines, vertices);
        }
        self.evaluate_loop(integrals, legs, lines, vertices)
    }

    #[inline(never)]
    fn evaluate_loop(&self, integrals: &mut Integrals, legs: &[Mass; 3], lines: &[Mass; 3], vertices: &[Pair]) -> Pair {
        let mut values = LoopValues::new(integrals, legs, lines);
        self.evaluate(None, |leaf| match *leaf {
            Leaf::Coupling(vertex, position) => vertices[vertex][position],
            Leaf::Integral(integral) => values.get(integral),
            _ => foreign(leaf),
        })
    }

    /// A bound on the sum of the sizes of a dipole loop's parts. `None` if the parent can decay to its lines.
    #[inline(always)]
    pub fn loop_ceiling(&self, legs: &[Mass; 3], lines: &[Mass; 3], vertices: &[Pair; 3]) -> Option<f64> {
        if let Some(Code::LoopCeiling(compiled)) = self.code {
            return compiled(legs, lines, vertices);
        }
        let moments = Moments::ceilings(legs, lines)?;
        let [ceiling, _] = self.evaluate(None, |leaf| match *leaf {
            Leaf::Coupling(vertex, position) => vertices[vertex][position],
            Leaf::Integral(Integral::DipoleCeiling(line, a, b)) => moments[line].of(a, b).into(),
            Leaf::Integral(integral) => of_masses(integral, legs, lines).into(),
            _ => foreign(leaf),
        });
        Some(ceiling.re)
    }

    /// A matrix in the couplings of a two-body decay with legs of these masses.
    #[inline(always)]
    pub fn form(&self, integrals: &mut Integrals, legs: &[Mass; 3]) -> Form {
        if let Some(Code::Form(compiled)) = self.code {
            return compiled(integrals, legs);
        }
        let [same, opposite] = self.evaluate_loop(integrals, legs, legs, &[]);
        Form { same: same.re, opposite: opposite.re }
    }

    #[inline(never)]
    fn evaluate_mean(&self, lines: &Lines, own: &[ComplexLanes], other: &[ComplexLanes]) -> Lanes {
        let program = self.program();
        let mut mean = Lanes::default();
        lines.instructions.vectorize(
            #[inline(always)]
            || {
                program.run(
                    None,
                    #[inline(always)]
                    |leaf| match *leaf {
                        Leaf::Form(form) => Numbers(own[form].parts()),
                        Leaf::Moment(moment) => Numbers(other[moment].parts()),
                        Leaf::Mass(leg) => Numbers::real([lines.masses[leg]; LANES]),
                        Leaf::Product(product) => {
                            Numbers::real(choose(product, [lines.bc, lines.ab, lines.ac, lines.spread]).0)
                        }
                        _ => foreign(leaf),
                    },
                    |_, Numbers([re, _])| mean = Lanes(re),
                );
            },
        );
        mean
    }
}

impl dalitz::Kernel for Kernel {
    fn mean(&self, lines: &Lines, own: &[ComplexLanes], other: &[ComplexLanes]) -> Lanes {
        match self.code {
            Some(Code::Dalitz(compiled)) => compiled(lines, own, other),
            _ => self.evaluate_mean(lines, own, other),
        }
    }
}

impl dalitz::Ceiling for Kernel {
    fn ceiling(&self, extremes: &Extremes, moduli: &[f64]) -> f64 {
        if let Some(Code::Ceiling(compiled)) = self.code {
            return compiled(extremes, moduli);
        }
        let Extremes { masses, bc, ab, ac, spread } = *extremes;
        let [ceiling, _] = self.evaluate(None, |leaf| match *leaf {
            Leaf::Modulus(form) => moduli[form].into(),
            Leaf::Mass(leg) => masses[leg].into(),
            Leaf::Product(product) => choose(product, [bc, ab, ac, spread]).into(),
            _ => foreign(leaf),
        });
        ceiling.re
    }
}

#[inline(always)]
fn choose<T>(product: Product, [bc, ab, ac, spread]: [T; 4]) -> T {
    match product {
        Product::Bc => bc,
        Product::Ab => ab,
        Product::Ac => ac,
        Product::Spread => spread,
    }
}

/// The values of a formula's leaf, for several choices of the legs' indices.
#[inline(always)]
fn in_scope<const N: usize>(scope: &dyn Scope, leaf: &Leaf, choices: &[[usize; 4]; N]) -> Numbers<N> {
    match leaf {
        Leaf::Entry { slot, indices, .. } => {
            let numbers = scope.numbers(*slot);
            let position =
                |legs: &[usize]| indices.iter().fold(0, |start, (index, size)| start * size + index.value(legs));
            Numbers::from_fn(|lane| numbers[position(&choices[lane])].get())
        }
        Leaf::PoleMass(slot, member) => Numbers::real(choices.map(|legs| scope.pole_mass(*slot, member.value(&legs)))),
        Leaf::Delta(a, b) => Numbers::real(choices.map(|legs| delta(a.value(&legs), b.value(&legs)))),
        _ => foreign(leaf),
    }
}

/// Evaluates the tape of a vertex for `N` choices of indices at a time.
fn fill<const N: usize>(program: &Program, scope: &dyn Scope, sizes: &[usize], table: &mut Vec<Pair>) {
    let count: usize = sizes.iter().product();
    let pairs = program.outputs().div_ceil(2);
    table.resize(count * pairs, Pair::default());
    let indices = |mut choice: usize| {
        let mut indices = [0; 4];
        for (index, size) in indices.iter_mut().zip(sizes).rev() {
            *index = choice % size;
            choice /= size;
        }
        indices
    };
    for (round, rows) in table.chunks_mut(N * pairs).enumerate() {
        let choices: [_; N] = array::from_fn(|lane| indices(round * N + lane));
        let store = |coupling: usize, values: Numbers<N>| {
            for (lane, row) in rows.chunks_mut(pairs).enumerate() {
                row[coupling / 2][coupling % 2] = values.at(lane);
            }
        };
        program.run(Some(scope), |leaf| in_scope(scope, leaf, &choices), store);
    }
}
