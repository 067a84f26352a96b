//! Copying a document, without some of its tables and with some entries set anew.

use crate::block::Block;
use crate::decay::DecaySection;
use crate::document::Document;
use crate::limits::MAX_WRITTEN_LINE;
use crate::line::{Fields, Line, Lines};
use crate::lookup::starts_with_indices;
use crate::origin::credit_in;
use crate::section::{Kind, Section};
use crate::tidy;
use crate::writer::Writer;

/// What [`Writer::editing`] changes in a document, beside leaving out tables.
#[derive(Clone, Debug, Default)]
pub struct Edits {
    /// Each with its block, its indices and its line.
    entries: Vec<(&'static str, Vec<i32>, String)>,
    dropped_blocks: Vec<&'static str>,
    /// The program that makes the copy, if tables are to keep their credit.
    program: Option<&'static str>,
}

impl Edits {
    /// Sets the entry `index` of `block` to what `write` appends. The block is added if there is none.
    pub fn set(&mut self, block: &'static str, index: i32, write: impl FnOnce(&mut Writer)) {
        self.set_at(block, &[index], write);
    }

    /// The same for an entry with any number of indices.
    pub fn set_at(&mut self, block: &'static str, indices: &[i32], write: impl FnOnce(&mut Writer)) {
        let mut writer = Writer::new();
        write(&mut writer);
        self.entries.push((block, indices.to_vec(), writer.finish()));
    }

    /// Leaves out every block of this name.
    pub fn drop_block(&mut self, name: &'static str) {
        self.dropped_blocks.push(name);
    }

    /// Marks each table that is copied with its [credit](Document::credit), since DCINFO is left out.
    /// `program` is the one that makes the copy, which gets none.
    pub fn keep_credits(&mut self, program: &'static str) {
        self.program = Some(program);
    }

    fn entries_of(&self, block: &str) -> impl Iterator<Item = &(&'static str, Vec<i32>, String)> {
        self.entries.iter().filter(move |entry| entry.0.eq_ignore_ascii_case(block))
    }

    fn drops(&self, block: &str) -> bool {
        self.dropped_blocks.iter().chain(&["DCINFO"]).any(|dropped| dropped.eq_ignore_ascii_case(block))
    }
}

impl Writer {
    /// Starts with a copy of `document` that lacks block DCINFO and the decay tables of the parents
    /// for which `replaced` holds. It is given the code without its sign.
    ///
    /// A line that stricter readers would stop at or misread is mended, and what is no data becomes a
    /// comment. New lines end as the document's first line does. If all that is appended is DCINFO and
    /// tables of replaced parents, then doing the same to the result gives the result again, unless a line
    /// was cut for its length.
    pub fn replacing(document: &Document, replaced: impl Fn(i32) -> bool) -> Self {
        Self::editing(document, &Edits::default(), replaced)
    }

    /// As [`replacing`](Self::replacing), with further `edits`.
    pub fn editing(document: &Document, edits: &Edits, replaced: impl Fn(i32) -> bool) -> Self {
        let mut writer = Self { out: Vec::with_capacity(document.text().len() + (64 << 10)), ..Self::default() };
        writer.crlf = Lines::new(document.text(), 1).next().is_some_and(|line| line.raw.ends_with("\r\n"));
        let credit_of = |info| credit_in(info, edits.program?);
        let mut credit = document.blocks_named("DCINFO").next().and_then(credit_of);
        let mut joined: Vec<&str> = Vec::new();
        for section in &document.sections {
            match section.kind {
                Kind::Block(name) if edits.drops(name) => {
                    if name.eq_ignore_ascii_case("DCINFO") {
                        credit = Block::of(section).and_then(credit_of);
                    }
                    writer.keep_trailing_notes(section);
                }
                // Some readers forget a block when its name comes again, and all of them need the masses.
                Kind::Block(name) if name.eq_ignore_ascii_case("MASS") || edits.entries_of(name).next().is_some() => {
                    let is_first = !joined.iter().any(|other| name.eq_ignore_ascii_case(other));
                    if is_first {
                        joined.push(name);
                        writer.join_copies(document, section, name, edits);
                    }
                    tidy::after_entries(&mut writer, section);
                }
                Kind::Decay(Some(parent)) if replaced(parent.saturating_abs()) => {
                    writer.drop_table_caption();
                    writer.keep_trailing_notes(section);
                }
                _ => writer.copy_section(section, credit.as_deref()),
            }
        }
        // The first line may have been dropped, and a second run would see the new first line.
        if let Some(end) = memchr::memchr2(b'\n', b'\r', &writer.out) {
            writer.crlf = writer.out[end..].starts_with(b"\r\n");
        }
        for &(name, ..) in &edits.entries {
            if !joined.contains(&name) && document.blocks_named(name).next().is_none() {
                joined.push(name);
                writer.block(name, "");
                writer.new_entries(name, edits);
            }
        }
        writer
    }

