//! JSON, with a line for each channel.
//!
//! serde_json would need a longer formatter for that. It also makes numbers comparable with its own values, so that
//! `assert_eq!(tables.kept(), [])` would no longer compile in any program that uses this crate.

use std::fmt::{self, Display, Formatter, Write};

use super::{Report, largest_first};
use crate::{Channel, DecayTable};

/// Rises when a member is removed or changes its meaning.
const FORMAT_VERSION: u32 = 1;

impl Report<'_> {
    /// A JSON object with every number at full precision, each channel's tree width, QCD correction
    /// and integration error among them.
    pub fn json(&self) -> String {
        Json(self, self).to_string()
    }
}

/// Displays a part of a report.
struct Json<'a, T>(&'a Report<'a>, &'a T);

impl Display for Json<'_, Report<'_>> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let report = self.0;
        writeln!(out, "{{\n  \"format_version\": {FORMAT_VERSION},")?;
        write!(out, "  \"computed_by\": {},\n  \"notes\": ", Text(&report.provenance))?;
        array(out, Some(2), report.tables.notes().iter().map(|note| Text(note)))?;
        out.write_str(",\n  \"tables\": ")?;
        array(out, Some(2), report.tables.tables().iter().map(|table| Json(report, table)))?;
        out.write_str("\n}\n")
    }
}

impl Display for Json<'_, DecayTable> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Self(report, table) = *self;
        write!(out, "{{\"code\": {}, \"name\": {}", table.code, Text(table.name))?;
        numbers(out, &[("mass", table.mass), ("width", table.width)])?;
        numbers(out, &[("lifetime", table.lifetime()), ("decay_length", table.decay_length())])?;
        out.write_str(", \"channels\": ")?;
        array(out, Some(4), largest_first(table).into_iter().map(|channel| Json(report, channel)))?;
        out.write_char('}')
    }
}

impl Display for Json<'_, Channel> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Self(report, channel) = *self;
        out.write_str("{\"daughters\": ")?;
        array(out, None, channel.daughters().iter())?;
        out.write_str(", \"names\": ")?;
        array(out, None, channel.daughters().iter().map(|&code| Text(report.names.of(code))))?;
        let Channel { ratio, width, tree, correction, shift, error, .. } = *channel;
        numbers(out, &[("ratio", ratio), ("width", width), ("tree", tree)])?;
        numbers(out, &[("correction", correction), ("error", error), ("shift", shift)])?;
        out.write_char('}')
    }
}

/// Further members of an object. JSON has no infinity, so that is `null`.
fn numbers(out: &mut Formatter, members: &[(&str, f64)]) -> fmt::Result {
    let mut buffer = zmij::Buffer::new();
    members.iter().try_for_each(|&(name, value)| {
        write!(out, ", \"{name}\": {}", if value.is_finite() { buffer.format_finite(value) } else { "null" })
    })
}

/// On one line, or with a line for each item if the closing bracket has an `indent`.
fn array(out: &mut Formatter, indent: Option<usize>, items: impl Iterator<Item: Display>) -> fmt::Result {
    let mut is_empty = true;
    out.write_char('[')?;
    for item in items {
        match indent {
            Some(indent) => write!(out, "{}\n{:indent$}  {item}", if is_empty { "" } else { "," }, "")?,
            None => write!(out, "{}{item}", if is_empty { "" } else { ", " })?,
        }
        is_empty = false;
    }
    match indent {
        Some(indent) if !is_empty => write!(out, "\n{:indent$}]", ""),
        _ => out.write_char(']'),
    }
}

/// Displays a JSON string.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_char('"')?;
        for c in self.0.chars() {
            match c {
                '"' | '\\' => write!(out, "\\{c}")?,
                _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => write!(out, "\\u{:04x}", u32::from(c))?,
                _ => out.write_char(c)?,
            }
        }
        out.write_char('"')
    }
}

#[test]
fn text_cannot_leave_its_string() {
    assert_eq!(Text("a\"}\\\n\u{1b}é").to_string(), r#""a\"}\\\u000a\u001bé""#);
}
