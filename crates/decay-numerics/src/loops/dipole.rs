//! The triangle of a radiative decay, whose massless vector leaves one line and keeps its mass.
//!
//! With Feynman parameters s for the other line and t for the emitter's half next to the parent,
//! Δ = s Ms² + x Me² − s x p², where x = 1 − s, and p² runs from the daughter's squared mass at
//! t = 0 to the parent's at t = x. The moments of 1/Δ are therefore difference quotients in p² of
//! two-point functions. Where those would cancel, their derivatives are averaged instead.

use std::array::from_fn;
use std::f64::consts::PI;
use std::ops::{Add, Mul};

use num_complex::Complex64;

use super::bubble::Bubble;
use super::dilogarithm::{li2, li2_real, ln};
use super::edge::{Edge, Factor, Factors};
use super::mass::Mass;

/// The integrals of 1, s, t, s² and s t over Δ − iε. For a massless emitter the first and the third
/// are infinite, and hold some finite number instead: an amplitude multiplies them by its mass.
#[derive(Clone, Copy, Debug)]
pub struct Moments<T>([T; 5]);

impl<T: Copy> Moments<T> {
    /// The integral of sᵃ tᵇ/Δ.
    ///
    /// # Panics
    /// If it is none of the five. Gauge invariance allows no other.
    #[inline(always)]
    pub fn of(&self, a: usize, b: usize) -> T {
        match (a, b) {
            (0 | 1, 0) => self.0[a],
            (0, 1) => self.0[2],
            (2, 0) | (1, 1) => self.0[3 + b],
            _ => panic!("no such moment"),
        }
    }
}

impl Moments<f64> {
    /// Upper bounds, with line 0 and with line 1 as the emitter, if leg 0 is below their threshold T.
    ///
    /// Since s x T ≤ s Ms² + x Me², Δ is at least s x (T − p²), and at least 1 − p²/T times its value
    /// at p² = 0.
    #[inline(always)]
    pub fn ceilings(legs: &[Mass; 3], lines: &[Mass; 3]) -> Option<[Self; 2]> {
        let ([a, b, _], threshold) = (*lines, (lines[0].value + lines[1].value).powi(2));
        if legs[0].square() >= threshold {
            return None;
        }
        let (with_s, (heavy, light)) =
            (1.0 / (threshold - legs[0].square()), if a.value > b.value { (a, b) } else { (b, a) });
        let of = |emitter: Mass| {
            let at_rest = match emitter.square() {
                0.0 => 0.0,
                square if square > 0.25 * heavy.square() => 1.0 / square,
                square => (heavy.log - light.log) / (heavy.square() - square),
            };
            let plain = at_rest * threshold * with_s;
            Self([plain, with_s, 0.5 * plain, 0.5 * with_s, 0.25 * with_s])
        };
        Some([of(a), of(b)])
    }
}

/// The integrals over p² from which the moments follow, for either of two lines as the emitter.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Primitives {
    /// B0 and B1, at the larger squared mass as the scale.
    bubble: [Complex64; 2],
    /// −∫ ln(Δ/Me²) ds/s.
    dilogarithms: [Complex64; 2],
}

impl Primitives {
    pub fn new(momentum: f64, a: Mass, b: Mass) -> Self {
        let edge = Edge::new(momentum, a.square(), b.square());
        // Δ = Me² (1 − w1 s)(1 − w2 s)
        let dilogarithm = |emitter: Mass, is_heavier: bool| match edge.factors {
            _ if emitter.value == 0.0 => Complex64::ZERO,
            Factors::Conjugate(Factor { z, end }) => (2.0 * li2(if is_heavier { z } else { -z / end }).re).into(),
            Factors::Real([first, second]) => {
                let w = |Factor { z, end }: Factor<f64>| if is_heavier { z } else { -z / end };
                let cut = edge.cut().map_or(0.0, |_| PI * (w(first) / w(second)).ln().abs());
                Complex64::new(li2_real(w(first)) + li2_real(w(second)), cut)
            }
        };
        Self {
            bubble: Bubble(edge).values(a.value.max(b.value).powi(2)),
            dilogarithms: [dilogarithm(a, !edge.reversed), dilogarithm(b, edge.reversed)],
        }
    }
}

