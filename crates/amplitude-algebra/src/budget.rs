//! How long a square may be. Its length grows about tenfold with each Lorentz index of a leg.

use amplitude_syntax::{Decay, Lorentz, Model, Spin};

use crate::topology::Tree;

/// The most that is spent on one square.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Budget {
    /// Lorentz indices of the legs, in a decay with a mediator.
    pub indices: usize,
    pub structures: usize,
    pub terms: usize,
}

/// A channel that is declared by itself may take a minute.
pub const DECLARED: Budget = Budget { indices: 8, structures: 400, terms: 3_000_000 };
/// `every decay` finds channels by the thousand, nearly all closed or tiny, so each gets a fraction of a second.
const FOUND: Budget = Budget { indices: 3, structures: 200, terms: 50_000 };
/// General rules with legs of high spin share little of their algebra, so each gets less.
const FOUND_WITH_HIGH_SPIN: Budget = Budget { indices: 3, structures: 32, terms: 6_000 };

impl Budget {
    pub fn of(model: &Model, decay: &Decay, trees: &[Tree]) -> Budget {
        if !decay.is_tentative || decay.legs.len() == 3 {
            return DECLARED;
        }
        let spins = || decay.legs.iter().map(|leg| model.particle(leg.field).spin);
        let has_high_spin =
            spins().map(Spin::lorentz_indices).sum::<usize>() > 1 || spins().any(|spin| spin == Spin::VectorSpinor);
        let mut vertices = trees.iter().flat_map(|tree| &tree.vertices);
        if has_high_spin && vertices.any(|fitted| model.vertices[fitted.vertex].lorentz == Lorentz::General) {
            FOUND_WITH_HIGH_SPIN
        } else {
            FOUND
        }
    }
}
