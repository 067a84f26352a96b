//! Numbers as Fortran reads and writes them.

use std::fmt;

/// A finite number, with Fortran's exponents too: `1.5d3`, and `1.0-100` without its letter.
pub fn parse_number(field: &str) -> Option<f64> {
    parse_float(field).filter(|value| value.is_finite())
}

/// As [`parse_number`], but NaN and the infinities pass.
pub(crate) fn parse_float(field: &str) -> Option<f64> {
    parse_standard(field).or_else(|| field.parse().ok()).or_else(|| respell(field).parse().ok())
}

/// A number in the standard's own form, `-1.23456789E+02`, if its digits and its power of ten are both exact as
/// floats. Their product or quotient is then correctly rounded.
#[inline]
fn parse_standard(field: &str) -> Option<f64> {
    const LAST_EXACT_POWER: usize = 22;
    let unsigned = field.strip_prefix('-').unwrap_or(field);
    let &[first, b'.', ref decimals @ .., b'E' | b'e', sign @ (b'+' | b'-'), tens, units] = unsigned.as_bytes() else {
        return None;
    };
    let digit = |byte: u8| byte.is_ascii_digit().then(|| byte - b'0');
    let digits = f64::from(u32::from(digit(first)?) * 100_000_000 + from_eight_digits(decimals.try_into().ok()?)?);
    let exponent = i32::from(10 * digit(tens)? + digit(units)?);
    let shift = if sign == b'-' { -exponent } else { exponent } - 8;
    let power = POWERS_OF_TEN[..=LAST_EXACT_POWER].get(shift.unsigned_abs() as usize)?;
    let magnitude = if shift < 0 { digits / power } else { digits * power };
    Some(if unsigned.len() < field.len() { -magnitude } else { magnitude })
}

