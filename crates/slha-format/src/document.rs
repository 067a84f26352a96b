//! The index of a file's sections.

use std::ops::Range;

use crate::block::{Block, is_commented_header};
use crate::decay::{DecaySection, DecayTable};
use crate::error::{Error, excerpt};
use crate::limits::{MAX_FILE_BYTES, MAX_LINE_BYTES, MAX_WRITTEN_LINE};
use crate::line::{Fields, Line, Lines, skip_blanks, strip_keyword};
use crate::number::parse_index;
use crate::search::{Class, DIGITS, SPACES};
use crate::section::{Kind, Section};

/// An SLHA text and where its sections start. Their numbers are parsed only when asked for, so a
/// fault in a section that nobody needs does no harm.
#[derive(Clone, Debug)]
pub struct Document<'a> {
    text: &'a str,
    embedded: bool,
    pub(crate) sections: Vec<Section<'a>>,
}

impl<'a> Document<'a> {
    /// Indexes `text`: an SLHA file, or an LHE header with a card between `<slha>` tags.
    pub fn parse(text: &'a str) -> Result<Self, Error> {
        let card = embedded_card(text)?;
        let (text, first_line) = card.unwrap_or((text.trim_start_matches('\u{feff}'), 1));
        if text.len() > MAX_FILE_BYTES {
            return Err(Error::TooLarge);
        }
        let mut sections = Vec::with_capacity(128);
        let mut open = Section { kind: Kind::Preamble, text, line: first_line, is_regular: false };
        let mut length = 0;
        for line in Lines::new(text, first_line) {
            let in_block = matches!(open.kind, Kind::Block(_));
            if !is_typical(line.text, in_block) {
                if line.text.len() > MAX_LINE_BYTES {
                    return Err(Error::LineTooLong { line: line.number });
                }
                let start = skip_blanks(line.text);
                if let Some(kind) = header(start) {
                    let (closed, rest) = open.text.split_at(length);
                    sections.push(Section { text: closed, ..open });
                    open = Section { kind, text: rest, line: line.number, is_regular: start.len() == line.text.len() };
                    length = 0;
                } else {
                    open.is_regular &= starts_regularly(line.text, start, in_block);
                }
                open.is_regular &= line.text.len() <= MAX_WRITTEN_LINE;
            }
            length += line.raw.len();
        }
        sections.push(open);
        Ok(Self { text, embedded: card.is_some(), sections })
    }

    /// The SLHA text, without the LHE file around it.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Whether the text came from inside an LHE file, of which a [`Writer`](crate::Writer) copies
    /// only the card.
    pub fn is_embedded(&self) -> bool {
        self.embedded
    }

    /// Every block, in the file's order.
    pub fn blocks(&self) -> impl DoubleEndedIterator<Item = Block<'a>> + Clone {
        self.sections.iter().filter_map(Block::of)
    }

    /// The blocks of this name in any letter case, in the file's order.
    pub fn blocks_named(&self, name: &str) -> impl DoubleEndedIterator<Item = Block<'a>> + Clone {
        self.blocks().filter(move |block| block.name().eq_ignore_ascii_case(name))
    }

    /// Parses every decay table, in the file's order. Widths and ratios may be negative or NaN,
    /// since programs write such tables.
    pub fn decay_tables(&self) -> Result<Vec<DecayTable>, Error> {
        let is_table = |section: &&Section| matches!(section.kind, Kind::Decay(_));
        let tables = self.sections.iter().filter(is_table);
        tables.map(DecayTable::parse).collect()
    }

    /// Every decay table that names its parent, in the file's order and not yet parsed.
    pub fn decay_sections(&self) -> impl DoubleEndedIterator<Item = DecaySection<'a>> + Clone {
        self.sections.iter().filter_map(DecaySection::of)
    }

    /// The text of the blocks, and that of the decay tables with the blocks DCINFO that give their credit.
    pub fn blocks_and_tables(&self) -> [String; 2] {
        let part = |section: &Section| match section.kind {
            Kind::Block(name) => Some(usize::from(name.eq_ignore_ascii_case("DCINFO"))),
            Kind::Decay(_) => Some(1),
            _ => None,
        };
        [0, 1].map(|wanted| {
            let texts =
                self.sections.iter().filter(|section| part(section) == Some(wanted)).map(|section| section.text);
            let mut text = String::with_capacity(texts.clone().map(str::len).sum());
            text.extend(texts);
            text
        })
    }

    /// The lines that look like data but belong to no block or table, made fit for a message: those
    /// above the first header, below a header that is broken or commented out, and text that ends a block.
    pub fn stray_lines(&self) -> Vec<String> {
        let mut stray = Vec::new();
        for section in &self.sections {
            let last_entry = Block::of(section).and_then(|block| block.entries().last());
            let is_stray = |line: &Line| match section.kind {
                Kind::Preamble => line.is_numeric() || line.data().contains('='),
                Kind::Block(_) => line.number > last_entry.map_or(section.line, |entry| entry.line()),
                Kind::Other => true,
                Kind::Decay(_) | Kind::CrossSection => false,
            };
            let lines = section.lines().filter(|line| line.fields().next().is_some() && is_stray(line));
            stray.extend(lines.map(|line| excerpt(&line.fields().collect::<Vec<_>>().join(" "))));
        }
        stray
    }
}

