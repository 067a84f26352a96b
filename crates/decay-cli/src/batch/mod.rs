//! `batch`.

mod inputs;
mod listing;
mod outputs;
mod tally;

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::Result;
use clap::{ArgGroup, Args};
use slha_format::Document;

use self::inputs::{Input, Inputs};
use self::outputs::{Outputs, PointOutput};
use self::tally::{Done, Summary, Tally};
use crate::context::Context;
use crate::destination::spare;
use crate::layout::LayoutOptions;
use crate::only::Only;
use crate::physics::Physics;
use crate::pipeline::{Threads, stops_all};
use crate::setup::Setup;
use crate::staging::clear_leftovers_below;

/// Compute the decay tables of many spectra, on all cores
#[derive(Args)]
#[command(group(ArgGroup::new("results").required(true).multiple(true)), after_help = "\
Examples:
  {program} batch scan/ --out-dir decays/
  {program} batch scan/ --out-dir decays/ --summary scan.parquet --resume")]
pub struct Arguments {
    /// Spectra or inputs of parameters, and folders of them
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Write each point's output below DIR, under the input's name
    #[arg(long, value_name = "DIR", group = "results")]
    out_dir: Option<PathBuf>,
    /// Write a row for each point and channel to FILE, which ends in .csv or .parquet
    #[arg(long, value_name = "FILE", group = "results")]
    summary: Option<PathBuf>,
    /// Keep the outputs that came from the same inputs and options
    #[arg(long, requires = "out_dir")]
    resume: bool,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    layout: LayoutOptions,
    #[command(flatten)]
    physics: Physics,
    #[command(flatten)]
    only: Only,
}

impl Arguments {
    pub fn execute(self, context: &Context) -> Result<()> {
        let (mut setup, layout) = (self.physics.setup(context)?, self.layout.layout(context.model));
        self.only.apply(&mut setup)?;
        if layout.is_complete() && self.out_dir.is_some() {
            setup.complete_tables();
        }
        let summary_format = self.summary.as_deref().map(Summary::format).transpose()?;
        if let Some(summary) = &self.summary {
            self.inputs.iter().try_for_each(|input| spare(summary, input))?;
        }
        let mut inputs = Inputs::new(self.inputs);
        // In an input folder, an earlier summary is no input. Anything else is.
        if let Some(path) = self.summary.as_deref().filter(|path| inputs.encloses(path) && !Summary::is_one(path)) {
            spare(path, path)?;
        }
        let outputs = self.out_dir.map(|folder| Outputs::new(&folder, &inputs, layout)).transpose()?;
        if let Some(outputs) = outputs.as_ref().filter(|_| self.resume) {
            clear_leftovers_below(outputs.folder());
        }
        inputs.exclude(outputs.iter().map(Outputs::folder).chain(self.summary.as_deref()));
        let summary = self.summary.zip(summary_format).map(|(path, format)| Summary::new(path, format)).transpose()?;
        let worker = Worker { setup, inputs: &inputs, outputs, resume: self.resume, summarise: summary.is_some() };
        let mut tally = Tally::new(summary, io::stderr().is_terminal().then(|| inputs.walk().count()));
        let record = |input: Input, outcome| match outcome {
            Err(error) if stops_all(&error) => Err(error),
            outcome => tally.record(&input.path, outcome),
        };
        self.threads.in_order(inputs.walk(), |input| worker.process(input), record)?;
        tally.finish()
    }
}

struct Worker<'a> {
    setup: Setup<'a>,
    inputs: &'a Inputs,
    outputs: Option<Outputs>,
    resume: bool,
    summarise: bool,
}

impl Worker<'_> {
    fn process(&self, input: &mut Input) -> Result<Done> {
        input.unlisted.take().map_or(Ok(()), Err)?;
        let file = File::open(&input.path)?;
        let output = self.outputs.as_ref().map(|outputs| outputs.of(input, self.inputs)).transpose()?;
        let earlier = output.as_ref().filter(|_| self.resume).and_then(|output| output.earlier(&file));
        let text = slha_format::read(file)?;
        let document = Document::parse(&text)?;
        // The user's own spectrum program may be slow, so its points are known by their fingerprint. Any other
        // takes little longer to compute than to read, and is compared with what it should be.
        let is_known = |(output, earlier): (&PointOutput, &String)| {
            self.setup.fingerprint(&document).is_some_and(|own| own.is_on(earlier, output.layout().key()))
        };
        if !self.summarise && output.as_ref().zip(earlier.as_ref()).is_some_and(is_known) {
            return Ok(Done { was_kept: true, tables: None });
        }
        self.setup.with_point(&document, &[], |loaded| {
            let (tables, mut was_kept) = (loaded.decays()?, false);
            if let Some(output) = &output {
                let (text, _) = output.layout().text(loaded, &tables)?;
                // What the user has appended, such as cross sections, does no harm.
                was_kept = earlier.is_some_and(|earlier| earlier.starts_with(&text));
                if !was_kept {
                    output.write(&text)?;
                }
            }
            Ok(Done { was_kept, tables: self.summarise.then_some(tables) })
        })
    }
}
