//! The command as a user runs it, with a module for each subcommand.

mod batch;
mod cascade;
mod compare;
#[cfg(target_os = "linux")]
mod destination;
mod explain;
mod formulas;
mod help;
#[cfg(target_os = "linux")]
mod interruptions;
mod models;
mod names;
mod plot;
mod run;
mod scan;
mod spectrum;
mod tables;
mod ufo;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

/// A scratch folder that holds the examples, and in which the command runs.
struct Folder(TempDir);

struct Outcome {
    status: Option<i32>,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for name in ["nmssm.slha", "mssm.slha", "input.slha"] {
            fs::copy(repository(&format!("examples/{name}")), folder.path(name)).unwrap();
        }
        folder
    }

    /// With this reference point as `point.slha`.
    fn with_point(point: &str) -> Self {
        let folder = Self::new();
        fs::copy(repository(&format!("tests/data/{point}/spectrum.slha")), folder.path("point.slha")).unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    /// Every file below a subfolder with its bytes, by name.
    fn files(&self, subfolder: &str) -> Vec<(String, Vec<u8>)> {
        let mut files = Vec::new();
        for entry in fs::read_dir(self.path(subfolder)).unwrap().map(Result::unwrap) {
            let name = entry.file_name().into_string().unwrap();
            if entry.path().is_dir() {
                let below = self.files(&format!("{subfolder}/{name}"));
                files.extend(below.into_iter().map(|(rest, bytes)| (format!("{name}/{rest}"), bytes)));
            } else {
                files.push((name, fs::read(entry.path()).unwrap()));
            }
        }
        files.sort();
        files
    }

    fn names(&self, subfolder: &str) -> Vec<String> {
        self.files(subfolder).into_iter().map(|file| file.0).collect()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nmssm-decay"));
        command.env("NMSSM_DECAY_CACHE", Path::new(env!("CARGO_TARGET_TMPDIR")).join("models"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    fn call(&self, arguments: &str) -> Outcome {
        outcome(&mut self.command(arguments))
    }

    /// The standard output of a call that must succeed.
    #[track_caller]
    fn output(&self, arguments: &str) -> String {
        let outcome = self.call(arguments);
        assert_eq!(outcome.status, Some(0), "{arguments}: {}", outcome.err);
        outcome.out
    }

    fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.output(&format!("run {arguments} --format json"))).unwrap()
    }

    /// A number of the channel with these names, from the JSON of `run`.
    fn channel(&self, arguments: &str, parent: &str, names: &[&str], member: &str) -> f64 {
        let json = self.json(arguments);
        let table = json["tables"].as_array().unwrap().iter().find(|table| table["name"] == parent).unwrap();
        let is_it = |channel: &&serde_json::Value| {
            let own = channel["names"].as_array().unwrap();
            own.len() == names.len() && names.iter().all(|name| own.iter().any(|own| own == name))
        };
        table["channels"].as_array().unwrap().iter().find(is_it).unwrap()[member].as_f64().unwrap()
    }

    #[track_caller]
    fn refuses(&self, arguments: &str, status: i32, message: &str) {
        let outcome = self.call(arguments);
        assert_eq!((outcome.status, outcome.out.as_str()), (Some(status), ""), "{arguments}: {}", outcome.err);
        assert!(outcome.err.contains(message), "{arguments}: {}", outcome.err);
    }
}

fn outcome(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found:e} is not {expected:e}");
}
