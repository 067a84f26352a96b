//! Reading declarations from the disk.

use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use crate::diagnostic::Source;

/// Links can make a folder its own descendant.
const MOST_LEVELS: usize = 32;

/// Why a file or a folder cannot be read.
#[derive(Debug)]
pub struct FileError {
    path: PathBuf,
    cause: io::Error,
}

impl fmt::Display for FileError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "cannot read {}: {}", self.path.display(), self.cause)
    }
}

impl std::error::Error for FileError {}

fn failed(path: &Path) -> impl Fn(io::Error) -> FileError {
    move |cause| FileError { path: path.to_owned(), cause }
}

/// The files below `root`/`folder`, sorted, as paths from `root`. Hidden ones, such as an editor's, are passed over.
pub fn files_below(root: &Path, folder: &Path) -> Result<Vec<PathBuf>, FileError> {
    let mut found = Vec::new();
    let mut pending = vec![(folder.to_owned(), 0)];
    while let Some((folder, level)) = pending.pop() {
        if level > MOST_LEVELS {
            return Err(failed(&folder)(io::Error::other("the folders nest too deeply")));
        }
        for entry in fs::read_dir(root.join(&folder)).map_err(failed(&folder))? {
            let name = entry.map_err(failed(&folder))?.file_name();
            let path = folder.join(&name);
            match root.join(&path).is_dir() {
                _ if name.as_encoded_bytes().starts_with(b".") => {}
                true => pending.push((path, level + 1)),
                false => found.push(path),
            }
        }
    }
    found.sort();
    Ok(found)
}

/// The file `root`/`path`, under the name `path`.
pub fn read_source(root: &Path, path: &Path) -> Result<Source, FileError> {
    let text = fs::read_to_string(root.join(path)).map_err(failed(path))?;
    Ok(Source { path: path.to_string_lossy().replace('\\', "/"), text: text.trim_start_matches('\u{feff}').to_owned() })
}

/// The `.amp` files below `root`/`folder`. Those of its `model/` come first, and so do their particles in the output.
pub fn read_sources(root: &Path, folder: &Path) -> Result<Vec<Source>, FileError> {
    let mut paths = files_below(root, folder)?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("amp")));
    paths.sort_by_key(|path| !path.starts_with(folder.join("model")));
    paths.iter().map(|path| read_source(root, path)).collect()
}
