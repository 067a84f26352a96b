//! What a calculation is about.

use decay_model::{Catalogue, Inputs};

/// One point of one model.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// The model.
    pub catalogue: &'static Catalogue,
    /// Its masses and couplings.
    pub inputs: &'a dyn Inputs,
}
