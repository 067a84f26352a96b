//! The channels that are left out on purpose.

use itertools::Itertools;

use crate::diagnostic::Origin;
use crate::field::Field;
use crate::policy::Selection;

/// A kind of channel that `every decay` passes over.
#[derive(Clone, Debug)]
pub struct Exception {
    /// The parents, then the choices for each daughter, in any order.
    pub legs: Vec<Selection>,
    /// Or the particles whose emission from a decay to two others it covers.
    pub emitted: Selection,
    /// Why.
    pub reason: String,
    /// Where it is declared.
    pub origin: Origin,
    /// The decays that the vertices allow and that it was the first to cover, as the language writes them.
    pub decays: Vec<String>,
}

impl Exception {
    /// Whether it covers the decay of the first field into the others. `emissions` are the daughters without which
    /// that is still a decay.
    pub(crate) fn covers(&self, fields: &[Field], emissions: &[Field]) -> bool {
        if emissions.iter().any(|field| self.emitted.contains(&field.particle)) {
            return true;
        }
        let fits = |daughters: Vec<&Field>| {
            let fields = std::iter::once(&fields[0]).chain(daughters);
            self.legs.iter().zip(fields).all(|(chosen, field)| chosen.contains(&field.particle))
        };
        self.legs.len() == fields.len() && fields[1..].iter().permutations(fields.len() - 1).any(fits)
    }
}
