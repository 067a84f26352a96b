//! From an SLHA document in any dialect to a [`Spectrum`].
//!
//! Dialects are told apart by the physics, never by the name of the program, which only helps to find the
//! scheme of the squark mixing. Notes cite no line numbers, so that they stay the same when the output is read again.

mod blocks;
mod couplings;
mod flavour;
mod higgs;
mod inos;
mod masses;
mod refusals;
mod sfermions;
mod squark_scheme;
mod trilinears;

use slha_format::{Block, Document};

use crate::{Parameters, Spectrum, SpectrumError};

type Result<T> = std::result::Result<T, SpectrumError>;

/// A spectrum in the making, and the blocks that it comes from.
struct Reader<'a> {
    /// By the key of their names, and then in the file's order.
    blocks: Vec<(u64, Block<'a>)>,
    /// Of a block given at several scales, the copy nearest to this is read.
    susy_scale: f64,
    /// A block above this scale describes the messenger or GUT scale, and is passed over.
    highest_scale: f64,
    draft: Spectrum,
}

pub(crate) fn read(document: &Document) -> Result<Spectrum> {
    let mut blocks: Vec<_> = document.blocks().map(|block| (blocks::key(block.name()), block)).collect();
    blocks.sort_by_key(|&(key, _)| key);
    let mut reader =
        Reader { blocks, susy_scale: 1e3, highest_scale: f64::INFINITY, draft: Spectrum::draft(Parameters::default()) };
    reader.refuse_failed_point()?;
    if let Some(line) = document.truncated_at() {
        return Err(SpectrumError::Truncated { line });
    }
    let model = reader.table("MODSEL")?;
    reader.refuse_unsupported_model(&model)?;
    // Each step may use what the steps above it have read.
    reader.read_masses()?;
    let listed_bottom = reader.draft.mass(5);
    let inputs = reader.read_standard_model()?;
    reader.read_gravitino(&model)?;
    reader.locate_susy_scale()?;
    reader.read_ino_mixing()?;
    reader.read_sfermion_mixing()?;
    reader.read_couplings(&inputs)?;
    reader.keep_tree_level_bottom(listed_bottom);
    reader.read_higgs_mixing()?;
    reader.read_trilinears()?;
    reader.read_soft_terms()?;
    reader.correct_derived_bottom_yukawa()?;
    reader.decide_squark_schemes()?;
    reader.draft.finish()
}
