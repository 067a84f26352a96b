//! The way from a document to a point, which every subcommand shares: `--set`, then `--spectrum-from`, then the
//! model's reader.

use anyhow::{Result, ensure};
use clap::Args;
use decay_engine::{Request, Settings};
use decay_scan::parts::{Changes, Parameter, Particle, Refusal, SpectrumProgram, Variable, number};
use slha_format::Document;

use crate::declared_flags::table_groups;
use crate::fingerprint::Fingerprint;
use crate::interrupt;
use crate::messages::Usage;
use crate::model::{Loaded, Model};

/// The option `--set`.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Assignments {
    /// Change a parameter of the file, an entry such as MINPAR[3], or a particle's mass; may repeat
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_assignment)]
    set: Vec<(String, f64)>,
}

#[derive(Args)]
pub struct Origin {
    /// Get the spectrum from this program, which reads the file on standard input and prints SLHA; no shell runs it
    #[arg(long, value_name = "COMMAND")]
    spectrum_from: Option<String>,
    /// Stop that program after so many seconds for one point
    #[arg(long, value_name = "SECONDS", default_value = "60", requires = "spectrum_from")]
    time_limit: f64,
}

pub fn parse_assignment(text: &str) -> Result<(String, f64), &'static str> {
    let value = |text: &str| slha_format::parse_number(text.trim()).or_else(|| text.trim().parse().ok());
    let parsed = text.split_once('=').and_then(|(name, text)| Some((name.trim().to_owned(), value(text)?)));
    parsed.ok_or("expected a name, an equals sign and a number")
}

impl Assignments {
    /// The document's text with these parameters, for a subcommand that computes no decays.
    pub fn apply(&self, model: &dyn Model, document: &Document) -> Result<Option<String>> {
        let (changes, values) = self.changes(model)?;
        if let Some((name, _)) = changes.all().iter().find(|named| matches!(named.1, Variable::Mass(_))) {
            return Err(Usage(format!("--set {name} is a particle's mass, and only parameters count here")).into());
        }
        changes.check(document, model.is_input(document))?;
        Ok(changes.text(document, &values))
    }

    fn changes(&self, model: &dyn Model) -> Result<(Changes, Vec<f64>), Refusal> {
        let mut changes = Changes::default();
        for (name, value) in &self.set {
            if !value.is_finite() {
                return Err(Refusal(format!("--set {name} is {value}, but must be a finite number")));
            }
            changes.push(name, variable(model, name)?)?;
        }
        Ok((changes, self.set.iter().map(|set| set.1).collect()))
    }
}

pub fn variable(model: &dyn Model, name: &str) -> Result<Variable, Refusal> {
    let parameters: Vec<_> = model.parameters().into_iter().chain(Parameter::declared(model.catalogue())).collect();
    Variable::find(model.catalogue(), &parameters, name)
}

/// All that the options say about how to get a point from a document.
pub struct Setup<'a> {
    pub model: &'a dyn Model,
    /// Without the masses, whose codes may depend on the spectrum.
    settings: Settings,
    masses: Vec<(Particle, f64)>,
    kept_tables: Vec<Particle>,
    /// Those that are set, and then those that vary.
    changes: Changes,
    set_values: Vec<f64>,
    program: Option<SpectrumProgram>,
    /// That of the program when the run began.
    edition: u64,
}

impl<'a> Setup<'a> {
    pub fn new(
        model: &'a dyn Model,
        mut settings: Settings,
        masses: Vec<(Particle, f64)>,
        assignments: &Assignments,
        origin: &Origin,
    ) -> Result<Self> {
        let (changes, set_values) = assignments.changes(model)?;
        for ((name, variable), &value) in changes.all().iter().zip(&set_values) {
            if !matches!(variable, Variable::Mass(_)) {
                settings.further_flags += &format!(" --set {name}={}", number(value));
            }
        }
        let command = origin.spectrum_from.as_ref();
        settings.further_flags.extend(command.map(|command| format!(" --spectrum-from {command:?}")));
        let program = command.map(|command| SpectrumProgram::parse(command, origin.time_limit)).transpose()?;
        program.iter().for_each(interrupt::watch_program);
        let edition = program.as_ref().map_or(0, SpectrumProgram::edition);
        let setup = Self { model, settings, masses, kept_tables: Vec::new(), changes, set_values, program, edition };
        setup.settings(&setup.set_values, Particle::code).validate().map_err(|error| Usage(format!("--{error}")))?;
        Ok(setup)
    }

