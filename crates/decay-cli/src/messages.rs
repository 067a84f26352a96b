//! What goes to standard error.

use std::fmt::{self, Display};
use std::io::Write;

/// An error in the command line itself.
#[derive(Debug)]
pub struct Usage(pub String);

impl Display for Usage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for Usage {}

/// An error that is laid out already, over several lines.
#[derive(Debug)]
pub struct Diagnostics(pub String);

impl Diagnostics {
    pub(crate) fn tell(&self) {
        let text: String = self.0.lines().map(|line| printable(line.replace('\t', " ")) + "\n").collect();
        let _ = std::io::stderr().write_all(format!("error: {text}").as_bytes());
    }
}

/// The first fault and its place, for where there is room for only one line.
impl Display for Diagnostics {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let lines: Vec<&str> = self.0.lines().take(3).map(str::trim).collect();
        lines.join(" ").fmt(out)
    }
}

impl std::error::Error for Diagnostics {}

/// Writes one line. If standard error is closed or full, there is nobody left to tell.
pub fn tell(label: &str, message: impl Display) {
    let _ = std::io::stderr().write_all(format!("{label}: {}\n", printable(message)).as_bytes());
}

/// Writes a line for each note.
pub fn tell_notes(notes: &[String]) {
    notes.iter().for_each(|note| tell("note", note));
}

/// Text that cannot start a line or steer a terminal, whatever file name it quotes.
pub fn printable(text: impl Display) -> String {
    text.to_string().replace(char::is_control, "\u{fffd}")
}
