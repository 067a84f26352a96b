//! The files in a tar stream. Links and folders are passed over.

use std::io::{self, ErrorKind, Read};

use super::limits::{Collector, MAX_UNPACKED};

const BLOCK: u64 = 512;
const MAX_NAME_RECORD: u64 = 1 << 16;

pub fn read(mut stream: impl Read, collector: &mut Collector) -> io::Result<()> {
    let mut unpacked = 0;
    let mut long_name = None;
    loop {
        let mut header = [0; BLOCK as usize];
        stream.read_exact(&mut header)?;
        if header.iter().all(|&byte| byte == 0) {
            // The checksum of a compressed stream is at its very end.
            return io::copy(&mut stream.take(MAX_UNPACKED - unpacked), &mut io::sink()).map(drop);
        }
        let size = size(&header).ok_or_else(|| io::Error::other("this is no tar or zip archive, or a damaged one"))?;
        let padded = size.next_multiple_of(BLOCK);
        unpacked += BLOCK + padded;
        if unpacked > MAX_UNPACKED {
            return Err(io::Error::other(format!("this unpacks to more than {} MB", MAX_UNPACKED >> 20)));
        }
        let mut content = stream.by_ref().take(size);
        match header[156] {
            kind @ (b'L' | b'x') => long_name = name_record(kind, &mut content)?,
            kind => {
                let name = long_name.take().unwrap_or_else(|| name(&header));
                let is_file = matches!(kind, 0 | b'0');
                collector.offer(if is_file { &name } else { "" }, || Ok(&mut content))?;
            }
        }
        let rest = content.limit() + padded - size;
        if io::copy(&mut stream.by_ref().take(rest), &mut io::sink())? < rest {
            return Err(ErrorKind::UnexpectedEof.into());
        }
    }
}

/// The size of the entry, if the header's checksum holds.
fn size(header: &[u8]) -> Option<u64> {
    let octal = |field: &[u8]| u64::from_str_radix(text(field).trim(), 8).ok();
    let counted = |(at, &byte): (usize, &u8)| u64::from(if (148..156).contains(&at) { b' ' } else { byte });
    if octal(&header[148..156])? != header.iter().enumerate().map(counted).sum::<u64>() {
        return None;
    }
    octal(&header[124..136])
}

fn name(header: &[u8]) -> String {
    let folder = if &header[257..263] == b"ustar\0" { text(&header[345..500]) } else { String::new() };
    let name = text(&header[..100]);
    if folder.is_empty() { name } else { format!("{folder}/{name}") }
}

/// The name of the next entry, from a record of GNU (`L`) or of POSIX (`x`).
fn name_record(kind: u8, content: impl Read) -> io::Result<Option<String>> {
    let mut bytes = Vec::new();
    content.take(MAX_NAME_RECORD).read_to_end(&mut bytes)?;
    let record = text(&bytes);
    if kind == b'L' {
        return Ok(Some(record));
    }
    Ok(record.lines().find_map(|line| line.split_once(' ')?.1.strip_prefix("path=")).map(str::to_owned))
}

fn text(field: &[u8]) -> String {
    String::from_utf8_lossy(field.split(|&byte| byte == 0).next().unwrap_or_default()).into_owned()
}
