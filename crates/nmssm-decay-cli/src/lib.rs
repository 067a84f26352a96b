//! What the NMSSM adds to the command line of `decay-cli`: its reader and calculator, their parameters, `--model` and
//! `--add`, and the subcommands `spectrum`, `list` and `import`. This crate follows the command, and is not kept compatible.

mod choice;
mod help;
mod import;
mod list;
mod spectrum;

use std::any::Any;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use decay_cli::{Declared, Loaded, Model, OwnFormat, Parameter, Point, Program, Usage, Written};
use decay_engine::options::{Field, Value};
use decay_engine::{Catalogue, DecayTables, Mixing, Settings, Subject};
use nmssm_decay::output::PROGRAM;
use nmssm_spectrum::calculator;
use slha_format::Document;

use crate::choice::{Choice, laid_out, show_progress};

/// The NMSSM and the MSSM, or the model that the arguments ask for.
#[derive(Default)]
pub struct Nmssm {
    /// The program that a user has compiled from a copy of the declarations.
    own: Option<Program>,
    model: nmssm_decay::Model,
    files: Vec<PathBuf>,
    edition: u64,
}

impl Nmssm {
    /// Our reader and calculator, with another catalogue that asks for the same inputs.
    pub fn with(own: Declared) -> Self {
        Self { own: Some(own.program()), model: nmssm_decay::Model::compiled(own.catalogue), ..Self::default() }
    }

    /// With the process's `--model` and `--add`.
    pub fn from_arguments() -> Result<Self> {
        let choice = Choice::of(std::env::args_os().skip(1))?;
        let source = choice.read().map_err(laid_out)?;
        let mut hasher = DefaultHasher::new();
        source.texts().hash(&mut hasher);
        let files = choice.files(&source);
        let model = source.with_progress(show_progress).load().map_err(laid_out)?;
        Ok(Self { own: None, model, files, edition: hasher.finish() })
    }
}

impl Model for Nmssm {
    fn program(&self) -> Program {
        self.own.unwrap_or(PROGRAM)
    }

    fn catalogue(&self) -> &'static Catalogue {
        self.model.catalogue()
    }

    fn files(&self) -> &[PathBuf] {
        &self.files
    }

    fn edition(&self) -> u64 {
        self.edition
    }

    fn read<'a>(&self, document: &'a Document<'a>, _settings: &Settings) -> Result<Box<dyn Point + 'a>> {
        Ok(Box::new(ModelPoint(self.model.read_document(document).map_err(laid_out)?)))
    }

    fn is_input(&self, document: &Document) -> bool {
        self.model.is_input(document)
    }

    fn parameters(&self) -> Vec<Parameter> {
        let listed = |&own: &calculator::Parameter| {
            let mut parameter = Parameter::of_input(own.name(), own.unit(), move |file| own.places_in(file));
            parameter.symbol = help::symbol(own);
            parameter
        };
        let parameters = if self.model.is_nmssm() { calculator::Parameter::ALL } else { &[] };
        parameters.iter().map(listed).collect()
    }

    fn formats(&self) -> &'static [OwnFormat] {
        if self.model.is_nmssm() { &[OwnFormat { name: "param-card", suffix: ".dat", write: param_card }] } else { &[] }
    }

    fn fractions(&self) -> &'static [&'static str] {
        self.model.eigenstates()
    }

    fn add_options(&self, subcommand: Command) -> Command {
        let option = Arg::new("squark-mixing").long("squark-mixing").value_name("SCHEME").default_value("auto");
        let option = option.help("The scheme of the file's squark mixing; --conventions nmsdecay makes auto running");
        subcommand.arg(option.value_parser(Mixing::Auto.words().to_vec()).help_heading("Physics"))
    }

    fn apply_options(&self, matches: &ArgMatches, settings: &mut Settings) {
        settings.further_flags += self.model.flags();
        settings.mixing_option = "squark-mixing";
        if let Some(word) = matches.get_one::<String>("squark-mixing") {
            // The parser has checked the word.
            let _ = settings.mixing.set(Value::Word(word));
        }
    }

    fn extend(&self, command: Command) -> Command {
        let mut command = command.subcommand(spectrum::Arguments::augment_args(Command::new("spectrum")));
        // A program that a user has compiled does not hold its declarations.
        if self.own.is_none() {
            command = command.subcommand(import::Arguments::augment_args(Command::new("import")));
            command = choice::with_options(command.subcommand(list::Arguments::augment_args(Command::new("list"))));
        }
        help::with_examples(command, self.program())
    }

    fn execute(&self, subcommand: &str, matches: &ArgMatches) -> Result<()> {
        if subcommand == "import" {
            return import::Arguments::from_arg_matches(matches)?.execute();
        }
        if subcommand == "list" {
            return list::Arguments::from_arg_matches(matches)?.execute(&self.model);
        }
        ensure!(self.model.is_nmssm(), Usage(nmssm_decay::Error::NotNmssm("the subcommand spectrum").to_string()));
        spectrum::Arguments::from_arg_matches(matches)?.execute(self)
    }
}

fn param_card(loaded: &Loaded, tables: &DecayTables) -> Result<Written> {
    let point = loaded.point.as_any().and_then(|own| own.downcast_ref::<nmssm_decay::Point>());
    let card = point.context("the point has no spectrum")?.param_card_with(&loaded.settings, tables)?;
    Ok((card.text, card.notes))
}

struct ModelPoint(nmssm_decay::Point);

impl Point for ModelPoint {
    fn subject(&self) -> Subject<'_> {
        self.0.subject()
    }

    fn as_any(&self) -> Option<&dyn Any> {
        Some(&self.0)
    }

    fn computed_text(&self) -> Option<&str> {
        self.0.computed_text()
    }

    fn fraction(&self, eigenstate: &str, code: i32) -> Option<f64> {
        self.0.spectrum()?.fraction(eigenstate, code)
    }
}