/// The number that eight ASCII digits spell. Each step joins all neighbouring groups at once.
#[inline]
fn from_eight_digits(text: [u8; 8]) -> Option<u32> {
    let ones = u64::from_le_bytes(text) ^ ASCII_ZEROS;
    // Adding 6 carries a byte past 15 just if it is past 9.
    if (ones | ones.wrapping_add(0x0606_0606_0606_0606)) & 0xf0f0_f0f0_f0f0_f0f0 != 0 {
        return None;
    }
    let twos = (10 * ones + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (100 * twos + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    Some(10_000 * (fours as u32) + (fours >> 32) as u32)
}

#[cold]
pub(crate) fn respell(field: &str) -> String {
    let mut spelled = String::with_capacity(field.len() + 1);
    for c in field.chars() {
        let c = match c {
            'd' | 'D' | 'q' | 'Q' => 'e',
            '\u{2212}' => '-',
            other => other,
        };
        // Fortran drops the letter only after a mantissa with a point; `1-2` stays unreadable.
        let after_digit = spelled.ends_with(|last: char| last.is_ascii_digit() || last == '.');
        if matches!(c, '+' | '-') && after_digit && spelled.contains('.') {
            spelled.push('e');
        }
        spelled.push(c);
    }
    spelled
}

#[inline]
pub(crate) fn parse_index(field: &str) -> Option<i32> {
    field.parse().ok()
}

/// Displays a number as C's `%.8E` does, such as `1.23456789E+02`, and honours a field width.
#[derive(Clone, Copy, Debug)]
pub struct Scientific(pub f64);

impl fmt::Display for Scientific {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut bytes = Vec::new();
        push_scientific(&mut bytes, self.0);
        let text = String::from_utf8_lossy(&bytes);
        formatter.pad_integral(true, "", text.trim_start())
    }
}

/// Appends `%16.8E`.
pub(crate) fn push_scientific(out: &mut Vec<u8>, value: f64) {
    let Some((digits, exponent)) = nine_digits(value.abs()) else {
        return push_scientific_slowly(out, value);
    };
    let sign = if value.is_sign_negative() { b'-' } else { b' ' };
    let exponent_sign = if exponent < 0 { b'-' } else { b'+' };
    let [tens, units] = [exponent.unsigned_abs() / 10, exponent.unsigned_abs() % 10].map(|digit| b'0' + digit as u8);
    out.extend_from_slice(&[b' ', sign, b'0' + (digits / 100_000_000) as u8, b'.']);
    out.extend_from_slice(&(eight_digits(digits % 100_000_000) | ASCII_ZEROS).to_le_bytes());
    out.extend_from_slice(&[b'E', exponent_sign, tens, units]);
}

const ASCII_ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// The digits of a number below 1e8, one in each byte and the first in the lowest. Each step halves
/// all the groups at once, dividing by a multiplication and a shift.
#[inline]
fn eight_digits(value: u32) -> u64 {
    let fours = u64::from(value / 10_000) | u64::from(value % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (twos - 10 * tens) << 8
}

/// Appends `value` right-aligned in `width` columns, 10 at most, with at least one space before it.
#[inline(always)]
pub(crate) fn push_integer(out: &mut Vec<u8>, value: i32, width: usize) {
    if value.unsigned_abs() >= 100_000_000 {
        return push_long_integer(out, value);
    }
    let digits = eight_digits(value.unsigned_abs());
    let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    // A space is a zero without its bit 0x10.
    let spaces = u64::from_le_bytes([0x10; 8]) & !(u64::MAX << (8 * zeros));
    let mut text = [b' '; 10];
    text[2..].copy_from_slice(&((digits | ASCII_ZEROS) ^ spaces).to_le_bytes());
    out.extend_from_slice(&text[(zeros + usize::from(value >= 0)).min(text.len() - width)..]);
    let sign = out.len() + zeros - 9;
    out[sign] = if value < 0 { b'-' } else { b' ' };
}

#[cold]
fn push_long_integer(out: &mut Vec<u8>, value: i32) {
    out.extend_from_slice(format!(" {value}").as_bytes());
}

/// Each is within 1e-14 of its power of ten.
const POWERS_OF_TEN: [f64; 100] = {
    let mut powers = [1.0; 100];
    let mut i = 1;
    while i < powers.len() {
        powers[i] = powers[i - 1] * 10.0;
        i += 1;
    }
    powers
};

/// The nine leading digits, rounded, and the decimal exponent; `None` for the few numbers whose
/// rounding floating-point arithmetic cannot settle.
fn nine_digits(magnitude: f64) -> Option<(u32, i32)> {
    /// The scaled value is below 1e9, so its error is below 1e-5.
    const DOUBT: f64 = 1e-4;
    if magnitude == 0.0 {
        return Some((0, 0));
    }
    if !(1e-90..1e90).contains(&magnitude) {
        return None;
    }
    // 78913 / 2^18 is log10(2); the estimate is the exponent or one less.
    let estimate = (((magnitude.to_bits() >> 52) as i32 - 1023) * 78913) >> 18;
    let scaled = match 8 - estimate {
        shift @ 0.. => magnitude * POWERS_OF_TEN[shift as usize],
        shift => magnitude / POWERS_OF_TEN[-shift as usize],
    };
    // Without a branch, which could not be predicted.
    let is_short = scaled >= 1e9;
    let (scaled, exponent) = (scaled * [1.0, 0.1][usize::from(is_short)], estimate + i32::from(is_short));
    let whole = scaled as u32;
    let fraction = scaled - f64::from(whole);
    if (fraction - 0.5).abs() < DOUBT {
        return None;
    }
    Some(match whole + u32::from(fraction > 0.5) {
        1_000_000_000 => (100_000_000, exponent + 1),
        digits => (digits, exponent),
    })
}

#[cold]
fn push_scientific_slowly(out: &mut Vec<u8>, value: f64) {
    let exact = format!("{value:.8E}");
    let text = match exact.split_once('E') {
        Some((mantissa, exponent)) => match exponent.strip_prefix('-') {
            Some(digits) => format!("{mantissa}E-{digits:0>2}"),
            None => format!("{mantissa}E+{exponent:0>2}"),
        },
        None => exact,
    };
    out.extend_from_slice(format!("{text:>16}").as_bytes());
}
