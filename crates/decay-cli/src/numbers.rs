//! Numbers on the command line.

use std::num::NonZeroUsize;

pub fn parse_fraction(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(value @ 0.0..=1.0) => Ok(value),
        _ => Err("expected a number from 0 to 1"),
    }
}

/// Also as `1e3`.
pub fn parse_whole(text: &str) -> Result<u64, &'static str> {
    // Above this, a float no longer holds every whole number.
    const EXACT: f64 = (1_u64 << 53) as f64;
    if let Ok(number) = text.parse() {
        return Ok(number);
    }
    match slha_format::parse_number(text) {
        Some(number @ 0.0..=EXACT) if number.fract() == 0.0 => Ok(number as u64),
        _ => Err("expected a whole number, such as 1000 or 1e3"),
    }
}

pub fn parse_positive(text: &str) -> Result<NonZeroUsize, &'static str> {
    usize::try_from(parse_whole(text)?).ok().and_then(NonZeroUsize::new).ok_or("expected 1 or more")
}
