//! The decay tables of many points as one table, in CSV or Parquet. `docs/formats.md` lists its
//! columns.
//!
//! ```
//! use decay_scan::{Format, Writer};
//!
//! let mut writer = Writer::new(Vec::new(), Format::Csv)?;
//! writer.failure("scan/17.slha", "block NMNMIX is missing")?;
//! let text = String::from_utf8(writer.finish()?).unwrap();
//! assert!(text.lines().nth(1).unwrap().starts_with("scan/17.slha,block NMNMIX is missing,"));
//! # Ok::<(), std::io::Error>(())
//! ```

mod csv;
mod parquet;
mod row;

use std::io::{self, Write};
use std::path::Path;

use nmssm_decay::DecayTables;

use self::row::Row;

/// How a table is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Comma-separated text with a header line.
    Csv,
    /// Apache Parquet, compressed with Snappy.
    Parquet,
}

impl Format {
    /// The format that a file's extension asks for: `csv`, or `parquet` or `pq`, in any letter case.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "csv" => Some(Self::Csv),
            "parquet" | "pq" => Some(Self::Parquet),
            _ => None,
        }
    }
}

/// Writes a scan table point by point. It buffers a fixed number of rows, and the same points in
/// the same order give the same bytes.
pub struct Writer<W: Write + Send>(Sink<W>);

enum Sink<W: Write + Send> {
    Csv(csv::Sink<W>),
    Parquet(Box<parquet::Sink<W>>),
}

impl<W: Write + Send> Writer<W> {
    /// Starts a table, which is complete only after [`finish`](Self::finish).
    pub fn new(out: W, format: Format) -> io::Result<Self> {
        Ok(Self(match format {
            Format::Csv => Sink::Csv(csv::Sink::new(out)),
            Format::Parquet => Sink::Parquet(Box::new(parquet::Sink::new(out)?)),
        }))
    }

    /// Adds a row for each channel of a point, and one for each particle with no channel.
    pub fn point(&mut self, name: &str, tables: &DecayTables) -> io::Result<()> {
        let notes = tables.notes().join("\n");
        let mut notes = Some(notes.as_str()).filter(|notes| !notes.is_empty());
        for table in tables.tables() {
            for channel in table.channels.iter().map(Some).chain(table.channels.is_empty().then_some(None)) {
                self.push(&row::of_channel(name, table, channel, notes.take()))?;
            }
        }
        Ok(())
    }

    /// Adds the one row of a point that was refused.
    pub fn failure(&mut self, name: &str, reason: &str) -> io::Result<()> {
        self.push(&row::of_failure(name, reason))
    }

    /// Writes what is left, and gives the destination back.
    pub fn finish(self) -> io::Result<W> {
        let mut out = match self.0 {
            Sink::Csv(sink) => sink.finish()?,
            Sink::Parquet(sink) => sink.finish()?,
        };
        out.flush()?;
        Ok(out)
    }

    fn push(&mut self, row: &Row) -> io::Result<()> {
        match &mut self.0 {
            Sink::Csv(sink) => sink.push(row),
            Sink::Parquet(sink) => Ok(sink.push(row)?),
        }
    }
}
