//! The types through which generated code describes particles, vertices and channels.

use decay_numerics::dalitz::Pass;
use decay_numerics::lanes::overlap;
use decay_numerics::loops::{Integrals, Mass};
use decay_numerics::two_body::TwoBody;
use nmssm_spectrum::Parameters;
use num_complex::Complex64;

use crate::generated::couplings::Couplings;
use crate::generated::particles::PARTICLES;

/// The spin of a particle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spin {
    /// 0.
    Scalar,
    /// 1/2.
    Fermion,
    /// 1.
    Vector,
    /// 3/2.
    VectorSpinor,
}

/// One member of a declared family of particles.
pub struct Particle {
    /// The PDG code.
    pub code: i32,
    /// The name.
    pub name: &'static str,
    /// The antiparticle's name, unless the particle is its own.
    pub anti_name: Option<&'static str>,
    /// The spin.
    pub spin: Spin,
    /// The electric charge, in thirds.
    pub charge: i32,
    /// The number of colours.
    pub colours: u8,
    /// Its mass in GeV, if spectra do not list it.
    pub mass: Option<f64>,
    /// Whether its R-parity is odd.
    pub is_sparticle: bool,
    /// Whether loops take it as massless.
    pub is_light: bool,
    /// The QCD loops without a gluon that turn leg 0 into leg 1, of the same family. They give √Z − 1 for
    /// a fermion's left- and right-handed halves; for a scalar, √Z − 1 and the self-energy itself.
    pub self_energy: &'static [Loop],
    /// Its index in its family, from 0.
    pub member: usize,
    /// The decays of its family.
    pub decays: &'static Decays,
}

/// The declared decays of one family of particles.
pub struct Decays {
    /// Those to two particles.
    pub two_body: &'static [&'static TwoBodyFamily],
    /// Those to two particles that start at one loop.
    pub loop_induced: &'static [&'static LoopFamily],
    /// Those to three particles.
    pub three_body: &'static [&'static ThreeBodyFamily],
    /// Those to a particle and a virtual boson that turns into hadrons.
    pub hadronic: &'static [&'static HadronicFamily],
    /// Those to two particles and a virtual boson that goes on to its own two-body decays.
    pub four_body: &'static [&'static ThreeBodyFamily],
}

/// A particle or an antiparticle. A particle that is its own antiparticle is never `anti`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct State {
    /// The position in [`PARTICLES`].
    pub index: u8,
    /// Whether this is the antiparticle.
    pub anti: bool,
}

impl State {
    /// Every particle, but no antiparticle.
    pub fn particles() -> impl Iterator<Item = State> {
        (0..PARTICLES.len() as u8).map(|index| State { index, anti: false })
    }

    /// The state with this signed PDG code.
    pub fn from_code(code: i32) -> Option<State> {
        let state = State::particles().find(|state| Some(state.particle().code) == code.checked_abs())?;
        Some(if code < 0 { state.conjugate() } else { state })
    }

    /// What it shares with its antiparticle.
    #[inline]
    pub fn particle(self) -> &'static Particle {
        &PARTICLES[usize::from(self.index)]
    }

    /// Its channels of one kind. For an antiparticle they are to be conjugated.
    #[inline]
    pub fn channels<const LEGS: usize, Rules: 'static>(
        self,
        kind: impl Fn(&Decays) -> &'static [&'static Family<LEGS, Rules>],
    ) -> impl Iterator<Item = (&'static Family<LEGS, Rules>, &'static Member<LEGS>)> {
        let Particle { decays, member, .. } = self.particle();
        kind(decays).iter().flat_map(|&family| family.members[*member].iter().map(move |member| (family, member)))
    }

    /// The charge conjugate.
    #[inline]
    pub fn conjugate(self) -> State {
        State { anti: !self.anti && self.particle().anti_name.is_some(), ..self }
    }

    /// The signed PDG code.
    pub fn code(self) -> i32 {
        if self.anti { -self.particle().code } else { self.particle().code }
    }

    /// The name.
    pub fn name(self) -> &'static str {
        self.particle().anti_name.filter(|_| self.anti).unwrap_or(self.particle().name)
    }
}

