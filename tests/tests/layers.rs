//! The modules of the generator and of the loop functions import each other in no circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The modules of a folder, each with the words that follow `prefix` in its `use` lines. A word that is no module is an
/// item of the folder's own `mod.rs` or `lib.rs`, which stands above all the others.
fn imports(folder: &Path, prefix: &str) -> BTreeMap<String, BTreeSet<String>> {
    let files =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).filter(|path| !path.ends_with("tests"));
    let of = |path: &Path| (path.file_stem().unwrap().to_string_lossy().into_owned(), used(path, prefix));
    files.map(|path| of(&path)).filter(|(name, _)| name != "mod" && name != "lib").collect()
}

fn used(path: &Path, prefix: &str) -> BTreeSet<String> {
    if path.is_dir() {
        return imports(path, "crate").into_values().flatten().collect();
    }
    let (text, start) = (fs::read_to_string(path).unwrap(), format!("\nuse {prefix}::"));
    let first_word = |item: &str| item.trim().split("::").next().unwrap().to_owned();
    let statements = text.split(&start).skip(1).map(|rest| rest.split(';').next().unwrap());
    let words = |statement: &str| match statement.strip_prefix('{') {
        Some(list) => list.split([',', '}']).map(first_word).filter(|word| !word.is_empty()).collect(),
        None => vec![first_word(statement)],
    };
    statements.flat_map(words).collect()
}

#[test]
fn modules_stand_in_layers() {
    for (folder, prefix) in [
        ("amplitude-algebra/src", "crate"),
        ("amplitude-algebra/src/lorentz", "super"),
        ("amplitude-algebra/src/one_loop", "super"),
        ("amplitude-codegen/src", "crate"),
        ("amplitude-syntax/src", "crate"),
        ("amplitude-syntax/src/check", "super"),
        ("amplitude-syntax/src/grammar", "super"),
        ("decay-numerics/src/loops", "super"),
    ] {
        let mut rest = imports(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates").join(folder), prefix);
        let mut below = BTreeSet::new();
        assert!(rest.values().any(|used| !used.is_empty()), "{folder} has no imports");
        while let Some(next) = rest.iter().find(|(_, used)| used.is_subset(&below)).map(|(name, _)| name.clone()) {
            rest.remove(&next);
            below.insert(next);
        }
        assert!(rest.is_empty(), "in {folder}, these import each other, or the file above them: {rest:#?}");
    }
}
