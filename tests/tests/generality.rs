//! The generator and the engine serve any model: they know nothing of the NMSSM.

use std::fs;
use std::path::{Path, PathBuf};

/// The crates that are not ours alone.
fn general_crates() -> Vec<PathBuf> {
    let all = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates")).unwrap();
    let all = all.map(|entry| entry.unwrap().path());
    let general: Vec<_> =
        all.filter(|path| !path.file_name().unwrap().to_string_lossy().starts_with("nmssm")).collect();
    assert!(general.len() >= 7);
    general
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let all = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = all.flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// None depends on an NMSSM crate directly, and so none does through another.
#[test]
fn no_general_crate_depends_on_an_nmssm_crate() {
    for path in general_crates() {
        let manifest = fs::read_to_string(path.join("Cargo.toml")).unwrap();
        let tables = manifest.split("\n[").filter(|table| table.contains("dependencies") && !table.starts_with("dev-"));
        assert!(!tables.into_iter().any(|table| table.contains("nmssm")), "{}", path.display());
    }
}

/// The gluon is no particle of a model there, but the name of whatever `gauge` couples to colour.
#[test]
fn the_engine_and_the_generator_name_no_sparticle_and_no_code() {
    const NAMES: [&str; 9] =
        ["neutralino", "chargino", "gluino", "gravitino", "squark", "slepton", "sbottom", "higgs", "nmssm"];
    let is_code = |word: &str| {
        word.replace('_', "")
            .parse()
            .is_ok_and(|code: u32| (1_000_001..1_000_100).contains(&code) || (2_000_001..2_000_100).contains(&code))
    };
    let is_core = |path: &PathBuf| {
        ["amplitude-", "decay-engine", "decay-model"].iter().any(|name| path.to_string_lossy().contains(name))
    };
    for path in general_crates().into_iter().filter(is_core).flat_map(|path| rust_files(&path.join("src"))) {
        let text = fs::read_to_string(&path).unwrap().to_lowercase();
        let code = text.split("#[cfg(test)]").next().unwrap().lines().map(|line| line.split("//").next().unwrap());
        for line in code {
            let mut words = line.split(|c: char| !c.is_alphanumeric() && c != '_');
            let is_special = NAMES.iter().any(|name| line.contains(name)) || words.any(is_code);
            assert!(!is_special, "{}: {line}", path.display());
        }
    }
}
