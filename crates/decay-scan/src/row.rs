//! The columns, and what each row puts into them.

use nmssm_decay::{Channel, DecayTable};

/// Rises when a column is removed or changes its meaning.
const FORMAT_VERSION: i32 = 1;

#[derive(Clone, Copy)]
pub enum Kind {
    Text,
    Integer,
    /// A number that stays the same over many rows.
    RepeatedNumber,
    Number,
}

pub const COLUMNS: [(&str, Kind); 17] = [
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
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell<'a> {
    Empty,
    Text(&'a str),
    Integer(i32),
    Number(f64),
}

pub type Row<'a> = [Cell<'a>; COLUMNS.len()];

pub fn of_channel<'a>(
    point: &'a str,
    table: &DecayTable,
    channel: Option<&Channel>,
    notes: Option<&'a str>,
) -> Row<'a> {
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
    ]
}

pub fn of_failure<'a>(point: &'a str, reason: &'a str) -> Row<'a> {
    let mut row = [Cell::Empty; COLUMNS.len()];
    (row[0], row[1], row[COLUMNS.len() - 1]) = (Cell::Text(point), Cell::Text(reason), Cell::Integer(FORMAT_VERSION));
    row
}