/// A family of particles, or of their antiparticles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    /// The first member.
    pub first: State,
    /// The number of members.
    pub size: u8,
}

impl Field {
    pub(crate) const fn new(index: u8, size: u8) -> Field {
        Field { first: State { index, anti: false }, size }
    }

    pub(crate) const fn anti(self) -> Field {
        Field { first: State { anti: true, ..self.first }, ..self }
    }

    /// The member with this index.
    #[inline]
    pub fn at(self, member: u8) -> State {
        State { index: self.first.index + member, ..self.first }
    }

    /// All members.
    #[inline]
    pub fn members(self) -> impl Iterator<Item = State> {
        (0..self.size).map(move |member| self.at(member))
    }
}

/// A declared vertex.
pub struct Vertex {
    /// The incoming fields.
    pub legs: &'static [Field],
    /// The file and line of the declaration.
    pub source: &'static str,
    /// The names of the couplings.
    pub names: &'static [&'static str],
    /// Their values, given the index of each leg.
    pub values: for<'a> fn(&'a Couplings, &[usize]) -> &'a [Complex64],
}

/// One channel of a family.
#[derive(Clone, Copy, Debug)]
pub struct Member<const LEGS: usize> {
    /// The index of the parent and of each daughter.
    pub indices: [u8; LEGS],
    /// The number of permutations of identical daughters, by which the width is divided.
    pub permutations: u8,
    /// Whether the parent also decays to the conjugate daughters, with the same width.
    pub has_conjugate: bool,
}

impl<const LEGS: usize> Member<LEGS> {
    pub(crate) const fn new(indices: [u8; LEGS], permutations: u8, has_conjugate: bool) -> Self {
        Self { indices, permutations, has_conjugate }
    }

    /// 2 if it stands for its conjugate too, else 1.
    #[inline]
    pub fn multiplicity(&self) -> f64 {
        f64::from(1 + u8::from(self.has_conjugate))
    }
}

/// The channels of one declared decay, for one turn of the loops around it.
pub struct Family<const LEGS: usize, Rules> {
    /// The declaration, with loop variables replaced.
    pub declaration: &'static str,
    /// Its file and line.
    pub source: &'static str,
    /// The parent, then the daughters.
    pub legs: [Field; LEGS],
    /// The channels that do not vanish, for each member of the parent's family.
    pub members: &'static [&'static [Member<LEGS>]],
    /// How to compute them.
    pub rules: Rules,
    /// Their QCD correction, which two-body decays through a coloured vertex have.
    pub qcd: Option<&'static Correction>,
}

impl<const LEGS: usize, Rules> Family<LEGS, Rules> {
    /// The parent and the daughters of a channel.
    #[inline]
    pub fn states(&self, member: &Member<LEGS>) -> [State; LEGS] {
        let mut states = [self.legs[0].first; LEGS];
        for (leg, state) in states.iter_mut().enumerate() {
            *state = self.legs[leg].at(member.indices[leg]);
        }
        states
    }
}

/// Its rule is |M|² at given indices, averaged over the parent's spins and colours.
pub type TwoBodyFamily = Family<3, fn(&Couplings, [u8; 3], &TwoBody) -> f64>;

/// A family of three-body channels.
pub type ThreeBodyFamily = Family<4, ThreeBodyRules>;

/// The amplitude of a three-body family, and its square.
pub struct ThreeBodyRules {
    /// The diagrams, by spectator.
    pub diagrams: &'static [Diagram],
    /// The square, averaged over the parent's spins and colours.
    pub passes: &'static [Pass],
}

/// Parent → spectator + mediator, followed by mediator → the other two daughters.
pub struct Diagram {
    /// The leg, from 1 to 3.
    pub spectator: usize,
    /// The mediator.
    pub mediator: Field,
    /// The spectator's form factors that the diagram adds to.
    pub forms: &'static [u8],
    /// Appends the residue for each of them, given the indices and the masses of the four legs and
    /// the mediator.
    pub residues: fn(&Couplings, [u8; 5], &[f64; 5], &mut Vec<Complex64>),
}