/// Whether the first 16 bytes show a short line of data that [`starts_regularly`], as they do for most.
#[inline(always)]
fn is_typical(line: &str, in_block: bool) -> bool {
    let Some(&head) = line.as_bytes().first_chunk() else { return false };
    // The bit after the run of `class` that starts at the bit `from`, or 0 if none starts there.
    let after = |class: Class, from: u32| (class.bits(head) + (from & class.bits(head))) & !class.bits(head);
    let after_number = after(DIGITS, after(SPACES, 1));
    let found = if in_block { after(SPACES, after_number) & Class(b'$', b'~').bits(head) } else { after_number };
    found != 0 && line.len() <= MAX_WRITTEN_LINE
}

/// Whether a line that is no header is empty, an indented number, or a comment that hides no header. In a
/// block the number is an index with a value. `start` is the line without its indentation.
#[inline]
fn starts_regularly(line: &str, start: &str, in_block: bool) -> bool {
    match start.as_bytes() {
        [] | [b'#', ..] if line.trim_ascii_start().len() > start.len() => false,
        [] => true,
        [b'0'..=b'9', rest @ ..] if in_block => {
            let after_index = &rest[DIGITS.span(rest)..];
            let has_value = !matches!(after_index.trim_ascii_start(), [] | [b'#', ..]);
            line.starts_with(' ') && after_index.starts_with(b" ") && has_value
        }
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => line.starts_with(' '),
        [b'#', ..] => !is_commented_header(start),
        _ => false,
    }
}

#[inline]
fn header(text: &str) -> Option<Kind<'_>> {
    if !text.as_bytes().first()?.is_ascii_alphabetic() {
        return None;
    }
    let mut fields = Fields(text);
    let keyword = fields.next()?;
    if let Some(suffix) = strip_keyword(keyword, "BLOCK") {
        let name = fields.next().filter(|_| suffix.is_empty());
        return Some(name.map_or(Kind::Other, Kind::Block));
    }
    if keyword.eq_ignore_ascii_case("DECAY") {
        // Free text can start with the word too.
        let parent = fields.next();
        let is_text = parent.is_some_and(|word| word.starts_with(char::is_alphabetic));
        return (!is_text).then(|| Kind::Decay(parent.and_then(parse_index)));
    }
    let is = |other: &str| keyword.eq_ignore_ascii_case(other);
    is("XSECTION").then_some(Kind::CrossSection).or(is("DECAY1L").then_some(Kind::Other))
}

/// The first `tag` in any letter case that is not in a comment.
fn find_tag(bytes: &[u8], tag: &str) -> Option<Range<usize>> {
    let mut from = 0;
    while let Some(offset) = memchr::memchr(b'<', &bytes[from..]) {
        let at = from + offset;
        let (before, rest) = bytes.split_at(at);
        from = at + 1;
        if rest.get(..tag.len())?.eq_ignore_ascii_case(tag.as_bytes()) {
            match memchr::memrchr3(b'#', b'\n', b'\r', before) {
                Some(mark) if before[mark] == b'#' => from = at + memchr::memchr2(b'\n', b'\r', rest)?,
                _ => return Some(at..at + tag.len()),
            }
        }
    }
    None
}

pub(crate) fn card_end(bytes: &[u8]) -> Option<Range<usize>> {
    find_tag(bytes, "</slha>")
}

/// The text between the `<slha>` tags and the number of its first line, if there are such tags.
fn embedded_card(text: &str) -> Result<Option<(&str, usize)>, Error> {
    let Some(opening) = find_tag(text.as_bytes(), "<slha") else {
        return Ok(None);
    };
    let line = Lines::new(&text[..opening.end], 1).count();
    let rest = text[opening.end..].split_once('>').unwrap_or_default().1;
    let closing = card_end(rest.as_bytes()).ok_or(Error::UnclosedCard { line })?;
    let card = rest[..closing.start].trim_end_matches([' ', '\t']);
    let bare = (card.trim().strip_prefix("<![CDATA[")).and_then(|card| card.strip_suffix("]]>"));
    let card = bare.unwrap_or(card);
    let mut lines = Lines::new(card, line);
    Ok(Some(match lines.next() {
        Some(first) if skip_blanks(first.text).is_empty() => (lines.rest(), line + 1),
        _ => (card, line),
    }))
}
