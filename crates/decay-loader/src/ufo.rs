//! UFO models, which are loaded as the text that they translate to.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use amplitude_ufo::{Files, Written, is_model};

use crate::error::LoadError;

/// The name and the text of each file. The names say that no such file is on the disk.
pub fn texts(path: &Path, restriction: Option<&str>) -> Result<Vec<(String, String)>, LoadError> {
    let files = translate(path, restriction)?.into_iter();
    Ok(files.map(|file| (format!("<imported>/{}", file.name), file.text)).collect())
}

fn translate(path: &Path, restriction: Option<&str>) -> Result<Vec<Written>, LoadError> {
    Ok(amplitude_ufo::import(&Files::read(path)?, restriction)?)
}

/// Writes a UFO model as `.amp` files, and returns their paths. No file is overwritten. A `restriction` is the `NAME` of
/// the model's `restrict_NAME.dat`, or the path of such a card.
pub fn import(model: &Path, restriction: Option<&str>, folder: &Path) -> Result<Vec<PathBuf>, LoadError> {
    let files = translate(model, restriction)?;
    let refusal = |path: &Path, reason: String| LoadError::NotWritten { path: path.to_owned(), reason };
    if is_model(folder) {
        return Err(refusal(folder, "it would be read as a UFO model; choose another folder".into()));
    }
    let paths: Vec<_> = files.iter().map(|file| folder.join(file.name)).collect();
    if let Some(taken) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        return Err(refusal(taken, "it exists, and may hold your edits; remove it, or choose another folder".into()));
    }
    fs::create_dir_all(folder).map_err(|error| refusal(folder, error.to_string()))?;
    for (file, path) in files.iter().zip(&paths) {
        let written = File::create_new(path).and_then(|mut created| created.write_all(file.text.as_bytes()));
        written.map_err(|error| refusal(path, error.to_string()))?;
    }
    Ok(paths)
}
