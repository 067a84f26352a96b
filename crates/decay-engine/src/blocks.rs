//! A point that is nothing but the blocks of an SLHA file.

use decay_model::{Catalogue, Inputs, Spin};
use slha_format::Document;

/// Where a file states no scale, tree vertices that ask for one get the mass of the Z, at which αs is usually given.
const USUAL_SCALE: f64 = 91.1876;

self_cell::self_cell! {
    /// A text with its sections found.
    struct Parsed {
        owner: String,
        #[covariant]
        dependent: Document,
    }
}

/// The inputs of a model that has no reader of its own: masses from block MASS, and all else from the blocks that its
/// declarations name.
pub struct Blocks {
    parsed: Parsed,
    masses: Vec<(i32, f64)>,
    scale: Option<f64>,
}

/// Why a file gives no such point.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BlocksError {
    /// The text is no SLHA.
    #[error(transparent)]
    Format(#[from] slha_format::Error),
    /// The model needs masses, and the file has none.
    #[error("block MASS is missing")]
    NoMasses,
    /// What is wrong with a line of block MASS.
    #[error("{0}")]
    Mass(String),
}

impl Blocks {
    /// The scale is the first that a block states.
    pub fn read(catalogue: &Catalogue, document: &Document) -> Result<Self, BlocksError> {
        let is_needed = catalogue
            .particles
            .iter()
            .any(|particle| particle.mass.is_none() && particle.mass_formula.is_none() && !particle.is_massless);
        if is_needed && document.blocks_named("MASS").next().is_none() {
            return Err(BlocksError::NoMasses);
        }
        let mut masses = Vec::new();
        for particle in catalogue.particles.iter().filter(|particle| particle.mass_formula.is_none()) {
            let Some(mass) = document.number("MASS", &[particle.code], 1.0).map_err(BlocksError::Mass)? else {
                continue;
            };
            let name = particle.name;
            let refusal = |reason: String| {
                let shown = format!("{mass:?}");
                BlocksError::Mass(format!("MASS {} is {}, but {reason}", particle.code, shown.trim_end_matches(".0")))
            };
            if mass < 0.0 {
                // Dropping a fermion's sign would change the interference of its left- and right-handed couplings.
                let advice = if particle.spin == Spin::Fermion { "; put its phase into the couplings" } else { "" };
                return Err(refusal(format!("the mass of {name} cannot be negative{advice}")));
            }
            if mass != 0.0 && particle.is_massless {
                return Err(refusal(format!("{name} is declared massless")));
            }
            masses.push((particle.code, mass));
        }
        // The number after QNUMBERS is a particle's code.
        let mut running = document.blocks().filter(|block| !block.name().eq_ignore_ascii_case("QNUMBERS"));
        let scale = running.find_map(|block| block.scale().ok().flatten().filter(|&scale| scale > 0.0));
        let parsed = Parsed::try_new(document.text().to_owned(), |text| Document::parse(text))?;
        Ok(Self { parsed, masses, scale })
    }

    /// What it was read from.
    pub fn document(&self) -> &Document<'_> {
        self.parsed.borrow_dependent()
    }
}

impl Inputs for Blocks {
    fn mass(&self, code: i32) -> Option<f64> {
        self.masses.iter().find(|own| own.0 == code).map(|own| own.1)
    }

    fn scale(&self) -> f64 {
        self.scale.unwrap_or(USUAL_SCALE)
    }

    fn has_scale(&self) -> bool {
        self.scale.is_some()
    }

    fn entry(&self, block: &str, keys: &[i32]) -> Result<Option<f64>, String> {
        if let ("DECAY", &[code]) = (block, keys) {
            return Ok(self
                .document()
                .decay_sections()
                .rfind(|table| table.parent() == code)
                .and_then(|table| table.width()));
        }
        self.document().number(block, keys, self.scale())
    }
}
