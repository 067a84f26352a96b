//! Times NMSDECAY and nmssm-decay side by side, on one thread, over the reference points.

use std::fs;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use nmssm_decay::{Options, Spectrum, decays};
use nmssm_decay_benches::with_parts;
use nmssm_decay_tests::{Point, points};

/// Each program's time on a point is the least of this many tries.
const TRIES: usize = 3;
/// The calls in one try in memory, and the files in one try of `batch`.
const REPEATS: u32 = 200;

/// Times NMSDECAY and nmssm-decay side by side. Build both commands first, with `cargo build --release`.
#[derive(Parser)]
struct Arguments {
    /// The nmhdecay executable of NMSSMTools. It finds its data through EXPCON_PATH, which is set to
    /// the folder EXPCON beside its own unless you set it.
    nmhdecay: PathBuf,
    /// The same, compiled with flagqcd = 0.
    #[arg(long, value_name = "NMHDECAY")]
    without_qcd: Option<PathBuf>,
}

/// Seconds for one point.
struct Times {
    peer: Option<f64>,
    peer_without_qcd: Option<f64>,
    whole: f64,
    file_to_file: f64,
    without_qcd: f64,
    two_body: f64,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    println!("{:28} {:>12} {:>14} {:>17}", "point", "NMSDECAY/ms", "in memory/µs", "file to file/µs");
    let mut all = Vec::new();
    for point in points("nmssm") {
        let times = measure(&arguments, &point).with_context(|| format!("at the point {}", point.name))?;
        let peer = times.peer.map_or("-".to_owned(), |time| format!("{:.1}", 1e3 * time));
        println!("{:28} {peer:>12} {:14.1} {:17.1}", point.name, 1e6 * times.whole, 1e6 * times.file_to_file);
        all.push(times);
    }
    let median = |of: &dyn Fn(&Times) -> Option<f64>| {
        let mut values: Vec<f64> = all.iter().filter_map(of).collect();
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
    };
    let row = |name: &str, peer: fn(&Times) -> Option<f64>, ours: fn(&Times) -> f64| {
        let (theirs, own) = (1e3 * median(&peer), 1e6 * median(&|times| Some(ours(times))));
        println!("{name:28} {theirs:12.1} {own:14.1} {:17.0}", median(&|times| Some(peer(times)? / ours(times))));
    };
    println!("\n{:28} {:>12} {:>14} {:>17}", "medians", "NMSDECAY/ms", "ours/µs", "ratio");
    row("in memory", |times| times.peer, |times| times.whole);
    row("file to file", |times| times.peer, |times| times.file_to_file);
    row("tree-level two-body alone", |times| times.peer, |times| times.two_body);
    if arguments.without_qcd.is_some() {
        row("both with QCD off", |times| times.peer_without_qcd, |times| times.without_qcd);
    }
    let slowest = all.iter().map(|times| times.whole).fold(0.0, f64::max);
    println!("The slowest point takes {:.1} times the median.", slowest / median(&|times| Some(times.whole)));
    Ok(())
}

fn measure(arguments: &Arguments, point: &Point) -> Result<Times> {
    let spectrum = point.spectrum();
    Ok(Times {
        peer: nmsdecay(&arguments.nmhdecay, point, TRIES)?,
        // A small difference of two large times needs more tries.
        peer_without_qcd: arguments.without_qcd.as_ref().map_or(Ok(None), |path| nmsdecay(path, point, 3 * TRIES))?,
        whole: in_memory(&spectrum, &Options::default())?,
        file_to_file: file_to_file(point)?,
        without_qcd: in_memory(&spectrum, &with_parts(false, true, true))?,
        two_body: in_memory(&spectrum, &with_parts(false, false, false))?,
    })
}

fn least_time(tries: usize, mut work: impl FnMut(usize) -> Result<()>) -> Result<f64> {
    (0..tries).try_fold(f64::INFINITY, |least, attempt| {
        let start = Instant::now();
        work(attempt)?;
        Ok(least.min(start.elapsed().as_secs_f64()))
    })
}

fn in_memory(spectrum: &Spectrum, options: &Options) -> Result<f64> {
    let once = |_| decays(black_box(spectrum), options).map(|tables| drop(black_box(tables)));
    Ok(least_time(TRIES, |_| Ok((0..REPEATS).try_for_each(once)?))? / f64::from(REPEATS))
}

fn file_to_file(point: &Point) -> Result<f64> {
    let (folder, text) = (tempfile::tempdir()?, point.read("spectrum.slha"));
    fs::create_dir(folder.path().join("in"))?;
    (0..REPEATS).try_for_each(|copy| fs::write(folder.path().join(format!("in/{copy}.slha")), &text))?;
    let command = std::env::current_exe()?.with_file_name("nmssm-decay");
    let batch = |attempt: usize| {
        run(
            Command::new(&command).args(["batch", "in", "--threads", "1", "--out-dir", &attempt.to_string()]),
            folder.path(),
        )
    };
    Ok(least_time(TRIES, batch)? / f64::from(REPEATS))
}

/// The time with MODSEL 13 = 1, less that with 13 = 0. `None` if the point has no input for nmhdecay.
fn nmsdecay(executable: &Path, point: &Point, tries: usize) -> Result<Option<f64>> {
    let input = fs::read_to_string(point.folder.join("input.slha")).unwrap_or_default();
    if !["0", "3"].iter().any(|model| with_modsel(&input, "1", model) == with_modsel(&input, "", ""))
        || input.is_empty()
    {
        return Ok(None);
    }
    let executable = executable.canonicalize().with_context(|| format!("cannot find {}", executable.display()))?;
    let data = std::env::var_os("EXPCON_PATH").map_or_else(|| executable.with_file_name("../EXPCON"), PathBuf::from);
    let time = |switch: &str| {
        let folder = tempfile::tempdir()?;
        fs::write(folder.path().join("inp"), with_modsel(&input, "13", switch))?;
        let time = least_time(tries, |_| run(Command::new(&executable).env("EXPCON_PATH", &data), folder.path()))?;
        let has_tables = fs::read_to_string(folder.path().join("decay")).is_ok_and(|text| text.contains("1000021"));
        ensure!(
            has_tables || switch == "0",
            "{} wrote no sparticle decays; is EXPCON_PATH right?",
            executable.display()
        );
        Ok(time)
    };
    Ok(Some(time("1")? - time("0")?))
}

/// The input without its comments, and with one entry of MODSEL replaced.
fn with_modsel(input: &str, index: &str, value: &str) -> String {
    let mut is_inside = false;
    let line = |line: &str| {
        let mut words: Vec<&str> = line.split('#').next().unwrap_or_default().split_whitespace().collect();
        match words[..] {
            ["BLOCK", name, ..] => is_inside = name == "MODSEL",
            [key, _] if is_inside && key == index => words[1] = value,
            _ => {}
        }
        format!("{}{}\n", if words.first() == Some(&"BLOCK") { "" } else { " " }, words.join(" "))
    };
    input.lines().map(line).collect()
}

fn run(command: &mut Command, folder: &Path) -> Result<()> {
    let name = PathBuf::from(command.get_program());
    let output = command
        .current_dir(folder)
        .stdout(Stdio::null())
        .output()
        .with_context(|| format!("cannot run {}", name.display()))?;
    ensure!(output.status.success(), "{} failed: {}", name.display(), String::from_utf8_lossy(&output.stderr));
    Ok(())
}
