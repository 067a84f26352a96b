//! `cascade`.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use clap::parser::ValueSource;
use clap::{Args, Command, ValueEnum};
use decay_scan::parts::{CascadeFailure, Computed, Query, Sources, Survey, check_ctau, with_cascade_tables};
use slha_format::Document;

use crate::context::Context;
use crate::declared_flags;
use crate::destination::Destination;
use crate::messages::tell_notes;
use crate::numbers::{parse_fraction, parse_whole};
use crate::physics::Physics;
use crate::plot::{Canvas, draw_trees};
use crate::setup::Setup;
use crate::source::Source;

/// List the decay chains and final states of one or more particles, largest first, or draw them as a tree
#[derive(Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  {program} cascade spectrum.slha PARENT PARENT --rate 'l >= 2 and b == 0'
  {program} cascade spectrum.slha PARENT -o tree.pdf"
)]
pub struct Arguments {
    /// An SLHA spectrum, an input of parameters, or any model's decay tables; - is standard input
    file: PathBuf,
    /// The particles that decay, by name or PDG code
    #[arg(required = true, value_name = "PARTICLE")]
    parents: Vec<String>,
    /// Also give the probability of this condition on counts, such as 'l == 3 and b == 0'; may repeat
    #[arg(long = "rate", value_name = "CONDITION", allow_hyphen_values = true)]
    conditions: Vec<String>,
    /// List so many chains of each parent, and so many final states
    #[arg(long, value_name = "N", default_value = "10", value_parser = parse_whole)]
    top: u64,
    /// In the lists, drop every way through the cascade that is less likely than X; rates are never pruned
    #[arg(long, value_name = "X", default_value = "1e-8", value_parser = parse_fraction)]
    prune: f64,
    /// Do not follow a particle whose cτ is above so many metres
    #[arg(long, value_name = "METRES", value_parser = check_ctau)]
    max_ctau: Option<f64>,
    /// Do not follow this particle or group; may repeat
    #[arg(long = "stop-at", value_name = "PARTICLE")]
    stops: Vec<String>,
    /// Keep the flavours of light quarks, light leptons and neutrinos apart, which are otherwise q, l and nu
    #[arg(long)]
    flavours: bool,
    /// Write chains and trees on through Higgs bosons, top, W, Z and tau, as the final states always are
    #[arg(long)]
    full_chains: bool,
    /// Print a tree in place of the lists; -o with .svg, .png or .pdf draws it
    #[arg(long)]
    tree: bool,
    /// Show the branches of the tree that are taken with at least this probability
    #[arg(long, value_name = "X", default_value = "0.02", value_parser = parse_fraction)]
    min_branch: f64,
    /// Whose tables to follow [default: the file's if it has one for a parent and no physics option is given]
    #[arg(long, value_name = "WHOSE")]
    tables: Option<Whose>,
    /// The format of the lists [default: text, or json for -o X.json]
    #[arg(long = "format", value_name = "FORMAT", value_parser = ["text", "json"])]
    list_format: Option<String>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    physics: Physics,
}

#[derive(Clone, Copy, ValueEnum)]
enum Whose {
    /// The file's, and computed ones for the particles that it has none for
    File,
    /// Those that `run` would write
    Computed,
}

impl Arguments {
    pub fn execute(self, context: &Context) -> Result<()> {
        let setup = self.physics.setup(context)?;
        let extension = self.destination.extension(&["json", "svg", "png", "pdf"])?;
        let is_picture = extension.is_some_and(|own| own != "json");
        let canvas = is_picture.then(|| Canvas::new(&self.destination)).transpose()?;
        self.destination.spare(&self.file)?;
        let query = self.query(context, is_picture || self.tree);
        let survey = Source::read(&self.file)?.with(|document| survey(&setup, document, &query))?;
        tell_notes(&survey.notes);
        match canvas {
            Some(canvas) => canvas.write(draw_trees(context.model.catalogue(), &survey)),
            None if self.list_format.as_deref().or(extension) == Some("json") => self.destination.write(survey.json()),
            None => self.destination.write(survey.to_string()),
        }
    }

    fn query(&self, context: &Context, is_tree: bool) -> Query {
        Query {
            parents: self.parents.join(" "),
            conditions: self.conditions.clone(),
            stops: self.stops.clone(),
            max_ctau: self.max_ctau,
            count: if is_tree { 0 } else { self.top.try_into().unwrap_or(usize::MAX) },
            threshold: self.prune,
            least_branch: is_tree.then_some(self.min_branch),
            keeps_flavours: self.flavours,
            has_full_chains: self.full_chains,
            sources: match self.tables {
                Some(Whose::File) => Sources::File,
                None if !has_physics_option(context) => Sources::Auto,
                _ => Sources::Computed,
            },
        }
    }
}

/// Such an option, or a model that is loaded, would do nothing to the file's tables.
fn has_physics_option(Context { model, matches }: &Context) -> bool {
    let options = Physics::augment_args(Command::new("physics"));
    let options = model.add_options(declared_flags::add(options, model.catalogue()));
    !model.files().is_empty()
        || options
            .get_arguments()
            .any(|option| matches.value_source(option.get_id().as_str()) == Some(ValueSource::CommandLine))
}

/// A file that is no spectrum of the model may still have all the tables that are needed.
fn survey(setup: &Setup, document: &Document, query: &Query) -> Result<Survey> {
    let catalogue = setup.model.catalogue();
    let computed = setup.with_point(document, &[], |loaded| {
        let tables = decay_engine::decays(loaded.subject(), &with_cascade_tables(catalogue, &loaded.settings))?;
        let computed = Computed { subject: loaded.subject(), settings: &loaded.settings, tables: &tables };
        Ok(query.answer(catalogue, &computed, loaded.document.text()))
    });
    let answer = match computed {
        Ok(answer) => answer,
        Err(error) => match query.answer_from_file(catalogue, document.text(), &format!("{error:#}")).transpose() {
            Some(answer) => answer,
            None => return Err(error),
        },
    };
    answer.map_err(|failure| match failure {
        CascadeFailure::Usage(refusal) => refusal.into(),
        CascadeFailure::Input(reason) => anyhow!(reason),
    })
}
