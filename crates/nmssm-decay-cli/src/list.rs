//! `nmssm-decay list`.

use anyhow::{Result, ensure};
use clap::Args;
use decay_cli::print;

use crate::choice::laid_out;

/// Show the model's particles, its inputs, and its decays with their diagrams
#[derive(Args)]
pub struct Arguments {
    /// Show only those that have this text, such as a particle's name or "gluino -> stop"
    text: Option<String>,
    /// A variant of the NMSSM: extended has R-parity and CP violation, and flavoured has general flavour too
    #[arg(long, value_name = "NAME", default_value = "standard", value_parser = ["standard", "extended", "flavoured"])]
    variant: String,
}

impl Arguments {
    pub fn execute(self, model: &nmssm_decay::Model) -> Result<()> {
        let text = self.text.unwrap_or_default();
        let listed = model.list_of(&self.variant, &text).map_err(laid_out)?;
        ensure!(!listed.is_empty(), "no particle, input or decay of the model has `{text}`");
        print(&listed)
    }
}
