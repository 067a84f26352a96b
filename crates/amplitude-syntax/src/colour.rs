//! Representations of SU(3), and the invariant tensors that join them.

/// A representation of SU(3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Colour {
    /// 1.
    Singlet,
    /// The conjugate of 3.
    Antitriplet,
    /// 3.
    Triplet,
    /// 8.
    Octet,
    /// The conjugate of 6.
    Antisextet,
    /// 6.
    Sextet,
}

impl Colour {
    /// That of the antiparticle.
    pub fn conjugate(self) -> Colour {
        match self {
            Colour::Antitriplet => Colour::Triplet,
            Colour::Triplet => Colour::Antitriplet,
            Colour::Antisextet => Colour::Sextet,
            Colour::Sextet => Colour::Antisextet,
            real => real,
        }
    }

    /// The number of quarks, modulo 3, that have this colour together.
    pub(crate) fn triality(self) -> usize {
        match self {
            Colour::Singlet | Colour::Octet => 0,
            Colour::Triplet | Colour::Antisextet => 1,
            Colour::Antitriplet | Colour::Sextet => 2,
        }
    }

    /// The word for it.
    pub fn word(self) -> &'static str {
        match self {
            Colour::Singlet => "singlet",
            Colour::Antitriplet => "antitriplet",
            Colour::Triplet => "triplet",
            Colour::Octet => "octet",
            Colour::Antisextet => "antisextet",
            Colour::Sextet => "sextet",
        }
    }
}

/// A colour index of a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ColourIndex {
    /// That of the leg in this position.
    Leg(u8),
    /// One that is summed over. It stands in two factors, with conjugate colours.
    Summed(u8),
}

/// The tensor that joins two or three incoming colours: δ, T^a, i f^abc, ε, or a sextet's K or T^a.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ColourFactor {
    /// The indices. Their order matters in f and ε only.
    pub indices: Vec<(Colour, ColourIndex)>,
    /// Whether three octets are joined by d^abc in place of i f^abc.
    pub is_d: bool,
}

impl ColourFactor {
    /// Whether the coloured ones among these have one of the tensors above, or there are none.
    pub fn joins(colours: impl IntoIterator<Item = Colour>) -> bool {
        use Colour::{Antisextet, Antitriplet, Octet, Sextet, Singlet, Triplet};
        let mut coloured: Vec<Colour> = colours.into_iter().filter(|&colour| colour != Singlet).collect();
        coloured.sort();
        matches!(
            coloured[..],
            [] | [Octet, Octet]
                | [Octet, Octet, Octet]
                | [Antitriplet, Triplet]
                | [Antitriplet, Triplet, Octet]
                | [Triplet, Triplet, Triplet]
                | [Antitriplet, Antitriplet, Antitriplet]
                | [Antisextet, Sextet]
                | [Octet, Antisextet, Sextet]
                | [Triplet, Triplet, Antisextet]
                | [Antitriplet, Antitriplet, Sextet]
        )
    }

    /// The factors, one or none, of a vertex that names no colour tensor. `None` if its colours do not fix one.
    pub(crate) fn implied(legs: &[Colour]) -> Option<Vec<ColourFactor>> {
        if !Self::joins(legs.iter().copied()) {
            return None;
        }
        let coloured = (0..).zip(legs).filter(|(_, colour)| **colour != Colour::Singlet);
        let indices: Vec<_> = coloured.map(|(leg, &colour)| (colour, ColourIndex::Leg(leg))).collect();
        Some(if indices.is_empty() { Vec::new() } else { vec![ColourFactor { indices, is_d: false }] })
    }

    fn is_antisymmetric(&self) -> bool {
        !self.is_d && self.indices.len() == 3 && self.indices.iter().all(|index| index.0 == self.indices[0].0)
    }

    /// Puts the indices in order, and returns the sign that this costs.
    pub(crate) fn sort(&mut self) -> i128 {
        let sign = sort_antisymmetric(&mut self.indices);
        if self.is_antisymmetric() { sign } else { 1 }
    }

    /// Turns it into its complex conjugate, but for the sign that is returned.
    pub(crate) fn conjugate(&mut self) -> i128 {
        for (colour, _) in &mut self.indices {
            *colour = colour.conjugate();
        }
        let is_imaginary = self.is_antisymmetric() && self.indices[0].0 == Colour::Octet;
        if is_imaginary { -1 } else { 1 }
    }
}

/// Sorts the arguments of an antisymmetric tensor. Returns the sign that this costs, or 0 if two are equal.
pub fn sort_antisymmetric<T: Ord>(arguments: &mut [T]) -> i128 {
    let mut sign = 1;
    for later in 1..arguments.len() {
        for earlier in 0..later {
            sign *= arguments[later].cmp(&arguments[earlier]) as i128;
        }
    }
    arguments.sort();
    sign
}
