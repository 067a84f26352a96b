//! QCD corrections and loop-induced channels.

use crate::family::Family;
use crate::formula::Formula;
use crate::ids::{KernelId, QuantityId};
use crate::particle::Field;
use crate::vertex::Link;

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
    pub kernel: KernelId,
}

/// The QCD correction of a two-body family, all but [`self_energy`](crate::Decays::self_energy). Its parts share a
/// normalisation, which is not that of the width.
pub struct Correction {
    /// For each incoming leg and each coupling, 1 if it takes a fermion's right-handed half, else 0.
    pub halves: [[usize; 2]; 3],
    /// The square of the tree.
    pub square: KernelId,
    /// The gluon's coupling g.
    pub gauge_coupling: QuantityId,
    /// What real and virtual gluons add to the square, in units of g²/16π².
    pub gluon: KernelId,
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
    pub square: KernelId,
    /// Whether a channel counts only if it passes multilim alone.
    pub is_alone: bool,
}

/// How a loop-induced decay comes about.
#[derive(Clone, Copy)]
pub enum Mechanism {
    /// The last daughter is a gauge boson, which either line of a loop radiates.
    Dipole {
        /// Its coupling, which the loops leave out.
        gauge_coupling: QuantityId,
        /// For each loop, a bound on the sum of the sizes of its parts, if the parent cannot decay to its lines.
        ceilings: &'static [KernelId],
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

/// What is declared for one family of particles in the loops of one decay.
pub struct LoopLine {
    /// The family.
    pub field: Field,
    /// What multiplies the amplitude of its loops, and then the mass in its propagators, for the indices of the three
    /// legs and of the member.
    pub values: Formula,
    /// Whether that mass is declared. If not, it is the pole mass.
    pub has_mass: bool,
}
