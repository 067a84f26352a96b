//! Decay tables as text: SLHA, JSON, and a table for people. `docs/formats.md` describes each.

use slha_format::Document;

pub use crate::param_card::ParamCard;
pub use crate::program::PROGRAM;
use crate::{DecayTable, DecayTables, Options, Spectrum, subject};

/// A result, ready to be written in any format. Each format lists the largest channels first.
///
/// ```
/// use nmssm_decay::{Options, Spectrum, decays, output::Report};
///
/// # let text = include_str!("../../../examples/mssm.slha");
/// let (spectrum, options) = (Spectrum::from_slha(text)?, Options::default());
/// let tables = decays(&spectrum, &options)?;
/// assert!(Report::new(&spectrum, &options, &tables).slha().starts_with("BLOCK DCINFO"));
/// # Ok::<(), nmssm_decay::Error>(())
/// ```
pub struct Report<'a>(pub(crate) decay_engine::output::Report<'a>);

impl<'a> Report<'a> {
    /// `tables` is what [`decays`](crate::decays) gave for this spectrum and these options.
    pub fn new(spectrum: &Spectrum, options: &Options, tables: &'a DecayTables) -> Self {
        Self(decay_engine::output::Report::new(PROGRAM, subject(spectrum), &options.settings(), tables))
    }

    /// Block DCINFO and a DECAY table for every sparticle.
    pub fn slha(&self) -> String {
        self.0.slha()
    }

    /// A copy of `input`, followed by [`slha`](Self::slha). Of the input, DCINFO and the tables that ours
    /// replace are left out, and lines that other readers would stop at are mended.
    pub fn slha_after(&self, input: &Document) -> String {
        self.0.slha_after(input)
    }

    /// A JSON object with every number at full precision, each channel's tree width, QCD correction
    /// and integration error among them.
    pub fn json(&self) -> String {
        self.0.json()
    }

    /// Aligned text with names, lifetimes and decay lengths. Its layout may change.
    pub fn table(&self) -> String {
        self.0.table()
    }

    /// The part of [`table`](Self::table) for one particle.
    pub fn table_of(&self, table: &DecayTable) -> String {
        self.0.table_of(table)
    }
}

/// The line by which every format names the program, its version and the options that differ from
/// the defaults, such as `nmssm-decay 0.2.0 (--no-qcd)`.
pub fn provenance(options: &Options) -> String {
    decay_engine::output::provenance(PROGRAM, &options.settings())
}
