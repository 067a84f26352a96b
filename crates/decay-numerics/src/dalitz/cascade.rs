//! An upper bound on the width from one diagram alone, from its masses and the sizes of its couplings.
//!
//! The parent M decays to a spectator a and a mediator m, which turns into b and c. All but the mediator have spin 0
//! or 1/2. The pair's squared mass s runs from t² = (b + c)² to E² = (M − a)², and m ≥ E. With y = E² − s, z = s − t²,
//! and N the sum of the squared moduli of a vertex's couplings, the square is, in the mean over the pair's angle and
//! summed over spins, at most N1 N2 V1(y) V2(z) / (m² − s)²:
//!
//! | Mediator | V1 for a scalar parent | V1 for a fermion | V2 |
//! |---|---|---|---|
//! | Scalar | 1 | y + 4 M a | 1 for scalars, z + 4 b c for fermions |
//! | Fermion | m² (y + 4 a E) / 2 | 2 m² M E | z/s + 4 b/t, where b is the fermion |
//! | Vector | 3 (M² − a²)² | the same | 1 |
//!
//! Each follows in the pair's rest frame, with every mass term given the sign that adds. The phase space multiplies
//! V1 by √(y (y + 4 M a)), and V2 by √(z (z + 4 b c)) / s.

use std::f64::consts::PI;
use std::ops::Range;

use crate::lanes::{Instructions, LANES, Lanes};

/// With its phase space, V1 grows as a power of y between 1/2 and 2, and V2 as a power of z between 0 and 2. So their
/// product is at most its value in the middle times a function that rises with y and has this mean. The propagator
/// falls with y, so by Chebyshev's inequality the mean of the whole is at most the product of the means.
const ENVELOPE: f64 = 2.03;

/// The spin of a mediator.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Carrier {
    Scalar,
    Fermion,
    Vector,
}

/// A pair that the mediator turns into.
#[derive(Clone, Copy)]
pub struct Ending {
    /// t².
    threshold: f64,
    /// 4 b c.
    product: f64,
    /// N2 V2 is `slope` z + `offset`, and over s for a fermion mediator.
    slope: f64,
    offset: f64,
}

impl Ending {
    /// From b and c, whether b is a fermion, and N2.
    #[inline]
    pub fn new(carrier: Carrier, [b, c]: [f64; 2], has_fermion: bool, strength: f64) -> Self {
        let (sum, product) = (b + c, 4.0 * b * c);
        let [slope, offset] = match carrier {
            Carrier::Scalar if has_fermion => [1.0, product],
            Carrier::Fermion if b > 0.0 => [1.0 + 4.0 * b / sum, 4.0 * b * sum],
            Carrier::Fermion => [1.0, 0.0],
            _ => [0.0, 1.0],
        };
        Self { threshold: sum * sum, product, slope: strength * slope, offset: strength * offset }
    }
}

/// The endings of any number of mediators, in lanes. Each mediator has a range of rows.
#[derive(Default)]
pub struct Endings {
    rows: Vec<[Lanes; 4]>,
    /// The next free lane of the last row, or 0 if it has none.
    lane: usize,
}

impl Endings {
    /// With room for so many rows.
    pub fn with_capacity(rows: usize) -> Self {
        Self { rows: Vec::with_capacity(rows), lane: 0 }
    }

    /// Adds one.
    #[inline]
    pub fn push(&mut self, Ending { threshold, product, slope, offset }: Ending) {
        if self.lane == 0 {
            self.rows.push(Default::default());
        }
        for (lanes, value) in self.rows.last_mut().into_iter().flatten().zip([threshold, product, slope, offset]) {
            lanes.0[self.lane] = value;
        }
        self.lane = (self.lane + 1) % LANES;
    }

    /// Leaves the rest of the last row empty, and returns the number of rows.
    #[inline]
    pub fn end_row(&mut self) -> usize {
        self.lane = 0;
        self.rows.len()
    }
}

/// The decay of the parent to the spectator and the mediator, for N1 = 1.
pub struct Opening {
    is_over_s: bool,
    /// E², 4 M a, and m² − E².
    reach: f64,
    product: f64,
    beyond: f64,
    /// V1 is `slope` y + `offset`.
    slope: f64,
    offset: f64,
    /// What turns a sum of [`term`](Self::term)s into a width.
    scale: f64,
}

impl Opening {
    /// From M, a and m, with M > a, and whether the parent is a fermion. A mediator that can reach its shell gets a
    /// bound that exceeds any width.
    #[inline(always)]
    pub fn new(carrier: Carrier, [parent, a, m]: [f64; 3], is_fermion: bool) -> Self {
        let (energy, product) = (parent - a, 4.0 * parent * a);
        let [slope, offset] = match (carrier, is_fermion) {
            (Carrier::Scalar, false) => [0.0, 1.0],
            (Carrier::Scalar, true) => [1.0, product],
            (Carrier::Fermion, false) => [0.5 * m * m, 2.0 * m * m * a * energy],
            (Carrier::Fermion, true) => [0.0, 2.0 * m * m * parent * energy],
            (Carrier::Vector, _) => [0.0, 3.0 * (energy * (parent + a)).powi(2)],
        };
        let (beyond, spins) = (((m - energy) * (m + energy)).max(1e-100), if is_fermion { 2.0 } else { 1.0 });
        let scale = 2.0 * ENVELOPE / (256.0 * PI * PI * PI) / (spins * beyond * parent * parent * parent);
        Self { is_over_s: carrier == Carrier::Fermion, reach: energy * energy, product, beyond, slope, offset, scale }
    }

    /// What the width of the diagram with this ending does not exceed.
    #[inline(always)]
    pub fn ceiling(&self, ending: Ending) -> f64 {
        self.scale * self.term(ending)
    }

    /// The sum of that over some rows of endings.
    #[inline]
    pub fn ceiling_of_all(&self, endings: &Endings, rows: Range<usize>, instructions: Instructions) -> f64 {
        let row = |row: &[Lanes; 4]| {
            let [thresholds, products, slopes, offsets] = row;
            let terms = instructions.map(
                #[inline(always)]
                |n| {
                    self.term(Ending {
                        threshold: thresholds.0[n],
                        product: products.0[n],
                        slope: slopes.0[n],
                        offset: offsets.0[n],
                    })
                },
            );
            terms.sum()
        };
        self.scale * endings.rows[rows].iter().map(row).sum::<f64>()
    }

    /// The integrand in the middle of the range, times the integral of the squared propagator, which is
    /// 2 `half` / (`beyond` (`beyond` + 2 `half`)).
    #[inline(always)]
    fn term(&self, ending: Ending) -> f64 {
        // In the middle, y and z are both this.
        let half = 0.5 * (self.reach - ending.threshold);
        let half = if half > 0.0 { half } else { 0.0 };
        let s = ending.threshold + half;
        let vertices = (self.slope * half + self.offset) * (ending.slope * half + ending.offset);
        let momenta = half * ((half + self.product) * (half + ending.product)).sqrt();
        vertices * momenta * half / (s * if self.is_over_s { s } else { 1.0 } * (self.beyond + 2.0 * half))
    }
}
