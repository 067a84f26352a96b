//! `run`, and the layout of a point's output that `batch` shares.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use decay_engine::DecayTables;
use decay_scan::Writer;

use crate::command::Context;
use crate::destination::Destination;
use crate::messages::{Usage, tell, tell_notes};
use crate::model::{Model, OwnFormat, Written};
use crate::physics::Physics;
use crate::setup::Loaded;
use crate::source::Source;

/// Compute the decay tables of one spectrum
#[derive(Args)]
#[command(after_help = "\
Examples:
  {program} run spectrum.slha -o decays.slha
  {program} run spectrum.slha --format table --min-br 0.01")]
pub struct Arguments {
    /// An SLHA spectrum, or an input of parameters; - is standard input
    spectrum: PathBuf,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    layout: LayoutOptions,
    #[command(flatten)]
    physics: Physics,
}

#[derive(Args)]
pub struct LayoutOptions {
    /// The output's format; table is for people, with lifetimes and decay lengths [default: slha, or json for -o X.json]
    #[arg(long)]
    format: Option<String>,
    /// In SLHA, write only DCINFO and the new tables, without a copy of the input
    #[arg(long)]
    decays_only: bool,
}

#[derive(Clone, Copy)]
pub struct Layout {
    pub format: Format,
    decays_only: bool,
}

#[derive(Clone, Copy)]
pub enum Format {
    Slha,
    Json,
    Table,
    Own(&'static OwnFormat),
}

impl Arguments {
    pub fn execute(self, context: &Context) -> Result<()> {
        let mut setup = self.physics.setup(context)?;
        // An explicit --format outranks the extension.
        let (mut layout, mut as_rows) = (self.layout.layout(context.model), None);
        if self.layout.format.is_none() {
            match self.destination.extension(&["json", "csv", "parquet", "pq"])? {
                Some("json") => layout.format = Format::Json,
                _ => as_rows = self.destination.path().and_then(decay_scan::Format::of),
            }
        }
        if layout.is_complete() && as_rows.is_none() {
            setup.complete_tables();
        }
        let source = Source::read(&self.spectrum)?;
        let (tables, (text, notes), is_embedded) = source.with(|document| {
            setup.with_point(document, &[], |loaded| {
                let tables = loaded.decays()?;
                let text = layout.text(loaded, &tables)?;
                Ok((tables, text, document.is_embedded()))
            })
        })?;
        let is_copy = layout.copies_input() && as_rows.is_none();
        self.protect_input(is_copy && !is_embedded && !setup.has_program())?;
        if is_embedded && is_copy {
            tell("note", "The input is an LHE file, of which only the SLHA card is copied");
        }
        tell_notes(tables.notes());
        tell_notes(&notes);
        let Some(format) = as_rows else { return self.destination.write(text) };
        let mut writer = Writer::new(Vec::new(), format)?;
        writer.point(&source.name, &tables)?;
        self.destination.write(writer.finish()?)
    }

    fn protect_input(&self, is_copy: bool) -> Result<(), Usage> {
        let is_compressed = self.spectrum.extension().is_some_and(|extension| extension == "gz");
        if is_copy && !is_compressed { Ok(()) } else { self.destination.spare(&self.spectrum) }
    }
}

impl LayoutOptions {
    pub fn layout(&self, model: &dyn Model) -> Layout {
        let chosen = Format::all(model).find(|(name, _)| Some(*name) == self.format.as_deref());
        Layout { format: chosen.map_or(Format::Slha, |chosen| chosen.1), decays_only: self.decays_only }
    }
}

impl Format {
    fn all(model: &dyn Model) -> impl Iterator<Item = (&'static str, Self)> {
        let own = model.formats().iter().map(|format| (format.name, Self::Own(format)));
        [("slha", Self::Slha), ("json", Self::Json), ("table", Self::Table)].into_iter().chain(own)
    }

    pub fn names(model: &dyn Model) -> Vec<&'static str> {
        Self::all(model).map(|format| format.0).collect()
    }
}

impl Layout {
    pub fn copies_input(self) -> bool {
        self.is_slha() && !self.decays_only
    }

    /// Whether it is a whole file for another program, which wants a table for every particle.
    pub fn is_complete(self) -> bool {
        self.copies_input() || matches!(self.format, Format::Own(_))
    }

    pub fn is_slha(self) -> bool {
        matches!(self.format, Format::Slha)
    }

    pub fn text(self, loaded: &Loaded, tables: &DecayTables) -> Result<Written> {
        let report = || loaded.report(tables);
        let text = match self.format {
            Format::Json => report().json(),
            Format::Table => report().table(),
            Format::Slha if self.decays_only => report().slha(),
            Format::Slha => loaded.with_spectrum(|spectrum| report().slha_after(spectrum))?,
            Format::Own(format) => return (format.write)(loaded, tables),
        };
        Ok((text, Vec::new()))
    }
}
