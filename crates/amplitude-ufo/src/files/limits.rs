//! Which files are kept, and how large they may be.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Place, Result, excerpt};

const MEGABYTE: u64 = 1 << 20;
pub const MAX_FILE: u64 = 32 * MEGABYTE;
const MAX_KEPT: u64 = 128 * MEGABYTE;
pub const MAX_ARCHIVE: u64 = 256 * MEGABYTE;
pub const MAX_UNPACKED: u64 = 1024 * MEGABYTE;
const MAX_ENTRIES: usize = 100_000;

/// Gathers the files that a model may need.
pub struct Collector<'a> {
    source: &'a Path,
    texts: BTreeMap<String, String>,
    /// The file that is being read, which a fault is then laid to.
    current: Option<String>,
    entries: usize,
    size: u64,
}

impl<'a> Collector<'a> {
    pub fn new(source: &'a Path) -> Self {
        Self { source, texts: BTreeMap::new(), current: None, entries: 0, size: 0 }
    }

    /// Keeps the file at this path, unless no model needs it.
    pub fn offer<R: Read>(&mut self, path: &str, open: impl FnOnce() -> io::Result<R>) -> io::Result<()> {
        self.entries += 1;
        if self.entries > MAX_ENTRIES {
            return Err(io::Error::other(format!("this holds more than {MAX_ENTRIES} files")));
        }
        let path = path.trim_start_matches("./");
        let name = path.rsplit('/').next().unwrap_or(path);
        let is_data = name.strip_suffix(".py").is_some_and(|module| !is_passed_over(module));
        let is_card = name.starts_with("restrict_") && name.ends_with(".dat");
        if !(is_data || is_card) || name.starts_with('.') {
            return Ok(());
        }
        self.current = Some(excerpt(path));
        let text = text(open()?)?;
        self.size += (path.len() + text.len()) as u64;
        if self.size > MAX_KEPT {
            return Err(io::Error::other(format!("with this file, the model exceeds {} MB", MAX_KEPT / MEGABYTE)));
        }
        self.texts.insert(path.to_owned(), text);
        self.current = None;
        Ok(())
    }

    pub fn finish(self, outcome: io::Result<()>) -> Result<BTreeMap<String, String>> {
        let Err(error) = outcome else { return Ok(self.texts) };
        let inner = self.current.map(|path| format!("/{path}")).unwrap_or_default();
        let message = match error.kind() {
            io::ErrorKind::UnexpectedEof => "the archive is cut short".to_owned(),
            io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput => format!("the archive is damaged: {error}"),
            _ => error.to_string(),
        };
        Err(Place::file(format_args!("{}{inner}", self.source.display())).error(message))
    }
}

/// Bytes that are not UTF-8 stand in comments, where any character will do.
pub fn text(reader: impl Read) -> io::Result<String> {
    let bytes = read_at_most(reader, MAX_FILE)?;
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
}

pub fn read_at_most(reader: impl Read, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        return Err(io::Error::other(format!("this file exceeds {} MB", limit / MEGABYTE)));
    }
    Ok(bytes)
}

/// The modules that hold code, or data that tree-level widths do not need. They are not even read.
fn is_passed_over(module: &str) -> bool {
    let modules = ["__init__", "object_library", "write_param_card", "coupling_orders", "propagators", "decays"];
    modules.contains(&module) || module.starts_with("CT_")
}
