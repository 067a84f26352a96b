//! Searching sixteen bytes at a time. Lines and fields are so short that a call to `memchr` costs more than the search.

use wide::u8x16;

/// The bytes from one to another, counting on from 255 to 0.
#[derive(Clone, Copy)]
pub(crate) struct Class(pub u8, pub u8);

pub(crate) const SPACES: Class = Class(b' ', b' ');
pub(crate) const DIGITS: Class = Class(b'0', b'9');

impl Class {
    pub const fn all_but(byte: u8) -> Self {
        Self(byte.wrapping_add(1), byte.wrapping_sub(1))
    }

    /// All ones in the place of each byte of the class.
    #[inline(always)]
    pub fn mask(self, chunk: u8x16) -> u8x16 {
        let offsets = chunk - u8x16::splat(self.0);
        offsets.min(u8x16::splat(self.1.wrapping_sub(self.0))).simd_eq(offsets)
    }

    /// A bit for each byte of the class, the first byte's lowest.
    #[inline(always)]
    pub fn bits(self, chunk: [u8; 16]) -> u32 {
        self.mask(chunk.into()).to_bitmask()
    }

    /// How many bytes at the start are of the class.
    #[inline(always)]
    pub fn span(self, bytes: &[u8]) -> usize {
        let mut at = 0;
        while let Some(&chunk) = bytes[at..].first_chunk() {
            match self.bits(chunk) {
                0xffff => at += 16,
                bits => return at + bits.trailing_ones() as usize,
            }
        }
        match bytes.last_chunk() {
            Some(&last) => bytes.len() - 16 + self.bits(last).trailing_ones() as usize,
            None => bytes.iter().take_while(|byte| byte.wrapping_sub(self.0) <= self.1.wrapping_sub(self.0)).count(),
        }
    }
}

/// The position of the first LF or CR, or else the length.
#[inline(always)]
pub(crate) fn line_length(bytes: &[u8]) -> usize {
    // Two rare control characters lie between LF and CR.
    const INSIDE: Class = Class(b'\r' + 1, b'\n' - 1);
    // Most lines fit in one window, which needs no branch that depends on their length.
    let at = match bytes.first_chunk::<64>() {
        Some(window) => {
            let chunks = window.as_chunks().0.iter();
            chunks.rfold(0, |bits, &chunk| bits << 16 | u64::from(INSIDE.bits(chunk))).trailing_ones() as usize
        }
        None => INSIDE.span(bytes),
    };
    match bytes[at..] {
        [] | [b'\n' | b'\r', ..] => at,
        _ => memchr::memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |offset| at + offset),
    }
}
