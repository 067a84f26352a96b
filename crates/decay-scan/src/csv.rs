//! Rows as CSV that a spreadsheet reads as meant.
//!
//! The writer of the `csv` crate does not serve: it cannot be told to quote both semicolons and tabs.

use std::io::{self, Write};

use crate::cell::{Cell, Kind};

const BUFFER_BYTES: usize = 256 << 10;

pub struct Sink<W> {
    out: W,
    buffer: String,
    last: Vec<Last>,
}

/// A column's last value and its field, since the next row mostly repeats them.
#[derive(Clone, Default)]
struct Last {
    text: String,
    number: Option<u64>,
    field: String,
}

impl<W: Write> Sink<W> {
    pub fn new(out: W, columns: &[(&str, Kind)]) -> Self {
        let names: Vec<String> = columns.iter().map(|column| quoted(column.0)).collect();
        Self { out, buffer: names.join(",") + "\n", last: vec![Last::default(); columns.len()] }
    }

    pub fn push<'a>(&mut self, cells: impl Iterator<Item = Cell<'a>>) -> io::Result<()> {
        for (last, cell) in self.last.iter_mut().zip(cells) {
            match cell {
                Cell::Empty => {}
                Cell::Integer(value) => self.buffer.push_str(itoa::Buffer::new().format(value)),
                Cell::Number(value) => {
                    if last.number.replace(value.to_bits()) != last.number {
                        zmij::Buffer::new().format(value).clone_into(&mut last.field);
                    }
                    self.buffer.push_str(&last.field);
                }
                Cell::Text(text) => {
                    if text != last.text {
                        (last.text, last.field) = (text.to_owned(), field(text));
                    }
                    self.buffer.push_str(&last.field);
                }
            }
            self.buffer.push(',');
        }
        self.buffer.pop();
        self.buffer.push('\n');
        if self.buffer.len() >= BUFFER_BYTES {
            self.out.write_all(self.buffer.as_bytes())?;
            self.buffer.clear();
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<W> {
        self.out.write_all(self.buffer.as_bytes())?;
        Ok(self.out)
    }
}

fn field(text: &str) -> String {
    if stays_text(text) { quoted(text) } else { quoted(&format!("'{text}")) }
}

/// Semicolons and tabs are quoted too, since spreadsheets in some languages split there.
fn quoted(text: &str) -> String {
    if text.contains([',', ';', '"', '\t', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.to_owned()
    }
}

/// Whether a spreadsheet takes it for no formula, number, date, time or truth value.
fn stays_text(text: &str) -> bool {
    const WORDS_IN_VALUES: &str = "e t am pm true false \
        january february march april may june july august september october november december";
    let is_part_of_value = |word: &str| {
        let word = word.to_ascii_lowercase();
        WORDS_IN_VALUES.split(' ').any(|known| known == word || (word.len() >= 3 && known.starts_with(&word)))
    };
    let mut words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    !text.starts_with(|c: char| "=+-@'".contains(c) || c.is_whitespace() || c.is_control())
        && words.any(|word| !is_part_of_value(word))
}

#[test]
fn only_what_a_spreadsheet_would_convert_is_marked() {
    for text in ["=1+x.slha", "+a", "-a", "@a", " =a", "'a", "007", "1e5", "3/4", "MAR1", "1-sept", "TRUE"] {
        assert_eq!(field(text), format!("'{text}"));
    }
    for text in ["007.slha", "scan/1", "./x", "/data/a=1", "stau1-"] {
        assert_eq!(field(text), text);
    }
    assert_eq!(field("=f(\"a\",\n1)"), "\"'=f(\"\"a\"\",\n1)\"");
}
