//! Copying lines so that stricter readers take them as this crate does.
//!
//! Those readers tell headers from data by the indentation, know no Fortran exponent, stop at free
//! text and at an entry without a value, and add the lines below a header that they do not know to
//! the section above. A line that has none of these traits is copied as it is.

use std::array::from_fn;
use std::borrow::Cow;

use wide::u8x16;

use crate::block::Block;
use crate::decay::DecayChannel;
use crate::document::Document;
use crate::limits::MAX_WRITTEN_LINE;
use crate::line::{Fields, Line, Lines, is_blank, skip_blanks};
use crate::number::{parse_index, parse_number, respell};
use crate::search::{Class, DIGITS};
use crate::section::{Kind, Section};
use crate::sequel::{MOVED, Sequel};
use crate::writer::{Writer, one_line};

/// As a count of fields.
const ALL: usize = usize::MAX;

/// Copies a whole section.
pub(crate) fn section(writer: &mut Writer, section: &Section) {
    if is_fit(section) {
        return writer.out.extend_from_slice(section.text.as_bytes());
    }
    // A copy can add comments below a section, and they must not change what the next copy does with its data.
    if let Some(head) = up_to_last_data(section).filter(is_fit) {
        writer.out.extend_from_slice(head.text.as_bytes());
        return Lines::new(&section.text[head.text.len()..], 0).for_each(|line| as_comment(writer, &line));
    }
    match section.kind {
        Kind::Block(_) => {
            header(writer, section);
            entries(writer, section, |_| true).for_each(|line| as_comment(writer, &line));
        }
        Kind::Decay(Some(_)) | Kind::CrossSection => {
            header(writer, section);
            section.lines().skip(1).for_each(|line| table_line(writer, &line, section.kind));
        }
        Kind::Preamble | Kind::Decay(None) | Kind::Other => section.lines().for_each(|line| as_comment(writer, &line)),
    }
}

/// The section without the comments that end it, if there are any.
fn up_to_last_data<'a>(section: &Section<'a>) -> Option<Section<'a>> {
    let text = section.text_through_last(|line| line.fields().next().is_some());
    if text.len() == section.text.len() {
        return None;
    }
    // Parsing it anew tells whether it is regular, but drops a byte-order mark, which leaves it shorter.
    Document::parse(text).ok()?.sections.pop().filter(|head| head.text.len() == text.len())
}

/// Whether a section can be copied without a look at each field, as nearly all that programs write can.
fn is_fit(section: &Section) -> bool {
    let bytes = section.text.as_bytes();
    let ends_in_code =
        |line: Line| line.data().trim_ascii_end().bytes().last().is_none_or(|byte| byte.is_ascii_digit());
    let suits_kind = || match section.kind {
        Kind::Block(name) => !is_information(name),
        Kind::Decay(Some(_)) => section.lines().all(ends_in_code),
        kind => kind == Kind::CrossSection,
    };
    section.is_regular && bytes.ends_with(b"\n") && suits_kind() && is_plain(bytes, is_d)
}

/// Whether the text after its first byte is ASCII without DEL, and has no byte that `opens_exponent` after a digit
/// or a point.
fn is_plain(text: &[u8], opens_exponent: impl Fn(u8x16) -> u8x16) -> bool {
    let odd_bytes = |window: &[u8; 17]| {
        let (before, bytes) = (u8x16::from(&window[..16]), u8x16::from(&window[1..]));
        let follows_mantissa = DIGITS.mask(before) | before.simd_eq(u8x16::splat(b'.'));
        Class(0x7f, 0xff).mask(bytes) | (follows_mantissa & opens_exponent(bytes))
    };
    let last = text.last_chunk().copied().unwrap_or_else(|| from_fn(|at| text.get(at).copied().unwrap_or(b' ')));
    let (mut rest, mut found) = (text, odd_bytes(&last));
    while let Some(window) = rest.first_chunk() {
        (rest, found) = (&rest[16..], found | odd_bytes(window));
    }
    found.to_bitmask() == 0
}

