//! Writing an output so that it is whole or absent.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;

use crate::messages::Usage;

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
        self.staged(Staging::Unique, |out| Ok(out.write_all(content.as_ref())?))
    }

    /// Has `work` write a long output, which takes its name only if that succeeds. What an interrupted run left of
    /// it is cleared away.
    pub(crate) fn stream<T>(&self, work: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>) -> Result<T> {
        self.staged(Staging::Reclaimed, work)
    }

    fn staged<T>(&self, staging: Staging, work: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>) -> Result<T> {
        let write = || -> Result<T> {
            let Some(path) = self.path() else {
                let done = work(&mut io::stdout())?;
                return Ok(io::stdout().flush().map(|()| done)?);
            };
            let mut output = Output::open(path, staging)?;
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
        let real = |path: &Path| path.canonicalize().ok().filter(|path| path.is_file());
        if self.output.as_deref().and_then(real).is_some_and(|output| Some(output) == real(input)) {
            return Err(Usage(format!("this output would replace its input, {}, and lose it", input.display())));
        }
        Ok(())
    }
}

pub fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).context("cannot write to standard output")
}

/// How the hidden file beside an output is named.
#[derive(Clone, Copy)]
pub enum Staging {
    /// By the process too, so that several may write one output at once.
    Unique,
    /// By the output alone, so that the next run reclaims what a killed one left.
    Reclaimed,
}

impl Staging {
    pub fn path(self, target: &Path) -> PathBuf {
        // A hash, since the output's own name may leave no room for a suffix.
        let mut hasher = DefaultHasher::new();
        target.file_name().hash(&mut hasher);
        if let Self::Unique = self {
            (std::process::id(), std::time::SystemTime::now()).hash(&mut hasher);
        }
        target.with_file_name(format!(".nmssm-decay-{:016x}.tmp", hasher.finish()))
    }
}

/// A file that takes its name on [`commit`](Self::commit), and vanishes if it is dropped before.
pub struct Output {
    file: File,
    /// The hidden file and the output. A device or a pipe has none, and is written directly.
    rename: Option<(PathBuf, PathBuf)>,
}

impl Output {
    /// For a path that the user named. It follows symbolic links, and keeps a file's permissions.
    pub fn open(path: &Path, staging: Staging) -> io::Result<Self> {
        let append = || File::options().append(true).open(path);
        let existing = match path.metadata() {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            found => Some(found?),
        };
        let target = follow_links(path).filter(|_| existing.as_ref().is_none_or(fs::Metadata::is_file));
        let Some(target) = target else { return Ok(Self { file: append()?, rename: None }) };
        let output = Self::replacing(target, staging)?;
        if let Some(existing) = existing {
            // A rename would pass over the file's write protection.
            append()?;
            output.file.set_permissions(existing.permissions())?;
        }
        Ok(output)
    }

    /// For a name of our own, with the fewest system calls. Whatever has that name is replaced.
    pub fn replacing(target: PathBuf, staging: Staging) -> io::Result<Self> {
        let hidden = staging.path(&target);
        let file = match File::create_new(&hidden) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                fs::remove_file(&hidden)?;
                File::create_new(&hidden)?
            }
            created => created?,
        };
        Ok(Self { file, rename: Some((hidden, target)) })
    }

    /// Waits for the disk, so that the file also survives a power cut.
    pub fn sync(&self) -> io::Result<()> {
        match self.rename.as_ref().map_or(Ok(()), |_| self.file.sync_data()) {
            Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput) => Ok(()),
            synced => synced,
        }
    }

    pub fn commit(mut self) -> io::Result<()> {
        if let Some((hidden, target)) = &self.rename {
            fs::rename(hidden, target)?;
        }
        self.rename = None;
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        if let Some((hidden, _)) = &self.rename {
            let _ = fs::remove_file(hidden);
        }
    }
}

/// The end of a chain of symbolic links, which need not exist. `None` for an open descriptor such
/// as /dev/stdout: the file behind it belongs to whoever opened it.
fn follow_links(path: &Path) -> Option<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = path.parent().unwrap_or(&path);
        if folder.canonicalize().is_ok_and(|real| real.starts_with("/proc") || real == Path::new("/dev/fd")) {
            return None;
        }
        match path.read_link() {
            Ok(link) => path = folder.join(link),
            Err(_) => break,
        }
    }
    Some(path)
}
