//! The parts into which its headers divide a file.

use crate::line::{Line, Lines};

/// A header, and every line up to the next one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Section<'a> {
    pub kind: Kind<'a>,
    pub text: &'a str,
    pub line: usize,
    /// Whether each line is laid out as the standard has it, as far as a glance can tell.
    pub is_regular: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind<'a> {
    /// What stands above the first header.
    Preamble,
    Block(&'a str),
    /// With the parent's code, if that is an integer.
    Decay(Option<i32>),
    CrossSection,
    /// DECAY1L, or a broken header.
    Other,
}

impl<'a> Section<'a> {
    pub fn lines(&self) -> Lines<'a> {
        Lines::new(self.text, self.line)
    }

    /// The text to the end of the last line that is `wanted`, or the first line if none is.
    pub fn text_through_last(&self, wanted: impl Fn(&Line) -> bool) -> &'a str {
        let last = self.lines().filter(wanted).last().map_or(self.line, |line| line.number);
        &self.text[..self.lines().take_while(|line| line.number <= last).map(|line| line.raw.len()).sum()]
    }
}
