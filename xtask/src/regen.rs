//! Brings the generated code up to date, or checks that it is.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::variants::with_variants;

const GENERATED: &str = "crates/nmssm-channels/src/generated";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Write,
    Check,
}

pub fn run(root: &Path, mode: Mode) -> Result<()> {
    let wanted = with_variants(root, amplitude_codegen::generate_tested)?;
    let folder = root.join(GENERATED);
    let present = if folder.is_dir() { amplitude_codegen::files_below(&folder, Path::new(""))? } else { Vec::new() };
    let obsolete = present.iter().filter(|path| !wanted.keys().any(|name| Path::new(name) == *path));
    // Unchanged files are left alone, so that cargo rebuilds nothing.
    let changed =
        wanted.iter().filter(|(name, text)| fs::read_to_string(folder.join(name)).ok().as_ref() != Some(text));
    let edits: Vec<(&Path, Option<&String>)> = obsolete
        .map(|path| (path.as_path(), None))
        .chain(changed.map(|(name, text)| (Path::new(name), Some(text))))
        .collect();
    for (name, text) in &edits {
        if mode == Mode::Check {
            bail!("{GENERATED}/{} is out of date: run `cargo xtask regen`", name.display());
        }
        let path = folder.join(name);
        let written = match text {
            Some(text) => fs::create_dir_all(path.parent().unwrap_or(&folder)).and_then(|()| fs::write(&path, text)),
            None => fs::remove_file(&path),
        };
        written.with_context(|| format!("cannot write {}", path.display()))?;
    }
    eprintln!("{GENERATED}: {} files, {} changed", wanted.len(), edits.len());
    Ok(())
}
