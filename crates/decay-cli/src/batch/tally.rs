//! The record of a batch: its progress, its refusals and its summary.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use decay_engine::DecayTables;
use decay_scan::parts::Reader;
use decay_scan::{Format, Writer};
use indicatif::ProgressBar;

use crate::messages::{Usage, tell};
use crate::pipeline::progress_bar;
use crate::staging::Output;

/// A point that was not refused.
pub struct Done {
    pub was_kept: bool,
    /// Only if there is a summary.
    pub tables: Option<DecayTables>,
}

pub struct Summary {
    path: PathBuf,
    writer: Writer<Output>,
}

impl Summary {
    pub fn format(path: &Path) -> Result<Format, Usage> {
        Format::of(path).ok_or_else(|| Usage(format!("--summary {} must end in .csv or .parquet", path.display())))
    }

    /// Whether the file is a summary, or an empty place for one.
    pub fn is_one(path: &Path) -> bool {
        let has_our_columns = |table: Reader| table.names().iter().any(|name| name == "format_version");
        match path.metadata() {
            Ok(file) if file.is_file() && file.len() > 0 => {
                File::open(path).and_then(Reader::new).is_ok_and(has_our_columns)
            }
            _ => true,
        }
    }

    pub fn new(path: PathBuf, format: Format) -> Result<Self> {
        let writer =
            Output::open(&path).inspect(Output::clear_leftovers).and_then(|output| Writer::new(output, format));
        Ok(Self { writer: writer.with_context(|| cannot_write(&path))?, path })
    }

    fn finish(self) -> Result<()> {
        let finished = self.writer.finish().and_then(|output| output.sync().and_then(|()| output.commit()));
        finished.with_context(|| cannot_write(&self.path))
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

pub struct Tally {
    summary: Option<Summary>,
    progress: ProgressBar,
    points: u64,
    kept: u64,
    refused: u64,
}

impl Tally {
    /// There is a progress bar if the number of points is given.
    pub fn new(summary: Option<Summary>, points: Option<usize>) -> Self {
        let progress = progress_bar(points.map(|points| points as u64));
        Self { summary, progress, points: 0, kept: 0, refused: 0 }
    }

    pub fn record(&mut self, path: &Path, outcome: Result<Done>) -> Result<()> {
        let (name, outcome) = (path.to_string_lossy(), outcome.map_err(|error| format!("{error:#}")));
        self.points += 1;
        self.progress.inc(1);
        match &outcome {
            Ok(done) => self.kept += u64::from(done.was_kept),
            Err(reason) => {
                self.refused += 1;
                self.progress.suspend(|| tell("error", format_args!("{name}: {reason}")));
            }
        }
        let Some(Summary { path, writer }) = &mut self.summary else { return Ok(()) };
        let written = match &outcome {
            Ok(done) => done.tables.iter().try_for_each(|tables| writer.point(&name, tables)),
            Err(reason) => writer.failure(&name, reason),
        };
        written.with_context(|| cannot_write(path))
    }

    pub fn finish(self) -> Result<()> {
        let Self { summary, progress, points, kept, refused } = self;
        progress.finish_and_clear();
        ensure!(points > 0, "there is no file in the input folders");
        summary.map(Summary::finish).transpose()?;
        let kept = if kept > 0 { format!(", {kept} of them by an earlier run") } else { String::new() };
        tell("done", format_args!("{} of {points} points{kept}", points - refused));
        ensure!(refused == 0, "{refused} of {points} points failed");
        Ok(())
    }
}
