//! QCD corrections and loop-induced channels.

use decay_numerics::lanes::overlap;
use decay_numerics::loops::{Integrals, Mass};
use num_complex::Complex64;

use crate::{Couplings, Family, Field, Link, Pair, QuantityId};

/// A real symmetric matrix in a [`Pair`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Form {
    /// The diagonal entries.
    pub same: f64,
    /// The others.
    pub opposite: f64,
}

impl Form {
    /// The real part of a, times the matrix, times the conjugate of b.
    #[inline]
    pub fn between(self, [a0, a1]: Pair, [b0, b1]: Pair) -> f64 {
        self.same * (overlap(a0, b0) + overlap(a1, b1)) + self.opposite * (overlap(a0, b1) + overlap(a1, b0))
    }
}

/// A loop of declared vertices. Its value, times 16π², is the sum over the members of its lines of
/// the weight times the kernel.
pub struct Loop {
    /// What runs in it, in words.
    pub name: &'static str,
    /// The lines. An auxiliary field is `None`, as are lines that the diagram lacks.
    pub lines: [Option<Field>; 3],
    /// The colour and symmetry factor.
    pub weight: f64,
    /// The vertices, of which there are at most three.
    pub vertices: &'static [Link],
    /// The integral, given the masses of the legs and of the lines, and the couplings.
    pub kernel: fn(&mut Integrals, &[Mass; 3], &[Mass; 3], &[Pair; 3]) -> Pair,
}

/// The QCD correction of a two-body family, all but [`self_energy`](crate::Particle::self_energy). Its parts share a
/// normalisation, which is not that of the width.
pub struct Correction {
    /// For each incoming leg and each coupling, 1 if it takes a fermion's right-handed half, else 0.
    pub halves: [[usize; 2]; 3],
    /// The square of the tree.
    pub square: fn(&[Mass; 3]) -> Form,
    /// The gluon's coupling g.
    pub gauge_coupling: QuantityId,
    /// What real and virtual gluons add to the square, in units of g²/16π².
    pub gluon: fn(&mut Integrals, &[Mass; 3]) -> Form,
    /// Equal for families that share that function.
    pub gluon_number: u64,
    /// The other triangles. Each gives its interference with each coupling of the tree.
    pub triangles: &'static [Loop],
}

/// A family of loop-induced two-body decays.
pub type LoopFamily = Family<3, LoopRules>;

/// The amplitude of a loop-induced family, and its square.
pub struct LoopRules {
    /// The kind of its diagrams.
    pub mechanism: Mechanism,
    /// The diagrams. Each gives its share of the two form factors.
    pub loops: &'static [Loop],
    /// |M|², averaged over the parent's spins and colours.
    pub square: fn(&[Mass; 3]) -> Form,
    /// Whether a channel counts only if it passes multilim alone.
    pub is_alone: bool,
}

/// A bound on the sum of the sizes of what a loop's kernel gives, if the parent cannot decay to its lines.
pub type Ceiling = fn(&[Mass; 3], &[Mass; 3], &[Pair; 3]) -> Option<f64>;

/// How a loop-induced decay comes about.
#[derive(Clone, Copy)]
pub enum Mechanism {
    /// The last daughter is a gauge boson, which either line of a loop radiates.
    Dipole {
        /// Its coupling, which the loops leave out.
        gauge_coupling: QuantityId,
        /// One for each loop.
        ceilings: &'static [Ceiling],
    },
    /// A scalar turns into two vector bosons. A loop with one line has that particle all the way round.
    Bosons {
        /// The coupling of each daughter that is a gauge boson, which the loops leave out.
        gauge_couplings: &'static [QuantityId],
        /// What is declared for single particles in the loops.
        lines: &'static [LoopLine],
    },
    /// The parent mixes with line 0, whose propagator the diagrams leave out. They hold no 16π².
    Mixing,
}

/// The mass in a line's propagators, unless that is the pole mass, and what multiplies the amplitude of its loops.
pub type LineValues = (Option<f64>, Complex64);

/// What is declared for one family of particles in the loops of one decay.
pub struct LoopLine {
    /// The family.
    pub field: Field,
    /// The values, for the indices of the three legs and of the member.
    pub values: fn(&Couplings, [usize; 4]) -> LineValues,
}
