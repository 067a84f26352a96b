//! `nmssm-decay spectrum`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use nmssm_decay::Spectrum;
use nmssm_spectrum::calculator::{self, Order};

use crate::destination::Destination;
use crate::messages::tell_notes;
use crate::source::Source;

/// Compute an approximate spectrum from Lagrangian parameters at the SUSY scale
#[derive(Args)]
#[command(after_help = "\
Example:
  nmssm-decay spectrum input.slha -o spectrum.slha")]
pub struct Arguments {
    /// An NMSSMTools-style input with MINPAR and EXTPAR; - is standard input
    input: PathBuf,
    #[command(flatten)]
    destination: Destination,
    /// Leave out all corrections to the masses, which makes gauge cancellations exact
    #[arg(long)]
    tree_level: bool,
}

impl Arguments {
    pub fn execute(self) -> Result<()> {
        let order = if self.tree_level { Order::Tree } else { Order::Leading };
        let text = Source::read(&self.input)?.with(|document| {
            let has_spectrum = ["MASS", "SPINFO"].iter().any(|name| document.blocks_named(name).next().is_some());
            ensure!(!has_spectrum, "the file is a spectrum program's output, not its input: pass it to `run`");
            Ok(calculator::append_spectrum(document, order)?)
        })?;
        tell_notes(Spectrum::from_slha(&text)?.notes());
        self.destination.write(&text)
    }
}
