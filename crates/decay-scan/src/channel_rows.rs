//! The scan table with a row for each point and channel.

use std::io::{self, Write};

use decay_engine::{Channel, DecayTable, DecayTables};

use crate::cell::{Cell, Kind};
use crate::point_rows::Value;
use crate::table::{Format, Table};

/// Rises when a column is removed or changes its meaning.
const FORMAT_VERSION: i32 = 1;

const COLUMNS: [(&str, Kind); 20] = [
    ("point", Kind::Text),
    ("failure", Kind::Text),
    ("parent", Kind::Integer),
    ("parent_name", Kind::Text),
    ("mass", Kind::RepeatedNumber),
    ("total_width", Kind::RepeatedNumber),
    ("daughter1", Kind::Integer),
    ("daughter2", Kind::Integer),
    ("daughter3", Kind::Integer),
    ("daughter4", Kind::Integer),
    ("ratio", Kind::Number),
    ("width", Kind::Number),
    ("tree", Kind::Number),
    ("correction", Kind::Number),
    ("error", Kind::Number),
    ("notes", Kind::Text),
    ("format_version", Kind::Integer),
    ("shift", Kind::Number),
    ("lifetime", Kind::RepeatedNumber),
    ("decay_length", Kind::RepeatedNumber),
];
const VERSION_COLUMN: usize = 16;

type Row<'a> = [Cell<'a>; COLUMNS.len()];

/// Writes a scan table point by point. It buffers a fixed number of rows, and the same points in
/// the same order give the same bytes.
pub struct Writer<W: Write + Send>(Table<W>);

impl<W: Write + Send> Writer<W> {
    /// Starts a table, which is complete only after [`finish`](Self::finish).
    pub fn new(out: W, format: Format) -> io::Result<Self> {
        Self::with_parameters(out, format, &[])
    }

    /// As [`new`](Self::new), with a further column for each of these parameters.
    pub fn with_parameters(out: W, format: Format, parameters: &[String]) -> io::Result<Self> {
        Self::with_texts(out, format, parameters, &[])
    }

    /// The same, and then a column for each of these texts, which stand in a point's first row as its notes do.
    #[doc(hidden)]
    pub fn with_texts(out: W, format: Format, parameters: &[String], texts: &[&str]) -> io::Result<Self> {
        let texts = texts.iter().map(|&name| (name, Kind::Text));
        let parameters = parameters.iter().map(|name| (name.as_str(), Kind::RepeatedNumber));
        Table::new(out, format, &COLUMNS.into_iter().chain(parameters).chain(texts).collect::<Vec<_>>()).map(Self)
    }

    /// Adds a row for each channel of a point, and one for each particle with no channel.
    pub fn point(&mut self, name: &str, tables: &DecayTables) -> io::Result<()> {
        self.point_at(name, &[], tables)
    }

    /// As [`point`](Self::point), with the values of the parameters. NaN leaves a cell empty.
    pub fn point_at(&mut self, name: &str, values: &[f64], tables: &DecayTables) -> io::Result<()> {
        self.point_with(name, values, &[], tables)
    }

    /// The same, with the point's texts.
    #[doc(hidden)]
    pub fn point_with(
        &mut self,
        name: &str,
        values: &[f64],
        mut texts: &[Value],
        tables: &DecayTables,
    ) -> io::Result<()> {
        let notes = tables.notes().join("\n");
        let mut notes = Some(notes.as_str()).filter(|notes| !notes.is_empty());
        for table in tables.tables() {
            for channel in table.channels.iter().map(Some).chain(table.channels.is_empty().then_some(None)) {
                self.push(&channel_row(name, table, channel, notes.take()), values, std::mem::take(&mut texts))?;
            }
        }
        Ok(())
    }

    /// Adds the one row of a point that was refused.
    pub fn failure(&mut self, name: &str, reason: &str) -> io::Result<()> {
        self.failure_at(name, &[], reason)
    }

    /// As [`failure`](Self::failure), with the values of the parameters.
    pub fn failure_at(&mut self, name: &str, values: &[f64], reason: &str) -> io::Result<()> {
        let mut row = [Cell::Empty; COLUMNS.len()];
        (row[0], row[1], row[VERSION_COLUMN]) = (Cell::Text(name), Cell::Text(reason), Cell::Integer(FORMAT_VERSION));
        self.push(&row, values, &[])
    }

    /// Writes what is left, and gives the destination back.
    pub fn finish(self) -> io::Result<W> {
        self.0.finish()
    }

    fn push(&mut self, row: &Row, values: &[f64], texts: &[Value]) -> io::Result<()> {
        let values = values.iter().copied().map(Cell::known);
        self.0.push(row.iter().copied().chain(values).chain(texts.iter().map(Value::cell)))
    }
}

fn channel_row<'a>(point: &'a str, table: &DecayTable, channel: Option<&Channel>, notes: Option<&'a str>) -> Row<'a> {
    let daughters = channel.map(Channel::daughters).unwrap_or_default();
    let daughter = |at: usize| daughters.get(at).map_or(Cell::Empty, |&code| Cell::Integer(code));
    let number = |of: fn(&Channel) -> f64| channel.map(of).map_or(Cell::Empty, Cell::Number);
    [
        Cell::Text(point),
        Cell::Empty,
        Cell::Integer(table.code),
        Cell::Text(table.name),
        Cell::Number(table.mass),
        Cell::Number(table.width),
        daughter(0),
        daughter(1),
        daughter(2),
        daughter(3),
        number(|channel| channel.ratio),
        number(|channel| channel.width),
        number(|channel| channel.tree),
        number(|channel| channel.correction),
        number(|channel| channel.error),
        notes.map_or(Cell::Empty, Cell::Text),
        Cell::Integer(FORMAT_VERSION),
        number(|channel| channel.shift),
        Cell::Number(table.lifetime()),
        Cell::Number(table.decay_length()),
    ]
}
