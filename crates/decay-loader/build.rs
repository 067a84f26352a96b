//! Takes a fingerprint of the code that derives a model. The cache is keyed by it, since two builds of one version
//! number can differ.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

/// The entries of a folder, sorted. There are none if it cannot be read.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn add(path: &Path, hasher: &mut DefaultHasher) {
    fs::read(path).ok().hash(hasher);
    entries(path).iter().for_each(|inner| add(inner, hasher));
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let mut hasher = DefaultHasher::new();
    // In a checkout the other crates stand beside this one. A published version never changes, so it needs none.
    for folder in entries(Path::new("..")) {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        if name.starts_with("amplitude-") || name == "decay-ir" {
            for part in ["src", "library"].map(|part| folder.join(part)).iter().filter(|part| part.exists()) {
                println!("cargo::rerun-if-changed={}", part.display());
                add(part, &mut hasher);
            }
        }
    }
    println!("cargo::rustc-env=FINGERPRINT={:016x}", hasher.finish());
}