fn is_d(bytes: u8x16) -> u8x16 {
    (bytes | u8x16::splat(0x20)).simd_eq(u8x16::splat(b'd'))
}

/// What opens an exponent that only Fortran reads: `d`, `q` or a bare sign.
fn opens_fortran_exponent(bytes: u8x16) -> u8x16 {
    let is = |byte| bytes.simd_eq(u8x16::splat(byte));
    is_d(bytes) | is(b'q') | is(b'Q') | is(b'+') | is(b'-')
}

/// Whether the block's values are text, as those of SPINFO are.
fn is_information(name: &str) -> bool {
    name.as_bytes().last_chunk::<4>().is_some_and(|end| end.eq_ignore_ascii_case(b"INFO"))
}

pub(crate) fn header(writer: &mut Writer, section: &Section) {
    if let Some(line) = section.lines().next() {
        data(writer, &line, "", ALL);
    }
}

/// Copies the `wanted` lines of a block up to its last entry, and returns those that follow.
pub(crate) fn entries<'a>(writer: &mut Writer, section: &Section<'a>, wanted: impl Fn(&Line) -> bool) -> Lines<'a> {
    let mut lines = section.lines();
    lines.next();
    let Some(block) = Block::of(section) else { return lines };
    let (is_text, is_mass) = (is_information(block.name()), block.name().eq_ignore_ascii_case("MASS"));
    let is_indexed = |mut fields: Fields| matches!(fields.next_index(), Some(Ok(_))) && fields.next().is_some();
    // The copies of MASS are joined, so one without an index must be judged as the whole will be.
    let has_indices = is_mass || (!is_text && lines.clone().any(|line| is_indexed(line.fields())));
    let count = block.entries().last().map_or(0, |last| last.line() - section.line);
    for line in lines.by_ref().take(count).filter(wanted) {
        let is_data = if has_indices { is_indexed(line.fields()) } else { line.fields().next().is_some() };
        if !is_data {
            as_comment(writer, &line);
        } else if is_text {
            information(writer, &line);
        } else if is_mass {
            mass(writer, &line);
        } else {
            data(writer, &line, " ", ALL);
        }
    }
    lines
}

/// Anything after a mass would make it a list or text, on which SModelS fails.
fn mass(writer: &mut Writer, line: &Line) {
    let mut rest = line.fields();
    let (code, value) = (rest.next().unwrap_or_default(), rest.next().unwrap_or_default());
    if rest.clone().next().is_none() {
        return data(writer, line, " ", ALL);
    }
    match Sequel::of(rest) {
        Sequel::Words(text) | Sequel::Number(text) => {
            let comment = line.comment().map_or(String::new(), |comment| format!(" #{comment}"));
            let moved = [text, &comment].concat();
            writer.line(&format!(" {code} {}   {MOVED}{}", standard_number(value), one_line(&moved)));
        }
        Sequel::PartOfValue => data(writer, line, " ", ALL),
        _ => data(writer, line, " ", 2),
    }
}

/// Copies what follows the last entry of a block.
pub(crate) fn after_entries(writer: &mut Writer, section: &Section) {
    let last = Block::of(section).and_then(|block| block.entries().last()).map_or(section.line, |entry| entry.line());
    section.lines().filter(|line| line.number > last).for_each(|line| as_comment(writer, &line));
}

/// NMSSMTools puts the text of a warning in the comment, and leaves the entry without a value.
fn information(writer: &mut Writer, line: &Line) {
    let mut fields = line.fields();
    let has_ascii_indent = line.text.trim_ascii_start().starts_with(|c: char| c.is_ascii_graphic());
    let is_legible = |word: &&str| !word.chars().all(char::is_control);
    match (fields.next().and_then(parse_index), fields.find(is_legible)) {
        (Some(index), None) => writer.text_entry(index, line.comment().unwrap_or_default(), ""),
        (Some(_), Some(_)) if is_laid_out(line, " ") && has_ascii_indent => verbatim(writer, line),
        (Some(_), Some(_)) => writer.marked_line(" ", skip_blanks(line.text)),
        (None, _) => as_comment(writer, line),
    }
}

