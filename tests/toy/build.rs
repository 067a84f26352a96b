//! Generates the toy model, as `cargo xtask regen` does the real one.

use std::fs;
use std::path::PathBuf;

use amplitude_syntax::{Source, parse, render};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = "toy.amp";
    println!("cargo::rerun-if-changed={path}");
    let sources = [Source { path: path.into(), text: fs::read_to_string(path)? }];
    let files = parse(&sources).and_then(|model| amplitude_codegen::generate(&model));
    let folder = PathBuf::from(std::env::var("OUT_DIR")?);
    fs::create_dir_all(folder.join("channels"))?;
    for (name, text) in files.unwrap_or_else(|errors| panic!("{}", render(&sources, &errors))) {
        fs::write(folder.join(name), text)?;
    }
    // The `path` attribute takes a literal only.
    Ok(fs::write(folder.join("root.rs"), format!("#[path = {:?}] mod generated;", folder.join("mod.rs")))?)
}
