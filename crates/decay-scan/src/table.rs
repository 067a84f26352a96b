//! A table with any columns, written a row at a time.

use std::io::{self, Write};
use std::path::Path;

use crate::cell::{Cell, Kind};
use crate::{csv, parquet};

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

/// It buffers a fixed number of rows, and the same rows in the same order give the same bytes.
pub enum Table<W: Write + Send> {
    Csv(csv::Sink<W>),
    Parquet(Box<parquet::Sink<W>>),
}

impl<W: Write + Send> Table<W> {
    pub fn new(out: W, format: Format, columns: &[(&str, Kind)]) -> io::Result<Self> {
        let is_repeated = |at: &usize| columns[..*at].iter().any(|earlier| earlier.0 == columns[*at].0);
        if let Some(at) = (0..columns.len()).find(is_repeated) {
            let message = format!("the table would have two columns named {}", columns[at].0);
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
        Ok(match format {
            Format::Csv => Self::Csv(csv::Sink::new(out, columns)),
            Format::Parquet => Self::Parquet(Box::new(parquet::Sink::new(out, columns)?)),
        })
    }

    /// Columns past the last cell stay empty.
    pub fn push<'a>(&mut self, cells: impl Iterator<Item = Cell<'a>>) -> io::Result<()> {
        let cells = cells.chain(std::iter::repeat(Cell::Empty));
        match self {
            Self::Csv(sink) => sink.push(cells),
            Self::Parquet(sink) => Ok(sink.push(cells)?),
        }
    }

    pub fn finish(self) -> io::Result<W> {
        let mut out = match self {
            Self::Csv(sink) => sink.finish()?,
            Self::Parquet(sink) => sink.finish()?,
        };
        out.flush()?;
        Ok(out)
    }
}
