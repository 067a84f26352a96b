//! The form of the tables that is quick to read: integers of seven bits a byte, and no names but the items' own.

use super::stream::{Damaged, Input, Layout, Output, Reading};

#[derive(Default)]
pub struct ByteOutput(pub Vec<u8>);

impl Output for ByteOutput {
    const HAS_NAMES: bool = false;

    fn integer(&mut self, value: usize) {
        self.bits(value as u64, 1);
    }

    fn bits(&mut self, mut value: u64, _: usize) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    fn signed(&mut self, value: i32) {
        self.0.extend(value.to_le_bytes());
    }

    fn real(&mut self, value: f64) {
        self.0.extend(value.to_le_bytes());
    }

    fn text(&mut self, text: &str) {
        self.raw(text.as_bytes());
    }

    fn choice(&mut self, position: usize, _: &str) {
        self.integer(position);
    }

    fn label(&mut self, _: &str, is_present: bool) {
        self.0.push(is_present.into());
    }

    fn define(&mut self, _: &str, name: &str) {
        self.text(name);
    }

    fn refer(&mut self, position: usize, _: &str) {
        self.integer(position);
    }

    fn open(&mut self, length: usize, _: Layout) {
        self.integer(length);
    }

    fn next_item(&mut self, _: Layout) {}

    fn close(&mut self, _: Layout) {}

    fn raw(&mut self, bytes: &[u8]) {
        self.integer(bytes.len());
        self.0.extend(bytes);
    }
}

/// What is left to read.
pub struct ByteInput(pub &'static [u8]);

impl ByteInput {
    #[inline(always)]
    fn take<const N: usize>(&mut self) -> Reading<[u8; N]> {
        let (first, rest) = self.0.split_first_chunk().ok_or(Damaged)?;
        self.0 = rest;
        Ok(*first)
    }

    /// An integer whose first byte was not its last.
    fn long(&mut self, first: u8) -> Reading<u64> {
        let mut value = u64::from(first & 0x7f);
        for shift in (7..64).step_by(7) {
            let [byte] = self.take()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(Damaged)
    }
}

impl Input for ByteInput {
    const HAS_NAMES: bool = false;

    #[inline(always)]
    fn integer(&mut self) -> Reading<usize> {
        usize::try_from(self.bits()?).or(Err(Damaged))
    }

    #[inline(always)]
    fn bits(&mut self) -> Reading<u64> {
        match self.take()? {
            [byte @ ..0x80] => Ok(byte.into()),
            [byte] => self.long(byte),
        }
    }

    #[inline]
    fn signed(&mut self) -> Reading<i32> {
        self.take().map(i32::from_le_bytes)
    }

    #[inline]
    fn real(&mut self) -> Reading<f64> {
        self.take().map(f64::from_le_bytes)
    }

    #[inline]
    fn text(&mut self) -> Reading<&'static str> {
        str::from_utf8(self.raw()?).or(Err(Damaged))
    }

    #[inline(always)]
    fn choice(&mut self, _: &[&str]) -> Reading<usize> {
        self.integer()
    }

    #[inline(always)]
    fn label(&mut self, _: &str) -> Reading<bool> {
        Ok(self.take()? != [0])
    }

    #[inline]
    fn define(&mut self, _: &str) -> Reading<&'static str> {
        self.text()
    }

    #[inline(always)]
    fn refer(&mut self, _: &str) -> Reading<usize> {
        self.integer()
    }

    #[inline(always)]
    fn open(&mut self) -> Reading<Option<usize>> {
        // Every item takes a byte at least, so a damaged length cannot ask for much memory.
        let length = self.integer()?;
        if length > self.0.len() { Err(Damaged) } else { Ok(Some(length)) }
    }

    fn closes(&mut self) -> bool {
        true
    }

    #[inline(always)]
    fn raw(&mut self) -> Reading<&'static [u8]> {
        let length = self.integer()?;
        self.0.split_off(..length).ok_or(Damaged)
    }
}
