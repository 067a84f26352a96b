//! The layout of one point's output, which `run` and `batch` share.

use anyhow::Result;
use clap::Args;
use decay_engine::DecayTables;

use crate::model::{Loaded, Model, OwnFormat, Written};

#[derive(Args)]
pub struct LayoutOptions {
    /// The output's format; table is for people, with lifetimes and decay lengths [default: slha, or json for -o X.json]
    #[arg(long)]
    pub format: Option<String>,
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
