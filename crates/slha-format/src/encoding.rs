//! Bytes to text: gzip, byte-order marks, UTF-16, UTF-32 and Latin-1.

use std::borrow::Cow;
use std::io::Read;

use flate2::read::MultiGzDecoder;

use crate::document::card_end;
use crate::error::Error;
use crate::limits::MAX_FILE_BYTES;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// Reads `source` and [`decode`]s it, taking little more than [`MAX_FILE_BYTES`] from it.
pub fn read(source: impl Read) -> Result<String, Error> {
    let mut bytes = Vec::with_capacity(96 << 10);
    read_to_limit(source, &mut bytes).map_err(|error| Error::Unreadable(error.to_string()))?;
    decode(&bytes).map(Cow::into_owned)
}

/// The text of a file, which may be compressed with gzip and in UTF-8, UTF-16, UTF-32 or Latin-1.
///
/// Plain UTF-8 is borrowed. A byte-order mark is dropped, and a lone CR becomes LF. An LHE file past
/// the size limit is cut after its SLHA card, since the events do not matter.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    if !bytes.starts_with(GZIP_MAGIC) {
        return decode_plain(bytes);
    }
    let mut plain = Vec::new();
    let compressed = &bytes[..bytes.len().min(MAX_FILE_BYTES)];
    match read_to_limit(MultiGzDecoder::new(compressed), &mut plain) {
        Ok(_) => Ok(decode_plain(&plain)?.into_owned().into()),
        Err(_) if bytes.len() > MAX_FILE_BYTES => Ok(decode_plain(up_to_card_end(&plain)?)?.into_owned().into()),
        Err(error) => Err(Error::Gzip(error.to_string())),
    }
}

/// Reads one byte past the limit, so that passing it shows.
fn read_to_limit(source: impl Read, bytes: &mut Vec<u8>) -> std::io::Result<usize> {
    source.take(MAX_FILE_BYTES as u64 + 1).read_to_end(bytes)
}

fn up_to_card_end(bytes: &[u8]) -> Result<&[u8], Error> {
    let allowed = &bytes[..bytes.len().min(MAX_FILE_BYTES)];
    let tag = card_end(allowed).ok_or(Error::TooLarge)?;
    Ok(&bytes[..tag.end])
}

fn decode_plain(mut bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    if bytes.len() > MAX_FILE_BYTES {
        bytes = up_to_card_end(bytes)?;
    }
    // Without a mark, the zero bytes of a first ASCII character give the encoding away.
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0xff, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes).into(),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0xff, ..] => utf32(bytes, u32::from_be_bytes).into(),
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => utf16(bytes, u16::from_le_bytes).into(),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => utf16(bytes, u16::from_be_bytes).into(),
        _ => utf8_or_latin1(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)),
    };
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(Error::NotText);
    }
    let lone_return = |at: usize| text.as_bytes().get(at + 1) != Some(&b'\n');
    if text.starts_with('\u{feff}') || memchr::memchr_iter(b'\r', text.as_bytes()).any(lone_return) {
        let unmarked = text.trim_start_matches('\u{feff}');
        let lines: Vec<_> = unmarked.split("\r\n").map(|line| line.replace('\r', "\n")).collect();
        return Ok(lines.join("\r\n").into());
    }
    Ok(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit))
        .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    units.map(|c| char::from_u32(c).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// A file that several editors touched can mix the two, so each byte that is not UTF-8 is Latin-1.
fn utf8_or_latin1(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text.into()
}
