//! Folders and archives.

use std::fs;
use std::io::Write;
use std::path::Path;

use amplitude_ufo::Files;
use flate2::write::{DeflateEncoder, GzEncoder};
use flate2::{Compression, Crc};

use crate::{EXAMPLE, Model, assert_has, text};

fn tar_header(name: &str, size: usize, kind: u8) -> Vec<u8> {
    let mut header = vec![0; 512];
    header[..name.len()].copy_from_slice(name.as_bytes());
    header[124..135].copy_from_slice(format!("{size:011o}").as_bytes());
    header[156] = kind;
    let sum = header.iter().map(|&byte| u32::from(byte)).sum::<u32>() + 8 * u32::from(b' ');
    header[148..154].copy_from_slice(format!("{sum:06o}").as_bytes());
    header
}

/// The entries of a tar archive with the example in this folder, without its end.
fn entries(folder: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (name, text) in Model::example().0 {
        bytes.extend(tar_header(&format!("{folder}/{name}"), text.len(), b'0'));
        bytes.extend(text.bytes());
        bytes.resize(bytes.len().next_multiple_of(512), 0);
    }
    bytes
}

pub fn tar(folder: &str) -> Vec<u8> {
    [entries(folder), vec![0; 1024]].concat()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn checksum(bytes: &[u8]) -> [u8; 4] {
    let mut crc = Crc::new();
    crc.update(bytes);
    crc.sum().to_le_bytes()
}

pub fn zip() -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut directory = Vec::new();
    let model = Model::example();
    for (name, text) in &model.0 {
        let name = format!("Portal_UFO/{name}");
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(text.as_bytes()).unwrap();
        let packed = encoder.finish().unwrap();
        let sizes = [packed.len(), text.len(), name.len()].map(|size| (size as u32).to_le_bytes()).concat();
        let common = [&[20, 0, 0, 0, 8, 0, 0, 0, 0, 0][..], &checksum(text.as_bytes()), &sizes].concat();
        let offset = (bytes.len() as u32).to_le_bytes();
        directory.extend([&b"PK\x01\x02\0\0"[..], &common, &[0; 10], &offset, name.as_bytes()].concat());
        bytes.extend([&b"PK\x03\x04"[..], &common, name.as_bytes(), &packed].concat());
    }
    let count = (model.0.len() as u16).to_le_bytes();
    let [size, start] = [directory.len(), bytes.len()].map(|number| (number as u32).to_le_bytes());
    [&bytes[..], &directory, b"PK\x05\x06\0\0\0\0", &count, &count, &size, &start, &[0, 0]].concat()
}

/// One block with one stored chunk, and no check of its content.
pub fn xz(content: &[u8]) -> Vec<u8> {
    let checked = |part: &[u8]| [part, &checksum(part)].concat();
    let padded = |mut part: Vec<u8>| {
        part.resize(part.len().next_multiple_of(4), 0);
        part
    };
    let header = checked(&[2, 0, 0x21, 1, 0, 0, 0, 0]);
    let block = [&header[..], &[1], &(content.len() as u16 - 1).to_be_bytes(), content, &[0]].concat();
    let sizes = [block.len(), content.len()].map(|size| [size as u8 | 0x80, (size >> 7) as u8]);
    let index = checked(&padded([[0, 1], sizes[0], sizes[1]].concat()));
    let footer = [index.len() as u8 / 4 - 1, 0, 0, 0, 0, 0];
    [&b"\xfd7zXZ\0"[..], &checked(&[0, 0]), &padded(block), &index, &checksum(&footer), &footer, b"YZ"].concat()
}

fn refusal(bytes: &[u8]) -> String {
    Files::from_archive("m.tgz", bytes).unwrap_err().to_string()
}

#[test]
fn every_kind_of_archive_gives_what_the_folder_does() {
    let expected = text(&Files::read(Path::new(EXAMPLE)).unwrap(), Some("no_photons")).unwrap();
    let plain = tar("./models/Portal_UFO");
    for bytes in [gzip(&plain), xz(&plain), zip(), tar("../../Portal_UFO"), plain] {
        assert_eq!(text(&Files::from_archive("m", &bytes).unwrap(), Some("no_photons")).unwrap(), expected);
    }
}

#[test]
fn a_broken_archive_is_refused() {
    let plain = tar("M");
    for whole in [gzip(&plain), xz(&plain), zip(), plain.clone()] {
        let message = refusal(&whole[..whole.len() * 2 / 3]);
        assert!(message.contains("cut short") || message.contains("damaged"), "{message}");
    }
    assert_eq!(refusal(&plain[..600]), "m.tgz: the archive is cut short");
    assert_eq!(refusal(&[b'x'; 600]), "m.tgz: this is no tar or zip archive, or a damaged one");
    assert_eq!(refusal(&[0; 1024]), "m.tgz: this is no UFO model: it has no particles.py");
    assert_has(&refusal(&[entries("A"), tar("B")].concat()), "this holds 2 models (A/, B/)");
    let mut flipped = zip();
    flipped[100] ^= 1;
    assert_has(&refusal(&flipped), "m.tgz/Portal_UFO/couplings.py: the archive is ");
}

#[test]
fn an_oversized_archive_is_refused() {
    assert_eq!(refusal(&tar_header("M/big", 2 << 30, b'0')), "m.tgz: this unpacks to more than 1024 MB");
    let megabyte = gzip(&vec![b' '; 1 << 20]);
    let bomb = [gzip(&tar_header("M/vertices.py", 40 << 20, b'0')), megabyte.repeat(40)].concat();
    assert_eq!(refusal(&bomb), "m.tgz/M/vertices.py: this file exceeds 32 MB");
}

#[test]
fn a_link_in_an_archive_is_not_followed() {
    let linked = [tar_header("M/particles.py", 0, b'2'), vec![0; 1024]].concat();
    assert_has(&refusal(&linked), "it has no particles.py");
}

#[test]
fn a_folder_must_hold_ordinary_files() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("particles.py")).unwrap();
    assert_has(&Files::read(folder.path()).unwrap_err().to_string(), "/particles.py: this is no ordinary file");
}
