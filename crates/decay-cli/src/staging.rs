//! An output is written to a hidden file beside it, and then renamed.
//!
//! No two hidden files have one name, so whoever finishes publishes its own work and nobody else's. A long output's
//! hidden file is locked while it is written, which tells it from one that a killed run left.

use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher, DefaultHasher, Hash, Hasher, RandomState};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::interrupt::{self, unless_interrupted};

const PREFIX: &str = ".nmssm-decay-";
const SUFFIX: &str = ".tmp";

/// A file that takes its name on [`commit`](Self::commit), and vanishes if it is dropped before.
pub struct Output {
    file: File,
    /// The hidden file and the output. A device or a pipe has none, and is written directly.
    rename: Option<(PathBuf, PathBuf)>,
}

impl Output {
    /// For a path that the user named. It follows symbolic links, and keeps a file's permissions.
    pub fn open(path: &Path) -> io::Result<Self> {
        let append = || File::options().append(true).open(path);
        let existing = match path.metadata() {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            found => Some(found?),
        };
        let target = follow_links(path).filter(|_| existing.as_ref().is_none_or(fs::Metadata::is_file));
        let Some(target) = target else { return Ok(Self { file: append()?, rename: None }) };
        let output = Self::replacing(target)?;
        // Some network file systems have no locks.
        let _ = output.file.try_lock();
        if let Some(existing) = existing {
            // A rename would pass over the file's write protection.
            append()?;
            output.file.set_permissions(existing.permissions())?;
        }
        Ok(output)
    }

    /// For a name of our own, with the fewest system calls. Whatever has that name is replaced.
    pub fn replacing(target: PathBuf) -> io::Result<Self> {
        let own = RandomState::new().hash_one(std::process::id());
        let hidden = target.with_file_name(format!("{}{own:016x}{SUFFIX}", prefix_of(&target)));
        interrupt::watch_file(&hidden);
        let file = unless_interrupted(|| File::create_new(&hidden)).inspect_err(|_| interrupt::forget_file(&hidden))?;
        Ok(Self { file, rename: Some((hidden, target)) })
    }

    /// Removes what killed runs left of the same output.
    pub fn clear_leftovers(&self) {
        let Some((hidden, target)) = &self.rename else { return };
        let folder = target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let prefix = prefix_of(target);
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            if Some(&*entry.file_name()) != hidden.file_name() {
                remove_if_left(&entry, &prefix);
            }
        }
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
            unless_interrupted(|| fs::rename(hidden, target))?;
            interrupt::forget_file(hidden);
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
            interrupt::forget_file(hidden);
        }
    }
}

/// Removes what killed runs left of any output below a folder.
pub fn clear_leftovers_below(folder: &Path) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            clear_leftovers_below(&entry.path());
        } else {
            remove_if_left(&entry, PREFIX);
        }
    }
}

fn remove_if_left(entry: &fs::DirEntry, prefix: &str) {
    let is_ours = entry.file_name().to_str().is_some_and(|name| name.starts_with(prefix) && name.ends_with(SUFFIX));
    if !is_ours || !entry.file_type().is_ok_and(|kind| kind.is_file()) {
        return;
    }
    let Ok(file) = File::options().write(true).open(entry.path()) else { return };
    let is_left = match file.try_lock() {
        Ok(()) => true,
        Err(TryLockError::WouldBlock) => false,
        Err(TryLockError::Error(_)) => is_days_old(&file),
    };
    if is_left {
        let _ = fs::remove_file(entry.path());
    }
}

fn is_days_old(file: &File) -> bool {
    let age = file.metadata().and_then(|own| own.modified()).ok().and_then(|time| time.elapsed().ok());
    age.is_some_and(|age| age.as_secs() > 2 * 24 * 3600)
}

/// How the hidden files of an output start. It has a hash, since the output's own name may leave no room for more.
fn prefix_of(target: &Path) -> String {
    let mut hasher = DefaultHasher::new();
    target.file_name().hash(&mut hasher);
    format!("{PREFIX}{:016x}", hasher.finish())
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
