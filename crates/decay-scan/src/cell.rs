//! What a table's columns and cells can hold.

#[derive(Clone, Copy)]
pub enum Kind {
    Text,
    Integer,
    /// A number that stays the same over many rows.
    RepeatedNumber,
    Number,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell<'a> {
    Empty,
    Text(&'a str),
    Integer(i32),
    Number(f64),
}

impl Cell<'_> {
    /// What is not a number is not known.
    pub fn known(value: f64) -> Self {
        if value.is_nan() { Self::Empty } else { Self::Number(value) }
    }
}
