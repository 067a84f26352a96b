//! All that is derived for one family of particles.

use crate::cascades::Cascades;
use crate::family::Family;
use crate::formula::Formula;
use crate::ids::SpeciesId;
use crate::loops::{Loop, LoopFamily};
use crate::trees::{HadronicFamily, Squared, ThreeBodyFamily, TwoBodyFamily, Undeclared};

/// The decays of one family of particles.
pub struct Decays {
    /// The family.
    pub species: SpeciesId,
    /// Those to two particles.
    pub two_body: &'static [TwoBodyFamily],
    /// The others that the vertices allow. They are listed for mediators, and for particles that can have a table.
    pub undeclared: &'static [Family<3, Undeclared>],
    /// Those to two vector bosons of any mass, which are listed as two-body channels.
    pub virtual_pair: &'static [Family<3, Squared>],
    /// Those to two particles that start at one loop.
    pub loop_induced: &'static [LoopFamily],
    /// Those to three particles.
    pub three_body: &'static [ThreeBodyFamily],
    /// The diagrams of those, as steps.
    pub cascades: Cascades,
    /// Those to three particles whose squares were too long to derive. Their diagrams have no residues.
    pub underived: &'static [ThreeBodyFamily],
    /// Those to a particle and a virtual boson that turns into hadrons.
    pub hadronic: &'static [HadronicFamily],
    /// Those to two particles and a virtual boson that goes on to its own two-body decays.
    pub four_body: &'static [ThreeBodyFamily],
    /// The QCD loops without a gluon that turn leg 0 into leg 1, of the same family. They give √Z − 1 for
    /// a fermion's left- and right-handed halves; for a scalar, √Z − 1 and the self-energy itself.
    pub self_energy: &'static [Loop],
    /// What the user may have to know about their tables.
    pub notes: &'static [Note],
}

/// A declared note on a particle's table.
pub struct Note {
    /// Positive where it applies, given the index of the member. Its arguments are the ratio of the loop-induced
    /// decays and the total width.
    pub condition: Formula,
    /// The words that follow the particle's name.
    pub text: &'static str,
}
