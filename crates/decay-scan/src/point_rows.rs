//! The scan table with one row for each point.

use std::io::{self, Write};

use crate::cell::{Cell, Kind};
use crate::table::{Format, Table};

/// What a point has in one column.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// NaN if the point has none.
    Number(f64),
    /// Empty if the point has none.
    Text(String),
}

impl Value {
    /// The number, or NaN for a text.
    pub fn number(&self) -> f64 {
        if let Self::Number(number) = self { *number } else { f64::NAN }
    }

    pub(crate) fn cell(&self) -> Cell<'_> {
        match self {
            Self::Number(number) => Cell::known(*number),
            Self::Text(value) => text(value),
        }
    }

    /// Whether the point has one.
    pub fn is_known(&self) -> bool {
        match self {
            Self::Number(number) => !number.is_nan(),
            Self::Text(text) => !text.is_empty(),
        }
    }
}

/// Writes the parameters, the chosen columns, and then `failure` and `notes`.
pub struct PointWriter<W: Write + Send> {
    table: Table<W>,
    chosen: usize,
}

impl<W: Write + Send> PointWriter<W> {
    /// Each chosen column is its name, and whether it holds text.
    pub fn new(out: W, format: Format, parameters: &[String], chosen: &[(&str, bool)]) -> io::Result<Self> {
        let mut columns: Vec<_> = parameters.iter().map(|name| (name.as_str(), Kind::Number)).collect();
        columns.extend(chosen.iter().map(|&(name, is_text)| (name, if is_text { Kind::Text } else { Kind::Number })));
        columns.extend([("failure", Kind::Text), ("notes", Kind::Text)]);
        Ok(Self { table: Table::new(out, format, &columns)?, chosen: chosen.len() })
    }

    /// Adds a point that was computed.
    pub fn point(&mut self, parameters: &[f64], values: &[Value], notes: &[String]) -> io::Result<()> {
        let values = values.iter().map(Value::cell);
        let parameters = parameters.iter().copied().map(Cell::known);
        // One line for each point, so that tools that read lines can take the CSV.
        self.table.push(parameters.chain(values).chain([Cell::Empty, text(&notes.join(" | "))]))
    }

    /// Adds a point that was refused.
    pub fn failure(&mut self, parameters: &[f64], reason: &str) -> io::Result<()> {
        let cells = parameters.iter().copied().map(Cell::known).chain(std::iter::repeat_n(Cell::Empty, self.chosen));
        self.table.push(cells.chain([Cell::Text(reason)]))
    }

    /// Writes what is left, and gives the destination back.
    pub fn finish(self) -> io::Result<W> {
        self.table.finish()
    }
}

fn text(text: &str) -> Cell<'_> {
    if text.is_empty() { Cell::Empty } else { Cell::Text(text) }
}
