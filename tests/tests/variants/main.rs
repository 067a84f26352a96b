//! R-parity violation, general flavour and CP mixing.

mod dialects;
mod limits;
mod r_parity;
mod references;
mod symmetries;

use std::fmt::Write;

use nmssm_decay::{Options, Parameters, Spectrum, decays};
use nmssm_decay_tests::{ByChannel, Point, totals, widths};

fn point(name: &str) -> Point {
    Point::new("variants", name)
}

fn read(text: &str) -> Spectrum {
    Spectrum::from_slha(text).unwrap_or_else(|error| panic!("{error}"))
}

/// The spectrum with other parameters.
fn rebuilt(spectrum: &Spectrum, change: impl FnOnce(&mut Parameters)) -> Spectrum {
    let mut parameters = spectrum.parameters().clone();
    change(&mut parameters);
    let codes = spectrum.masses().map(|(code, _)| (code, spectrum.file_code(code)));
    let builder = Spectrum::builder(parameters).masses(spectrum.masses()).file_codes(codes).notes(spectrum.notes());
    builder.wants_gravitino(spectrum.wants_gravitino()).build().unwrap()
}

/// Every width under the default options, as `adjust` changes them.
fn all_widths(spectrum: &Spectrum, adjust: impl FnOnce(&mut Options)) -> ByChannel {
    let mut options = Options::default();
    options.min_br = 0.0;
    adjust(&mut options);
    widths(&decays(spectrum, &options).unwrap())
}

/// Each width agrees to `tolerance`, or is below a thousandth of that in its ratio.
#[track_caller]
fn assert_same(found: &ByChannel, expected: &ByChannel, tolerance: f64) {
    let totals = totals(expected);
    assert!(expected.len() > 50);
    for key in expected.keys().chain(found.keys()) {
        let [found, expected] = [found, expected].map(|widths| widths.get(key).copied().unwrap_or(0.0));
        let allowed = tolerance * (expected + 1e-3 * totals.get(&key.0).unwrap_or(&0.0));
        assert!((found - expected).abs() <= allowed, "{key:?}: {found:e}, expected {expected:e}");
    }
}

#[track_caller]
fn assert_noted(notes: &[String], words: &str) {
    assert!(notes.iter().any(|note| note.contains(words)), "{words:?} in {notes:#?}");
}

/// The text without these blocks.
fn without(text: &str, names: &[&str]) -> String {
    let mut is_kept = true;
    let keep = |line: &&str| {
        let words: Vec<_> = line.split_whitespace().map(str::to_uppercase).collect();
        if words.first().is_some_and(|word| word == "BLOCK") {
            is_kept = !names.contains(&words[1].as_str());
        }
        is_kept
    };
    text.lines().filter(keep).flat_map(|line| [line, "\n"]).collect()
}

/// A block that holds a real matrix.
fn block<Row: AsRef<[f64]>>(name: &str, rows: &[Row]) -> String {
    let mut text = format!("BLOCK {name}\n");
    for (row, i) in rows.iter().zip(1..) {
        row.as_ref().iter().zip(1..).for_each(|(entry, j)| writeln!(text, " {i} {j} {entry:e}").unwrap());
    }
    text
}

/// Blocks that hold a complex matrix.
fn complex_block<Row: AsRef<[num_complex::Complex64]>>(name: &str, rows: &[Row]) -> String {
    let part = |part: fn(&num_complex::Complex64) -> f64| -> Vec<Vec<f64>> {
        rows.iter().map(|row| row.as_ref().iter().map(part).collect()).collect()
    };
    block(name, &part(|entry| entry.re)) + &block(&format!("IM{name}"), &part(|entry| entry.im))
}

/// Block MASS, with each particle under the code that `code` gives it.
fn mass_block(spectrum: &Spectrum, code: impl Fn(i32) -> i32) -> String {
    let masses = spectrum.masses().map(|(own, mass)| format!(" {} {mass:e}\n", code(own)));
    format!("BLOCK MASS\n{}", masses.collect::<String>())
}