fn table_line(writer: &mut Writer, line: &Line, kind: Kind) {
    match DecayChannel::parse(line.fields()) {
        _ if kind == Kind::CrossSection && line.is_numeric() => data(writer, line, " ", ALL),
        Some(channel) => data(writer, line, " ", 2 + channel.daughters.len()),
        None => as_comment(writer, line),
    }
}

/// Copies a line whose first `count` fields are data, after `indent` at least.
fn data(writer: &mut Writer, line: &Line, indent: &str, count: usize) {
    let is_plain = line.text.starts_with(' ') && is_plain(line.text.as_bytes(), opens_fortran_exponent);
    let is_standard = is_plain || (has_ascii_blanks(line) && !line.fields().any(is_fortran));
    if is_standard && (count == ALL || line.fields().nth(count).is_none()) {
        if is_laid_out(line, indent) {
            return verbatim(writer, line);
        } else if survives_layout(line) {
            return writer.marked_line(indent, skip_blanks(line.text));
        }
    }
    let fields: Vec<_> = line.fields().map(standard_number).collect();
    let (values, words) = fields.split_at(count.min(fields.len()));
    let comment = [&words.join(" "), line.comment().unwrap_or_default()].concat();
    let comment = one_line(&comment);
    let mark = if comment.is_empty() { "" } else { "   # " };
    writer.line(&format!("{indent}{}{mark}{}", values.join(" "), comment.trim_start()));
}

/// Whether the line is short, and indented if and only if `indent` is not empty.
fn is_laid_out(line: &Line, indent: &str) -> bool {
    line.text.starts_with([' ', '\t']) != indent.is_empty() && is_one_short_line(line.text)
}

fn has_ascii_blanks(line: &Line) -> bool {
    line.text.is_ascii() || !line.data().contains(|c: char| !c.is_ascii() && is_blank(c))
}

/// Whether the line can be indented and cut to length without splitting a field, or losing one to a comment.
fn survives_layout(line: &Line) -> bool {
    let splits = |c: char| c.is_control() && !is_blank(c);
    line.data().trim_end().len() < MAX_WRITTEN_LINE && !line.data().contains(splits)
}

fn is_one_short_line(text: &str) -> bool {
    text.len() <= MAX_WRITTEN_LINE && (text.is_ascii() || !text.contains(['\u{85}', '\u{2028}', '\u{2029}']))
}

/// `field`, or the same number with an `e` for its exponent.
fn standard_number(field: &str) -> Cow<'_, str> {
    if is_fortran(field) { respell(field).into() } else { field.into() }
}

/// Whether `field` is a number with another letter than `e` for its exponent, with none, or with a typeset minus.
#[inline]
fn is_fortran(field: &str) -> bool {
    let after_sign = field.as_bytes().get(1..).unwrap_or_default();
    let is_odd = match after_sign[Class(b'.', b'9').span(after_sign)..] {
        [] => false,
        [b'd' | b'D' | b'q' | b'Q' | b'+' | b'-', ..] => true,
        _ => !field.is_ascii(),
    };
    is_odd && parse_number(field).is_some()
}

/// Copies a line that is no data.
pub(crate) fn as_comment(writer: &mut Writer, line: &Line) {
    let is_comment = matches!(line.text.trim_ascii_start().as_bytes(), [] | [b'#', ..]);
    match (is_comment, is_one_short_line(line.text)) {
        (true, true) => verbatim(writer, line),
        (true, false) => writer.line(&one_line(line.text.trim())),
        // Doubled, so that a broken header does not become one that is commented out.
        (false, _) => writer.marked_line("##", line.text),
    }
}

fn verbatim(writer: &mut Writer, line: &Line) {
    writer.out.extend_from_slice(line.raw.as_bytes());
    if line.raw.len() == line.text.len() {
        writer.newline();
    }
}
