//! The triangle of a radiative decay, whose massless vector leaves one line and keeps its mass.
//!
//! With Feynman parameters s for the other line and t for the emitter's half next to the parent,
//! Δ = s Ms² + x Me² − s x p², where x = 1 − s, and p² runs from the daughter's squared mass at
//! t = 0 to the parent's at t = x. The moments of 1/Δ are therefore difference quotients in p² of
//! two-point functions. Where those would cancel, their derivatives are averaged instead.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::bubble::Bubble;
use super::dilogarithm::{li2, li2_real, ln};
use super::edge::{Edge, Factor, Factors};

/// The integrals of 1, s, t, s² and s t over Δ − iε. For a massless emitter the first and the third
/// are infinite, and lack the same infinite part as the integrals of 1 − s and 1 − s − t do.
#[derive(Clone, Copy, Debug)]
pub struct Moments([Complex64; 5]);

impl Moments {
    /// The integral of sᵃ tᵇ/Δ.
    ///
    /// # Panics
    /// If it is none of the five. Gauge invariance allows no other.
    #[inline]
    pub fn of(&self, a: usize, b: usize) -> Complex64 {
        self.0[[(0, 0), (1, 0), (0, 1), (2, 0), (1, 1)].iter().position(|&known| known == (a, b)).expect("a moment")]
    }
}

/// The integrals over p² from which the moments follow, for either of two lines as the emitter.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Primitives {
    /// B0 and B1, at the larger squared mass as the scale.
    bubble: [Complex64; 2],
    /// −∫ ln(Δ/Me²) ds/s.
    dilogarithms: [Complex64; 2],
    /// ln Me², at the same scale.
    logs: [f64; 2],
}

/// [`Primitives`] for one emitter.
#[derive(Clone, Copy)]
pub(super) struct Primitive {
    /// −∫ ln Δ ds.
    plain: Complex64,
    /// −∫ s ln Δ ds.
    weighted: Complex64,
    dilogarithm: Complex64,
    log: f64,
}

impl Primitives {
    /// All arguments are squares.
    pub fn new(momentum: f64, masses: [f64; 2]) -> Self {
        let edge = Edge::new(momentum, masses[0], masses[1]);
        let dilogarithm = |line: usize| {
            // Δ = Me² (1 − w1 s)(1 − w2 s)
            let is_heavier = edge.reversed == (line == 1);
            match edge.factors {
                _ if masses[line] == 0.0 => Complex64::ZERO,
                Factors::Conjugate(Factor { z, end }) => (2.0 * li2(if is_heavier { z } else { -z / end }).re).into(),
                Factors::Real(pair) => {
                    let [a, b] = pair.map(|Factor { z, end }| if is_heavier { z } else { -z / end });
                    let cut = edge.cut().map_or(0.0, |_| PI * (a / b).ln().abs());
                    Complex64::new(li2_real(a) + li2_real(b), cut)
                }
            }
        };
        let scale = masses[0].max(masses[1]).max(f64::MIN_POSITIVE);
        Self {
            bubble: Bubble::new(momentum, masses[0], masses[1]).values(scale),
            dilogarithms: [0, 1].map(dilogarithm),
            logs: masses.map(|mass| if mass == scale || mass == 0.0 { 0.0 } else { (mass / scale).ln() }),
        }
    }

    #[inline]
    pub fn of(&self, emitter: usize) -> Primitive {
        let [b0, b1] = self.bubble;
        let weighted = if emitter == 0 { -b1 } else { b0 + b1 };
        Primitive { plain: b0, weighted, dilogarithm: self.dilogarithms[emitter], log: self.logs[emitter] }
    }
}

/// The quotients lose the square of the ratio of the largest squared mass to the range of p².
const NARROW: f64 = 1e-3;
/// Below this ratio they have no digits left, even beside a threshold.
const POINT_LIKE: f64 = 1e-7;
/// Three nodes give eight digits if the threshold is this many ranges away.
const FAR: f64 = 10.0;

