//! The files in a zip archive, by its directory.

use std::io::{self, Cursor, ErrorKind};

use flate2::Crc;
use flate2::read::DeflateDecoder;

use super::limits::{Collector, MAX_FILE, read_at_most};

const END_OF_DIRECTORY: &[u8] = b"PK\x05\x06";
const DIRECTORY_ENTRY: &[u8] = b"PK\x01\x02";

pub fn read(bytes: &[u8], collector: &mut Collector) -> io::Result<()> {
    let end = bytes.windows(4).rposition(|word| word == END_OF_DIRECTORY).ok_or(ErrorKind::UnexpectedEof)?;
    let mut entry = number(bytes, end + 16, 4)?;
    for _ in 0..number(bytes, end + 10, 2)? {
        if part(bytes, entry, 4)? != DIRECTORY_ENTRY {
            return Err(io::Error::new(ErrorKind::InvalidData, "its directory cannot be read"));
        }
        let name = part(bytes, entry + 46, number(bytes, entry + 28, 2)?)?;
        collector
            .offer(&String::from_utf8_lossy(name).replace('\\', "/"), || content(bytes, entry).map(Cursor::new))?;
        entry += 46 + name.len() + number(bytes, entry + 30, 2)? + number(bytes, entry + 32, 2)?;
    }
    Ok(())
}

/// The file whose entry in the directory starts at this byte.
fn content(bytes: &[u8], entry: usize) -> io::Result<Vec<u8>> {
    let header = number(bytes, entry + 42, 4)?;
    let start = header + 30 + number(bytes, header + 26, 2)? + number(bytes, header + 28, 2)?;
    let packed = part(bytes, start, number(bytes, entry + 20, 4)?)?;
    let is_encrypted = number(bytes, entry + 8, 2)? & 1 == 1;
    let content = match number(bytes, entry + 10, 2)? {
        0 if !is_encrypted => read_at_most(packed, MAX_FILE)?,
        8 if !is_encrypted => read_at_most(DeflateDecoder::new(packed), MAX_FILE)?,
        _ => return Err(io::Error::other("this is encrypted or packed in a rare way: unpack it, and name the folder")),
    };
    let mut checksum = Crc::new();
    checksum.update(&content);
    if checksum.sum() as usize != number(bytes, entry + 16, 4)? {
        return Err(io::Error::new(ErrorKind::InvalidData, "a checksum fails"));
    }
    Ok(content)
}

fn part(bytes: &[u8], start: usize, length: usize) -> io::Result<&[u8]> {
    bytes.get(start..).and_then(|rest| rest.get(..length)).ok_or_else(|| ErrorKind::UnexpectedEof.into())
}

/// A number with its lowest byte first.
fn number(bytes: &[u8], start: usize, length: usize) -> io::Result<usize> {
    Ok(part(bytes, start, length)?.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}
