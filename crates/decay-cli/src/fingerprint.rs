//! The word by which an output shows what the user's own spectrum program was given, so that `batch --resume` need not
//! run the program again.
//!
//! It has 32 hexadecimal digits: 16 for the input, the options and the program, 8 for the length of the output, and 8
//! for a checksum of it. So an output that was cut short or edited is not kept, and one with text appended is.

use std::hash::{DefaultHasher, Hash, Hasher};

const BLANK_SEAL: &str = "0000000000000000";

/// The first half of the word.
pub struct Fingerprint(String);

impl Fingerprint {
    pub fn of(causes: impl Hash) -> Self {
        Self(format!("{:016x}", hash(causes)))
    }

    /// The word as the output states it until that is [sealed](Self::seal).
    pub fn unsealed(&self) -> String {
        format!("{}{BLANK_SEAL}", self.0)
    }

    /// Fills in the second half. `layout` tells apart the outputs that one point can have.
    pub fn seal(&self, text: &str, layout: impl Hash) -> String {
        let checksum = hash((text, layout)) as u32;
        text.replace(&self.unsealed(), &format!("{}{:08x}{checksum:08x}", self.0, text.len() as u32))
    }

    /// Whether `text` starts with a whole output that has this fingerprint and this layout.
    pub fn is_on(&self, text: &str, layout: impl Hash) -> bool {
        let is_whole = |start: usize| {
            let word = text.get(start..start + self.0.len() + BLANK_SEAL.len())?;
            let length = usize::from_str_radix(word.get(self.0.len()..self.0.len() + 8)?, 16).ok()?;
            let output = text.get(..length)?;
            Some(self.seal(&output.replace(word, &self.unsealed()), &layout) == output)
        };
        text.match_indices(&self.0).any(|(start, _)| is_whole(start) == Some(true))
    }
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
