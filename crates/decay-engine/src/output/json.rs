//! JSON, with a line for each channel.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::{Report, largest_first};
use crate::{Channel, DecayTable};

/// Rises when a member is removed or changes its meaning.
const FORMAT_VERSION: u32 = 1;

#[derive(Serialize)]
struct Root<'a> {
    format_version: u32,
    computed_by: &'a str,
    notes: &'a [String],
    tables: Vec<Parent<'a>>,
}

/// JSON has no infinity, so the lifetime and the decay length of a stable particle are `null`.
#[derive(Serialize)]
struct Parent<'a> {
    code: i32,
    name: &'a str,
    mass: f64,
    width: f64,
    lifetime: f64,
    decay_length: f64,
    channels: Vec<Decay<'a>>,
}

#[derive(Serialize)]
struct Decay<'a> {
    daughters: &'a [i32],
    names: Vec<&'a str>,
    ratio: f64,
    width: f64,
    tree: f64,
    correction: f64,
    error: f64,
    shift: f64,
}

impl Report<'_> {
    /// A JSON object with every number at full precision, each channel's tree width, QCD correction
    /// and integration error among them.
    pub fn json(&self) -> String {
        let tables = self.tables.tables().iter().map(|table| self.parent(table)).collect();
        let notes = self.tables.notes();
        text(&Root { format_version: FORMAT_VERSION, computed_by: &self.provenance, notes, tables })
    }

    fn parent<'a>(&self, table: &'a DecayTable) -> Parent<'a> {
        let DecayTable { code, name, mass, width, .. } = *table;
        let channels = largest_first(table).into_iter().map(|channel| self.decay(channel)).collect();
        Parent { code, name, mass, width, lifetime: table.lifetime(), decay_length: table.decay_length(), channels }
    }

    fn decay<'a>(&self, channel: &'a Channel) -> Decay<'a> {
        let Channel { ratio, width, tree, correction, shift, error, .. } = *channel;
        let names = channel.daughters().iter().map(|&code| self.names.of(code)).collect();
        Decay { daughters: channel.daughters(), names, ratio, width, tree, correction, error, shift }
    }
}

fn text(value: &impl Serialize) -> String {
    let mut out = Vec::new();
    value.serialize(&mut Serializer::with_formatter(&mut out, Layout::default())).expect("memory takes any bytes");
    out.push(b'\n');
    String::from_utf8(out).expect("JSON is UTF-8")
}

/// Starts a line for each member of the root, and for each note, table and channel.
#[derive(Default)]
struct Layout {
    /// How many arrays and objects are open.
    depth: usize,
    /// Whether the innermost of them has no item yet.
    is_empty: bool,
}

impl Layout {
    /// What starts the line of an item at this depth, if it has one.
    fn line_start(&self) -> Option<&'static str> {
        match self.depth {
            1 => Some("\n  "),
            2 => Some("\n    "),
            4 => Some("\n      "),
            _ => None,
        }
    }

    fn open(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        (self.depth, self.is_empty) = (self.depth + 1, true);
        out.write_all(bracket)
    }

    fn item(&mut self, out: &mut (impl Write + ?Sized), is_first: bool) -> io::Result<()> {
        self.is_empty = false;
        let [comma, space] = if is_first { ["", ""] } else { [",", " "] };
        out.write_all(comma.as_bytes())?;
        out.write_all(self.line_start().unwrap_or(space).as_bytes())
    }

    fn close(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        let outdented = self.line_start().filter(|_| !self.is_empty).and_then(|start| start.strip_suffix("  "));
        (self.depth, self.is_empty) = (self.depth - 1, false);
        out.write_all(outdented.unwrap_or_default().as_bytes())?;
        out.write_all(bracket)
    }
}

impl Formatter for Layout {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        self.item(out, is_first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        self.item(out, is_first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }

    /// Also escapes what JSON allows, but what can steer a terminal or end a line for some reader.
    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, mut rest: &str) -> io::Result<()> {
        let is_escaped = |&(_, c): &(usize, char)| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
        while let Some((at, c)) = rest.char_indices().find(is_escaped) {
            write!(out, "{}\\u{:04x}", &rest[..at], u32::from(c))?;
            rest = &rest[at + c.len_utf8()..];
        }
        out.write_all(rest.as_bytes())
    }
}

#[test]
fn text_cannot_leave_its_string() {
    assert_eq!(text(&"a\"}\\\n\u{1b}\u{9b}é\u{2028}").trim_end(), r#""a\"}\\\n\u001b\u009bé\u2028""#);
}
