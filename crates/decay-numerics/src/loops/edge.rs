//! The Feynman polynomial of two propagators, in factors that keep their digits.

use num_complex::Complex64;

/// Källén's λ of three squared masses, with no cancellation that the arguments do not force.
pub(super) fn kallen(a: f64, b: f64, c: f64) -> f64 {
    let (high, low) = (a.max(b), a.min(b));
    let (largest, middle, smallest) = (high.max(c), high.min(c).max(low), low.min(c));
    ((largest - middle) - smallest).powi(2) - 4.0 * middle * smallest
}

/// a + b − c, exact where c equals the larger of a and b.
pub(super) fn excess(a: f64, b: f64, c: f64) -> f64 {
    (a.max(b) - c) + a.min(b)
}

/// The factor 1 − z y of an [`Edge`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Factor<T> {
    pub z: T,
    /// 1 − z, the value at y = 1, to full relative precision.
    pub end: T,
}

/// The two factors of an [`Edge`].
#[derive(Clone, Copy, Debug)]
pub(super) enum Factors {
    /// The larger z comes first.
    Real([Factor<f64>; 2]),
    /// This factor and its complex conjugate.
    Conjugate(Factor<Complex64>),
}

/// (1 − y) m0² + y m1² − y (1 − y) p² = heavy (1 − z1 y)(1 − z2 y), with y = 0 at the heavier mass.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    /// The larger squared mass.
    pub heavy: f64,
    /// Whether that is m1², so that y runs from m1 to m0.
    pub reversed: bool,
    pub factors: Factors,
}

impl Edge {
    /// A squared mass this far below p² is zero to all digits, and keeps every z finite.
    pub const MASSLESS: f64 = 1e-40;

    /// All arguments are squares.
    #[inline]
    pub fn new(momentum: f64, m0: f64, m1: f64) -> Self {
        let heavy = m0.max(m1).max(Self::MASSLESS * momentum.abs());
        let light = m0.min(m1);
        if light == 0.0 {
            let (fixed, moving) =
                (Factor { z: 1.0, end: 0.0 }, Factor { z: momentum / heavy, end: (heavy - momentum) / heavy });
            let factors = Factors::Real(if momentum > heavy { [moving, fixed] } else { [fixed, moving] });
            return Self { heavy, reversed: m1 > m0, factors };
        }
        let half = 0.5 / heavy;
        let mean_z = half * excess(momentum, heavy, light);
        let mean_end = half * excess(heavy, light, momentum);
        let discriminant = kallen(momentum, heavy, light);
        let spread = half * discriminant.abs().sqrt();
        let factors = if discriminant < 0.0 {
            Factors::Conjugate(Factor { z: Complex64::new(mean_z, spread), end: Complex64::new(mean_end, -spread) })
        } else {
            let z = roots(mean_z, spread, 2.0 * half * momentum);
            let end = roots(mean_end, spread, 2.0 * half * light);
            Factors::Real([Factor { z: z[0], end: end[1] }, Factor { z: z[1], end: end[0] }])
        };
        Self { heavy, reversed: m1 > m0, factors }
    }

    /// The factors, if the polynomial is negative between their zeros: p² is above the threshold.
    pub fn cut(&self) -> Option<[Factor<f64>; 2]> {
        match self.factors {
            Factors::Real(pair) if pair[0].end < 0.0 => Some(pair),
            _ => None,
        }
    }
}

/// mean ± spread; the one that would cancel comes from the product of the two.
#[inline]
pub(super) fn roots(mean: f64, spread: f64, product: f64) -> [f64; 2] {
    if spread == 0.0 {
        [mean, mean]
    } else if mean >= 0.0 {
        [mean + spread, product / (mean + spread)]
    } else {
        [product / (mean - spread), mean - spread]
    }
}
