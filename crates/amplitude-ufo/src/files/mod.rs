//! The texts of a model, from a folder or an archive. They are held in memory, and nothing is unpacked to disk.

mod limits;
mod tar;
mod zip;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use itertools::Itertools;

use self::limits::{Collector, MAX_ARCHIVE, read_at_most};
use crate::error::{Place, Result, excerpt};

const ARCHIVE_ENDINGS: [&str; 8] = [".tar", ".tar.gz", ".tgz", ".tar.xz", ".txz", ".zip", ".tar.bz2", ".tbz2"];

/// The Python files and restriction cards of one model.
#[derive(Clone, Debug)]
pub struct Files {
    /// What messages put in front of a file's name.
    folder: String,
    texts: BTreeMap<String, String>,
}

/// Whether this is an archive, or a folder with the files of a UFO model in it.
pub fn is_model(path: &Path) -> bool {
    if path.is_dir() {
        return ["particles.py", "vertices.py", "object_library.py"].iter().any(|name| path.join(name).exists());
    }
    let name = path.to_string_lossy().to_ascii_lowercase();
    ARCHIVE_ENDINGS.iter().any(|ending| name.ends_with(ending))
}

impl Files {
    /// Reads a folder, or a tar or zip archive with one model at any depth.
    pub fn read(path: &Path) -> Result<Files> {
        let mut collector = Collector::new(path);
        let outcome = if path.is_dir() { read_folder(path, &mut collector) } else { read_file(path, &mut collector) };
        Files::of_one_model(path, collector.finish(outcome)?)
    }

    /// Reads an archive that is in memory. Messages call it `name`.
    pub fn from_archive(name: &str, bytes: &[u8]) -> Result<Files> {
        let mut collector = Collector::new(Path::new(name));
        let outcome = read_archive(bytes, &mut collector);
        Files::of_one_model(Path::new(name), collector.finish(outcome)?)
    }

    /// A model from the name and the text of each file.
    pub fn from_texts(folder: &str, texts: impl IntoIterator<Item = (String, String)>) -> Files {
        Files { folder: folder.to_owned(), texts: texts.into_iter().collect() }
    }

    fn of_one_model(path: &Path, texts: BTreeMap<String, String>) -> Result<Files> {
        let folders = texts.keys().filter_map(|name| name.strip_suffix("particles.py"));
        let folders = folders.filter(|folder| folder.is_empty() || folder.ends_with('/')).map(str::to_owned);
        let fail = |message: String| Err(Place::file(path.display()).error(message));
        match &folders.collect_vec()[..] {
            [] => fail("this is no UFO model: it has no particles.py".into()),
            [folder] => {
                let own = |(name, text): (String, String)| Some((name.strip_prefix(folder)?.to_owned(), text));
                let shown = format!("{}/{folder}", path.display());
                Ok(Files::from_texts(shown.trim_end_matches('/'), texts.into_iter().filter_map(own)))
            }
            several => {
                let names = several.iter().take(5).map(|folder| excerpt(folder)).join(", ");
                fail(format!("this holds {} models ({names}): unpack it, and name one", several.len()))
            }
        }
    }

    /// The name of the model's own folder.
    pub(crate) fn name(&self) -> String {
        excerpt(self.folder.rsplit(['/', '\\']).next().unwrap_or_default())
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.texts.get(name).map(String::as_str)
    }

    pub(crate) fn place(&self, name: &str) -> Place {
        Place::file(format_args!("{}/{name}", self.folder))
    }

    /// The `NAME` of each `restrict_NAME.dat`.
    pub(crate) fn restrictions(&self) -> impl Iterator<Item = &str> {
        self.texts.keys().filter_map(|name| name.strip_prefix("restrict_")?.strip_suffix(".dat"))
    }
}

/// A text file that the user names.
pub fn read_text(path: &Path) -> Result<String> {
    let text = open(path).and_then(limits::text);
    text.map_err(|error| Place::file(path.display()).error(error.to_string()))
}

/// A link may lead to a pipe or a device, whose reading would never end.
fn open(path: &Path) -> io::Result<File> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("this is no ordinary file"));
    }
    File::open(path)
}

fn read_folder(path: &Path, collector: &mut Collector) -> io::Result<()> {
    for entry in fs::read_dir(path)? {
        let entry = entry?;
        collector.offer(&entry.file_name().to_string_lossy(), || open(&entry.path()))?;
    }
    Ok(())
}

fn read_file(path: &Path, collector: &mut Collector) -> io::Result<()> {
    read_archive(&read_at_most(open(path)?, MAX_ARCHIVE)?, collector)
}

/// The first bytes tell the format, since a download's name often does not.
fn read_archive(bytes: &[u8], collector: &mut Collector) -> io::Result<()> {
    let stream: Box<dyn Read + '_> = match bytes {
        [b'P', b'K', 3 | 5, 4 | 6, ..] => return zip::read(bytes, collector),
        [0x1f, 0x8b, ..] => Box::new(flate2::read::MultiGzDecoder::new(bytes)),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => {
            // The dictionary of `xz -9`. An archive that asks for more is refused.
            let decoder = xz4rust::XzDecoder::in_heap_with_alloc_dict_size(1 << 16, 1 << 26);
            let buffer = std::num::NonZeroUsize::MIN.saturating_add(1 << 16);
            Box::new(xz4rust::XzReader::new_with_buffer_size_and_decoder(Cursor::new(bytes.to_vec()), buffer, decoder))
        }
        [b'B', b'Z', b'h', ..] => return Err(io::Error::other("bzip2 is not read: unpack it, and name the folder")),
        _ => Box::new(bytes),
    };
    tar::read(BufReader::new(stream), collector)
}
