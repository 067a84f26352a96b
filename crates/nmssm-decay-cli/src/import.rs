//! `nmssm-decay import`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use decay_cli::print;

/// Write a UFO model as .amp files, to be read, edited and given to --model
#[derive(Args)]
pub struct Arguments {
    /// The model's folder or archive
    #[arg(value_name = "UFO")]
    ufo: PathBuf,
    /// The folder for the files. It is made if need be, and none of its files is overwritten
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Restrict the model by its restrict_NAME.dat, or by the card at this path
    #[arg(long, value_name = "NAME")]
    restriction: Option<String>,
}

impl Arguments {
    pub fn execute(self) -> Result<()> {
        let written = decay_loader::import(&self.ufo, self.restriction.as_deref(), &self.output)?;
        print(&written.iter().map(|path| format!("{}\n", path.display())).collect::<String>())
    }
}