/// From the masses of the parent and the daughter, those of the emitter and the other line, and the
/// primitive at either leg.
#[inline]
pub(super) fn moments(
    [m0, m1]: [f64; 2],
    [me, ms]: [f64; 2],
    mut primitive: impl FnMut(usize) -> Primitive,
) -> Moments {
    let (range, threshold) = ((m0 - m1) * (m0 + m1), (me + ms).powi(2));
    let ([high, low], [emitter, other]) = ([m0 * m0, m1 * m1], [me * me, ms * ms]);
    let width = range / high.max(threshold);
    if width < POINT_LIKE || (width < NARROW && (threshold - low).abs() > FAR * range) {
        return averaged(low, range, emitter, other);
    }
    let (parent, daughter, per_range) = (primitive(0), primitive(1), 1.0 / range);
    let one = (parent.dilogarithm - daughter.dilogarithm) * per_range;
    let s = (parent.plain - daughter.plain) * per_range;
    let ss = (parent.weighted - daughter.weighted) * per_range;
    // The integrals of ∂ ln Δ/∂t and of Δ/Δ.
    let t = (daughter.plain + daughter.log - (emitter - other) * one + high * s - low * (one - s)) * per_range;
    let st = (other * s + emitter * (one - s) - 0.5 - low * (s - ss)) * per_range;
    Moments([one, s, t, ss, st])
}

/// Gauss's rule in p².
fn averaged(low: f64, range: f64, emitter: f64, other: f64) -> Moments {
    const OFFSET: f64 = 0.387_298_334_620_741_7;
    let mut sums = [Complex64::ZERO; 5];
    for (y, weight) in [(0.5 - OFFSET, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.5 + OFFSET, 5.0 / 18.0)] {
        let [x1, x2, x3] = powers(low + y * range, emitter, other);
        let terms = [x1, x1 - x2, x2 * y, x1 - 2.0 * x2 + x3, (x2 - x3) * y];
        sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weight * term);
    }
    Moments(sums)
}

/// ∫ xⁿ/(Δ − iε) dx for n = 1, 2, 3, at one p².
fn powers(momentum: f64, emitter: f64, other: f64) -> [Complex64; 3] {
    /// Closer than this, relative to 1 − z, a difference quotient loses more than it resolves.
    const STEP: f64 = 4e-6;
    let edge = Edge::new(momentum, other, emitter);
    let quotient = |[a, b]: [Factor<f64>; 2], cut: f64| {
        let at = |Factor { z, end }: Factor<f64>, side: f64| {
            let log = || if end == 0.0 { Complex64::ZERO } else { Complex64::new(end.abs().ln(), side * cut) };
            weighted_powers(z.into(), log)
        };
        let (at_a, at_b) = (at(a, -1.0), at(b, if b.end == 0.0 { 0.0 } else { 1.0 }));
        [0, 1, 2, 3].map(|n| (at_a[n] - at_b[n]) / (a.z - b.z))
    };
    let apart = |z: f64, end: f64| {
        let step = STEP * end.abs();
        quotient([step, -step].map(|by| Factor { z: z + by, end: end - by }), 0.0)
    };
    // The same integrals of yⁿ, where y starts at the heavier mass.
    let [y0, y1, y2, y3] = match edge.factors {
        Factors::Real([a, b]) if a.z - b.z > STEP * a.end.abs() => quotient([a, b], edge.cut().map_or(0.0, |_| PI)),
        Factors::Real([a, b]) => apart(0.5 * (a.z + b.z), 0.5 * (a.end + b.end)),
        Factors::Conjugate(Factor { z, end }) if z.im > STEP * end.re.abs() => {
            weighted_powers(z, || ln(end)).map(|value| (value.im / z.im).into())
        }
        Factors::Conjugate(Factor { z, end }) => apart(z.re, end.re),
    };
    let of_x = if edge.reversed { [y0 - y1, y0 - 2.0 * y1 + y2, y0 - 3.0 * (y1 - y2) - y3] } else { [y1, y2, y3] };
    of_x.map(|value| value / edge.heavy)
}

/// z ∫ yⁿ/(1 − z y) dy for n = 0 to 3, given ln(1 − z).
fn weighted_powers(z: Complex64, log: impl Fn() -> Complex64) -> [Complex64; 4] {
    if z.norm_sqr() < 0.01 {
        let mut value = (5..18).rev().fold(Complex64::ZERO, |sum, n| (sum + 1.0 / f64::from(n)) * z);
        let mut lower = |n: f64| {
            value = (value + 1.0 / n) * z;
            value
        };
        let [third, second, first, zeroth] = [4.0, 3.0, 2.0, 1.0].map(&mut lower);
        return [zeroth, first, second, third];
    }
    let (zeroth, inverse) = (-log(), z.inv());
    let first = zeroth * inverse - 1.0;
    let second = first * inverse - 0.5;
    [zeroth, first, second, second * inverse - 1.0 / 3.0]
}
