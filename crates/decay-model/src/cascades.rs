//! Three-body diagrams as two steps, so that all of a parent's can be bounded without listing their channels.

use crate::{Field, Link};

/// The diagrams of a parent's three-body families whose legs all have spin 0 or 1/2.
pub struct Cascades {
    /// The ways to start one.
    pub starts: &'static [Start],
    /// The positions in [`Decays::three_body`](crate::Decays::three_body) of the families that they do not cover.
    pub uncovered: &'static [u16],
}

impl Cascades {
    /// Those of a particle with no three-body family.
    pub const NONE: Self = Self { starts: &[], uncovered: &[] };
}

/// A vertex that turns line 0 into lines 1 and 2.
pub struct Step {
    /// Lines 1 and 2, or their antiparticles.
    pub products: [Field; 2],
    /// The vertex.
    pub vertex: Link,
    /// The square of its colour tensor, averaged over line 0. It is doubled if the step stands for its conjugate too,
    /// and halved for a pair from one family, whose indices run over both orders.
    pub weight: f64,
}

impl Step {
    /// The step with these fields.
    pub const fn new(products: [Field; 2], vertex: Link, weight: f64) -> Self {
        Self { products, vertex, weight }
    }
}

/// Parent → spectator + mediator, with all that may follow.
pub struct Start {
    /// Its products are the spectator and the mediator.
    pub step: Step,
    /// The most diagrams in any family that has it.
    pub diagrams: u8,
    /// Mediator → pair, with a fermion first if there is one. All parents share the list.
    pub endings: &'static [Step],
}
