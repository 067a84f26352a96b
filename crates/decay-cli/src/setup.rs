//! The way from a document to a point, which every subcommand shares: `--set`, then `--spectrum-from`, then the
//! model's reader.

use anyhow::{Result, ensure};
use clap::Args;
use decay_engine::{Request, Settings};
use decay_scan::parts::{Changes, Particle, Refusal, SpectrumProgram, Variable, Vocabulary};
use slha_format::Document;

use crate::declared_flags::table_groups;
use crate::fingerprint::Fingerprint;
use crate::interrupt;
use crate::messages::{Usage, tell};
use crate::model::{Loaded, Model};

/// The option `--set`.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Assignments {
    /// Change a parameter of the file, an entry such as MINPAR[3], or a particle's mass, to a number or by a formula of
    /// the others; may repeat
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_assignment)]
    set: Vec<(String, String)>,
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

pub fn parse_assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected a name, an equals sign and a number or a formula")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

impl Assignments {
    /// The document's text with these parameters, for a subcommand that computes no decays.
    pub fn apply(&self, model: &dyn Model, document: &Document) -> Result<Option<String>> {
        let mut changes = Changes::default();
        self.add_to(&mut changes, &vocabulary(model))?;
        if let Some((name, _)) = changes.all().find(|named| matches!(named.1, Variable::Mass(_))) {
            return Err(Usage(format!("--set {name} is a particle's mass, and only parameters count here")).into());
        }
        changes.check(document, || model.is_input(document))?;
        Ok(changes.values(document, &[])?.text(document))
    }

    pub(crate) fn formulas(&self) -> impl Iterator<Item = &str> {
        self.set.iter().map(|set| set.1.as_str())
    }

    pub(crate) fn add_to(&self, changes: &mut Changes, vocabulary: &Vocabulary) -> Result<(), Refusal> {
        let added = self.set.iter().try_for_each(|(name, formula)| changes.set(vocabulary, name, formula));
        added.map_err(|refusal| Refusal(format!("--set: {refusal}")))
    }
}

pub fn vocabulary(model: &dyn Model) -> Vocabulary {
    Vocabulary::new(model.catalogue(), model.parameters(), model.fractions())
}

/// All that the options say about how to get a point from a document.
pub struct Setup<'a> {
    pub model: &'a dyn Model,
    pub vocabulary: Vocabulary,
    /// Without the masses, whose codes may depend on the spectrum.
    settings: Settings,
    kept_tables: Vec<Particle>,
    /// If there are any, they alone get tables.
    only: Vec<Particle>,
    changes: Changes,
    program: Option<SpectrumProgram>,
    /// That of the program when the run began.
    edition: u64,
}

impl<'a> Setup<'a> {
    pub fn new(
        model: &'a dyn Model,
        vocabulary: Vocabulary,
        mut settings: Settings,
        changes: Changes,
        origin: &Origin,
    ) -> Result<Self> {
        settings.further_flags += &changes.flags();
        let command = origin.spectrum_from.as_ref();
        settings.further_flags.extend(command.map(|command| format!(" --spectrum-from {command:?}")));
        let program = command.map(|command| SpectrumProgram::parse(command, origin.time_limit)).transpose()?;
        program.iter().for_each(interrupt::watch_program);
        let edition = program.as_ref().map_or(0, SpectrumProgram::edition);
        let mut checked = settings.clone();
        checked.masses.extend(changes.constant_masses().map(|mass| (0, mass)));
        checked.validate().map_err(|error| Usage(format!("--{error}")))?;
        Ok(Self { model, vocabulary, settings, kept_tables: Vec::new(), only: Vec::new(), changes, program, edition })
    }

    /// Makes [`with_point`](Self::with_point) take one more value.
    pub fn vary(&mut self, name: &str) -> Result<Variable, Refusal> {
        let variable = self.changes.vary(&self.vocabulary, name)?;
        if let Variable::Free(_) = variable {
            tell("note", format_args!("{name} is no parameter of the model, and only enters your formulas"));
        }
        Ok(variable)
    }

    pub fn keep_table(&mut self, particle: Particle) {
        self.kept_tables.push(particle);
    }

    /// Has only the tables of the particles computed for which this is called.
    pub fn only_table(&mut self, particle: Particle) {
        self.only.push(particle);
    }

    /// For an output that should have a table for every particle. An option that says otherwise outranks it.
    pub fn complete_tables(&mut self) {
        let groups = table_groups(self.model.catalogue()).into_iter();
        self.settings.requests.splice(..0, groups.map(|group| (group, Request::Missing)));
    }

    /// Makes sure of a table for this particle, even if it gets one only on request.
    pub fn need_table(&mut self, particle: Particle) {
        particle.request_table(self.model.catalogue(), &mut self.settings);
    }

    /// Whether points come from the user's own spectrum program.
    pub fn has_program(&self) -> bool {
        self.program.is_some()
    }

    /// What stands for the document, the options and the program, if the user's own program makes the spectrum. The
    /// outputs state it, since they show nothing else of that input.
    pub fn fingerprint(&self, document: &Document) -> Option<Fingerprint> {
        self.program.as_ref()?;
        let options = format!("{:?} {:?} {:?} {:?}", self.settings, self.changes, self.kept_tables, self.only);
        Some(Fingerprint::of((
            document.text(),
            self.model.program().version,
            options,
            self.edition,
            self.model.edition(),
        )))
    }

    /// Refuses a document to which the changes would do nothing.
    pub fn check(&self, document: &Document) -> Result<(), Refusal> {
        self.changes.check(document, || self.has_program() || self.model.is_input(document))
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
        let input = document;
        let values = self.changes.values(input, varied)?;
        let mut text = values.text(input);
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
        let spectrum = point.computed_text().unwrap_or(document.text());
        let number = |variable: &Variable| values.read(variable, input, spectrum);
        let mut settings = self.settings.clone();
        self.changes.set_masses(&values, number, point.subject(), &mut settings)?;
        for particle in &self.kept_tables {
            settings.kept_tables.push(particle.file_code(point.subject(), &settings)?);
        }
        for particle in &self.only {
            let code = particle.file_code(point.subject(), &settings)?;
            settings.only.get_or_insert_default().push(code);
        }
        settings.further_flags.extend(fingerprint.as_ref().map(|own| format!(" for input {}", own.unsealed())));
        work(&Loaded { model: self.model, point: &*point, document, settings, fingerprint, number: &number })
    }
}
