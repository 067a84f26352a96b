//! `scan`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context as _, Result, bail};
use clap::Args;
use decay_engine::{Catalogue, DecayTables};
use decay_formula::split_list;
use decay_scan::parts::{
    Column, EXCLUSIONS, Observed, Plan, PointWriter, Refusal, Steps, Value, Variable, check_ctau, number,
};
use decay_scan::{Format, Writer};
use slha_format::Document;

use crate::context::Context;
use crate::destination::Destination;
use crate::messages::{Usage, tell};
use crate::model::Loaded;
use crate::note_tally::NoteTally;
use crate::numbers::parse_whole;
use crate::only::Only;
use crate::physics::Physics;
use crate::pipeline::{Threads, progress_bar, stops_all};
use crate::setup::Setup;
use crate::source::Source;

/// Compute the decays on a grid of parameters or masses, or at random points, on all cores
#[derive(Args)]
#[command(after_help = "\
Examples:
  {program} scan input.slha --vary NAME=100:400:7 --vary PARTICLE=300:900:5 -o plane.csv
  {program} scan input.slha --vary NAME=0.01:1:log --random 1000 --column 'lifetime(PARTICLE)' -o points.csv")]
pub struct Arguments {
    /// An input of parameters, or an SLHA spectrum; - is standard input
    input: PathBuf,
    /// A parameter, an entry such as MINPAR[3] or a particle's mass, with both ends included; :log may follow. NAME=1,2,5
    /// takes a list, and NAME,NAME=... gives several names the same values; may repeat
    #[arg(long, required = true, value_name = "NAME=FROM:TO:POINTS", value_parser = parse_steps)]
    vary: Vec<(String, Steps)>,
    /// Take N random points in place of the grid; the ranges then need no POINTS
    #[arg(long, value_name = "N", value_parser = parse_whole)]
    random: Option<u64>,
    /// The same seed gives the same random points
    #[arg(long, value_name = "S", default_value_t = 1, requires = "random", value_parser = parse_whole)]
    seed: u64,
    /// Write one row for each point, with this column: mass(P), width(P), lifetime(P), ctau(P), leading(P),
    /// br(P -> A B), br(P -> A ...), rate(P P, l >= 2), a parameter, BLOCK[INDEX], exclusions, or a formula of
    /// these; may repeat [default: a row for each point and channel]
    #[arg(short, long = "column", value_name = "COLUMN")]
    columns: Vec<String>,
    /// In the rates, do not follow a particle whose cτ is above so many metres
    #[arg(long, value_name = "METRES", value_parser = check_ctau, requires = "columns")]
    max_ctau: Option<f64>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    physics: Physics,
    #[command(flatten)]
    only: Only,
}

fn parse_steps(text: &str) -> Result<(String, Steps), Refusal> {
    let no_name = || Refusal("expected a name, an equals sign and a range such as 100:400:7".to_owned());
    let (name, range) = text.split_once('=').ok_or_else(no_name)?;
    Ok((name.trim().to_owned(), range.parse()?))
}

/// The table in one of its two layouts.
enum Rows<W: Write + Send> {
    OfChannels(Writer<W>),
    OfPoints(PointWriter<W>),
}

/// What is kept of a point until it is written.
type Done = (DecayTables, Vec<Value>, Vec<String>);

/// What the user is told at the end.
struct Tally {
    points: u64,
    refused: u64,
    first_refusal: Option<String>,
    /// Whether each chosen column has had a value.
    is_filled: Vec<bool>,
    notes: NoteTally,
}

impl Arguments {
    pub fn execute(self, context: &Context) -> Result<()> {
        let plan = self.plan()?;
        let mut setup = self.physics.setup_for(context, plan.names())?;
        self.vary(&mut setup)?;
        if self.only.is_given() && !self.columns.is_empty() {
            bail!(Usage("--only has no effect with --column, which computes only the tables that it needs".to_owned()));
        }
        self.only.apply(&mut setup)?;
        let (headers, columns) = self.columns(&setup)?;
        let format = self.format()?;
        self.destination.spare(&self.input)?;
        let source = Source::read(&self.input)?;
        let document = source.document()?;
        setup.check(&document).with_context(|| source.name.clone())?;
        let tally = self.destination.stream(|out| {
            let mut rows = self.rows(out, format, &plan, &headers, &columns)?;
            let tally = self.fill(&mut rows, &setup, &document, &plan, &columns)?;
            match rows {
                Rows::OfChannels(writer) => writer.finish(),
                Rows::OfPoints(writer) => writer.finish(),
            }?;
            Ok(tally)
        })?;
        tally.tell(&self.columns)
    }

    fn plan(&self) -> Result<Plan, Refusal> {
        let Some(count) = self.random else { return Plan::grid(&self.vary) };
        if self.vary.iter().any(|named| matches!(named.1, Steps::Range(range) if range.points.is_some())) {
            tell("note", "With --random, the numbers of points in --vary do not count");
        }
        Plan::random(&self.vary, count, self.seed)
    }

    fn vary(&self, setup: &mut Setup) -> Result<(), Refusal> {
        for (names, steps) in &self.vary {
            for name in split_list(names) {
                if matches!(setup.vary(name)?, Variable::Mass(_)) && steps.least() < 0.0 {
                    return Err(Refusal(format!("the range of {name} is that of a mass, which cannot be negative")));
                }
            }
        }
        Ok(())
    }