/// A family of decays to a particle and a virtual vector boson, whose mass is the last in [`TwoBody`].
pub type HadronicFamily = Family<3, HadronicRules>;

/// |M|², averaged over the parent's spins and colours, for each spin of the hadronic system.
pub struct HadronicRules {
    /// Summed over three polarisations.
    pub vector: fn(&Couplings, [u8; 3], &TwoBody) -> f64,
    /// With the boson's momentum in place of its polarisation.
    pub scalar: fn(&Couplings, [u8; 3], &TwoBody) -> f64,
}

/// A hadronic state that a virtual vector boson turns into.
pub struct Current {
    /// The boson. Its antiparticle turns into the conjugate state.
    pub boson: State,
    /// The hadrons.
    pub hadrons: &'static [State],
    /// The file and line of the declaration.
    pub source: &'static str,
    /// For one hadron its decay constant, times the coupling. For more, the spectral density at a
    /// squared mass, in units in which two massless fermions with a left-handed coupling c have c².
    pub value: fn(&Parameters, &Couplings, f64) -> f64,
}

/// The one or two couplings of a vertex, or form factors of an amplitude. A missing one is zero.
pub type Pair = [Complex64; 2];

#[inline(always)]
pub(crate) fn pair<const N: usize>(couplings: [Complex64; N]) -> Pair {
    let at = |n: usize| couplings.get(n).copied().unwrap_or_default();
    [at(0), at(1)]
}

#[inline(always)]
pub(crate) fn conjugated<const N: usize>(mut couplings: [Complex64; N]) -> [Complex64; N] {
    couplings.iter_mut().for_each(|coupling| *coupling = coupling.conj());
    couplings
}

#[inline(always)]
pub(crate) fn widened<const N: usize>(indices: [u8; N]) -> [usize; N] {
    let mut wide = [0; N];
    wide.iter_mut().zip(indices).for_each(|(wide, index)| *wide = index.into());
    wide
}

#[inline(always)]
pub(crate) fn are_zero<const N: usize>(values: [Complex64; N]) -> bool {
    values.iter().all(|&value| value == Complex64::ZERO)
}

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
    /// The couplings of each vertex, given the indices of the legs and of the lines.
    pub couplings: fn(&Couplings, [usize; 3], [usize; 3]) -> [Pair; 3],
    /// The integral, given the masses of the legs and of the lines, and the couplings.
    pub kernel: fn(&mut Integrals, &[Mass; 3], &[Mass; 3], &[Pair; 3]) -> Pair,
}

/// The SUSY-QCD correction of a two-body family, all but [`Particle::self_energy`]. Its parts share a
/// normalisation, which is not that of the width.
pub struct Correction {
    /// The couplings of the tree.
    pub couplings: fn(&Couplings, [usize; 3]) -> Pair,
    /// For each incoming leg and each coupling, 1 if it takes a fermion's right-handed half, else 0.
    pub halves: [[usize; 2]; 3],
    /// The square of the tree.
    pub square: fn(&[Mass; 3]) -> Form,
    /// The gluon's coupling g.
    pub gauge_coupling: fn(&Couplings) -> f64,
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
}

/// A bound on the sum of the sizes of what a loop's kernel gives, if the parent cannot decay to its lines.
pub type Ceiling = fn(&[Mass; 3], &[Mass; 3], &[Pair; 3]) -> Option<f64>;

/// How a loop-induced decay comes about.
#[derive(Clone, Copy)]
pub enum Mechanism {
    /// The last daughter is a gauge boson, which either line of a loop radiates.
    Dipole {
        /// Its coupling, which the loops leave out.
        gauge_coupling: fn(&Couplings) -> f64,
        /// One for each loop.
        ceilings: &'static [Ceiling],
    },
    /// The parent mixes with line 0, whose propagator the diagrams leave out. They hold no 16π².
    Mixing,
}
