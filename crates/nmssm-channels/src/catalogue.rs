//! The types through which generated code describes particles, vertices and channels.

use decay_numerics::dalitz::Pass;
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
    /// Its index in its family, from 0.
    pub member: usize,
    /// The decays of its family.
    pub decays: &'static Decays,
}

/// The declared decays of one family of particles.
pub struct Decays {
    /// Those to two particles.
    pub two_body: &'static [&'static TwoBodyFamily],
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
}

impl<const LEGS: usize, Rules> Family<LEGS, Rules> {
    /// The parent and the daughters of a channel.
    #[inline]
    pub fn states(&self, member: &Member<LEGS>) -> [State; LEGS] {
        std::array::from_fn(|leg| self.legs[leg].at(member.indices[leg]))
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
