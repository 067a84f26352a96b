//! A parameter card for MadGraph's models `MSSM_SLHA2` and `nmssm`.
//!
//! Those models have real parameters, SLHA2's blocks and no others, and their states in the order of our
//! canonical codes. Their default restrictions take the first two generations as equal.

mod blocks;
mod notes;
mod real;
mod widths;

use decay_engine::output::provenance;
use decay_engine::{Inputs, Settings};
use slha_format::Writer;

use self::real::RealForm;
use crate::program::PROGRAM;
use crate::{DecayTables, Error, Options, Spectrum};

/// A state of the first generation and its copy in the second.
const TWINS: [[i32; 2]; 7] = [
    [1000001, 1000003],
    [2000001, 2000003],
    [1000002, 1000004],
    [2000002, 2000004],
    [1000011, 1000013],
    [2000011, 2000013],
    [1000012, 1000014],
];

/// Twins this close differ only through the light fermions' masses, and are given one value.
const SAME: f64 = 1e-3;

/// A card for MadGraph, and what the user should know about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ParamCard {
    /// The card, to be saved as `param_card.dat`.
    pub text: String,
    /// What the card lacks or assumes, beside the [notes of the tables](DecayTables::notes).
    pub notes: Vec<String>,
}

impl ParamCard {
    /// The card of a spectrum for MadGraph's model `MSSM_SLHA2` or `nmssm`. `tables` is what
    /// [`decays`](crate::decays) gave for this spectrum and these options.
    ///
    /// It is an error if the spectrum has phases, which those models lack.
    pub fn new(spectrum: &Spectrum, options: &Options, tables: &DecayTables) -> Result<Self, Error> {
        Self::with_settings(spectrum, &options.settings(), tables)
    }

    /// As [`new`](Self::new), for a caller of `decay-engine`.
    pub fn with_settings(spectrum: &Spectrum, settings: &Settings, tables: &DecayTables) -> Result<Self, Error> {
        if settings.only.is_some() {
            return Err(Error::PartialCard);
        }
        let real = RealForm::of(spectrum)?;
        let mut card = Card { spectrum, settings, tables, real, notes: Vec::new(), twins_differ: false };
        let mut body = Writer::new();
        card.write_blocks(&mut body);
        card.write_tables(&mut body);
        card.note_what_the_model_lacks();
        let mut head = Writer::new();
        head.comment(&format!("For MadGraph's model {}, by {}", card.model(), provenance(PROGRAM, settings)));
        tables.notes().iter().chain(&card.notes).for_each(|note| head.comment(&format!("Note: {note}")));
        Ok(Self { text: head.finish() + &body.finish(), notes: card.notes })
    }
}

/// A card in the making. Codes are canonical.
struct Card<'a> {
    spectrum: &'a Spectrum,
    settings: &'a Settings,
    tables: &'a DecayTables,
    real: RealForm,
    notes: Vec<String>,
    /// Whether some mass or width of the second generation is not that of the first.
    twins_differ: bool,
}

impl Card<'_> {
    fn model(&self) -> &'static str {
        if self.spectrum.is_nmssm() { "nmssm" } else { "MSSM_SLHA2" }
    }

    /// The mass that the tables were computed with.
    fn mass(&self, code: i32) -> f64 {
        let is_it = |given: &&(i32, f64)| self.spectrum.canonical_code(given.0).saturating_abs() == code;
        let set = self.settings.masses.iter().rfind(is_it).map(|given| given.1);
        set.or(self.spectrum.mass(code)).unwrap_or(0.0)
    }

    /// `value` of the particle `code`, or that of its twin in the first generation if they are as good as equal.
    fn shared(&mut self, code: i32, value: impl Fn(&Self, i32) -> f64) -> f64 {
        let own = value(self, code);
        let first = TWINS.iter().find(|twins| twins[1] == code).map_or(own, |twins| value(self, twins[0]));
        let is_same = (own - first).abs() <= SAME * first;
        self.twins_differ |= !is_same;
        if is_same { first } else { own }
    }

    /// An entry of the source, if it has one that can be read.
    fn given(&self, block: &str, index: i32) -> Option<f64> {
        self.spectrum.entry(block, &[index]).ok().flatten()
    }
}
