//! One point of a model, as its reader gives it.

use std::any::Any;

use decay_engine::{Blocks, Catalogue, Subject};

/// One point of a [`Model`](crate::Model).
pub trait Point {
    /// Its catalogue and its inputs.
    fn subject(&self) -> Subject<'_>;

    /// The model's own form of the point, for its [formats](crate::Model::formats).
    fn as_any(&self) -> Option<&dyn Any> {
        None
    }

    /// The document with the spectrum appended, if that had to be computed.
    fn computed_text(&self) -> Option<&str> {
        None
    }

    /// The squared share of one of the model's [fractions](crate::Model::fractions) in the particle with this code in the catalogue.
    fn fraction(&self, _eigenstate: &str, _code: i32) -> Option<f64> {
        None
    }
}

/// A point of a model that has no reader of its own.
pub struct Plain {
    pub catalogue: &'static Catalogue,
    pub blocks: Blocks,
}

impl Point for Plain {
    fn subject(&self) -> Subject<'_> {
        Subject { catalogue: self.catalogue, inputs: &self.blocks }
    }
}
