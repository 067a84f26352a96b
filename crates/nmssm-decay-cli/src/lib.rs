//! What the NMSSM adds to the command line of `decay-cli`: its reader and calculator, their parameters, and the
//! subcommand `spectrum`. This crate follows the command, and is not kept compatible.

mod help;
mod spectrum;

use std::any::Any;
use std::borrow::Cow;

use anyhow::{Context, Result, ensure};
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use decay_cli::{Declared, Loaded, Model, OwnFormat, Parameter, Point, Program, Written};
use decay_engine::options::{Field, Value};
use decay_engine::{Catalogue, DecayTables, Mixing, Settings, Subject};
use nmssm_channels::STANDARD;
use nmssm_decay::output::ParamCard;
use nmssm_spectrum::{Spectrum, calculator};
use slha_format::Document;

/// The NMSSM and the MSSM.
#[derive(Default)]
pub struct Nmssm {
    /// A user's own copy of the declarations, in place of ours.
    own: Option<Declared>,
}

impl Nmssm {
    /// Our reader and calculator, with another catalogue that asks for the same inputs.
    pub fn with(own: Declared) -> Self {
        Self { own: Some(own) }
    }
}

impl Model for Nmssm {
    fn program(&self) -> Program {
        self.own.as_ref().map_or(Program { name: "nmssm-decay", version: env!("CARGO_PKG_VERSION") }, Declared::program)
    }

    fn catalogue(&self) -> &'static Catalogue {
        self.own.as_ref().map_or(&STANDARD, |own| own.catalogue)
    }

    fn read<'a>(&self, document: &'a Document<'a>, _settings: &Settings) -> Result<Box<dyn Point + 'a>> {
        let (spectrum, text) = calculator::load(document)?;
        let needed = nmssm_decay::subject(&spectrum).catalogue;
        let is_served = self.own.is_none() || std::ptr::eq(needed, &STANDARD);
        ensure!(is_served, "this spectrum needs the variant `{}`, and this program has the standard one", needed.name);
        Ok(Box::new(NmssmPoint { spectrum, text, own: self.own.as_ref().map(|own| own.catalogue) }))
    }

    fn is_input(&self, document: &Document) -> bool {
        calculator::is_input(document)
    }

    fn parameters(&self) -> Vec<Parameter> {
        let listed = |&own: &calculator::Parameter| {
            let mut parameter = Parameter::of_input(own.name(), own.unit(), move |file| own.places_in(file));
            parameter.symbol = help::symbol(own);
            parameter
        };
        calculator::Parameter::ALL.iter().map(listed).collect()
    }

    fn formats(&self) -> &'static [OwnFormat] {
        &[OwnFormat { name: "param-card", suffix: ".dat", write: param_card }]
    }

    fn fractions(&self) -> &'static [&'static str] {
        Spectrum::EIGENSTATES
    }

    fn add_options(&self, subcommand: Command) -> Command {
        let option = Arg::new("squark-mixing").long("squark-mixing").value_name("SCHEME").default_value("auto");
        let option = option.help("The scheme of the file's squark mixing; --conventions nmsdecay makes auto running");
        subcommand.arg(option.value_parser(Mixing::Auto.words().to_vec()).help_heading("Physics"))
    }

    fn apply_options(&self, matches: &ArgMatches, settings: &mut Settings) {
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
    let spectrum = loaded.point.as_any().and_then(|own| own.downcast_ref()).context("the point has no spectrum")?;
    let card = ParamCard::with_settings(spectrum, &loaded.settings, tables)?;
    Ok((card.text, card.notes))
}

struct NmssmPoint<'a> {
    spectrum: Spectrum,
    /// Owned if the spectrum was computed.
    text: Cow<'a, str>,
    own: Option<&'static Catalogue>,
}

impl Point for NmssmPoint<'_> {
    fn subject(&self) -> Subject<'_> {
        let ours = nmssm_decay::subject(&self.spectrum);
        Subject { catalogue: self.own.unwrap_or(ours.catalogue), ..ours }
    }

    fn as_any(&self) -> Option<&dyn Any> {
        Some(&self.spectrum)
    }

    fn computed_text(&self) -> Option<&str> {
        if let Cow::Owned(text) = &self.text { Some(text) } else { None }
    }

    fn fraction(&self, eigenstate: &str, code: i32) -> Option<f64> {
        self.spectrum.fraction(eigenstate, code)
    }
}
