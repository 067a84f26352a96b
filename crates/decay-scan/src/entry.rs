//! One number of an SLHA file, to be read or changed where it stands.

use std::fmt::{self, Display};

use slha_format::{Block, Document};

/// A block and the indices in it, written as `EXTPAR[61]` or `NMNMIX[1,5]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    block: String,
    indices: Vec<i32>,
}

impl Entry {
    /// The block's name may have any letter case.
    pub fn new(block: &str, indices: &[i32]) -> Self {
        Self { block: block.to_ascii_uppercase(), indices: indices.to_vec() }
    }

    /// The inverse of `to_string`.
    pub fn parse(text: &str) -> Option<Self> {
        let (block, indices) = text.trim().strip_suffix(']')?.split_once('[')?;
        let indices = indices.split([',', ' ']).filter(|index| !index.is_empty()).map(|index| index.parse().ok());
        let is_name = !block.is_empty() && block.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        indices.collect::<Option<Vec<i32>>>().filter(|_| is_name).map(|indices| Self::new(block, &indices))
    }

    /// The block's name, in capitals.
    pub fn block(&self) -> &str {
        &self.block
    }

    /// The last value that the document gives it.
    pub fn read(&self, document: &Document) -> Option<f64> {
        self.lines(document).last().and_then(|(_, value)| slha_format::parse_number(value))
    }

    /// Whether the lines of its block, if there are any, have as many indices as it has.
    pub fn fits(&self, document: &Document) -> bool {
        let mut lines = document.blocks_named(&self.block).flat_map(|block| block.entries()).peekable();
        let numbers = |line: slha_format::Entry| line.fields().map_while(slha_format::parse_number).count();
        lines.peek().is_none() || lines.any(|line| numbers(line) == self.indices.len() + 1)
    }

    /// The first field and the value of each line that gives it.
    fn lines<'a>(&self, document: &Document<'a>) -> impl Iterator<Item = (&'a str, &'a str)> {
        document.blocks_named(&self.block).flat_map(|block| block.entries()).filter_map(|line| {
            let mut fields = line.fields();
            let is_next = |&index: &i32| fields.next().and_then(slha_format::parse_number) == Some(index.into());
            self.indices.iter().all(is_next).then_some(())?;
            line.fields().next().zip(fields.next())
        })
    }
}

impl Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}[{}]", self.block, self.indices.iter().map(i32::to_string).collect::<Vec<_>>().join(","))
    }
}

/// The document's text with these values, all their digits kept. An entry or a block that is missing is
/// added, and an entry without a value is commented out. All else stays, so that any program can read it.
pub fn edited(document: &Document, changes: &[(Entry, Option<f64>)]) -> String {
    let text = document.text();
    let span = |part: &str| {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        start..start + part.len()
    };
    let after_header = |block: Block| {
        let name = span(block.name()).end;
        text[name..].find(['\n', '\r']).map_or(text.len(), |length| name + length)
    };
    let (mut edits, mut added) = (Vec::new(), Vec::<(&str, String)>::new());
    for (entry, value) in changes {
        let lines: Vec<_> = entry.lines(document).collect();
        let Some(value) = value.map(number) else {
            // Some programs know a comment only by its first column.
            let starts = lines.iter().map(|line| text[..span(line.0).start].trim_end_matches([' ', '\t']).len());
            edits.extend(starts.map(|start| (start..start, "#".to_owned())));
            continue;
        };
        edits.extend(lines.iter().map(|&(_, old)| (span(old), value.clone())));
        if lines.is_empty() {
            let indices: String = entry.indices.iter().map(|index| format!(" {index:4}")).collect();
            let line = format!("\n{indices}   {value}   # set");
            match document.blocks_named(&entry.block).next_back().map(after_header) {
                Some(at) => edits.push((at..at, line)),
                None => added.push((&entry.block, line)),
            }
        }
    }
    edits.sort_by_key(|edit| edit.0.start);
    let (mut result, mut copied) = (String::with_capacity(text.len() + 256), 0);
    for (span, new) in edits {
        if span.start >= copied {
            result.extend([&text[copied..span.start], &new]);
            copied = span.end;
        }
    }
    result += &text[copied..];
    added.sort_by_key(|line| line.0);
    for lines in added.chunk_by(|a, b| a.0 == b.0) {
        result.extend([if result.ends_with(['\n', '\r']) { "" } else { "\n" }, "BLOCK ", lines[0].0]);
        result.extend(lines.iter().map(|line| line.1.as_str()).chain(["\n"]));
    }
    result
}

/// The shortest text that reads back to it. A whole number has no point, since it may be a switch.
pub fn number(value: f64) -> String {
    let text = format!("{value:?}");
    text.strip_suffix(".0").map_or_else(|| text.clone(), str::to_owned)
}

#[test]
fn only_the_named_entries_change() {
    let document = Document::parse("Block extpar # soft\n 1 3.2d2 # M1\n 124 900\nBLOCK N\n 1 2 0.5").unwrap();
    let [m1, a_lambda, ma, n, new] = ["EXTPAR[1]", "extpar[63]", "EXTPAR[124]", "N[1, 2]", "NEW[3]"].map(Entry::parse);
    let entries = [m1, a_lambda, ma, n, new].map(Option::unwrap);
    let changes: Vec<_> =
        entries.iter().cloned().zip([Some(0.1 + 0.2), Some(-5.0), None, Some(1e-20), Some(2.0)]).collect();
    assert_eq!(
        edited(&document, &changes),
        "Block extpar # soft\n   63   -5   # set\n 1 0.30000000000000004 # M1\n# 124 900\nBLOCK N\n 1 2 1e-20\n\
         BLOCK NEW\n    3   2   # set\n"
    );
    assert_eq!(entries.map(|entry| entry.read(&document)), [Some(320.0), None, Some(900.0), Some(0.5), None]);
}
