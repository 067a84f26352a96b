//! No change to a model's files or to its archive makes the reader panic.

use amplitude_ufo::Files;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::archives::{gzip, tar, xz, zip};
use crate::{Model, text};

const FILES: &[&str] = &["particles.py", "parameters.py", "couplings.py", "lorentz.py", "vertices.py"];
const PIECES: &[&str] = &[
    "",
    "(",
    ")",
    "[",
    "]",
    ",",
    "=",
    ".",
    "'",
    "\"",
    "\\",
    "\n",
    "\n ",
    "#",
    "-",
    "*",
    "**",
    "/",
    "0",
    "1",
    "2",
    "4",
    "9",
    "1e308",
    "-2147483648",
    "1003",
    "é",
    "j",
    " if ",
    "P(-1,1)*",
    "Gamma(-1,2,1)*",
    "P.S,",
    ".anti()",
    "/0",
    "**-100",
];

fn seeded() -> Config {
    Config { cases: 400, rng_seed: RngSeed::Fixed(2308), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn an_edited_model_is_read_or_refused_at_a_line(
        edits in prop::collection::vec((select(FILES), any::<Index>(), 0..4_usize, select(PIECES)), 1..3),
    ) {
        let mut model = Model::example();
        for (file, start, length, piece) in edits {
            let mut letters: Vec<char> = model.0[file].chars().collect();
            let start = start.index(letters.len() - length);
            letters.splice(start..start + length, piece.chars());
            model.0.insert(file.into(), letters.into_iter().collect());
        }
        if let Err(error) = model.import(None) {
            let lines = model.0[error.file().trim_start_matches("Portal_UFO/")].lines().count();
            prop_assert!(error.line().is_some_and(|line| line <= lines), "{error}");
        }
    }

    #[test]
    fn a_damaged_archive_is_read_or_refused(kind in 0..4, at in any::<Index>(), byte in any::<u8>()) {
        let mut bytes = match kind {
            0 => tar("M"),
            1 => gzip(&tar("M")),
            2 => xz(&tar("M")),
            _ => zip(),
        };
        *at.get_mut(&mut bytes) = byte;
        if let Err(error) = Files::from_archive("archive", &bytes).and_then(|files| text(&files, None)) {
            prop_assert!(error.file().starts_with("archive"), "{error}");
        }
    }
}
