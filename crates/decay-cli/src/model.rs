//! What a program adds to the command line.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::{ArgMatches, Command};
use decay_engine::output::{Program, Report};
use decay_engine::{Blocks, Catalogue, DecayTables, Settings, Subject};
use decay_scan::parts::{Parameter, Variable};
use slha_format::Document;

use crate::fingerprint::Fingerprint;
use crate::point::{Plain, Point};

/// A model, with the way in which its files are read. Only the first two methods are required.
pub trait Model: Sync {
    /// The name and the version that the outputs state.
    fn program(&self) -> Program;

    /// The catalogue that gives the names of particles and the flags. A point may use a variant of it.
    fn catalogue(&self) -> &'static Catalogue;

    /// The files from which it was loaded at run time, if any. No output may replace one.
    fn files(&self) -> &[PathBuf] {
        &[]
    }

    /// A number that changes with the declarations in those files.
    fn edition(&self) -> u64 {
        0
    }

    /// One point. By default its masses are those of block MASS, and its other inputs are blocks too.
    fn read<'a>(&self, document: &'a Document<'a>, _settings: &Settings) -> Result<Box<dyn Point + 'a>> {
        let catalogue = self.catalogue();
        Ok(Box::new(Plain { catalogue, blocks: Blocks::read(catalogue, document)? }))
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

/// A point, ready to have its decays computed.
pub struct Loaded<'a> {
    /// The model that read it.
    pub model: &'a dyn Model,
    /// The point itself.
    pub point: &'a dyn Point,
    /// What it was read from, after `--set` and `--spectrum-from`.
    pub document: &'a Document<'a>,
    /// The options, with the masses in this spectrum's codes.
    pub settings: Settings,
    pub(crate) fingerprint: Option<Fingerprint>,
    /// The value of a parameter, an entry or a free name.
    pub(crate) number: &'a dyn Fn(&Variable) -> Option<f64>,
}

impl Loaded<'_> {
    /// The catalogue and the inputs.
    pub fn subject(&self) -> Subject<'_> {
        self.point.subject()
    }

    /// The inputs with the model's own catalogue, whose aliases and symbols serve all its variants.
    pub(crate) fn labelled(&self) -> Subject<'_> {
        Subject { catalogue: self.model.catalogue(), ..self.subject() }
    }

    /// Computes the tables.
    pub fn decays(&self) -> Result<DecayTables> {
        Ok(decay_engine::decays(self.subject(), &self.settings)?)
    }

    /// The tables, ready to be written.
    pub fn report<'t>(&self, tables: &'t DecayTables) -> Report<'t> {
        Report::new(self.model.program(), self.subject(), &self.settings, tables)
    }

    /// Calls `work` on the document to which the tables belong, which has the spectrum even if that was computed.
    pub fn with_spectrum<T>(&self, work: impl FnOnce(&Document) -> T) -> Result<T> {
        let computed = self.point.computed_text().map(Document::parse).transpose().context("the computed spectrum")?;
        Ok(work(computed.as_ref().unwrap_or(self.document)))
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
