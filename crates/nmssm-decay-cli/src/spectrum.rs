//! `nmssm-decay spectrum`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use decay_cli::{Assignments, Destination, Model, Source, tell_notes};
use nmssm_decay::Spectrum;
use nmssm_spectrum::calculator::{self, Order};
use slha_format::Document;

/// Compute an approximate spectrum from Lagrangian parameters at the SUSY scale
#[derive(Args)]
pub struct Arguments {
    /// An NMSSMTools-style input with MINPAR and EXTPAR; - is standard input
    input: PathBuf,
    #[command(flatten)]
    destination: Destination,
    /// Leave out all corrections to the masses, which makes gauge cancellations exact
    #[arg(long)]
    tree_level: bool,
    #[command(flatten)]
    assignments: Assignments,
}

impl Arguments {
    pub fn execute(self, model: &dyn Model) -> Result<()> {
        self.destination.extension(&[])?;
        let order = if self.tree_level { Order::Tree } else { Order::Leading };
        let text = Source::read(&self.input)?.with(|document| {
            let has_spectrum = ["MASS", "SPINFO"].iter().any(|name| document.blocks_named(name).next().is_some())
                && !calculator::is_input(document);
            ensure!(
                calculator::is_input(document) || !has_spectrum,
                "the file is a spectrum program's output, not its input: pass it to `run`"
            );
            let changed = self.assignments.apply(model, document)?;
            let changed = changed.as_deref().map(Document::parse).transpose()?;
            Ok(calculator::append_spectrum(changed.as_ref().unwrap_or(document), order)?)
        })?;
        tell_notes(Spectrum::from_slha(&text)?.notes());
        self.destination.write(&text)
    }
}
