//! Particles, and the small handles by which all else names them.

use crate::ids::{QuantityId, SpeciesId};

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
    /// 2.
    Tensor,
}

/// A declared family of particles, which differ in mass and couplings alone.
pub struct Species {
    /// The declared name.
    pub name: &'static str,
    /// The members.
    pub field: Field,
}

/// One member of a declared family of particles.
pub struct Particle {
    /// Its family.
    pub species: SpeciesId,
    /// Its handle.
    pub state: State,
    /// The PDG code.
    pub code: i32,
    /// The name.
    pub name: &'static str,
    /// The antiparticle's name, which may be the same.
    pub anti_name: &'static str,
    /// What else it is called, and how pictures show it.
    pub labels: Labels,
    /// The spin.
    pub spin: Spin,
    /// The electric charge in thirds, rounded away from 0.
    pub charge: i32,
    /// The charge itself, if it is no multiple of 1/3.
    pub other_charge: Option<f64>,
    /// Whether it is an antitriplet or an antisextet.
    pub has_conjugate_colour: bool,
    /// The number of colours.
    pub colours: u8,
    /// What it carries of each of [`Tables::conserved`](crate::Tables::conserved), in thirds.
    pub numbers: &'static [i32],
    /// Its mass in GeV, if spectra do not list it.
    pub mass: Option<f64>,
    /// The parameter whose size is its mass, whatever the spectrum lists.
    pub mass_formula: Option<QuantityId>,
    /// The one that is its width as a mediator.
    pub width: Option<QuantityId>,
    /// Whether it is a vector boson with two polarisations, and so can have no mass.
    pub is_massless: bool,
    /// Whether loops take it as massless.
    pub is_light: bool,
    /// Whether it gets a decay table.
    pub has_table: bool,
    /// The name of the group with which it gets one on request.
    pub table_group: Option<&'static str>,
    /// Whether it takes part only on request.
    pub is_optional: bool,
}

impl Particle {
    /// The electric charge, in units of the positron's.
    pub fn exact_charge(&self) -> f64 {
        self.other_charge.unwrap_or(f64::from(self.charge) / 3.0)
    }
}

/// What people call a particle, and how pictures show it.
pub struct Labels {
    /// Further names.
    pub aliases: &'static [&'static str],
    /// Such as `~chi^0_1`. Empty if the name will do.
    pub symbol: &'static str,
    /// The symbol that it shares with other flavours, or nothing.
    pub generic: &'static str,
    /// The rank and the caption of its column in a picture of the spectrum, if it is shown there.
    pub group: Option<(usize, &'static str)>,
}

/// A particle or an antiparticle of some catalogue. A particle that is its own antiparticle is never `anti`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(align(8))]
pub struct State {
    /// The position in [`Tables::particles`](crate::Tables::particles).
    pub index: u16,
    /// Whether this is the antiparticle.
    pub anti: bool,
    /// Its index in its family, from 0.
    pub member: u16,
    /// Whether it is its own antiparticle.
    pub is_self_conjugate: bool,
}

impl State {
    /// The most particles that a model can have.
    pub const MOST: usize = u16::MAX as usize;

    /// The charge conjugate.
    #[inline]
    pub const fn conjugate(self) -> State {
        State { anti: !self.anti && !self.is_self_conjugate, ..self }
    }

    /// The charge conjugate if `is_conjugate`, else itself.
    #[inline]
    pub const fn conjugate_if(self, is_conjugate: bool) -> State {
        if is_conjugate { self.conjugate() } else { self }
    }

    /// The member of its family with this index.
    #[inline]
    pub const fn sibling(self, member: u16) -> State {
        State { index: self.index - self.member + member, member, ..self }
    }
}

/// A family of particles, or of their antiparticles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    /// The first member.
    pub first: State,
    /// The number of members.
    pub size: u16,
}

impl Field {
    /// The family that starts at this position among the particles.
    pub const fn new(index: u16, size: u16, is_self_conjugate: bool) -> Field {
        Field { first: State { index, anti: false, member: 0, is_self_conjugate }, size }
    }

    /// The antiparticles.
    pub const fn anti(self) -> Field {
        Field { first: self.first.conjugate(), ..self }
    }

    /// The member with this index.
    #[inline]
    pub const fn at(self, member: u16) -> State {
        State { index: self.first.index + member, member, ..self.first }
    }

    /// All members.
    #[inline]
    pub fn members(self) -> impl Iterator<Item = State> {
        (0..self.size).map(move |member| self.at(member))
    }

    /// Whether the state or its antiparticle is a member.
    #[inline]
    pub fn holds(self, state: State) -> bool {
        state.index - state.member == self.first.index
    }
}