    /// Appends the decay tables of `document` for whose parents `chosen` holds.
    /// They keep their credit as with [`Edits::keep_credits`].
    pub fn copy_tables(&mut self, document: &Document, program: &str, chosen: impl Fn(i32) -> bool) {
        let mut credit = document.blocks_named("DCINFO").next().and_then(|info| credit_in(info, program));
        for section in &document.sections {
            match section.kind {
                Kind::Block(name) if name.eq_ignore_ascii_case("DCINFO") => {
                    credit = Block::of(section).and_then(|info| credit_in(info, program));
                }
                Kind::Decay(Some(parent)) if chosen(parent.saturating_abs()) => {
                    let table = Section { text: section.text_through_last(|line| line.is_numeric()), ..*section };
                    self.copy_section(&table, credit.as_deref());
                }
                _ => {}
            }
        }
    }

    fn copy_section(&mut self, section: &Section, credit: Option<&str>) {
        let start = self.out.len();
        tidy::section(self, section);
        if let Some((table, credit)) = DecaySection::of(section).zip(credit) {
            let end = memchr::memchr2(b'\n', b'\r', &self.out[start..]).map_or(self.out.len(), |at| start + at);
            let credited = table.credited_header(&String::from_utf8_lossy(&self.out[start..end]), credit);
            if let Some(header) = credited.filter(|header| header.len() <= MAX_WRITTEN_LINE) {
                self.out.splice(start..end, header.into_bytes());
            }
        }
    }

    /// Writes the header of `first` and the entries of every block `name`, with those of `edits` last.
    fn join_copies(&mut self, document: &Document, first: &Section, name: &str, edits: &Edits) {
        tidy::header(self, first);
        let is_replaced = |line: &Line| {
            edits.entries_of(name).any(|entry| line.is_numeric() && starts_with_indices(&mut line.fields(), &entry.1))
        };
        let is_copy =
            |section: &&Section| matches!(section.kind, Kind::Block(other) if other.eq_ignore_ascii_case(name));
        for section in document.sections.iter().filter(is_copy) {
            tidy::entries(self, section, |line| !is_replaced(line));
        }
        self.new_entries(name, edits);
    }

    fn new_entries(&mut self, block: &str, edits: &Edits) {
        edits.entries_of(block).flat_map(|entry| entry.2.lines()).for_each(|line| self.line(line));
    }

    /// Copies what follows the last data line of a dropped section, but for empty lines and column
    /// captions. Free text becomes a comment, or it would join the section above.
    fn keep_trailing_notes(&mut self, section: &Section) {
        let mut lines = section.lines();
        lines.next();
        let mut trailing = lines.clone();
        while let Some(line) = lines.next() {
            if line.is_numeric() {
                trailing = lines.clone();
            }
        }
        trailing.skip_while(is_filler).for_each(|line| tidy::as_comment(self, &line));
    }

    /// Takes back a last line such as `#  PDG  Width`, whose table is dropped.
    fn drop_table_caption(&mut self) {
        const LONGEST_CAPTION: usize = 80;
        let from = self.out.len().saturating_sub(LONGEST_CAPTION);
        let tail = self.out[from..].trim_ascii_end();
        let Some(ending) = memchr::memrchr2(b'\n', b'\r', tail) else {
            return;
        };
        let last = str::from_utf8(&tail[ending + 1..]).unwrap_or_default();
        if is_caption(last, ["PDG", "Width"]) {
            self.out.truncate(from + ending + 1);
        }
    }
}

fn is_filler(line: &Line) -> bool {
    let empty = line.text.chars().all(|c| c == '#' || c.is_whitespace());
    empty || is_caption(line.text, ["BR", "NDA"])
}

fn is_caption(line: &str, words: [&str; 2]) -> bool {
    let mut fields = Fields(line.trim_start().strip_prefix('#').unwrap_or_default());
    let mut next_is = |word| fields.next().is_some_and(|f| f.eq_ignore_ascii_case(word));
    words.into_iter().all(&mut next_is)
}
