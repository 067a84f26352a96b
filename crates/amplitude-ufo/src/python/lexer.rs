//! Text to logical lines of tokens.

use crate::error::{Place, Result, excerpt};

const MAX_TOKENS: usize = 1_000_000;
const PAIRS: [&str; 10] = ["**", "==", "!=", "<=", ">=", "//", "+=", "-=", "*=", "/="];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Name(&'a str),
    Number(f64),
    /// Such as `2j`.
    Imaginary(f64),
    /// What stands between the quotes, with its escapes.
    Text(&'a str),
    Symbol(&'a str),
}

/// A statement, which goes on for as long as a bracket is open.
pub struct Line<'a> {
    pub indent: usize,
    /// Each with the number of its line. There is at least one.
    pub tokens: Vec<(Token<'a>, usize)>,
}

pub struct Lexer<'a> {
    rest: &'a str,
    line: usize,
    file: Place,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, file: Place) -> Self {
        Self { rest: text.trim_start_matches('\u{feff}'), line: 1, file }
    }

    pub fn next_line(&mut self) -> Result<Option<Line<'a>>> {
        let mut line = Line { indent: 0, tokens: Vec::new() };
        let mut open_brackets = 0_usize;
        while let Some(first) = self.rest.chars().next() {
            match first {
                '\n' | '\r' => {
                    self.line_break();
                    match line.tokens.is_empty() {
                        true => line.indent = 0,
                        false if open_brackets == 0 => return Ok(Some(line)),
                        false => {}
                    }
                }
                '\\' if self.rest[1..].starts_with(['\n', '\r']) => {
                    self.take(1);
                    self.line_break();
                }
                '#' => _ = self.take(self.rest.find(['\n', '\r']).unwrap_or(self.rest.len())),
                ' ' | '\t' | '\x0c' => line.indent += self.take(1).len() * usize::from(line.tokens.is_empty()),
                _ if line.tokens.len() == MAX_TOKENS => {
                    return Err(self.file.at(self.line).error(format!("a statement exceeds {MAX_TOKENS} tokens")));
                }
                _ => {
                    match first {
                        '(' | '[' | '{' => open_brackets += 1,
                        ')' | ']' | '}' => open_brackets = open_brackets.saturating_sub(1),
                        _ => {}
                    }
                    let number = self.line;
                    line.tokens.push((self.token(first)?, number));
                }
            }
        }
        match line.tokens.first() {
            Some(&(_, start)) if open_brackets > 0 => {
                Err(self.file.at(start).error("a bracket is never closed: is the file cut short?"))
            }
            Some(_) => Ok(Some(line)),
            None => Ok(None),
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn line_break(&mut self) {
        self.take(if self.rest.starts_with("\r\n") { 2 } else { 1 });
        self.line += 1;
    }

    fn token(&mut self, first: char) -> Result<Token<'a>> {
        let is_digit = |c: char| c.is_ascii_digit();
        if is_digit(first) || first == '.' && self.rest[1..].starts_with(is_digit) {
            return self.number();
        }
        if first.is_alphabetic() || first == '_' {
            let end = self.rest.find(|c: char| !c.is_alphanumeric() && c != '_');
            let name = self.take(end.unwrap_or(self.rest.len()));
            let is_prefix = matches!(name, "r" | "u" | "b" | "ur" | "R" | "U") && self.rest.starts_with(['\'', '"']);
            return if is_prefix { self.text() } else { Ok(Token::Name(name)) };
        }
        if first == '\'' || first == '"' {
            return self.text();
        }
        let is_pair = self.rest.get(..2).is_some_and(|pair| PAIRS.contains(&pair));
        Ok(Token::Symbol(self.take(if is_pair { 2 } else { first.len_utf8() })))
    }

    fn number(&mut self) -> Result<Token<'a>> {
        let bytes = self.rest.as_bytes();
        let digits_from = |start: usize| start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let mut end = digits_from(0);
        if bytes.get(end) == Some(&b'.') {
            end = digits_from(end + 1);
        }
        end = match bytes[end..] {
            [b'e' | b'E', b'0'..=b'9', ..] => digits_from(end + 1),
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_from(end + 2),
            _ => end,
        };
        let digits = self.take(end);
        let value = digits.parse().unwrap_or(f64::NAN);
        if !value.is_finite() {
            return Err(self.file.at(self.line).error(format!("the number {} is too large", excerpt(digits))));
        }
        if self.rest.starts_with(['j', 'J']) {
            self.take(1);
            return Ok(Token::Imaginary(value));
        }
        Ok(Token::Number(value))
    }

    fn text(&mut self) -> Result<Token<'a>> {
        let is_long = self.rest.starts_with("'''") || self.rest.starts_with("\"\"\"");
        let quotes = self.take(if is_long { 3 } else { 1 }).as_bytes();
        let bytes = self.rest.as_bytes();
        let mut end = 0;
        while end < bytes.len() && (is_long || bytes[end] != b'\n') {
            match bytes[end..] {
                [b'\\', b'\r', b'\n', ..] => end += 3,
                [b'\\', ..] => end += 2,
                [first, ..] if first == quotes[0] && bytes[end..].starts_with(quotes) => {
                    let text = self.take(end);
                    self.take(quotes.len());
                    self.line += text.matches('\n').count();
                    return Ok(Token::Text(text));
                }
                _ => end += 1,
            }
        }
        Err(self.file.at(self.line).error("a string is never closed: is the file cut short?"))
    }
}
