//! Tables as text and as bytes.
//!
//! Both forms have the same fields in the same order, which `records` lists once. Text names what bytes number, so
//! it is what is committed and reviewed, and the variants of a model can [share](pack_variants) its lines. Bytes are
//! what a program starts from and what the cache holds. Neither is a stored format: only the version that wrote
//! them reads them.
//!
//! The functions here are `#[inline]`, so each is compiled by the crate that calls it: reading bytes with full
//! optimisation for the command, and text with none for build scripts.

mod bytes;
mod record;
mod records;
mod stream;
mod tapes;
mod text;

use self::bytes::{ByteInput, ByteOutput};
use self::record::{Reader, Writer};
pub use self::stream::Damaged;
pub use self::tapes::{pack_tape, unpack_tape};
use self::text::{TextInput, TextOutput};
use crate::tables::Tables;

/// The tables as bytes.
#[inline]
pub fn to_bytes(tables: &Tables) -> Vec<u8> {
    let mut writer = Writer { output: ByteOutput::default(), tables };
    records::write_tables(&mut writer);
    writer.output.0
}

/// The tables that [`to_bytes`] wrote. They borrow their names and tapes from the bytes.
#[inline]
pub fn from_bytes(bytes: &'static [u8]) -> Result<Tables, Damaged> {
    let mut reader = Reader { input: ByteInput(bytes), tables: Tables::default() };
    records::read_tables(&mut reader)?;
    Ok(reader.tables)
}

/// The tables as text.
#[inline]
pub fn to_text(tables: &Tables) -> String {
    let mut writer = Writer { output: TextOutput::default(), tables };
    records::write_tables(&mut writer);
    writer.output.finish()
}

/// The tables that [`to_text`] wrote. An error quotes the line that cannot be read.
#[inline]
pub fn from_text(text: &'static str) -> Result<Tables, String> {
    let mut reader = Reader { input: TextInput::new(text), tables: Tables::default() };
    match records::read_tables(&mut reader) {
        Ok(()) => Ok(reader.tables),
        Err(Damaged) => Err(format!("the tables cannot be read at `{}`", reader.input.line())),
    }
}

/// In a text that holds several variants, each line starts with a mark for each. This one says that it has the line.
pub const HAS_LINE: char = '+';

/// The name and the bytes of each variant of a text that holds several. In it, `#` starts a line of comment.
#[inline]
pub fn pack_variants(shared: &str) -> Result<Vec<(&'static str, Vec<u8>)>, String> {
    let lines = shared.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(' '));
    let mut texts: Vec<String> = Vec::new();
    for (marks, line) in lines {
        texts.resize(marks.len().max(texts.len()), String::new());
        for (text, _) in texts.iter_mut().zip(marks.chars()).filter(|(_, mark)| *mark == HAS_LINE) {
            text.extend([line, "\n"]);
        }
    }
    texts.into_iter().map(|text| from_text(text.leak()).map(|tables| (tables.name, to_bytes(&tables)))).collect()
}
