//! Typed positions in the lists of [`Tables`](crate::Tables).

macro_rules! id {
    ($(#[$doc:meta] $name:ident),* $(,)?) => {$(
        #[$doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The id of the item at this position.
            #[inline(always)]
            pub const fn new(position: usize) -> Self {
                Self(position as u32)
            }

            /// The position of the item.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

id! {
    /// A family of particles.
    SpeciesId,
    /// An input or a parameter.
    QuantityId,
    /// A declared function.
    FunctionId,
    /// A declared vertex.
    VertexId,
    /// The arithmetic of a formula or of a piece of algebra.
    KernelId,
    /// The algebra of a three-body diagram.
    ResiduesId,
    /// The algebra of a three-body square.
    PassesId,
    /// All that a mediator turns into.
    EndingsId,
    /// One operation of a tape.
    NodeId,
}
