//! A text, read by a model.

use std::sync::Arc;

use decay_engine::{Catalogue, Inputs};
use nmssm_spectrum::calculator::Order;

use crate::error::Failure;
use crate::model::Model;
use crate::source::input;

/// What a `Spectrum` holds.
#[derive(Clone)]
pub struct Reading {
    pub inner: Arc<nmssm_decay::Point>,
    /// The SLHA text, which `model` reads back to `inner`.
    pub text: Arc<str>,
    pub model: Model,
}

impl PartialEq for Reading {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text && self.model == other.model
    }
}

impl Reading {
    pub fn parse(text: &str, model: Model) -> Result<Self, Failure> {
        let inner = model.inner.read(text).map_err(Failure::spectrum)?;
        Ok(Self { text: inner.computed_text().unwrap_or(text).into(), inner: Arc::new(inner), model })
    }

    pub fn calculate(layers: &[Vec<(String, f64)>], model: Model) -> Result<Self, Failure> {
        if !model.inner.is_nmssm() {
            return Err(Failure::spectrum("this model computes no spectrum: give a file, or changes to a base file"));
        }
        let text = input(layers).and_then(|input| input.spectrum_slha(Order::Leading)).map_err(Failure::spectrum)?;
        Self::parse(&text, model)
    }

    /// The model's standard catalogue, whose labels serve every variant.
    pub fn catalogue(&self) -> &'static Catalogue {
        self.model.inner.catalogue()
    }

    pub fn inputs(&self) -> &dyn Inputs {
        self.inner.subject().inputs
    }
}
