//! Writing an output so that it is whole or absent.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;

use crate::messages::Usage;
use crate::staging::Output;

/// Extensions that promise a format. Any other may hold whatever a subcommand writes by default.
const FORMATS: [&str; 13] =
    ["json", "csv", "parquet", "pq", "svg", "png", "pdf", "jpg", "jpeg", "eps", "ps", "gif", "xlsx"];

/// The option `-o`.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Destination {
    /// Write to FILE, atomically, instead of standard output; its extension chooses the format
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Destination {
    pub(crate) fn to(path: PathBuf) -> Self {
        Self { output: Some(path) }
    }

    /// `None` for standard output.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// Which of these formats the file's extension asks for, if any. It is an error if it asks for another.
    pub fn extension(&self, possible: &[&'static str]) -> Result<Option<&'static str>, Usage> {
        let Some((path, own)) = self.path().and_then(|path| Some((path, path.extension()?))) else { return Ok(None) };
        match FORMATS.into_iter().find(|format| own.eq_ignore_ascii_case(format)) {
            Some(format) if !possible.contains(&format) => {
                let others = if possible.is_empty() { String::new() } else { format!("; try {}", possible.join(", ")) };
                Err(Usage(format!("{} cannot be written, since this output is no {format}{others}", path.display())))
            }
            format => Ok(format),
        }
    }

    /// Writes the whole output.
    pub fn write(&self, content: impl AsRef<[u8]>) -> Result<()> {
        self.staged(|_| (), |out| Ok(out.write_all(content.as_ref())?))
    }

    /// Has `work` write a long output, which takes its name only if that succeeds. What a killed run left of
    /// it is cleared away.
    pub(crate) fn stream<T>(&self, work: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>) -> Result<T> {
        self.staged(Output::clear_leftovers, work)
    }

    fn staged<T>(&self, prepare: fn(&Output), work: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>) -> Result<T> {
        let write = || -> Result<T> {
            let Some(path) = self.path() else {
                let done = work(&mut io::stdout())?;
                return Ok(io::stdout().flush().map(|()| done)?);
            };
            let mut output = Output::open(path)?;
            prepare(&output);
            let done = work(&mut output)?;
            output.sync()?;
            Ok(output.commit().map(|()| done)?)
        };
        write().map_err(|error| match self.path() {
            _ if !error.is::<io::Error>() => error,
            Some(path) => error.context(format!("cannot write {}", path.display())),
            None => error.context("cannot write to standard output"),
        })
    }

    /// For an output that is no copy of `input`, and so must not take its place.
    pub fn spare(&self, input: &Path) -> Result<(), Usage> {
        self.path().map_or(Ok(()), |output| spare(output, input))
    }
}

/// Refuses an output that is this input under any name.
pub fn spare(output: &Path, input: &Path) -> Result<(), Usage> {
    let real = |path: &Path| path.canonicalize().ok().filter(|path| path.is_file());
    if real(output).is_some_and(|output| Some(output) == real(input)) {
        return Err(Usage(format!("this output would replace its input, {}, and lose it", input.display())));
    }
    Ok(())
}

/// Writes to standard output.
pub fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).context("cannot write to standard output")
}
