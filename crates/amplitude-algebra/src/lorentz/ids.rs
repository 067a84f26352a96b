//! The names of the ends of lines, of vectors and of scalars.

use std::fmt::{self, Display, Formatter};

use crate::polynomial::Polynomial;

/// The end of a line at a vertex. It holds a fermion's spinor index, or a vector boson's Lorentz index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Port {
    is_conjugate: bool,
    place: Place,
    /// Whether it is the second Lorentz index of a line of spin 2.
    is_second: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Place {
    Leg(u8),
    Summed(u8),
    Gluon,
    Line { number: u8, is_tail: bool },
    Projector(u8),
    Propagator(u8),
}

impl Port {
    /// That of the gluon which a QCD correction adds.
    pub(crate) const GLUON: Port = Port::at(Place::Gluon);
    /// The ends of a chain that picks one structure out of another chain.
    pub(crate) const PROJECTOR: [Port; 2] = [Port::at(Place::Projector(0)), Port::at(Place::Projector(1))];
    /// The ends of a propagator's numerator, until it is joined to its vertices.
    pub(crate) const PROPAGATOR: [Port; 2] = [Port::at(Place::Propagator(0)), Port::at(Place::Propagator(1))];

    const fn at(place: Place) -> Port {
        Port { is_conjugate: false, place, is_second: false }
    }

    /// That of an external leg.
    pub const fn leg(number: u8) -> Port {
        Port::at(Place::Leg(number))
    }

    /// Where an inner line arrives, and where it leaves from.
    pub const fn ends(number: u8) -> [Port; 2] {
        [Port::at(Place::Line { number, is_tail: false }), Port::at(Place::Line { number, is_tail: true })]
    }

    /// A Lorentz index that is summed within one vertex, or within one reduced structure.
    pub const fn summed(number: u8) -> Port {
        Port::at(Place::Summed(number))
    }

    /// The same port in the conjugate amplitude.
    pub const fn conjugate(self) -> Port {
        Port { is_conjugate: !self.is_conjugate, ..self }
    }

    /// The other Lorentz index at the same end of a line of spin 2.
    pub const fn twin(self) -> Port {
        Port { is_second: !self.is_second, ..self }
    }

    /// The number of its leg, if it is external.
    pub fn as_leg(self) -> Option<u8> {
        if let Place::Leg(number) = self.place { Some(number) } else { None }
    }

    /// The mass of the leg or of the loop's line that ends here.
    pub(crate) fn mass(self) -> Symbol {
        match self.place {
            Place::Leg(number) => Symbol::Mass(number),
            Place::Line { number, .. } => Symbol::LineMass(number),
            _ => unreachable!("only legs and lines have masses"),
        }
    }
}

impl Display for Port {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self.place {
            Place::Leg(number) => write!(f, "{number}"),
            Place::Summed(number) => write!(f, "mu{}", "'".repeat(number.into())),
            inner => write!(f, "{inner:?}"),
        }?;
        f.write_str(if self.is_second { "'" } else { "" })?;
        f.write_str(if self.is_conjugate { "*" } else { "" })
    }
}

/// A four-vector whose products are scalars.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Momentum {
    /// The incoming momentum of an external leg.
    Leg(u8),
    /// The momentum of a loop, or of an emitted gluon.
    Loop,
    /// The polarisation of a leg, where it is not summed over.
    Polarisation(u8),
}

/// What a gamma matrix or a metric tensor is contracted with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Vector {
    /// A four-vector.
    Momentum(Momentum),
    /// A Lorentz index, summed if it occurs twice.
    Index(Port),
}

impl Vector {
    /// The incoming momentum of an external leg.
    pub const fn of_leg(number: u8) -> Vector {
        Vector::Momentum(Momentum::Leg(number))
    }
}

/// A Feynman parameter of a triangle in which one line, the emitter, radiates a gauge boson.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Feynman {
    /// s, that of the line which does not radiate.
    Other,
    /// t, that of the emitter's half next to the parent.
    Emitter,
}

/// A scalar that an amplitude may depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// The mass of an external leg.
    Mass(u8),
    /// The mass of a line of a loop.
    LineMass(u8),
    /// A Feynman parameter.
    Parameter(Feynman),
    /// The mass of the mediator.
    Mediator,
    /// The product of two four-vectors, the lesser first.
    Dot(Momentum, Momentum),
}

impl Symbol {
    /// The product of the incoming momenta of two legs.
    pub fn dot(a: u8, b: u8) -> Symbol {
        Symbol::Dot(Momentum::Leg(a.min(b)), Momentum::Leg(a.max(b)))
    }
}

/// A polynomial in masses and products of momenta.
pub type Scalar = Polynomial<Symbol>;

/// A sum of vectors with integer weights.
pub type Combination = Vec<(i128, Vector)>;

/// The opposite vector.
pub fn negated(vector: &Combination) -> Combination {
    vector.iter().map(|&(weight, part)| (-weight, part)).collect()
}

/// The Lorentz index at a port.
pub fn index(port: Port) -> Combination {
    vec![(1, Vector::Index(port))]
}

/// The incoming momentum of an external leg.
pub fn momentum(leg: u8) -> Combination {
    vec![(1, Vector::of_leg(leg))]
}

/// The momentum of a loop, or of an emitted gluon.
pub fn loop_momentum() -> Combination {
    vec![(1, Vector::Momentum(Momentum::Loop))]
}
