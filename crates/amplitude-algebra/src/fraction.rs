//! Sums and products of fractions. Nearly all are small, and need no division of 128 bits.

use amplitude_syntax::Rational;

pub fn sum(a: Rational, b: Rational) -> Rational {
    match (small(a), small(b)) {
        (Some([p, q]), Some([r, s])) if q == s => reduced(p + r, q),
        (Some([p, q]), Some([r, s])) => reduced(p * s + r * q, q * s),
        _ => a + b,
    }
}

pub fn product(a: Rational, b: Rational) -> Rational {
    match (small(a), small(b)) {
        (Some([p, q]), Some([r, s])) => reduced(p * r, q * s),
        _ => a * b,
    }
}

/// The numerator and the denominator, if each fits 32 bits.
fn small(fraction: Rational) -> Option<[i64; 2]> {
    Some([i32::try_from(*fraction.numer()).ok()?.into(), i32::try_from(*fraction.denom()).ok()?.into()])
}

fn reduced(numerator: i64, denominator: i64) -> Rational {
    if denominator == 1 {
        return Rational::from_integer(numerator.into());
    }
    let mut divisor = denominator;
    let mut rest = numerator.abs() % denominator;
    while rest != 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    Rational::new_raw((numerator / divisor).into(), (denominator / divisor).into())
}
