//! `run`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use decay_scan::Writer;

use crate::context::Context;
use crate::destination::Destination;
use crate::layout::{Format, LayoutOptions};
use crate::messages::{Usage, tell, tell_notes};
use crate::only::Only;
use crate::physics::Physics;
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
    #[command(flatten)]
    only: Only,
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
        self.only.apply(&mut setup)?;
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
        self.protect_input(is_copy && !is_embedded && !self.only.is_given() && !setup.has_program())?;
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
