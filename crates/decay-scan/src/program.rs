//! The user's own spectrum program.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::entry::number;
use crate::refusal::Refusal;

/// A command that reads SLHA parameters on its standard input and prints an SLHA spectrum.
#[derive(Clone, Debug)]
pub struct SpectrumProgram {
    program: String,
    arguments: Vec<String>,
    limit: Duration,
    /// Shared with its clones.
    copies: Arc<Mutex<Copies>>,
}

/// The copies of a program that are running.
#[derive(Debug, Default)]
struct Copies {
    /// Each leads a process group.
    ids: Vec<u32>,
    is_stopped: bool,
}

/// Why a spectrum program gave no text.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProgramError {
    /// Every other point would meet this too.
    #[error("cannot start the spectrum program `{0}`: {1}")]
    NotStarted(String, io::Error),
    /// By [`SpectrumProgram::stop`].
    #[error("the spectrum program was interrupted")]
    Interrupted,
    /// The time limit, in seconds.
    #[error("the spectrum program was stopped after {0} s")]
    TooSlow(f64),
    /// With the end of its standard error, or else of its output.
    #[error("the spectrum program failed with {0}{1}")]
    Failed(ExitStatus, String),
    /// Its output is too long, or no text.
    #[error("the spectrum program's output: {0}")]
    Unreadable(slha_format::Error),
}

impl SpectrumProgram {
    /// Splits `command` into words, with quotes as in a shell. No shell runs it, so nothing is expanded.
    pub fn parse(command: &str, seconds: f64) -> Result<Self, Refusal> {
        let words =
            shlex::split(command).ok_or_else(|| Refusal(format!("`{command}` has a quote that is not closed")))?;
        if let Some(word) = words.iter().find(|word| matches!(word.as_str(), "|" | "<" | ">" | "2>" | "&&" | ";")) {
            return Err(Refusal(format!("no shell runs the spectrum program, so `{word}` needs a script around it")));
        }
        Self::new(words, seconds)
    }

    /// The program and its arguments, and the time that it may take for a point.
    pub fn new(words: Vec<String>, seconds: f64) -> Result<Self, Refusal> {
        if !(seconds > 0.0 && seconds <= 1e6) {
            let seconds = number(seconds);
            return Err(Refusal(format!("the time limit is {seconds}, but must be above 0 and at most 1e6 seconds")));
        }
        let mut words = words.into_iter();
        let program = words.next().ok_or_else(|| Refusal("the spectrum program's command is empty".to_owned()))?;
        Ok(Self {
            program,
            arguments: words.collect(),
            limit: Duration::from_secs_f64(seconds),
            copies: Arc::default(),
        })
    }

    /// The program's own file, and those of its arguments that are files, such as a script.
    pub fn files(&self) -> Vec<PathBuf> {
        let folders = std::env::var_os("PATH").unwrap_or_default();
        let own = match self.program.contains(std::path::is_separator) {
            true => Some(PathBuf::from(&self.program)),
            false => std::env::split_paths(&folders).map(|folder| folder.join(&self.program)).find(|own| own.is_file()),
        };
        let values = self.arguments.iter().filter_map(|argument| Some(argument.split_once('=')?.1));
        let arguments = self.arguments.iter().map(String::as_str).chain(values).map(PathBuf::from);
        own.into_iter().chain(arguments).filter(|path| path.is_file()).collect()
    }

    /// A number that changes with the contents of those [files](Self::files).
    pub fn edition(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.files().iter().for_each(|path| hash_file(path, &mut hasher));
        hasher.finish()
    }

