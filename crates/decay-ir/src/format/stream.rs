//! The few things that a form of the tables must be able to write and read.

use std::fmt;

/// What was read is not what this version writes.
#[derive(Clone, Copy, Debug)]
pub struct Damaged;

impl fmt::Display for Damaged {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the tables are damaged")
    }
}

impl std::error::Error for Damaged {}

pub type Reading<T> = Result<T, Damaged>;

/// How text shows a list.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// In the running line.
    Inline,
    /// With a line for each item.
    Lines,
}

pub trait Output {
    /// Whether items are known by name, so that their order is free.
    const HAS_NAMES: bool;

    fn integer(&mut self, value: usize);
    /// A word of bits, of at least so many hexadecimal digits.
    fn bits(&mut self, value: u64, digits: usize);
    fn signed(&mut self, value: i32);
    fn real(&mut self, value: f64);
    fn text(&mut self, text: &str);
    /// One of several alternatives, by position and by word.
    fn choice(&mut self, position: usize, word: &str);
    /// Whether the optional field with this label follows.
    fn label(&mut self, label: &str, is_present: bool);
    /// The name of an item of this kind, where it is defined.
    fn define(&mut self, kind: &str, name: &str);
    /// An item that is defined elsewhere.
    fn refer(&mut self, position: usize, name: &str);
    fn open(&mut self, length: usize, layout: Layout);
    fn next_item(&mut self, layout: Layout);
    fn close(&mut self, layout: Layout);
    /// Bytes that stay as they are. Only a form without names has them.
    fn raw(&mut self, bytes: &[u8]);
}

/// Reads what the method of the same name in [`Output`] wrote.
pub trait Input {
    const HAS_NAMES: bool;

    fn integer(&mut self) -> Reading<usize>;
    fn bits(&mut self) -> Reading<u64>;
    fn signed(&mut self) -> Reading<i32>;
    fn real(&mut self) -> Reading<f64>;
    fn text(&mut self) -> Reading<&'static str>;
    fn choice(&mut self, words: &[&str]) -> Reading<usize>;
    fn label(&mut self, label: &str) -> Reading<bool>;
    fn define(&mut self, kind: &str) -> Reading<&'static str>;
    fn refer(&mut self, kind: &'static str) -> Reading<usize>;
    /// The length of the list, if it is known before its end.
    fn open(&mut self) -> Reading<Option<usize>>;
    /// Whether a list of unknown length ends here.
    fn closes(&mut self) -> bool;
    fn raw(&mut self) -> Reading<&'static [u8]>;
}
