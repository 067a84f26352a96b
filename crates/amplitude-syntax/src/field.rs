//! The fields that vertices and decays are made of.

use crate::expr::Index;

/// A particle or its antiparticle. A self-conjugate particle is never `anti`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Field {
    /// The position in [`Model::particles`](crate::Model::particles).
    pub particle: usize,
    /// Whether this is the antiparticle.
    pub anti: bool,
}

/// A field with its index, which is `Fixed(0)` outside families.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leg {
    /// The field.
    pub field: Field,
    /// The member. A free index is `OfLeg` of the first leg that has it.
    pub index: Index,
}
