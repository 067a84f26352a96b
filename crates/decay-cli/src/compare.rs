//! `compare`.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use decay_engine::Catalogue;

use crate::context::Context;
use crate::destination::print;
use crate::numbers::parse_fraction;
use crate::source::Source;

/// Show the decay tables of two SLHA files side by side, largest differences first
#[derive(Args)]
#[command(after_help = "\
Example:
  {program} run spectrum.slha | {program} compare - other.slha")]
pub struct Arguments {
    /// An SLHA file with DECAY tables; - is standard input
    a: PathBuf,
    /// Another
    b: PathBuf,
    /// List a channel if its ratios differ by X or more; 0 lists all
    #[arg(long, value_name = "X", default_value = "1e-3", value_parser = parse_fraction)]
    min_difference: f64,
}

/// A total width, and the ratios by sorted daughters.
struct Table {
    width: f64,
    ratios: BTreeMap<Vec<i32>, f64>,
}

/// One parent in both files.
struct Comparison<'a> {
    parent: i32,
    widths: [f64; 2],
    /// Largest difference first.
    channels: Vec<(&'a [i32], [Option<f64>; 2])>,
}

impl Arguments {
    pub fn execute(self, context: &Context) -> Result<()> {
        let catalogue = context.model.catalogue();
        let sources = [Source::read(&self.a)?, Source::read(&self.b)?];
        let (a, b) = (read_tables(catalogue, &sources[0])?, read_tables(catalogue, &sources[1])?);
        let shared = a.iter().filter_map(|(&parent, table)| Some(Comparison::new(parent, [table, b.get(&parent)?])));
        let mut shared: Vec<Comparison> = shared.collect();
        shared.sort_by(|first, second| second.size().total_cmp(&first.size()));
        let mut text = format!("A: {}\nB: {}\n", sources[0].name, sources[1].name);
        for comparison in &shared {
            comparison.write(catalogue, &mut text, self.min_difference)?;
        }
        for (label, own, other) in [("A", &a, &b), ("B", &b, &a)] {
            let alone = own.keys().filter(|parent| !other.contains_key(parent));
            let alone: Vec<String> = alone.map(|&parent| named(catalogue, parent)).collect();
            if !alone.is_empty() {
                writeln!(text, "\nOnly in {label}: {}", alone.join(", "))?;
            }
        }
        print(&text)
    }
}

/// A channel that is listed twice counts with its sum. Of two tables for a parent the last counts.
fn read_tables(catalogue: &Catalogue, source: &Source) -> Result<BTreeMap<i32, Table>> {
    let is_odd = |code: i32| catalogue.state(code).is_some_and(|state| catalogue.is_odd(state));
    source.with(|document| {
        let mut tables = BTreeMap::new();
        for table in document.decay_tables()? {
            let mut ratios = BTreeMap::new();
            for mut channel in table.channels {
                channel.daughters.sort_by_key(|&code| (!is_odd(code), code.unsigned_abs(), code < 0));
                *ratios.entry(channel.daughters).or_default() += channel.ratio;
            }
            tables.insert(table.parent, Table { width: table.width, ratios });
        }
        ensure!(!tables.is_empty(), "the file has no DECAY table");
        Ok(tables)
    })
}

impl<'a> Comparison<'a> {
    fn new(parent: i32, tables: [&'a Table; 2]) -> Self {
        let all: BTreeSet<&Vec<i32>> = tables.iter().flat_map(|table| table.ratios.keys()).collect();
        let ratios = |daughters: &Vec<i32>| tables.map(|table| table.ratios.get(daughters).copied());
        let mut channels: Vec<_> = all.into_iter().map(|daughters| (&daughters[..], ratios(daughters))).collect();
        channels.sort_by(|first, second| size(difference(second.1)).total_cmp(&size(difference(first.1))));
        Self { parent, widths: tables.map(|table| table.width), channels }
    }

    /// The relative difference of the widths or the largest difference of a ratio, whichever is more.
    fn size(&self) -> f64 {
        let [a, b] = self.widths;
        let widths = if a == b { 0.0 } else { size((b - a) / a.abs().max(b.abs())) };
        self.channels.first().map_or(0.0, |channel| size(difference(channel.1))).max(widths)
    }

    fn write(&self, catalogue: &Catalogue, text: &mut String, least: f64) -> fmt::Result {
        let [a, b] = self.widths;
        write!(text, "\n{}: width {a:.4e} GeV in A, {b:.4e} GeV in B", named(catalogue, self.parent))?;
        match b / a {
            factor @ 0.01..100.0 => writeln!(text, ", B/A = {factor:.4}")?,
            factor if factor.is_finite() => writeln!(text, ", B/A = {factor:.2e}")?,
            _ => writeln!(text)?,
        }
        let shown = self.channels.partition_point(|channel| size(difference(channel.1)) >= least);
        if shown > 0 {
            writeln!(text, "{:>12}{:>12}{:>12}   daughters", "ratio in A", "ratio in B", "B - A")?;
        }
        for &(daughters, ratios) in &self.channels[..shown] {
            let [a, b] = ratios.map(|ratio| ratio.map_or_else(|| "-".to_owned(), fraction));
            let names: Vec<String> = daughters.iter().map(|&code| name(catalogue, code)).collect();
            writeln!(text, "{a:>12}{b:>12}{:>12}   {}", fraction(difference(ratios)), names.join(" "))?;
        }
        let least = decay_scan::parts::number(least);
        match self.channels.len() - shown {
            0 => Ok(()),
            1 => writeln!(text, "  1 channel agrees within {least}"),
            hidden => writeln!(text, "  {hidden} channels agree within {least}"),
        }
    }
}

fn difference([a, b]: [Option<f64>; 2]) -> f64 {
    b.unwrap_or(0.0) - a.unwrap_or(0.0)
}

/// What is not a number is the largest difference of all.
fn size(difference: f64) -> f64 {
    if difference.is_nan() { f64::INFINITY } else { difference.abs() }
}

fn fraction(value: f64) -> String {
    if value == 0.0 || (1e-3..100.0).contains(&value.abs()) { format!("{value:.6}") } else { format!("{value:.2e}") }
}

fn name(catalogue: &Catalogue, code: i32) -> String {
    catalogue.state(code).map_or_else(|| code.to_string(), |state| catalogue.name_of(state).to_owned())
}

fn named(catalogue: &Catalogue, code: i32) -> String {
    catalogue.state(code).map_or_else(|| code.to_string(), |state| format!("{} ({code})", catalogue.name_of(state)))
}
