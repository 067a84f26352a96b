//! Reading a folder of declarations, for `cargo xtask` and for build scripts.

use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use amplitude_syntax::{Source, parse, render};

/// Why no code was generated. It shows as plain text, also when `main` returns it.
pub struct BuildError(String);

impl fmt::Display for BuildError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl fmt::Debug for BuildError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "\n{self}")
    }
}

impl std::error::Error for BuildError {}

fn failed(action: &str, path: &Path) -> impl Fn(io::Error) -> BuildError + use<> {
    let action = format!("cannot {action} {}", path.display());
    move |error| BuildError(format!("{action}: {error}"))
}

/// The files below `root`/`folder`, sorted, as paths from `root`.
pub fn files_below(root: &Path, folder: &Path) -> Result<Vec<PathBuf>, BuildError> {
    let mut found = Vec::new();
    for entry in fs::read_dir(root.join(folder)).map_err(failed("read", folder))? {
        let path = folder.join(entry.map_err(failed("read", folder))?.file_name());
        if root.join(&path).is_dir() { found.extend(files_below(root, &path)?) } else { found.push(path) }
    }
    found.sort();
    Ok(found)
}

/// The `.amp` files below `root`/`folder`. Those of its `model/` come first, so that the others may use its parameters.
pub fn read_sources(root: &Path, folder: &Path) -> Result<Vec<Source>, BuildError> {
    let mut paths = files_below(root, folder)?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "amp"));
    paths.sort_by_key(|path| !path.starts_with(folder.join("model")));
    let read = |path: &PathBuf| {
        let text = fs::read_to_string(root.join(path)).map_err(failed("read", path))?;
        let path = path.to_string_lossy().replace('\\', "/");
        Ok(Source { path, text: text.trim_start_matches('\u{feff}').to_owned() })
    };
    paths.iter().map(read).collect()
}

/// All that a build script has to do for the model in this folder of its crate. The crate then has the catalogue
/// `generated::STANDARD`, after `include!(concat!(env!("OUT_DIR"), "/generated.rs"));`.
pub fn build_script(folder: &str) -> Result<(), BuildError> {
    println!("cargo::rerun-if-changed={folder}");
    let sources = read_sources(Path::new(""), Path::new(folder))?;
    let files = parse(&sources).and_then(|model| crate::generate(&model));
    let mut files = files.map_err(|errors| BuildError(render(&sources, &errors)))?;
    let out = std::env::var_os("OUT_DIR").ok_or_else(|| BuildError("cargo runs this as a build script".into()))?;
    let out = PathBuf::from(out);
    // The `path` attribute takes a literal only.
    files.insert("generated.rs".into(), format!("#[path = {:?}] mod generated;", out.join("mod.rs")));
    files.into_iter().try_for_each(|(name, text)| {
        let path = out.join(name);
        let written = fs::create_dir_all(path.parent().unwrap_or(&out)).and_then(|()| fs::write(&path, text));
        written.map_err(failed("write", &path))
    })
}
