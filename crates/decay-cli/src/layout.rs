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
        let chosen = Format::all(model).find(|format| Some(format.name()) == self.format.as_deref());
        Layout { format: chosen.unwrap_or(Format::Slha), decays_only: self.decays_only }
    }
}

impl Format {
    fn all(model: &dyn Model) -> impl Iterator<Item = Self> {
        [Self::Slha, Self::Json, Self::Table].into_iter().chain(model.formats().iter().map(Self::Own))
    }

    fn name(self) -> &'static str {
        match self {
            Self::Slha => "slha",
            Self::Json => "json",
            Self::Table => "table",
            Self::Own(format) => format.name,
        }
    }

    pub fn names(model: &dyn Model) -> Vec<&'static str> {
        Self::all(model).map(Self::name).collect()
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

    /// What tells it from the others.
    pub fn key(self) -> (&'static str, bool) {
        (self.format.name(), self.copies_input())
    }

    pub fn text(self, loaded: &Loaded, tables: &DecayTables) -> Result<Written> {
        let (text, notes) = self.unsealed(loaded, tables)?;
        Ok(match &loaded.fingerprint {
            Some(fingerprint) => (fingerprint.seal(&text, self.key()), notes),
            None => (text, notes),
        })
    }

    fn unsealed(self, loaded: &Loaded, tables: &DecayTables) -> Result<Written> {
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
