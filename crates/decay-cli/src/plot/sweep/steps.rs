//! What a sweep keeps of each of its points.

use std::collections::BTreeMap;

use anyhow::Result;
use decay_scan::parts::{Decays, Particle, grouped_ratios};

use crate::model::Loaded;
use crate::particles;

/// The parent at one value.
pub struct Step {
    pub width: f64,
    pub lifetime: f64,
    /// By label. Light flavours are summed, and so is a channel with its conjugate.
    pub ratios: BTreeMap<String, f64>,
    pub notes: Vec<String>,
}

/// Each value, with its step or the reason why it has none.
pub type Outcomes = Vec<(f64, Result<Step, String>)>;

pub fn step(loaded: &Loaded, parent: Particle) -> Result<Step> {
    let (subject, tables) = (loaded.labelled(), loaded.decays()?);
    let table = particles::table(subject, &tables, parent.file_code(loaded.subject(), &loaded.settings)?)?;
    let ratios = grouped_ratios(subject.catalogue, &Decays::new(subject, table).channels);
    Ok(Step { width: table.width, lifetime: table.lifetime(), ratios, notes: tables.notes().to_vec() })
}
