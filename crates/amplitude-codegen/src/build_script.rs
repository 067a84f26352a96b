//! Generates a model from a crate's build script.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use amplitude_lowering::Library;
use amplitude_syntax::{FileError, STANDARD, parse, read_sources, render};
use decay_ir::format::pack_variants;

use crate::module::{TABLES, generate_with};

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

impl From<FileError> for BuildError {
    fn from(error: FileError) -> Self {
        Self(error.to_string())
    }
}

/// All that a build script has to do for the model in this folder of its crate. The crate then has the catalogue
/// `generated::STANDARD`, after `include!(concat!(env!("OUT_DIR"), "/generated.rs"));`.
pub fn build_script(folder: &str) -> Result<(), BuildError> {
    println!("cargo::rerun-if-changed={folder}");
    let sources = read_sources(Path::new(""), Path::new(folder))?;
    let files = parse(&sources).and_then(|model| generate_with(&[(STANDARD, &model)], &sources, Library::default()));
    let files = files.map_err(|errors| BuildError(render(&sources, &errors)))?;
    let out = std::env::var_os("OUT_DIR").ok_or_else(|| BuildError("cargo runs this as a build script".into()))?;
    let out = PathBuf::from(out);
    let write = |name: &str, content: &[u8]| {
        let path = out.join(name);
        let written = fs::create_dir_all(path.parent().unwrap_or(&out)).and_then(|()| fs::write(&path, content));
        written.map_err(|error| BuildError(format!("cannot write {}: {error}", path.display())))
    };
    // A file of this name, left by another version, would make the module of the kernels ambiguous.
    _ = fs::remove_file(out.join("kernels.rs"));
    for (name, text) in &files {
        write(name, text.as_bytes())?;
    }
    for (name, bytes) in pack_variants(&files[TABLES]).map_err(BuildError)? {
        write(&format!("{name}.tables"), &bytes)?;
    }
    // The `path` attribute takes a literal only.
    write("generated.rs", format!("#[path = {:?}] mod generated;", out.join("mod.rs")).as_bytes())
}
