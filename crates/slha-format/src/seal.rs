//! The checksum in the header of a signed decay table.

const DIGITS: usize = 8;

/// The checksum of a table that is being written, and where its digits stand.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seal {
    sum: u64,
    at: usize,
}

impl Seal {
    /// Starts a checksum whose digits will stand at this position of the output.
    pub fn at(at: usize) -> Self {
        Self { sum: 0, at }
    }

    /// Takes in the values of one line.
    #[inline]
    pub fn cover(&mut self, values: &[u8]) {
        let (words, rest) = values.as_chunks::<8>();
        let last = rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        for word in words.iter().map(|&word| u64::from_le_bytes(word)).chain([last]) {
            self.sum = (self.sum.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
    }

    /// Writes the digits, once the table is whole.
    pub fn close(self, out: &mut [u8]) {
        for (place, digit) in out[self.at..self.at + DIGITS].iter_mut().enumerate() {
            *digit = b"0123456789abcdef"[(self.sum >> (60 - 4 * place)) as usize & 15];
        }
    }
}
