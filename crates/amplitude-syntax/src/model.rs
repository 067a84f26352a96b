//! The checked declarations.

use itertools::Itertools;

use crate::colour::Colour;
use crate::decay::{Decay, LoopLine};
use crate::exception::Exception;
use crate::expr::{Index, Phase, Rational};
use crate::field::Field;
use crate::findings::Findings;
use crate::functions::{Binding, Definition, Note};
use crate::lorentz::Spin;
use crate::matrix::Diagonalised;
use crate::policy::Policy;
use crate::vertex::{Vertex, VertexIndex};
use crate::virtual_boson::Current;

/// Everything declared, with loops unrolled.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// The families of particles.
    pub particles: Vec<Particle>,
    /// The numbers that come from the spectrum.
    pub inputs: Vec<Input>,
    /// Named formulas, each in terms of inputs and earlier parameters.
    pub parameters: Vec<Binding>,
    /// Named functions, each in terms of inputs and earlier parameters and functions.
    pub functions: Vec<Definition>,
    /// The names of the groups of decays that have vertices of their own.
    pub schemes: Vec<String>,
    /// What the user is told under a condition.
    pub notes: Vec<Note>,
    /// The vertices. Each stands for its Hermitian conjugate too.
    pub vertices: Vec<Vertex>,
    /// Finds them by their fields.
    pub index: VertexIndex,
    /// The massless vector bosons that couple minimally in loops and real emission.
    pub gauges: Vec<Gauge>,
    /// The decays.
    pub decays: Vec<Decay>,
    /// What single particles change in the loops of single decays.
    pub loop_lines: Vec<LoopLine>,
    /// The kinds of channel that `every decay` passes over.
    pub exceptions: Vec<Exception>,
    /// The hadronic states that a virtual boson turns into.
    pub currents: Vec<Current>,
    /// Conservation laws, conventions and rules.
    pub policy: Policy,
    /// What the checks have found, short of an error.
    pub findings: Findings,
}

/// A particle, or a family of particles that differ in mass and couplings only.
#[derive(Clone, Debug)]
pub struct Particle {
    /// The declared name.
    pub name: String,
    /// Whether it is written with an index.
    pub is_indexed: bool,
    /// The PDG code of each member.
    pub codes: Vec<i32>,
    /// The name of each member.
    pub names: Vec<String>,
    /// The spin.
    pub spin: Spin,
    /// Whether it is its own antiparticle.
    pub is_self_conjugate: bool,
    /// Whether it is a vector boson with two polarisations.
    pub is_massless: bool,
    /// Whether loops take it as massless, whatever its mass in the kinematics.
    pub is_light: bool,
    /// Whether it does not propagate, so that its exchange is a quartic vertex. Its codes are 0.
    pub is_auxiliary: bool,
    /// Whether an inner line may carry it. One of spin 3/2 does so only on request, since a gravitino's exchange is
    /// smaller by the square of the Planck mass.
    pub propagates: bool,
    /// The colour.
    pub colour: Colour,
    /// The electric charge.
    pub charge: Rational,
    /// The mass in GeV, for a particle that spectra do not list.
    pub mass: Option<Rational>,
    /// If its mass is a formula, the position of each member's in [`Model::parameters`]. The size of that counts,
    /// whatever the spectrum lists: the couplings have taken up its sign.
    pub masses: Vec<usize>,
    /// Likewise for the width that it has as a mediator, if one is declared.
    pub widths: Vec<usize>,
}

/// A number or matrix that the spectrum supplies.
#[derive(Clone, Debug)]
pub struct Input {
    /// The declared name.
    pub name: String,
    /// Where its value comes from.
    pub source: InputSource,
    /// The range of each index.
    pub shape: Vec<usize>,
    /// `Real` or `Complex`.
    pub phase: Phase,
    /// The value of an entry that the spectrum lacks.
    pub default: Option<f64>,
    /// Whether the user is told when the default is taken.
    pub is_assumed: bool,
}

/// Where an [`Input`] comes from.
#[derive(Clone, Debug)]
pub enum InputSource {
    /// The reader of spectra knows it by this name.
    Named(String),
    /// It stands in this SLHA block, under these keys and then its own indices.
    Block(String, Vec<i32>),
    /// It follows from a matrix of parameters.
    Matrix(Diagonalised),
}

/// A gauge boson. An octet couples to colour, and a singlet to charge.
#[derive(Clone, Copy, Debug)]
pub struct Gauge {
    /// The boson.
    pub boson: Field,
    /// The position of its coupling in [`Model::parameters`].
    pub coupling: usize,
}

impl Model {
    /// The particle that a field belongs to.
    pub fn particle(&self, field: Field) -> &Particle {
        &self.particles[field.particle]
    }

    /// Every particle and antiparticle that an inner line may carry.
    pub fn fields(&self) -> impl Iterator<Item = Field> {
        (0..self.particles.len())
            .filter(|&particle| self.particles[particle].propagates)
            .map(|particle| Field { particle, anti: false })
            .flat_map(|field| [field, self.anti(field)])
            .dedup()
    }

    /// The charge conjugate.
    pub fn anti(&self, field: Field) -> Field {
        Field { anti: !field.anti && !self.particle(field).is_self_conjugate, ..field }
    }

    /// The number of members of a field's family.
    pub fn size(&self, field: Field) -> usize {
        self.particle(field).codes.len()
    }

    /// The electric charge.
    pub fn charge(&self, field: Field) -> Rational {
        let charge = self.particle(field).charge;
        if field.anti { -charge } else { charge }
    }

    /// The colour.
    pub fn colour(&self, field: Field) -> Colour {
        let colour = self.particle(field).colour;
        if field.anti { colour.conjugate() } else { colour }
    }

    /// A field as the language writes it, with no index.
    pub fn field_name(&self, field: Field) -> String {
        let name = &self.particle(field).name;
        if field.anti { format!("anti({name})") } else { name.clone() }
    }

    /// A decay as the language writes it, with loop variables replaced.
    pub fn decay_name(&self, decay: &Decay) -> String {
        let mut legs = decay.legs.iter().enumerate().map(|(position, leg)| {
            let particle = self.particle(leg.field);
            let name = match leg.index {
                _ if !particle.is_indexed => particle.name.clone(),
                Index::Fixed(member) => format!("{}[{}]", particle.name, member + 1),
                Index::OfLeg(leg) => format!("{}[{}]", particle.name, Self::INDEX_NAMES[leg]),
            };
            let name = if leg.field.anti { format!("anti({name})") } else { name };
            let wrapper = decay.virtual_boson.filter(|form| position + form.count() >= decay.legs.len());
            wrapper.map_or(name.clone(), |wrapper| format!("{}({name})", wrapper.word()))
        });
        format!("{} -> {}", legs.next().unwrap_or_default(), legs.join(" "))
    }

    /// The letter that stands for the index of each leg.
    pub const INDEX_NAMES: [&str; 5] = ["i", "j", "k", "l", "n"];
}
