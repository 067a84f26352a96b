//! Channels at tree level.

use crate::family::Family;
use crate::formula::Formula;
use crate::ids::{KernelId, PassesId, QuantityId, ResiduesId};
use crate::loops::Correction;
use crate::particle::{Field, State};
use crate::vertex::Link;

/// The square of one vertex.
pub struct Squared {
    /// The vertex.
    pub vertex: Link,
    /// |M|² from its couplings, averaged over the parent's spins and colours.
    pub kernel: KernelId,
}

/// A family of two-body channels.
pub type TwoBodyFamily = Family<3, TwoBodyRules>;

/// The width of a two-body family.
pub struct TwoBodyRules {
    /// The tree.
    pub squared: Squared,
    /// The QCD correction, which decays through a coloured vertex have.
    pub qcd: Option<&'static Correction>,
    /// Whether it should have one that the generator cannot derive.
    pub lacks_qcd: bool,
}

/// The width of a two-body family that no declaration asks for.
pub struct Undeclared {
    /// The tree.
    pub squared: Squared,
    /// Whether an exception covers it.
    pub is_excepted: bool,
}

/// A family of three-body channels.
pub type ThreeBodyFamily = Family<4, ThreeBodyRules>;

/// The amplitude of a three-body family, and its square.
pub struct ThreeBodyRules {
    /// The diagrams, by spectator.
    pub diagrams: &'static [Diagram],
    /// Those of a vertex with four legs.
    pub contacts: &'static [Contact],
    /// The square, averaged over the parent's spins and colours.
    pub passes: PassesId,
    /// Whether the diagrams cancel at high energy, so that none may be left out alone.
    pub falls_whole: bool,
    /// The spectator beside a massless mediator that no rule leaves out, and the mass at which its pair starts.
    pub massless_mediator: Option<(usize, QuantityId)>,
    /// Where the last daughter is a virtual vector boson, its part of spin 0, if that is asked for.
    pub scalar_part: Option<&'static ScalarPart>,
}

/// Amplitudes with the momentum of a virtual vector boson in place of its polarisation.
pub struct ScalarPart {
    /// Of the decay that emits it.
    pub family: ThreeBodyFamily,
    /// Of its own two-body decays.
    pub products: &'static [Family<3, Squared>],
}

/// Parent → spectator + mediator, followed by mediator → the other two daughters.
pub struct Diagram {
    /// The leg, from 1 to 3.
    pub spectator: usize,
    /// The mediator.
    pub mediator: Field,
    /// The parent's vertex, then the other.
    pub vertices: [Link; 2],
    /// Its algebra.
    pub residues: ResiduesId,
}

impl Diagram {
    /// The mediator's number among the lines.
    pub const MEDIATOR: usize = 4;
}

/// A diagram that is one vertex with four legs.
pub struct Contact {
    /// The leg to whose form factors it adds.
    pub spectator: usize,
    /// The vertex.
    pub vertex: Link,
    /// Its algebra.
    pub residues: ResiduesId,
}

/// What a diagram adds to the form factors of its spectator.
#[derive(Clone, Copy)]
pub struct Residues {
    /// Says what it is for.
    pub name: &'static str,
    /// Those that it adds to.
    pub forms: &'static [u16],
    /// The square of the diagram's colour tensor, averaged over the parent's colours.
    pub colour: f64,
    /// The residue for each, given the couplings and the masses of the four legs and the mediator.
    pub kernel: KernelId,
}

/// The square of a three-body amplitude, in the order in which it is integrated.
#[derive(Clone, Copy)]
pub struct Passes {
    /// Says what it is for.
    pub name: &'static str,
    /// One for each spectator that has diagrams.
    pub passes: &'static [Pass],
}

/// The square of one spectator's diagrams, and their interference with those of later passes.
pub struct Pass {
    /// The leg, from 1 to 3.
    pub spectator: usize,
    /// The number of form factors.
    pub forms: usize,
    /// The factor in front of the kernel.
    pub weight: f64,
    /// The square.
    pub kernel: KernelId,
    /// The square with its weight and with every term taken as positive, unless there are too many form factors.
    pub ceiling: Option<KernelId>,
    /// The interferences.
    pub interferences: &'static [Interference],
}

/// The interference of a pass with another spectator's diagrams.
pub struct Interference {
    /// The other spectator.
    pub spectator: usize,
    /// The number of its form factors.
    pub forms: usize,
    /// The number of means of each that the kernel reads.
    pub moments: usize,
    /// The factor in front of the kernel.
    pub weight: f64,
    /// Twice the real part of the product.
    pub kernel: KernelId,
}

/// A family of decays to a particle and a virtual vector boson, which is the last leg.
pub type HadronicFamily = Family<3, HadronicRules>;

/// The square for each spin of the hadronic system.
pub struct HadronicRules {
    /// Summed over three polarisations.
    pub vector: Squared,
    /// With the boson's momentum in place of its polarisation.
    pub scalar: Squared,
}

/// A hadronic state that a virtual vector boson turns into.
pub struct Current {
    /// The boson. Its antiparticle turns into the conjugate state.
    pub boson: State,
    /// The hadrons.
    pub hadrons: &'static [State],
    /// What a table lists in their place, where they would make more than four daughters.
    pub resonance: Option<State>,
    /// The file and line of the declaration.
    pub source: &'static str,
    /// For one hadron its decay constant, times the coupling. For more, the spectral density, in units in which two
    /// massless fermions with a left-handed coupling c have c². The argument is the squared mass.
    pub value: Formula,
}
