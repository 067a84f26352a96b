//! Derived models on the disk.
//!
//! A file is named for the hash of all that its content depends on, starts with a checksum, and appears by renaming.
//! So processes need no lock, and whatever goes wrong here costs a derivation and nothing else.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use decay_ir::{Tables, format};
use etcetera::BaseStrategy;
use twox_hash::XxHash3_128;

/// The environment variable that names the cache's folder. If it is empty, there is no cache.
pub const CACHE_VARIABLE: &str = "NMSSM_DECAY_CACHE";

/// Beyond so many bytes in the folder, the oldest models are deleted.
const MOST_BYTES: u64 = 500_000_000;

/// What the names of the cache's files end in. No other file in the folder is touched.
const SUFFIX: &str = ".derived-model";

pub fn default_folder() -> Option<PathBuf> {
    match env::var_os(CACHE_VARIABLE) {
        Some(folder) if folder.is_empty() => None,
        Some(folder) => Some(folder.into()),
        None => Some(etcetera::choose_base_strategy().ok()?.cache_dir().join("nmssm-decay")),
    }
}

/// The hash of these parts, and of the code that derives a model.
pub fn key<'a>(parts: impl Iterator<Item = &'a [u8]>) -> u128 {
    let mut bytes = Vec::from(concat!(env!("CARGO_PKG_VERSION"), env!("FINGERPRINT")));
    for part in parts {
        bytes.extend(part.len().to_le_bytes());
        bytes.extend(part);
    }
    XxHash3_128::oneshot(&bytes)
}

fn path(folder: &Path, key: u128) -> PathBuf {
    folder.join(format!("{key:032x}{SUFFIX}"))
}

/// It holds the key too, so that a file under another's name does not pass.
fn checksum(key: u128, bytes: &[u8]) -> [u8; 16] {
    (XxHash3_128::oneshot(bytes) ^ key).to_le_bytes()
}

pub fn read(folder: &Path, key: u128) -> Option<Tables> {
    let path = path(folder, key);
    // Opening a pipe would wait for ever.
    let content = path.is_file().then(|| fs::read(&path))?.ok()?;
    let (stated, bytes) = content.split_first_chunk()?;
    if *stated != checksum(key, bytes) {
        return None;
    }
    let start = stated.len();
    format::from_bytes(&content.leak()[start..]).ok()
}

pub fn write(folder: &Path, key: u128, tables: &Tables) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let bytes = format::to_bytes(tables);
    let mut file = tempfile::Builder::new().prefix("partial-").suffix(SUFFIX).tempfile_in(folder)?;
    file.write_all(&checksum(key, &bytes))?;
    file.write_all(&bytes)?;
    file.persist(path(folder, key))?;
    trim(folder, MOST_BYTES)
}

/// Deletes the oldest files beyond so many bytes, but never the newest.
fn trim(folder: &Path, most: u64) -> io::Result<()> {
    let mut files: Vec<(SystemTime, u64, PathBuf)> = Vec::new();
    for entry in fs::read_dir(folder)?.flatten().filter(|entry| entry.file_name().to_string_lossy().ends_with(SUFFIX)) {
        let metadata = entry.metadata()?;
        files.push((metadata.modified()?, metadata.len(), entry.path()));
    }
    files.sort();
    let mut total = files.pop().map_or(0, |newest| newest.1);
    for (_, size, path) in files.into_iter().rev() {
        total += size;
        if total > most {
            fs::remove_file(path)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn the_oldest_models_go_first_and_other_files_stay() {
        let folder = tempfile::tempdir().unwrap();
        let paths =
            [folder.path().join("notes.txt"), path(folder.path(), 1), path(folder.path(), 2), path(folder.path(), 3)];
        for (age, path) in (0..).zip(&paths) {
            let mut file = fs::File::create(path).unwrap();
            file.write_all(&[0; 100]).unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(1000 + age)).unwrap();
        }
        trim(folder.path(), 250).unwrap();
        assert_eq!(paths.each_ref().map(|path| path.exists()), [true, false, true, true]);
        trim(folder.path(), 0).unwrap();
        assert_eq!(paths.each_ref().map(|path| path.exists()), [true, false, false, true]);
    }
}
