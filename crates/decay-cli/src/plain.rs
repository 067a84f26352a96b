//! A point that is nothing but the blocks of an SLHA file.

use anyhow::{Result, anyhow, ensure};
use decay_engine::{Catalogue, Inputs, Subject};
use decay_model::Spin;
use slha_format::Document;

use crate::point::Point;

pub struct Plain<'a> {
    catalogue: &'static Catalogue,
    document: &'a Document<'a>,
    masses: Vec<(i32, f64)>,
    scale: f64,
}

impl<'a> Plain<'a> {
    /// The scale is the first that a block states, or else the largest mass.
    pub fn read(catalogue: &'static Catalogue, document: &'a Document<'a>) -> Result<Self> {
        let is_needed = catalogue.particles.iter().any(|particle| particle.mass.is_none() && !particle.is_massless);
        ensure!(!is_needed || document.blocks_named("MASS").next().is_some(), "block MASS is missing");
        let mut masses = Vec::new();
        for particle in catalogue.particles {
            let mass = document.number("MASS", &[particle.code], 1.0).map_err(|fault| anyhow!(fault))?;
            let Some(mass) = mass else { continue };
            let (code, name) = (particle.code, particle.name);
            // Dropping a fermion's sign would change the interference of its left- and right-handed couplings.
            let advice = if particle.spin == Spin::Fermion { "; put its phase into the couplings" } else { "" };
            ensure!(mass >= 0.0, "MASS {code} is {mass}, but the mass of {name} cannot be negative{advice}");
            ensure!(mass == 0.0 || !particle.is_massless, "MASS {code} is {mass}, but {name} is declared massless");
            masses.push((code, mass));
        }
        let stated = document.blocks().find_map(|block| block.scale().ok().flatten().filter(|&scale| scale > 0.0));
        let scale = stated.unwrap_or_else(|| masses.iter().map(|own| own.1).fold(1.0, f64::max));
        Ok(Self { catalogue, document, masses, scale })
    }
}

impl Inputs for Plain<'_> {
    fn mass(&self, code: i32) -> Option<f64> {
        self.masses.iter().find(|own| own.0 == code).map(|own| own.1)
    }

    fn scale(&self) -> f64 {
        self.scale
    }

    fn entry(&self, block: &str, keys: &[i32]) -> Result<Option<f64>, String> {
        self.document.number(block, keys, self.scale)
    }
}

impl Point for Plain<'_> {
    fn subject(&self) -> Subject<'_> {
        Subject { catalogue: self.catalogue, inputs: self }
    }
}