    /// Ends every running copy, with all that it started, and starts no more. They get a moment to clear up.
    pub fn stop(&self) {
        const GRACE: Duration = Duration::from_millis(500);
        let deadline = Instant::now() + GRACE;
        self.copies().is_stopped = true;
        self.copies().ids.iter().for_each(|&id| signal_group(id, Ending::Asked));
        while !self.copies().ids.is_empty() && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(5));
        }
        self.copies().ids.iter().for_each(|&id| signal_group(id, Ending::Forced));
    }

    fn copies(&self) -> MutexGuard<'_, Copies> {
        self.copies.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What the program prints for this input. Each pipe has its own thread, so that the time limit
    /// holds whatever the program does with them.
    pub fn run(&self, input: &str) -> Result<String, ProgramError> {
        let deadline = Instant::now() + self.limit;
        let left = || deadline.saturating_duration_since(Instant::now());
        let too_slow = || ProgramError::TooSlow(self.limit.as_secs_f64());
        let mut running = self.start()?;
        let (child, input) = (&mut running.child, input.to_owned());
        // A program may well end without reading it all.
        serve(child.stdin.take(), move |mut pipe| pipe.write_all(input.as_bytes()));
        let output = serve(child.stdout.take(), slha_format::read);
        let complaint = serve(child.stderr.take(), |pipe| last_lines(pipe, 3));
        let text = match output.recv_timeout(left()).map_err(|_| too_slow())? {
            Err(error @ slha_format::Error::TooLarge) => return Err(ProgramError::Unreadable(error)),
            text => text,
        };
        let mut pause = Duration::from_micros(50);
        let status = loop {
            match child.try_wait() {
                Ok(Some(status)) => break status,
                _ if left().is_zero() => return Err(too_slow()),
                _ => std::thread::sleep(pause),
            }
            pause = (2 * pause).min(Duration::from_millis(20));
        };
        drop(running);
        if self.copies().is_stopped {
            return Err(ProgramError::Interrupted);
        }
        if !status.success() {
            let complaint = complaint.recv_timeout(left()).ok().filter(|complaint| !complaint.is_empty());
            let printed = || last_lines(text.as_deref().unwrap_or_default().as_bytes(), 1);
            return Err(ProgramError::Failed(status, complaint.unwrap_or_else(printed)));
        }
        text.map_err(ProgramError::Unreadable)
    }

    fn start(&self) -> Result<Running<'_>, ProgramError> {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut copies = self.copies();
        if copies.is_stopped {
            return Err(ProgramError::Interrupted);
        }
        let child = command.spawn().map_err(|error| ProgramError::NotStarted(self.program.clone(), error))?;
        copies.ids.push(child.id());
        Ok(Running { child, program: self })
    }
}

/// Dropping it ends the program with all that it started, since the command is often a script.
struct Running<'a> {
    child: Child,
    program: &'a SpectrumProgram,
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        let id = self.child.id();
        signal_group(id, Ending::Forced);
        self.program.copies().ids.retain(|&other| other != id);
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[derive(PartialEq)]
enum Ending {
    Asked,
    Forced,
}

#[cfg(unix)]
fn signal_group(leader: u32, ending: Ending) {
    use rustix::process::{Pid, Signal, kill_process_group};
    let signal = if ending == Ending::Asked { Signal::TERM } else { Signal::KILL };
    if let Some(leader) = Pid::from_raw(leader.cast_signed()) {
        let _ = kill_process_group(leader, signal);
    }
}

/// Elsewhere the program shares our console, and hears Ctrl-C itself.
#[cfg(not(unix))]
fn signal_group(_leader: u32, _ending: Ending) {}

/// A large file, such as an interpreter, goes by its size and its time.
fn hash_file(path: &Path, hasher: &mut impl Hasher) {
    const LARGE: u64 = 1 << 24;
    match path.metadata() {
        Ok(file) if file.len() > LARGE => (file.len(), file.modified().ok()).hash(hasher),
        _ => std::fs::read(path).ok().hash(hasher),
    }
}

fn serve<Pipe: Send + 'static, T: Send + 'static>(
    pipe: Option<Pipe>,
    work: impl FnOnce(Pipe) -> T + Send + 'static,
) -> Receiver<T> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || pipe.map(|pipe| sender.send(work(pipe))).is_some());
    receiver
}

/// The last few lines with text in them, each after a colon.
fn last_lines(mut pipe: impl Read, count: usize) -> String {
    const KEPT: usize = 300;
    let (mut tail, mut buffer) = (Vec::new(), [0; 4096]);
    while let Ok(count @ 1..) = pipe.read(&mut buffer) {
        tail.extend(&buffer[..count]);
        tail.drain(..tail.len().saturating_sub(KEPT));
    }
    let tail = String::from_utf8_lossy(&tail);
    let lines: Vec<&str> =
        tail.lines().map(|line| line.trim_matches([' ', '#'])).filter(|line| !line.is_empty()).collect();
    lines[lines.len().saturating_sub(count)..]
        .iter()
        .flat_map(|line| [": ", line])
        .collect::<String>()
        .replace(char::is_control, " ")
}
