//! From an SLHA document in any dialect to a [`Spectrum`].
//!
//! Dialects are told apart by the physics, never by the name of the program, which only helps to find the
//! scheme of the squark mixing. Notes cite no line numbers, so that they stay the same when the output is read again.

mod blocks;
mod couplings;
mod higgs;
mod inos;
mod inputs;
mod masses;
mod refusals;
mod sfermions;
mod squark_scheme;
mod trilinears;
mod variants;
mod yukawa_signs;

use std::cell::OnceCell;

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
    passed_over: blocks::PassedOver,
    draft: Spectrum,
}

pub(crate) fn read(document: &Document) -> Result<Spectrum> {
    let mut blocks: Vec<_> = document.blocks().map(|block| (blocks::key(block.name()), block)).collect();
    blocks.sort_by_key(|&(key, _)| key);
    let translation = OnceCell::new();
    let draft = Spectrum::draft(Parameters::default());
    let mut reader =
        Reader { blocks, susy_scale: 1e3, highest_scale: f64::INFINITY, passed_over: Default::default(), draft };
    reader.read(document, &translation).map_err(|error| reader.suspect_cut(document, error))?;
    reader.draft.finish()
}

impl<'a> Reader<'a> {
    /// `translation` is where the blocks that replace a dialect's own are kept.
    fn read(&mut self, document: &Document, translation: &'a OnceCell<variants::Translation>) -> Result<()> {
        self.refuse_failed_point()?;
        if let Some(line) = document.truncated_at() {
            return Err(SpectrumError::Truncated { line });
        }
        let model = self.table("MODSEL")?;
        let translated = self.translate()?;
        let translation = translation.get_or_init(|| translated);
        self.substitute(translation)?;
        // Each step may use what the steps above it have read.
        self.read_masses()?;
        self.draft.rename(&translation.renamed.0, &translation.renamed.1);
        self.compare_model(&model);
        let listed_bottom = self.draft.mass(5);
        let inputs = self.read_standard_model()?;
        self.read_gravitino(&model)?;
        self.locate_susy_scale()?;
        self.read_ino_mixing()?;
        self.read_r_parity(&model)?;
        self.read_sfermion_mixing(&model)?;
        self.read_couplings(&inputs)?;
        self.keep_tree_level_bottom(listed_bottom);
        self.read_higgs_mixing()?;
        let phases = self.absorb_yukawa_phases()?;
        self.read_trilinears()?;
        self.check_yukawa_phases(phases);
        self.read_flavour_couplings()?;
        self.check_r_parity()?;
        self.read_soft_terms()?;
        self.correct_derived_bottom_yukawa()?;
        self.decide_squark_schemes()?;
        self.compare_inputs();
        self.note_passed_over();
        Ok(())
    }
}