/// The quotients lose the square of the ratio of the largest squared mass to the range of p².
const NARROW: f64 = 1e-3;
/// Below this ratio they have no digits left, even beside a threshold.
const POINT_LIKE: f64 = 1e-7;
/// Two nodes give seven digits if the threshold is this many ranges away.
const FAR: f64 = 60.0;

/// For either line as the emitter, from the parent and the daughter, and the primitives at a leg.
#[inline]
pub(super) fn moments(
    [parent, daughter]: [Mass; 2],
    [a, b]: [Mass; 2],
    mut primitives: impl FnMut(Mass) -> Primitives,
) -> [Moments<Complex64>; 2] {
    let (high, low, threshold) = (parent.square(), daughter.square(), (a.value + b.value).powi(2));
    if a.value == b.value && high < a.square() {
        return [expanded(high, low, a.square()); 2];
    }
    let (range, largest) = ((parent.value - daughter.value) * (parent.value + daughter.value), high.max(threshold));
    if range < POINT_LIKE * largest || (range < NARROW * largest && (threshold - low).abs() > FAR * range) {
        return averaged(low, range, a.square(), b.square());
    }
    let (upper, lower, per_range) = (primitives(parent), primitives(daughter), 1.0 / range);
    let s = (upper.bubble[0] - lower.bubble[0]) * per_range;
    let toward_b = (lower.bubble[1] - upper.bubble[1]) * per_range;
    let of = |line: usize, emitter: Mass, other: Mass, ss: Complex64| {
        let one = (upper.dilogarithms[line] - lower.dilogarithms[line]) * per_range;
        let log = if emitter.value < other.value { emitter.log - other.log } else { 0.0 };
        // The integrals of ∂ ln Δ/∂t and of Δ/Δ.
        let t = lower.bubble[0] + log - (emitter.square() - other.square()) * one + high * s - low * (one - s);
        let st = other.square() * s + emitter.square() * (one - s) - 0.5 - low * (s - ss);
        Moments([one, s, t * per_range, ss, st * per_range])
    };
    [of(0, a, b, toward_b), of(1, b, a, s - toward_b)]
}

/// The series in p²/m² for lines of one squared mass, above the parent's. With u = x − t,
/// Δ = m² − s (t `high` + u `low`), and ∫ sᵃ tᵇ uᶜ = a! b! c!/(a + b + c + 2)!.
fn expanded(high: f64, low: f64, square: f64) -> Moments<Complex64> {
    /// The terms fall like the powers of a quarter, or faster.
    const TERMS: usize = 20;
    /// For each order n and each moment, the factorials that all its terms share.
    const WEIGHTS: [[f64; 5]; TERMS] = {
        let (mut weights, mut order, mut plain) = ([[0.0; 5]; TERMS], 0, 0.5);
        while order < TERMS {
            // `plain` is n! n!/(2n + 2)!.
            let n = order as f64;
            let t = plain / (2.0 * n + 3.0);
            weights[order] = [plain, t * (n + 1.0), t, t * (n + 1.0) / 2.0, t * (n + 1.0) / (2.0 * n + 4.0)];
            (order, plain) = (order + 1, t * (n + 1.0) * (n + 1.0) / (2.0 * n + 4.0));
        }
        weights
    };
    let per_square = 1.0 / square;
    let (high, low, mut sums) = (high * per_square, low * per_square, [0.0; 5]);
    // Σ highᵏ lowⁿ⁻ᵏ, the same with the weights k + 1, and highⁿ.
    let (mut plain, mut with_t, mut power) = (1.0, 1.0, 1.0);
    for (n, weights) in (2..).zip(&WEIGHTS) {
        let terms = [plain, plain, with_t, plain, with_t];
        (0..5).for_each(|moment| sums[moment] += weights[moment] * terms[moment]);
        if weights[0] * plain < 1e-13 {
            break;
        }
        power *= high;
        (plain, with_t) = (plain * low + power, with_t * low + f64::from(n) * power);
    }
    Moments(sums.map(|sum| (sum * per_square).into()))
}

