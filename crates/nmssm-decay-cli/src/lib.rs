//! What the NMSSM adds to the command line of `decay-cli`: its reader and calculator, their parameters, and the
//! subcommand `spectrum`. This crate follows the command, and is not kept compatible.

mod help;
mod spectrum;

use std::any::Any;

use anyhow::{Context, Result};
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use decay_cli::{Declared, Loaded, Model, OwnFormat, Parameter, Point, Program, Written};
use decay_engine::options::{Field, Value};
use decay_engine::{Catalogue, DecayTables, Mixing, Settings, Subject};
use nmssm_decay::output::PROGRAM;
use nmssm_spectrum::calculator;
use slha_format::Document;

/// The NMSSM and the MSSM.
#[derive(Default)]
pub struct Nmssm {
    /// The program that a user has compiled from a copy of the declarations.
    own: Option<Program>,
    model: nmssm_decay::Model,
}

impl Nmssm {
    /// Our reader and calculator, with another catalogue that asks for the same inputs.
    pub fn with(own: Declared) -> Self {
        Self { own: Some(own.program()), model: nmssm_decay::Model::compiled(own.catalogue) }
    }
}

impl Model for Nmssm {
    fn program(&self) -> Program {
        self.own.unwrap_or(PROGRAM)
    }

    fn catalogue(&self) -> &'static Catalogue {
        self.model.catalogue()
    }

    fn read<'a>(&self, document: &'a Document<'a>, _settings: &Settings) -> Result<Box<dyn Point + 'a>> {
        Ok(Box::new(ModelPoint(self.model.read_document(document)?)))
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
        help::with_examples(
            command.subcommand(spectrum::Arguments::augment_args(Command::new("spectrum"))),
            self.program(),
        )
    }

    fn execute(&self, _subcommand: &str, matches: &ArgMatches) -> Result<()> {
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
