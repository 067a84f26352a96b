//! Whatever is wrong with the cache costs time and nothing else.
//!
//! A process remembers the models that it has loaded, so each load here is a process of its own: this program, running
//! one test.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use decay_loader::{CACHE_VARIABLE, Declarations, Loader, STANDARD};

use crate::{assert_close, exact, tables};

const COUPLING: &str = "CACHE_TEST_COUPLING";

/// Run by hand it loads without a cache.
#[test]
fn a_scalar_has_its_textbook_width() {
    let coupling = std::env::var(COUPLING);
    let loader = if coupling.is_ok() { Loader::default() } else { crate::without_cache() };
    let y: f64 = coupling.map_or(0.1, |text| text.parse().unwrap());
    let text = format!(
        "no_prelude; particle S: real_scalar, mass = 100, pdg = 35; particle e: dirac, mass = 0, pdg = 11;
         vertex anti(e) e S {{ left = {y}, right = left }} tables S; every decay of S;"
    );
    let catalogue = loader.load(&Declarations::from_text("model.amp", text), STANDARD).unwrap();
    let width = tables(catalogue, "BLOCK MASS\n 35 100\n", &exact()).get(35).unwrap().width;
    assert_close(width, y * y * 100.0 / (8.0 * std::f64::consts::PI), 1e-12);
}

fn start(cache: &Path, coupling: &str) -> Child {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", "cache::a_scalar_has_its_textbook_width"]).stdout(Stdio::piped());
    command.env(CACHE_VARIABLE, cache).env(COUPLING, coupling).spawn().unwrap()
}

fn finish(child: Child) {
    let output = child.wait_with_output().unwrap();
    let text = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && text.contains("1 passed"), "{text}");
}

fn files(cache: &Path) -> Vec<PathBuf> {
    fs::read_dir(cache).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn a_second_run_reads_the_cache_and_an_edit_does_not() {
    let cache = tempfile::tempdir().unwrap();
    finish(start(cache.path(), "0.1"));
    let [file] = &files(cache.path())[..] else { panic!("one model is one file") };
    let written = || fs::metadata(file).unwrap().modified().unwrap();
    let first = written();
    finish(start(cache.path(), "0.1"));
    assert_eq!(written(), first);
    finish(start(cache.path(), "0.2"));
    assert_eq!(files(cache.path()).len(), 2);
}

#[test]
fn a_damaged_or_stale_file_is_written_again() {
    let [cache, other] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    finish(start(cache.path(), "0.1"));
    finish(start(other.path(), "0.2"));
    let file = &files(cache.path())[0];
    let good = fs::read(file).unwrap();
    let mut flipped = good.clone();
    flipped[good.len() / 2] ^= 1;
    let of_another_model = fs::read(&files(other.path())[0]).unwrap();
    for damaged in [&[][..], &good[..good.len() / 2], &flipped, &of_another_model] {
        fs::write(file, damaged).unwrap();
        finish(start(cache.path(), "0.1"));
        assert!(fs::read(file).unwrap() == good);
    }
}

#[test]
fn a_cache_that_cannot_be_written_is_done_without() {
    let file = tempfile::NamedTempFile::new().unwrap();
    finish(start(&file.path().join("below a file"), "0.1"));
    finish(start(Path::new(""), "0.1"));
}

#[test]
fn many_processes_may_fill_it_at_once() {
    let cache = tempfile::tempdir().unwrap();
    let children: Vec<Child> = (0..12).map(|_| start(cache.path(), "0.1")).collect();
    children.into_iter().for_each(finish);
    assert_eq!(files(cache.path()).len(), 1);
}
