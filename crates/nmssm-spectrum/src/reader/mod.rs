//! From an SLHA document in any dialect to a [`Spectrum`].
//!
//! Dialects are told apart by the physics, never by the name of the program, which only helps to find the
//! scheme of the squark mixing. Notes cite no line numbers, so that they stay the same when the output is read again.

mod blocks;
mod couplings;
mod higgs;
mod higgs_order;
mod inos;
mod inputs;
mod light_leptons;
mod masses;
mod refusals;
mod sfermions;
mod squark_scheme;
mod table;
mod trilinears;
mod variants;
mod yukawa_signs;

use std::cell::OnceCell;

use slha_format::Document;

use self::blocks::Reader;
use self::table::Result;
use crate::error::SpectrumError;
use crate::higgs_memo::HiggsMemo;
use crate::source::Blocks;
use crate::spectrum::Spectrum;

impl Spectrum {
    /// Reads an SLHA text in any of the dialects of `docs/input.md`.
    pub fn from_slha(text: &str) -> std::result::Result<Self, SpectrumError> {
        Self::from_document(&Document::parse(text)?)
    }

    /// As [`from_slha`](Self::from_slha), for a caller that goes on to use the document.
    pub fn from_document(document: &Document) -> std::result::Result<Self, SpectrumError> {
        let translation = OnceCell::new();
        let mut reader = Reader::new(document);
        reader.read(document, &translation).map_err(|error| reader.true_cause(document, error))?;
        let spectrum = reader.draft.finish()?;
        let [blocks, tables] = document.blocks_and_tables().map(Blocks);
        let higgs_memo = HiggsMemo::of(document, |code| spectrum.file_code(code));
        Ok(Self { blocks, tables, higgs_memo, ..spectrum })
    }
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
        self.rename_scalars(translation);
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
        let t_holds_a = self.read_trilinears()?;
        self.check_yukawa_phases(phases);
        self.read_flavour_couplings(t_holds_a)?;
        self.read_light_leptons(t_holds_a);
        self.read_quark_mixing()?;
        self.check_r_parity()?;
        self.read_soft_terms()?;
        self.correct_derived_bottom_yukawa()?;
        self.decide_squark_schemes()?;
        self.compare_inputs();
        self.note_passed_over();
        Ok(())
    }
}
