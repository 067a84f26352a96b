//! The user's own spectrum program.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use crate::refusal::Refusal;

/// A command that reads SLHA parameters on its standard input and prints an SLHA spectrum.
#[derive(Clone, Debug)]
pub struct SpectrumProgram {
    program: String,
    arguments: Vec<String>,
    limit: Duration,
}

/// Why a spectrum program gave no text.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProgramError {
    /// Every other point would meet this too.
    #[error("cannot start the spectrum program `{0}`: {1}")]
    NotStarted(String, io::Error),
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
            return Err(Refusal(format!("the time limit is {seconds}, but must be above 0 and at most 1e6 seconds")));
        }
        let mut words = words.into_iter();
        let program = words.next().ok_or_else(|| Refusal("the spectrum program's command is empty".to_owned()))?;
        Ok(Self { program, arguments: words.collect(), limit: Duration::from_secs_f64(seconds) })
    }

    /// What the program prints for this input. Each pipe has its own thread, so that the time limit
    /// holds whatever the program does with them.
    pub fn run(&self, input: &str) -> Result<String, ProgramError> {
        let deadline = Instant::now() + self.limit;
        let left = || deadline.saturating_duration_since(Instant::now());
        let too_slow = || ProgramError::TooSlow(self.limit.as_secs_f64());
        let mut running = self.start().map_err(|error| ProgramError::NotStarted(self.program.clone(), error))?;
        let (child, input) = (&mut running.0, input.to_owned());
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
        if !status.success() {
            let complaint = complaint.recv_timeout(left()).ok().filter(|complaint| !complaint.is_empty());
            let printed = || last_lines(text.as_deref().unwrap_or_default().as_bytes(), 1);
            return Err(ProgramError::Failed(status, complaint.unwrap_or_else(printed)));
        }
        text.map_err(ProgramError::Unreadable)
    }

    fn start(&self) -> io::Result<Running> {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.spawn().map(Running)
    }
}

/// Dropping it ends the program with all that it started, since the command is often a script.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            let _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        }
        let _ = (self.0.kill(), self.0.wait());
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