/// Gauss's rule in p².
fn averaged(low: f64, range: f64, a: f64, b: f64) -> [Moments<Complex64>; 2] {
    /// 1/√12.
    const OFFSET: f64 = 0.288_675_134_594_812_9;
    let mut sums = [Moments([Complex64::ZERO; 5]); 2];
    for at in [0.5 - OFFSET, 0.5 + OFFSET] {
        let edge = Edge::new(low + at * range, a, b);
        let ([y0, y1, y2, y3], weight) = (powers(&edge), 0.5 / edge.heavy);
        // y is the lighter line's x, and the heavier one's s.
        let lighter = [y1, y1 - y2, y2 * at, y1 - 2.0 * y2 + y3, (y2 - y3) * at];
        let heavier = [y0 - y1, y1 - y2, (y0 - 2.0 * y1 + y2) * at, y2 - y3, lighter[3] * at];
        for (line, terms) in [(usize::from(edge.reversed), heavier), (usize::from(!edge.reversed), lighter)] {
            sums[line].0.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weight * term);
        }
    }
    sums
}

/// ∫ yⁿ/((1 − z1 y)(1 − z2 y) − iε) dy for n = 0 to 3. The infinite part for a massless end is left out.
fn powers(edge: &Edge) -> [Complex64; 4] {
    /// Closer than this, relative to 1 − z, a difference quotient loses more than it resolves.
    const STEP: f64 = 4e-6;
    let quotient = |a: Factor<f64>, b: Factor<f64>| {
        let at = |Factor { z, end }: Factor<f64>| {
            weighted_powers(z, z * z, || (1.0 / z, if end == 0.0 { 0.0 } else { end.abs().ln() }))
        };
        let (at_a, at_b, per_step) = (at(a), at(b), 1.0 / (a.z - b.z));
        from_fn(|n| Complex64::from((at_a[n] - at_b[n]) * per_step))
    };
    let apart = |z: f64, end: f64| {
        let moved = |by: f64| Factor { z: z + by * end.abs(), end: end - by * end.abs() };
        quotient(moved(STEP), moved(-STEP))
    };
    let mut values: [Complex64; 4] = match edge.factors {
        Factors::Real([a, b]) if a.z - b.z > STEP * a.end.abs() => quotient(a, b),
        Factors::Real([a, b]) => return apart(0.5 * (a.z + b.z), 0.5 * (a.end + b.end)),
        Factors::Conjugate(Factor { z, end }) if z.im > STEP * end.re.abs() => {
            weighted_powers(z, z.norm_sqr(), || (z.inv(), ln(end))).map(|value| (value.im / z.im).into())
        }
        Factors::Conjugate(Factor { z, end }) => apart(z.re, end.re),
    };
    if let Some([a, b]) = edge.cut() {
        let second = if b.end == 0.0 { 0.0 } else { 1.0 };
        (0..)
            .zip(&mut values)
            .for_each(|(n, value)| value.im = PI * (a.z.powi(-n) + second * b.z.powi(-n)) / (a.z - b.z));
    }
    values
}

/// z ∫ yⁿ/(1 − z y) dy for n = 0 to 3, given |z|², and 1/z with ln(1 − z).
#[inline]
fn weighted_powers<T>(z: T, size: f64, closed: impl Fn() -> (T, T)) -> [T; 4]
where
    T: Copy + Mul<Output = T> + Mul<f64, Output = T> + Add<f64, Output = T>,
{
    if size < 0.01 {
        let lower = |value: T, n: i32| (value + 1.0 / f64::from(n)) * z;
        let third = (4..17).rev().fold(z * (1.0 / 17.0), lower);
        let (second, first) = (lower(third, 3), lower(lower(third, 3), 2));
        return [lower(first, 1), first, second, third];
    }
    let (inverse, log) = closed();
    let first = log * inverse * -1.0 + -1.0;
    let second = first * inverse + -0.5;
    [log * -1.0, first, second, second * inverse + -1.0 / 3.0]
}
