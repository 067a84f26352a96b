//! Ratios and lifetime against a parameter or a mass.

mod numbers;
mod picture;
mod steps;

use std::path::PathBuf;

use anyhow::{Context as _, Result, bail};
use clap::Args;
use decay_scan::parts::{Particle, Plan, Range, Steps, Variable, number};
use slha_format::Document;

use self::numbers::Numbers;
use self::steps::{Outcomes, Step, step};
use super::axes::Axis;
use super::drawing::Drawing;
use super::render::Canvas;
use super::symbols::{particle_symbol, variable_label};
use crate::context::Context;
use crate::destination::Destination;
use crate::messages::{Usage, tell};
use crate::note_tally::NoteTally;
use crate::numbers::parse_whole;
use crate::particles;
use crate::pipeline::{Threads, progress_bar, stops_all};
use crate::setup::Setup;
use crate::source::Source;

#[derive(Args)]
#[group(skip)]
pub struct Arguments {
    /// The decaying particle, by name or PDG code
    parent: String,
    /// A parameter; or a particle, whose mass alone then varies
    #[arg(long, value_name = "NAME")]
    vary: String,
    /// The first value; masses are in GeV
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    from: f64,
    /// The last value
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    to: f64,
    /// The number of values
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = parse_steps)]
    steps: u64,
    /// Space the values logarithmically
    #[arg(long)]
    log: bool,
    /// Also write the curves' numbers to FILE, as .csv, .parquet or .json; such a name after -o gives them alone
    #[arg(long, value_name = "FILE")]
    numbers: Option<PathBuf>,
    #[command(flatten)]
    threads: Threads,
}

fn parse_steps(text: &str) -> Result<u64, &'static str> {
    match parse_whole(text)? {
        steps @ 2..=100_000 => Ok(steps),
        _ => Err("expected a number from 2 to 100000"),
    }
}

impl Drawing<Arguments> {
    pub(super) fn of_sweep(self, context: &Context) -> Result<()> {
        let own = &self.own;
        let catalogue = context.model.catalogue();
        let mut setup = self.physics.setup_for(context, std::slice::from_ref(&own.vary))?;
        let parent = particles::find(context.model, &own.parent)?;
        setup.only_table(parent);
        let variable = setup.vary(&own.vary)?;
        let (quantity, unit) = variable_label(catalogue, &variable);
        let x = Axis::new(own.range()?, own.log, &quantity, &unit);
        let further = own.numbers.clone().map(Destination::to);
        let mut tables = Vec::from_iter(further.as_ref().map(Numbers::new).transpose()?);
        let canvas = Numbers::new(&self.destination).map(|table| tables.push(table)).is_err();
        let canvas = canvas.then(|| Canvas::new(&self.destination)).transpose()?;
        further.iter().chain([&self.destination]).try_for_each(|output| output.spare(&self.spectrum))?;

        let source = Source::read(&self.spectrum)?;
        let document = source.document()?;
        let outcomes = own.outcomes(&setup, &document, parent).with_context(|| source.name.clone())?;
        tables.iter().try_for_each(|table| table.write(&own.vary, &outcomes))?;
        let remark = match variable {
            Variable::Mass(_) => "couplings and other masses fixed",
            _ if context.model.is_input(&document) && !setup.has_program() => "approximate spectrum",
            _ => "",
        };
        let title = format!("{} decays", particle_symbol(catalogue, parent));
        let steps: Vec<Option<Step>> = outcomes.into_iter().map(|(_, outcome)| outcome.ok()).collect();
        canvas.map_or(Ok(()), |canvas| canvas.write(picture::draw(catalogue, &steps, &x, [&title, remark])))
    }
}

impl Arguments {
    fn range(&self) -> Result<[f64; 2], Usage> {
        let range = [self.from.min(self.to), self.from.max(self.to)];
        if !((self.to - self.from).is_normal() && (range[0] > 0.0 || !self.log)) {
            return Err(Usage("--from and --to must be finite and differ, and with --log be positive".to_owned()));
        }
        Ok(range)
    }

    fn outcomes(&self, setup: &Setup, document: &Document, parent: Particle) -> Result<Outcomes> {
        setup.check(document)?;
        let [from, to] = self.range()?;
        let plan = Plan::grid(&[(
            self.vary.clone(),
            Steps::Range(Range { from, to, points: Some(self.steps), is_log: self.log }),
        )])?;
        let (mut outcomes, progress) = (Outcomes::new(), progress_bar(Some(plan.count())));
        let compute = |values: &mut Vec<f64>| {
            progress.inc(1);
            setup.with_point(document, values, |loaded| step(loaded, parent))
        };
        let record = |values: Vec<f64>, outcome: Result<Step>| match outcome {
            Err(error) if stops_all(&error) => Err(error),
            outcome => {
                outcomes.push((values[0], outcome.map_err(|error| format!("{error:#}"))));
                Ok(())
            }
        };
        self.threads.in_order((0..plan.count()).map(|number| plan.point(number)), compute, record)?;
        drop(progress);
        let mut refused = outcomes.iter().filter_map(|(value, outcome)| Some((value, outcome.as_ref().err()?)));
        if let Some((value, error)) = refused.next() {
            match 1 + refused.count() {
                count if count == outcomes.len() => bail!("every value is refused, the first because {error}"),
                count => tell("note", format_args!("{count} values are refused and shaded. At {value:.4}: {error}")),
            }
        }
        let mut notes = NoteTally::new(setup.model.catalogue());
        for (value, outcome) in &outcomes {
            if let Ok(step) = outcome {
                notes.add(|| format!("{}={}", self.vary, number(*value)), &step.notes);
            }
        }
        notes.tell();
        Ok(outcomes)
    }
}