    /// Makes [`with_point`](Self::with_point) take one more value.
    pub fn vary(&mut self, name: &str) -> Result<Variable, Refusal> {
        let variable = variable(self.model, name)?;
        self.changes.push(name, variable.clone())?;
        Ok(variable)
    }

    pub fn keep_table(&mut self, particle: Particle) {
        self.kept_tables.push(particle);
    }

    /// For an output that should have a table for every particle. An option that says otherwise outranks it.
    pub fn complete_tables(&mut self) {
        let groups = table_groups(self.model.catalogue()).into_iter();
        self.settings.requests.splice(..0, groups.map(|group| (group, Request::Missing)));
    }

    /// Makes sure of a table for this particle, even if it gets one only on request.
    pub fn need_table(&mut self, code: i32) {
        if let Some(state) = self.model.catalogue().state(code) {
            self.settings = self.settings.with_table_of(self.model.catalogue().particle(state));
        }
    }

    /// Whether points come from the user's own spectrum program.
    pub fn has_program(&self) -> bool {
        self.program.is_some()
    }

    /// What stands for the document, the options and the program, if the user's own program makes the spectrum. The
    /// outputs state it, since they show nothing else of that input.
    pub fn fingerprint(&self, document: &Document) -> Option<Fingerprint> {
        self.program.as_ref()?;
        let settings = self.settings(&self.set_values, Particle::code);
        Some(Fingerprint::of((document.text(), self.model.program().version, format!("{settings:?}"), self.edition)))
    }

    /// Refuses a document to which the changes would do nothing.
    pub fn check(&self, document: &Document) -> Result<(), Refusal> {
        match self.changes.all() {
            [] => Ok(()),
            _ => self.changes.check(document, self.has_program() || self.model.is_input(document)),
        }
    }

    /// Calls `work` on the point that the document gives, with these values of what varies.
    pub fn with_point<T>(
        &self,
        document: &Document,
        varied: &[f64],
        work: impl FnOnce(&Loaded) -> Result<T>,
    ) -> Result<T> {
        self.check(document)?;
        let fingerprint = self.fingerprint(document);
        let values = [&self.set_values, varied].concat();
        let mut text = self.changes.text(document, &values);
        if let Some(program) = &self.program {
            text = Some(program.run(text.as_deref().unwrap_or(document.text()))?);
        }
        let blame = |error: anyhow::Error| match self.program {
            Some(_) if !error.to_string().contains("spectrum program") => {
                error.context("the spectrum program's output")
            }
            _ => error,
        };
        let changed = text.as_deref().map(Document::parse).transpose().map_err(|error| blame(error.into()))?;
        let document = changed.as_ref().unwrap_or(document);
        // Our own approximate spectrum must not pass for the program's.
        ensure!(!self.has_program() || !self.model.is_input(document), "the spectrum program printed no spectrum");
        let point = self.model.read(document, &self.settings).map_err(blame)?;
        let mut settings = self.settings(&values, |particle| particle.file_code(point.subject().inputs));
        settings.further_flags.extend(fingerprint.as_ref().map(|own| format!(" for input {}", own.unsealed())));
        work(&Loaded { model: self.model, point: &*point, document, settings, fingerprint })
    }

    fn settings(&self, values: &[f64], code: impl Fn(Particle) -> i32) -> Settings {
        let mut settings = self.settings.clone();
        let masses = self.masses.iter().copied().chain(self.changes.masses(values));
        settings.kept_tables.extend(self.kept_tables.iter().copied().map(&code));
        settings.masses.extend(masses.map(|(particle, mass)| (code(particle), mass)));
        settings
    }
}
