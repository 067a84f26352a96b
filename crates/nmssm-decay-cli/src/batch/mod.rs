//! `nmssm-decay batch`.

mod inputs;
mod listing;
mod outputs;
mod tally;

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal};
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use clap::{ArgGroup, Args};
use nmssm_decay::{DecayTables, Options};
use rayon::prelude::*;
use slha_format::Document;

use self::inputs::{Input, Inputs};
use self::outputs::Outputs;
use self::tally::{Summary, Tally};
use crate::physics::Physics;
use crate::run::{Layout, compute};

/// Points are computed a round at a time, which bounds memory and keeps the summary in order.
const ROUND_PER_THREAD: usize = 64;

/// Compute the decay tables of many spectra, on all cores
#[derive(Args)]
#[command(group(ArgGroup::new("results").required(true).multiple(true)), after_help = "\
Examples:
  nmssm-decay batch scan/ --out-dir decays/
  nmssm-decay batch scan/ --out-dir decays/ --summary scan.parquet --resume")]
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
    /// Keep the outputs that are newer than their inputs and have the same options
    #[arg(long, requires = "out_dir")]
    resume: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    #[command(flatten)]
    layout: Layout,
    #[command(flatten)]
    physics: Physics,
}

impl Arguments {
    pub fn execute(self) -> Result<()> {
        let options = self.physics.options()?;
        let summary_format = self.summary.as_deref().map(Summary::format).transpose()?;
        let mut inputs = Inputs::new(self.inputs);
        let outputs = self.out_dir.map(|folder| Outputs::new(&folder, &inputs, self.layout, &options)).transpose()?;
        inputs.exclude(outputs.iter().map(Outputs::folder).chain(self.summary.as_deref()));
        let summary = self.summary.zip(summary_format).map(|(path, format)| Summary::new(path, format)).transpose()?;
        let worker = Worker { options, inputs: &inputs, outputs, resume: self.resume, summarise: summary.is_some() };
        let mut tally = Tally::new(summary, io::stderr().is_terminal().then(|| inputs.walk().count()));
        let threads = self.threads.map_or(0, NonZeroUsize::get);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().context("cannot start the threads")?;
        pool.install(|| worker.work(&mut tally))?;
        tally.finish()
    }
}

struct Worker<'a> {
    options: Options,
    inputs: &'a Inputs,
    outputs: Option<Outputs>,
    resume: bool,
    summarise: bool,
}

/// A point that was not refused.
struct Done {
    was_kept: bool,
    /// Only if there is a summary.
    tables: Option<DecayTables>,
}

impl Worker<'_> {
    /// While a round is computed, one thread records the last round and lists the next.
    fn work(&self, tally: &mut Tally) -> Result<()> {
        let (mut walk, size) = (self.inputs.walk(), ROUND_PER_THREAD * rayon::current_num_threads());
        let (mut round, mut finished): (Vec<Input>, Vec<(Input, Result<Done>)>) = Default::default();
        loop {
            let record_and_list = || -> Result<Vec<Input>> {
                for (input, outcome) in finished {
                    match outcome {
                        Err(error) if stops_all(&error) => return Err(error),
                        outcome => tally.record(&input.path, outcome)?,
                    }
                }
                Ok(walk.by_ref().take(size).collect())
            };
            let compute = || round.into_par_iter().with_max_len(1).map(|input| self.attempt(input)).collect();
            let next;
            (next, finished) = rayon::join(record_and_list, compute);
            round = next?;
            if round.is_empty() && finished.is_empty() {
                return Ok(());
            }
        }
    }

    /// A bug that one point meets must not cost the rest of a scan.
    fn attempt(&self, mut input: Input) -> (Input, Result<Done>) {
        let outcome = match input.unlisted.take() {
            Some(error) => Err(error.into()),
            None => catch_unwind(AssertUnwindSafe(|| self.process(&input)))
                .unwrap_or_else(|_| Err(anyhow!("internal error: please report this point"))),
        };
        (input, outcome)
    }

    fn process(&self, input: &Input) -> Result<Done> {
        let file = File::open(&input.path)?;
        let output = self.outputs.as_ref().map(|outputs| outputs.of(input, self.inputs)).transpose()?;
        let was_kept = self.resume && output.as_ref().is_some_and(|output| output.resume(&file));
        if was_kept && !self.summarise {
            return Ok(Done { was_kept, tables: None });
        }
        let output = output.filter(|_| !was_kept);
        let text = slha_format::read(file)?;
        let layout = output.as_ref().map(|output| output.layout());
        let (tables, text) = compute(&Document::parse(&text)?, &self.options, layout)?;
        if let Some(output) = output {
            output.write(&text)?;
        }
        Ok(Done { was_kept, tables: self.summarise.then_some(tables) })
    }
}

/// Whether the fault is the disk's, so that every later point would meet it too.
fn stops_all(error: &anyhow::Error) -> bool {
    let kind = error.downcast_ref::<io::Error>().map(io::Error::kind);
    matches!(kind, Some(ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::ReadOnlyFilesystem))
}
