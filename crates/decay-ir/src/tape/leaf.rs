//! The numbers that a kernel starts from.

/// A number that a kernel is given. Which it may use depends on its [`Signature`](super::Signature).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Leaf {
    /// An entry of the input or the parameter in a slot of a [`Formula`](crate::Formula).
    Entry {
        /// The slot.
        slot: usize,
        /// Each index, with its range.
        indices: Vec<(Index, usize)>,
        /// Whether the entry is real.
        is_real: bool,
    },
    /// The mass of a member of the family in this slot, or 0 if it takes no part.
    PoleMass(usize, Index),
    /// 1 where the indices are equal, else 0.
    Delta(Index, Index),
    /// The argument with this position, and whether it is real.
    Argument(usize, bool),
    /// The position of a vertex in the diagram, and that of one of its couplings.
    Coupling(usize, usize),
    /// The mass of a leg, or after those of the mediator. On the Dalitz plot the legs are the parent, a, b and c.
    Mass(usize),
    /// m0² − (m1 + m2)² of a two-body decay.
    Excess,
    /// A product of momenta on the Dalitz plot.
    Product(Product),
    /// A form factor of the pass's own spectator.
    Form(usize),
    /// A mean of a form factor of the other spectator.
    Moment(usize),
    /// The modulus of a form factor.
    Modulus(usize),
    /// A mass or an integral of a loop.
    Integral(Integral),
}

/// An index into a family or a matrix, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Index {
    /// A literal.
    Fixed(usize),
    /// The index of the leg in this position.
    OfLeg(usize),
}

impl Index {
    /// The value, given the index of each leg.
    #[inline]
    pub fn value(self, legs: &[usize]) -> usize {
        match self {
            Index::Fixed(value) => value,
            Index::OfLeg(leg) => legs[leg],
        }
    }
}

/// What describes a line across the Dalitz plot, for the spectator a and the pair (b, c). Along it pa·pb = `Ab` + z
/// and pa·pc = `Ac` − z.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Product {
    /// pb·pc.
    Bc,
    /// The mean of pa·pb.
    Ab,
    /// The mean of pa·pc.
    Ac,
    /// The largest z.
    Spread,
}

/// What the kernel of a loop depends on. Legs and lines are numbered from 0, and line n is opposite leg n.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Integral {
    /// The mass of a leg.
    Leg(usize),
    /// The mass of a line.
    Line(usize),
    /// The parent's mass less the daughters'.
    Gap,
    /// A0 of a line.
    Tadpole(usize),
    /// ln(m²/Q²) of a leg.
    Log(usize),
    /// ln(λ²/Q²), where λ is the mass that regulates the gluon.
    SoftLog,
    /// B0 or B1 of a self-energy.
    SelfEnergy(usize),
    /// The derivative of that by p².
    Slope(usize),
    /// B0 at the mass of a leg, with the two lines that meet there.
    Bubble(usize),
    /// B0 at the mass of a leg, with the two other legs as lines.
    BubbleOfLegs(usize),
    /// Of a triangle, B0 at each of the three legs, and then C0.
    Triangle(usize),
    /// C0 with a gluon between the two other legs.
    Exchange(usize),
    /// The integral of 1 over the phase space of an emitted gluon.
    Volume,
    /// That of 1/xi, where xi is a leg's inverse propagator.
    Inverse(usize),
    /// That of xi/xj.
    Ratio(usize, usize),
    /// That of 1/(xi xj).
    Eikonal(usize, usize),
    /// The integral of sᵃ tᵇ/Δ over the Feynman parameters of a dipole, given the line that emits, a and b.
    Dipole(usize, usize, usize),
    /// An upper bound on the modulus of that.
    DipoleCeiling(usize, usize, usize),
}

impl Leaf {
    /// Whether it has no imaginary part.
    pub fn is_real(&self) -> bool {
        match *self {
            Leaf::Entry { is_real, .. } | Leaf::Argument(_, is_real) => is_real,
            Leaf::Coupling(..) | Leaf::Form(_) | Leaf::Moment(_) | Leaf::Integral(Integral::Dipole(..)) => false,
            _ => true,
        }
    }
}
