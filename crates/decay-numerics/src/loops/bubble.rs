//! One- and two-point functions.

use super::dilogarithm::ln;
use super::edge::{Edge, Factor, Factors};
use num_complex::Complex64;
use std::f64::consts::PI;
use std::ops::{Add, Mul};

/// A0(m²) at the squared scale Q².
pub fn tadpole(mass_squared: f64, scale_squared: f64) -> f64 {
    if mass_squared == 0.0 {
        return 0.0;
    }
    mass_squared * (1.0 - (mass_squared / scale_squared).ln())
}

/// The two-point functions of p², m0² and m1². B^μ = p^μ B1.
#[derive(Clone, Copy, Debug)]
pub struct Bubble(pub(super) Edge);

impl Bubble {
    /// All arguments are squares; the masses may be zero.
    #[inline]
    pub fn new(momentum: f64, m0: f64, m1: f64) -> Self {
        Self(Edge::new(momentum, m0, m1))
    }

    /// B0 and B1 at the squared scale Q². Both vanish if p² and the masses all do.
    #[inline]
    pub fn values(&self, scale_squared: f64) -> [Complex64; 2] {
        let edge = &self.0;
        if edge.heavy == 0.0 {
            return [Complex64::ZERO; 2];
        }
        // −∫ ln(1 − z y) = z U0 and −∫ y ln(1 − z y) = z (U0 + U1)/2.
        let [first, second] = match edge.factors {
            Factors::Real(pair) => {
                let (a, b) = (real_moments(pair[0]), real_moments(pair[1]));
                [pair[0].z * a[0] + pair[1].z * b[0], pair[0].z * a[1] + pair[1].z * b[1]]
            }
            Factors::Conjugate(factor) => {
                let [u0, u1, _] = complex_moments(factor);
                [u0, u1].map(|u| 2.0 * (factor.z * u).re)
            }
        };
        let log = if scale_squared == edge.heavy { 0.0 } else { (scale_squared / edge.heavy).ln() };
        let mut whole = Complex64::from(log + first);
        let mut weighted = Complex64::from(0.5 * (log + first + second));
        if let Some(pair) = edge.cut() {
            let [from, to] = pair.map(|factor| 1.0 / factor.z);
            whole.im = PI * (to - from);
            weighted.im = whole.im * 0.5 * (to + from);
        }
        [whole, self.toward_m1(whole, weighted)]
    }

    /// The real parts of ∂B0/∂p² and ∂B1/∂p².
    ///
    /// They grow as an inverse square root just below the threshold; at it, they take their finite
    /// limit from above. With p² = m0² and m1 = 0 the first is infrared divergent: give m1 a value.
    pub fn slopes(&self) -> [f64; 2] {
        /// Closer than this, relative to 1 − z, a difference quotient loses more than it resolves.
        const STEP: f64 = 4e-6;
        let apart = |z: f64, end: f64| {
            let step = STEP * end.abs();
            let factor = |by: f64| Factor { z: z + by, end: end - by };
            quotients([factor(step), factor(-step)])
        };
        let [whole, weighted] = match self.0.factors {
            Factors::Real([a, b]) if a.z - b.z > STEP * a.end.abs() => quotients([a, b]),
            Factors::Real([a, b]) => apart(0.5 * (a.z + b.z), 0.5 * (a.end + b.end)),
            Factors::Conjugate(f) if f.z.im > STEP * f.end.re.abs() => {
                let [_, u1, u2] = complex_moments(f);
                [u1, u2].map(|u| (f.z * u).im / f.z.im)
            }
            Factors::Conjugate(f) => apart(f.z.re, f.end.re),
        };
        [whole, self.toward_m1(whole, weighted)].map(|slope| slope / self.0.heavy)
    }

    /// B1 from the integrals of 1 and of y, where y starts at the heavier mass.
    fn toward_m1<T>(&self, whole: T, weighted: T) -> T
    where
        T: Add<Output = T> + std::ops::Neg<Output = T>,
    {
        if self.0.reversed { weighted + -whole } else { -weighted }
    }
}

/// ∫ yⁿ (1 − y) / ((1 − z1 y)(1 − z2 y)) for n = 1 and 2.
fn quotients([a, b]: [Factor<f64>; 2]) -> [f64; 2] {
    let (at_a, at_b) = (real_moments(a), real_moments(b));
    [1, 2].map(|n| (a.z * at_a[n] - b.z * at_b[n]) / (a.z - b.z))
}

/// Below this |z|² the moments come from their series, above it from the logarithm.
const SERIES_RADIUS_SQUARED: f64 = 0.01;

/// Un = ∫ yⁿ (1 − y)/(1 − z y) over [0, 1] for n = 0, 1, 2; a principal value if z > 1.
#[inline]
fn real_moments(Factor { z, end }: Factor<f64>) -> [f64; 3] {
    if z * z < SERIES_RADIUS_SQUARED {
        return series_moments(z);
    }
    let end_log = if end == 0.0 { 0.0 } else { end * end.abs().ln() };
    closed_moments(1.0 / z, end_log)
}

#[inline]
fn complex_moments(Factor { z, end }: Factor<Complex64>) -> [Complex64; 3] {
    if z.norm_sqr() < SERIES_RADIUS_SQUARED {
        return series_moments(z);
    }
    closed_moments(z.inv(), end * ln(end))
}

/// The moments from 1/z and (1 − z) ln(1 − z).
#[inline]
fn closed_moments<T>(inverse: T, end_log: T) -> [T; 3]
where
    T: Copy + Mul<Output = T> + Add<f64, Output = T>,
{
    let u0 = (end_log * inverse + 1.0) * inverse;
    let u1 = (u0 + -0.5) * inverse;
    [u0, u1, (u1 + -1.0 / 6.0) * inverse]
}

/// Un = Σ zᵏ / ((n + k + 1)(n + k + 2)).
#[inline]
fn series_moments<T>(z: T) -> [T; 3]
where
    T: Copy + From<f64> + Mul<Output = T> + Add<f64, Output = T>,
{
    let term = |n: i32| 1.0 / f64::from((n + 1) * (n + 2));
    let u2 = (2..14).rev().fold(T::from(term(14)), |sum, n| sum * z + term(n));
    let u1 = u2 * z + term(1);
    [u1 * z + term(0), u1, u2]
}
