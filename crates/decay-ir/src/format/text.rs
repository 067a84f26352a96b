//! The form of the tables that people can read: words with spaces between them.
//!
//! `kind name:` defines an item, and its bare name refers to it. `.label` starts a field that may be left out.
//! A list stands in square brackets.

use std::collections::HashMap;
use std::fmt::Display;

use super::stream::{Damaged, Input, Layout, Output, Reading};

/// A line goes on in the next one beyond so many columns.
const COLUMNS: usize = 400;

#[derive(Default)]
pub struct TextOutput {
    lines: String,
    line: String,
    depth: usize,
}

impl TextOutput {
    fn word(&mut self, word: impl Display) {
        if self.line.len() > COLUMNS {
            self.new_line(self.depth + 2);
        }
        if !self.line.ends_with([' ', '[']) && !self.line.is_empty() {
            self.line.push(' ');
        }
        self.line += &word.to_string();
    }

    fn new_line(&mut self, depth: usize) {
        self.lines.extend([&self.line, "\n"]);
        self.line = " ".repeat(depth);
    }

    pub fn finish(mut self) -> String {
        self.new_line(0);
        self.lines
    }
}

impl Output for TextOutput {
    const HAS_NAMES: bool = true;

    fn integer(&mut self, value: usize) {
        self.word(value);
    }

    fn bits(&mut self, value: u64, digits: usize) {
        self.word(format_args!("{value:0digits$x}"));
    }

    fn signed(&mut self, value: i32) {
        self.word(value);
    }

    fn real(&mut self, value: f64) {
        self.word(format_args!("{value:?}"));
    }

    fn text(&mut self, text: &str) {
        let escaped = text.replace('%', "%25").replace('"', "%22").replace('\n', "%0A").replace('\r', "%0D");
        self.word(format_args!("\"{escaped}\""));
    }

    fn choice(&mut self, _: usize, word: &str) {
        self.word(word);
    }

    fn label(&mut self, label: &str, is_present: bool) {
        if is_present {
            self.word(format_args!(".{label}"));
        }
    }

    fn define(&mut self, kind: &str, name: &str) {
        self.word(format_args!("{kind} {name}:"));
    }

    fn refer(&mut self, _: usize, name: &str) {
        self.word(name);
    }

    fn open(&mut self, _: usize, layout: Layout) {
        self.word('[');
        self.depth += usize::from(layout == Layout::Lines);
    }

    fn next_item(&mut self, layout: Layout) {
        if layout == Layout::Lines {
            self.new_line(self.depth);
        }
    }

    fn close(&mut self, layout: Layout) {
        self.depth -= usize::from(layout == Layout::Lines);
        self.line.push(']');
    }

    fn raw(&mut self, _: &[u8]) {
        unreachable!("text spells out what bytes keep raw");
    }
}

pub struct TextInput {
    text: &'static str,
    words: Vec<&'static str>,
    /// The position of the next word.
    next: usize,
    /// By kind and name, the position of each item among those of its kind.
    positions: HashMap<(&'static str, &'static str), usize>,
}

/// The words of a text. A bracket is one, and so is all that stands in quotes.
fn words(mut rest: &'static str) -> Vec<&'static str> {
    let mut words = Vec::new();
    loop {
        rest = rest.trim_ascii_start();
        let bytes = rest.as_bytes();
        let end = match bytes.first() {
            None => return words,
            Some(b'[' | b']') => Some(1),
            Some(b'"') => rest[1..].find('"').map(|at| at + 2),
            Some(_) => bytes.iter().position(|byte| matches!(byte, b' ' | b'\n' | b'\r' | b']')),
        };
        let word;
        (word, rest) = rest.split_at(end.unwrap_or(rest.len()));
        words.push(word);
    }
}

impl TextInput {
    pub fn new(text: &'static str) -> Self {
        let words = words(text);
        let mut positions = HashMap::new();
        let mut counts: HashMap<&str, usize> = HashMap::new();
        for pair in words.windows(2) {
            if let Some(name) = pair[1].strip_suffix(':') {
                let count = counts.entry(pair[0]).or_default();
                positions.insert((pair[0], name), *count);
                *count += 1;
            }
        }
        Self { text, words, next: 0, positions }
    }

    fn word(&mut self) -> Reading<&'static str> {
        self.next += 1;
        self.words.get(self.next - 1).copied().ok_or(Damaged)
    }

    /// Passes the next word if the test holds for it.
    fn takes(&mut self, test: impl Fn(&str) -> bool) -> bool {
        let holds = self.words.get(self.next).is_some_and(|word| test(word));
        self.next += usize::from(holds);
        holds
    }

    /// The line of the last word that was read.
    pub fn line(&self) -> &str {
        let Some(word) = self.words.get(self.next.saturating_sub(1)) else { return "" };
        let at = word.as_ptr().addr() - self.text.as_ptr().addr();
        let start = self.text[..at].rfind('\n').map_or(0, |end| end + 1);
        self.text[start..].lines().next().unwrap_or_default()
    }
}

impl Input for TextInput {
    const HAS_NAMES: bool = true;

    fn integer(&mut self) -> Reading<usize> {
        self.word()?.parse().or(Err(Damaged))
    }

    fn bits(&mut self) -> Reading<u64> {
        u64::from_str_radix(self.word()?, 16).or(Err(Damaged))
    }

    fn signed(&mut self) -> Reading<i32> {
        self.word()?.parse().or(Err(Damaged))
    }

    fn real(&mut self) -> Reading<f64> {
        self.word()?.parse().or(Err(Damaged))
    }

    fn text(&mut self) -> Reading<&'static str> {
        let text = self.word()?.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).ok_or(Damaged)?;
        if !text.contains('%') {
            return Ok(text);
        }
        Ok(text.replace("%0D", "\r").replace("%0A", "\n").replace("%22", "\"").replace("%25", "%").leak())
    }

    fn choice(&mut self, words: &[&str]) -> Reading<usize> {
        let word = self.word()?;
        words.iter().position(|own| *own == word).ok_or(Damaged)
    }

    fn label(&mut self, label: &str) -> Reading<bool> {
        Ok(self.takes(|word| word.strip_prefix('.') == Some(label)))
    }

    fn define(&mut self, kind: &str) -> Reading<&'static str> {
        self.choice(&[kind])?;
        self.word()?.strip_suffix(':').ok_or(Damaged)
    }

    fn refer(&mut self, kind: &'static str) -> Reading<usize> {
        let name = self.word()?;
        self.positions.get(&(kind, name)).copied().ok_or(Damaged)
    }

    fn open(&mut self) -> Reading<Option<usize>> {
        self.choice(&["["]).map(|_| None)
    }

    fn closes(&mut self) -> bool {
        self.takes(|word| word == "]")
    }

    fn raw(&mut self) -> Reading<&'static [u8]> {
        Err(Damaged)
    }
}
