//! `nmssm-decay run`, and the way from a document to its output that `batch` shares.

use std::borrow::Cow;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use nmssm_decay::output::Report;
use nmssm_decay::{DecayTables, Options, decays};
use nmssm_spectrum::calculator;
use slha_format::Document;

use crate::destination::Destination;
use crate::messages::{Usage, tell, tell_notes};
use crate::physics::Physics;
use crate::source::Source;

/// Compute the decay tables of one spectrum
#[derive(Args)]
#[command(after_help = "\
Examples:
  nmssm-decay run spectrum.slha -o decays.slha
  nmssm-decay run spectrum.slha --format table --min-br 0.01")]
pub struct Arguments {
    /// An SLHA spectrum, or an input of Lagrangian parameters; - is standard input
    spectrum: PathBuf,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    layout: Layout,
    #[command(flatten)]
    physics: Physics,
}

#[derive(Args, Clone, Copy)]
pub struct Layout {
    /// The output's format; table is for people, with lifetimes and decay lengths
    #[arg(long, default_value = "slha")]
    pub format: Format,
    /// In SLHA, write only DCINFO and the sparticles' tables, without a copy of the input
    #[arg(long)]
    decays_only: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Slha,
    Json,
    Table,
}

impl Arguments {
    pub fn execute(self) -> Result<()> {
        let options = self.physics.options()?;
        let source = Source::read(&self.spectrum)?;
        let ((tables, text), is_embedded) =
            source.with(|document| Ok((compute(document, &options, Some(self.layout))?, document.is_embedded())))?;
        self.protect_input(is_embedded)?;
        if is_embedded && self.layout.copies_input() {
            tell("note", "The input is an LHE file, of which only the SLHA card is copied");
        }
        tell_notes(tables.notes());
        self.destination.write(&text)
    }

    fn protect_input(&self, is_embedded: bool) -> Result<(), Usage> {
        let is_compressed = self.spectrum.extension().is_some_and(|extension| extension == "gz");
        let is_copy = self.layout.copies_input() && !is_embedded && !is_compressed;
        if is_copy { Ok(()) } else { self.destination.spare(&self.spectrum) }
    }
}

impl Layout {
    pub fn copies_input(self) -> bool {
        self.format == Format::Slha && !self.decays_only
    }
}

/// The tables of a spectrum or an input, and their text, which is empty without a layout.
pub fn compute(document: &Document, options: &Options, layout: Option<Layout>) -> Result<(DecayTables, String)> {
    let (spectrum, spectrum_text) = calculator::load(document)?;
    let tables = decays(&spectrum, options)?;
    let Some(layout) = layout else { return Ok((tables, String::new())) };
    let report = Report::new(&spectrum, options, &tables);
    let text = match (layout.format, spectrum_text) {
        (Format::Json, _) => report.json(),
        (Format::Table, _) => report.table(),
        (Format::Slha, _) if layout.decays_only => report.slha(),
        (Format::Slha, Cow::Borrowed(_)) => report.slha_after(document),
        (Format::Slha, Cow::Owned(computed)) => report.slha_after(&Document::parse(&computed)?),
    };
    Ok((tables, text))
}
