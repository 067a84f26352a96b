//! A model, as a value.

use crate::cascades::Endings;
use crate::checks::Check;
use crate::decays::Decays;
use crate::family::{Family, Member};
use crate::formula::{Formula, Function, Quantity};
use crate::ids::{QuantityId, VertexId};
use crate::particle::{Field, Particle, Species, State};
use crate::trees::{Current, Passes, Residues};
use crate::vertex::{Link, Vertex};

/// One model: everything that was declared, with its diagrams derived.
#[derive(Clone, Copy, Default)]
pub struct Tables {
    /// The model's name.
    pub name: &'static str,
    /// The families of particles, in the order of the declarations.
    pub species: &'static [Species],
    /// Their members.
    pub particles: &'static [Particle],
    /// The quantum numbers that it conserves, beside charge and colour.
    pub conserved: &'static [Conserved],
    /// The arithmetic of its formulas and of its algebra.
    pub kernels: &'static [Kernel],
    /// The algebra of its three-body diagrams.
    pub residues: &'static [Residues],
    /// That of their squares.
    pub passes: &'static [Passes],
    /// The inputs and the parameters.
    pub quantities: &'static [Quantity],
    /// The declared functions.
    pub functions: &'static [Function],
    /// Every vertex that is not zero.
    pub vertices: &'static [Vertex],
    /// What each mediator turns into.
    pub endings: &'static [Endings],
    /// The decays of each of the `species`.
    pub decays: &'static [Decays],
    /// The hadronic states that virtual bosons turn into.
    pub currents: &'static [Current],
    /// The named sets of conventions.
    pub conventions: &'static [Conventions],
    /// The renormalisation scale of the couplings, if that is declared.
    pub scale: Option<QuantityId>,
    /// What is probably a mistake in the declarations: a sentence each, for the user.
    pub warnings: &'static [&'static str],
    /// What the couplings of each point must obey.
    pub checks: &'static [Check],
    /// The mass gaps between which free quarks take over from hadrons.
    pub hand_over: Option<[QuantityId; 2]>,
    /// Pairs of daughters that need more mass than their own, as quarks need that of their lightest hadron.
    pub pair_thresholds: &'static [([Field; 2], QuantityId)],
}

/// The arithmetic of a formula or of a piece of algebra.
#[derive(Clone, Copy)]
pub struct Kernel {
    /// Says what it is for.
    pub name: &'static str,
    /// The hash of its tape, by which a compiled form of it is found.
    pub hash: u64,
    /// Its [`Tape`](crate::tape::Tape) as bytes, which are read when it first runs. They may be left out of the
    /// tables of a program that has it compiled.
    pub tape: &'static [u8],
}

/// A conserved quantum number.
pub struct Conserved {
    /// Its name in messages.
    pub name: &'static str,
    /// Whether it is conserved modulo 2 only.
    pub is_parity: bool,
    /// Whether some vertices break it.
    pub is_broken: bool,
}

/// Masses and values that replace the spectrum's and the declared ones.
pub struct Conventions {
    /// The name by which they are asked for.
    pub name: &'static str,
    /// What the declaration says of them.
    pub description: &'static str,
    /// Kinematic masses in GeV.
    pub masses: &'static [(State, f64)],
    /// Inputs and parameters.
    pub quantities: &'static [(QuantityId, Formula)],
}

impl Tables {
    /// Every particle, but no antiparticle.
    pub fn states(&self) -> impl Iterator<Item = State> + use<> {
        self.particles.iter().map(|particle| particle.state)
    }

    /// Every particle, each followed by its antiparticle if it has one.
    pub fn states_and_conjugates(&self) -> impl Iterator<Item = State> + use<> {
        self.states()
            .flat_map(|state| [state, state.conjugate()].into_iter().take(2 - usize::from(state.is_self_conjugate)))
    }

    /// The state with this signed PDG code.
    pub fn state(&self, code: i32) -> Option<State> {
        let particle = self.particles.iter().find(|particle| Some(particle.code) == code.checked_abs())?;
        Some(particle.state.conjugate_if(code < 0))
    }

    /// What a state shares with its antiparticle.
    #[inline]
    pub fn particle(&self, state: State) -> &'static Particle {
        &self.particles[usize::from(state.index)]
    }

    /// The decays of a state's family.
    #[inline]
    pub fn decays(&self, state: State) -> &'static Decays {
        &self.decays[self.particle(state).species.index()]
    }

    /// One of its vertices, with each of its legs on one of the lines.
    pub fn link(&self, vertex: &Vertex, lines: &[usize]) -> Link {
        let position = self.vertices.iter().position(|own| own.name == vertex.name);
        Link::new(VertexId::new(position.expect("the vertex is one of these tables")), vertex, lines, false)
    }

    /// A state's signed PDG code.
    pub fn code(&self, state: State) -> i32 {
        if state.anti { -self.particle(state).code } else { self.particle(state).code }
    }

    /// A state's name.
    pub fn name_of(&self, state: State) -> &'static str {
        if state.anti { self.particle(state).anti_name } else { self.particle(state).name }
    }

    /// Whether a parity is odd for this state, so that the lightest such state is stable unless that is broken.
    #[inline]
    pub fn is_odd(&self, state: State) -> bool {
        self.conserved.iter().zip(self.particle(state).numbers).any(|(law, &thirds)| law.is_parity && thirds != 0)
    }

    /// The name of a conservation law that forbids this decay, if one does.
    pub fn broken_law(&self, parent: State, daughters: &[State]) -> Option<&'static str> {
        let balance = |amount: &dyn Fn(&Particle) -> i32| {
            let signed = |&state: &State| amount(self.particle(state)) * if state.anti { -1 } else { 1 };
            signed(&parent) - daughters.iter().map(signed).sum::<i32>()
        };
        let is_broken = |(at, law): &(usize, &Conserved)| match balance(&|particle| particle.numbers[*at]) {
            _ if law.is_broken => false,
            thirds if law.is_parity => thirds % 2 != 0,
            thirds => thirds != 0,
        };
        let charge = |&state: &State| self.particle(state).exact_charge() * if state.anti { -1.0 } else { 1.0 };
        let largest = daughters.iter().map(|state| charge(state).abs()).fold(0.0, f64::max);
        if (charge(&parent) - daughters.iter().map(charge).sum::<f64>()).abs() > 1e-12 * largest {
            return Some("charge");
        }
        self.conserved.iter().enumerate().find(is_broken).map(|(_, law)| law.name)
    }

    /// A particle's channels of one kind, open or not. For an antiparticle they are to be conjugated.
    #[inline]
    pub fn channels<const LEGS: usize, Rules: 'static, Kind: Fn(&Decays) -> &'static [Family<LEGS, Rules>]>(
        &self,
        parent: State,
        kind: Kind,
    ) -> impl Iterator<Item = (&'static Family<LEGS, Rules>, Member<LEGS>)> + use<LEGS, Rules, Kind> {
        let families = kind(self.decays(parent)).iter();
        families.flat_map(move |family| family.members(parent.member).map(move |member| (family, member)))
    }
}