    /// The headers and the columns. A spectrum program's exclusions are kept unasked, in either layout.
    fn columns(&self, setup: &Setup) -> Result<(Vec<&str>, Vec<Column>), Refusal> {
        let mut headers: Vec<&str> = self.columns.iter().map(|text| text.trim()).collect();
        if setup.has_program() && !headers.contains(&EXCLUSIONS) {
            headers.push(EXCLUSIONS);
        }
        let parse = |text: &&str| Ok(Column::parse(&setup.vocabulary, text)?.within(self.max_ctau));
        let columns = headers.iter().map(parse).collect::<Result<_, Refusal>>()?;
        Ok((headers, columns))
    }

    fn format(&self) -> Result<Format, Usage> {
        let Some(path) = self.destination.path().filter(|path| path.extension().is_some()) else {
            return Ok(Format::Csv);
        };
        Format::of(path).ok_or_else(|| Usage(format!("-o {} must end in .csv or .parquet", path.display())))
    }

    fn rows<W: Write + Send>(
        &self,
        out: W,
        format: Format,
        plan: &Plan,
        headers: &[&str],
        columns: &[Column],
    ) -> Result<Rows<W>> {
        let chosen: Vec<_> = headers.iter().zip(columns).map(|(&header, own)| (header, own.is_text())).collect();
        let rows = match self.columns[..] {
            [] => Writer::with_texts(out, format, plan.names(), headers).map(Rows::OfChannels),
            _ => PointWriter::new(out, format, plan.names(), &chosen).map(Rows::OfPoints),
        };
        rows.map_err(|error| match error.kind() {
            io::ErrorKind::InvalidInput => Usage(error.to_string()).into(),
            _ => error.into(),
        })
    }

    fn fill(
        &self,
        rows: &mut Rows<impl Write + Send>,
        setup: &Setup,
        document: &Document,
        plan: &Plan,
        columns: &[Column],
    ) -> Result<Tally> {
        let progress = progress_bar(Some(plan.count()));
        let mut tally = Tally::new(setup.model.catalogue(), columns.len());
        let compute = |values: &mut Vec<f64>| {
            let outcome =
                setup.with_point(document, values, |loaded| observe(loaded, columns, self.columns.is_empty()));
            progress.inc(1);
            outcome
        };
        let record = |values: Vec<f64>, outcome: Result<Done>| {
            let outcome = match outcome {
                Err(error) if stops_all(&error) => return Err(error),
                outcome => outcome.map_err(|error| format!("{error:#}")),
            };
            let name = name(plan, &values);
            tally.count(&name, &outcome);
            Ok(match (&mut *rows, outcome) {
                (Rows::OfChannels(writer), Ok((tables, cells, _))) => {
                    writer.point_with(&name, &values, &cells, &tables)
                }
                (Rows::OfChannels(writer), Err(reason)) => writer.failure_at(&name, &values, &reason),
                (Rows::OfPoints(writer), Ok((_, cells, notes))) => writer.point(&values, &cells, &notes),
                (Rows::OfPoints(writer), Err(reason)) => writer.failure(&values, &reason),
            }?)
        };
        self.threads.in_order((0..plan.count()).map(|number| plan.point(number)), compute, record)?;
        Ok(tally)
    }
}

/// What `--set` would take to give this point.
fn name(plan: &Plan, values: &[f64]) -> String {
    let assigned = plan.names().iter().zip(values).map(|(name, &value)| format!("{name}={}", number(value)));
    assigned.collect::<Vec<_>>().join(" ")
}

fn observe(loaded: &Loaded, columns: &[Column], writes_tables: bool) -> Result<Done> {
    let observed = Observed {
        subject: loaded.subject(),
        catalogue: loaded.model.catalogue(),
        settings: &loaded.settings,
        text: loaded.point.computed_text().unwrap_or(loaded.document.text()),
        number: loaded.number,
        fraction: &|eigenstate, code| loaded.point.fraction(eigenstate, code),
    };
    Ok(if writes_tables { observed.row_with_tables(columns) } else { observed.row(columns) }?)
}

impl Tally {
    fn new(catalogue: &Catalogue, columns: usize) -> Self {
        let notes = NoteTally::new(catalogue);
        Self { points: 0, refused: 0, first_refusal: None, is_filled: vec![false; columns], notes }
    }

    fn count(&mut self, name: &str, outcome: &Result<Done, String>) {
        self.points += 1;
        match outcome {
            Ok((_, values, notes)) => {
                self.is_filled.iter_mut().zip(values).for_each(|(seen, own)| *seen |= own.is_known());
                self.notes.add(|| name.to_owned(), notes);
            }
            Err(reason) => {
                self.refused += 1;
                self.first_refusal.get_or_insert_with(|| format!("{name}: {reason}"));
            }
        }
    }

    fn tell(self, columns: &[String]) -> Result<()> {
        let Self { points, refused, first_refusal, is_filled, notes } = self;
        match first_refusal {
            Some(first) if refused == points => bail!("every point is refused. The first is {first}"),
            Some(first) => {
                tell("note", format_args!("Refused points are rows with their reason. The first is {first}"))
            }
            None => {}
        }
        for (column, _) in columns.iter().zip(is_filled).filter(|column| !column.1 && column.0.trim() != EXCLUSIONS) {
            tell("note", format_args!("The column {column} is empty, since no point has such a table, share or entry"));
        }
        notes.tell();
        tell("done", format_args!("{} of {points} points", points - refused));
        Ok(())
    }
}
