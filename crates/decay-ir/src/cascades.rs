//! Three-body diagrams as two steps, so that all of a parent's can be bounded without listing their channels.

use crate::ids::EndingsId;
use crate::particle::Field;
use crate::vertex::Link;

/// The diagrams of a parent's three-body families whose legs all have spin 0 or 1/2.
pub struct Cascades {
    /// The ways to start one.
    pub starts: &'static [Start],
    /// The positions in [`Decays::three_body`](crate::Decays::three_body) of the families that they do not cover.
    pub uncovered: &'static [usize],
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

/// Parent → spectator + mediator, with all that may follow.
pub struct Start {
    /// Its products are the spectator and the mediator.
    pub step: Step,
    /// The most diagrams in any family that has it.
    pub diagrams: u32,
    /// What the mediator turns into.
    pub endings: EndingsId,
}

/// All that a family of mediators turns into. Every parent shares the list.
pub struct Endings {
    /// The family's name, and that of the scheme whose vertices it sees.
    pub name: &'static str,
    /// Mediator → pair, with a fermion first if there is one.
    pub steps: &'static [Step],
}
