//! Channels at tree level.

use decay_numerics::dalitz::{Pass, Pole};
use decay_numerics::two_body::TwoBody;
use num_complex::Complex64;

use crate::{Correction, Couplings, Entry, Family, Field, Link, Member, QuantityId, State};

/// The square of one vertex.
pub struct Squared {
    /// The vertex.
    pub vertex: Link,
    /// |M|² from its couplings.
    pub kernel: fn(Entry, &TwoBody) -> f64,
}

impl Squared {
    /// |M|², averaged over the parent's spins and colours.
    #[inline]
    pub fn of(&self, couplings: &Couplings, member: &Member<3>, kinematics: &TwoBody) -> f64 {
        (self.kernel)(couplings.entry(&self.vertex, &member.indices()), kinematics)
    }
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

/// A family of three-body channels.
pub type ThreeBodyFamily = Family<4, ThreeBodyRules>;

/// The amplitude of a three-body family, and its square.
pub struct ThreeBodyRules {
    /// The diagrams, by spectator.
    pub diagrams: &'static [Diagram],
    /// Those of a vertex with four legs.
    pub contacts: &'static [Contact],
    /// The square, averaged over the parent's spins and colours.
    pub passes: &'static [Pass],
    /// Whether the diagrams cancel at high energy, so that none may be left out alone.
    pub falls_whole: bool,
    /// The spectator beside a massless mediator that no rule leaves out, and the mass at which its pair starts.
    pub massless_mediator: Option<(usize, QuantityId)>,
    /// Where the last daughter is a virtual vector boson, its part of spin 0, if that is asked for.
    pub scalar_part: Option<&'static ScalarPart>,
}

impl ThreeBodyRules {
    /// What most families have, and the generated code does not repeat.
    pub const PLAIN: Self = Self {
        diagrams: &[],
        contacts: &[],
        passes: &[],
        falls_whole: false,
        massless_mediator: None,
        scalar_part: None,
    };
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
    pub residues: &'static Residues,
}

/// What a diagram adds to the form factors of its spectator.
pub struct Residues {
    /// Those that it adds to.
    pub forms: &'static [u8],
    /// The square of the diagram's colour tensor, averaged over the parent's colours.
    pub colour: f64,
    /// Appends the residue for each, given the couplings and the masses of the four legs and the mediator.
    pub kernel: fn([Entry; 2], &[f64; 5], &mut Vec<Complex64>),
}

impl Diagram {
    /// The mediator's number among the lines.
    pub const MEDIATOR: usize = 4;

    /// The diagram with these fields.
    pub const fn new(spectator: usize, mediator: Field, vertices: [Link; 2], residues: &'static Residues) -> Self {
        Self { spectator, mediator, vertices, residues }
    }

    /// Appends the residues for one channel and one member of the mediator's family.
    #[inline(always)]
    pub fn push_residues(
        &self,
        couplings: &Couplings,
        (member, mediator): (&Member<4>, State),
        masses: &[f64; 5],
        residues: &mut Vec<Complex64>,
    ) {
        let ([first, second], mut indices) = (&self.vertices, member.indices());
        indices[Self::MEDIATOR] = mediator.member.into();
        (self.residues.kernel)([couplings.entry(first, &indices), couplings.entry(second, &indices)], masses, residues);
    }
}

/// A diagram that is one vertex with four legs.
pub struct Contact {
    /// The leg to whose form factors it adds.
    pub spectator: usize,
    /// The vertex.
    pub vertex: Link,
    /// Its algebra.
    pub residues: &'static Residues,
}

impl Contact {
    /// Appends what it adds to the form factors of one channel, and returns the pole that points there.
    pub fn pole(
        &self,
        couplings: &Couplings,
        member: &Member<4>,
        masses: &[f64; 4],
        residues: &mut Vec<Complex64>,
    ) -> Pole {
        let ([m0, m1, m2, m3], start) = (*masses, residues.len());
        (self.residues.kernel)([couplings.entry(&self.vertex, &member.indices()); 2], &[m0, m1, m2, m3, 0.0], residues);
        Pole { spectator: self.spectator, mass: Pole::CONTACT, width: 0.0, forms: self.residues.forms, residues: start }
    }
}

/// A family of decays to a particle and a virtual vector boson, whose mass is the last in [`TwoBody`].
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
    /// For one hadron its decay constant, times the coupling. For more, the spectral density at a
    /// squared mass, in units in which two massless fermions with a left-handed coupling c have c².
    pub value: fn(&Couplings, f64) -> f64,
}
