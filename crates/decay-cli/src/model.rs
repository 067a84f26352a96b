//! What a program adds to the command line.

use std::any::Any;

use anyhow::{Result, bail};
use clap::{ArgMatches, Command};
use decay_engine::output::Program;
use decay_engine::{Catalogue, DecayTables, Settings, Subject};
use decay_scan::parts::Parameter;
use slha_format::Document;

use crate::plain::Plain;
use crate::setup::Loaded;

/// A model, with the way in which its files are read. Only the first two methods are required.
pub trait Model: Sync {
    /// The name and the version that the outputs state.
    fn program(&self) -> Program;

    /// The catalogue that gives the names of particles and the flags. A point may use a variant of it.
    fn catalogue(&self) -> &'static Catalogue;

    /// One point. By default its masses are those of block MASS, and its other inputs are blocks too.
    fn read<'a>(&self, document: &'a Document<'a>, _settings: &Settings) -> Result<Box<dyn Point + 'a>> {
        Ok(Box::new(Plain::read(self.catalogue(), document)?))
    }

    /// Whether the document has only parameters, from which [`read`](Self::read) computes a spectrum.
    fn is_input(&self, _document: &Document) -> bool {
        false
    }

    /// What `--set` and `--vary` take, beside the inputs that the catalogue reads from blocks.
    fn parameters(&self) -> Vec<Parameter> {
        Vec::new()
    }

    /// The gauge eigenstates whose [share](Point::fraction) in a particle a scan can record.
    fn fractions(&self) -> &'static [&'static str] {
        &[]
    }

    /// Further values of `--format`.
    fn formats(&self) -> &'static [OwnFormat] {
        &[]
    }

    /// Adds its own physics options to a subcommand that computes decays.
    fn add_options(&self, subcommand: Command) -> Command {
        subcommand
    }

    /// Puts the values of those options into the settings.
    fn apply_options(&self, _matches: &ArgMatches, _settings: &mut Settings) {}

    /// Adds its own subcommands and help texts to the finished command.
    fn extend(&self, command: Command) -> Command {
        command
    }

    /// Runs one of its own subcommands.
    fn execute(&self, subcommand: &str, _matches: &ArgMatches) -> Result<()> {
        bail!("nothing runs the subcommand {subcommand}")
    }
}

/// One point of a [`Model`].
pub trait Point {
    /// Its catalogue and its inputs.
    fn subject(&self) -> Subject<'_>;

    /// The model's own form of the point, for its [formats](Model::formats).
    fn as_any(&self) -> Option<&dyn Any> {
        None
    }

    /// The document with the spectrum appended, if that had to be computed.
    fn computed_text(&self) -> Option<&str> {
        None
    }

    /// The squared share of one of [`Model::fractions`] in the particle with this code in the catalogue.
    fn fraction(&self, _eigenstate: &str, _code: i32) -> Option<f64> {
        None
    }
}

/// An output format that only one model has.
pub struct OwnFormat {
    /// The value of `--format`.
    pub name: &'static str,
    /// What `batch` appends to an input's name.
    pub suffix: &'static str,
    /// The text for a point and its tables.
    pub write: fn(&Loaded, &DecayTables) -> Result<Written>,
}

/// An output's text, and the notes that only this format has.
pub type Written = (String, Vec<String>);

/// A model that consists of its declarations alone.
pub struct Declared {
    /// The program's name.
    pub name: &'static str,
    /// Its version.
    pub version: &'static str,
    /// What was generated from the declarations.
    pub catalogue: &'static Catalogue,
}

impl Model for Declared {
    fn program(&self) -> Program {
        Program { name: self.name, version: self.version }
    }

    fn catalogue(&self) -> &'static Catalogue {
        self.catalogue
    }
}
