//! The loop functions of one set of masses, each computed once.

use num_complex::Complex64;

use super::bubble::Bubble;
use super::dipole::{self, Moments, Primitives};
use super::emission::Emission;
use super::mass::Mass;
use super::triangle::Triangle;
use crate::lanes::Instructions;

/// The masses that stand in for zero, in GeV. No result depends on them while both are negligible,
/// and the first is negligible beside the second.
#[derive(Clone, Copy, Debug)]
pub struct Regulators {
    /// That of the gluon.
    pub soft: f64,
    /// The least that any other particle has.
    pub collinear: f64,
}

impl Default for Regulators {
    fn default() -> Self {
        Self { soft: 1e-30, collinear: 1e-9 }
    }
}

/// Remembers values by the masses that they depend on. A new one may displace an old one.
#[derive(Clone, Debug)]
pub struct Memo<T, const SIZE: usize>(Vec<(u64, T)>);

impl<T, const SIZE: usize> Default for Memo<T, SIZE> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy + Default, const SIZE: usize> Memo<T, SIZE> {
    #[cold]
    fn allocate(&mut self) {
        self.0 = vec![(0, T::default()); SIZE];
    }

    /// The value for up to six masses and a `tag`, which has the bits that they leave. Beyond the first thousand
    /// masses of a point, nothing is remembered.
    #[inline(always)]
    pub fn get<const N: usize>(&mut self, tag: u64, masses: [Mass; N], compute: impl FnOnce() -> T) -> T {
        /// 2⁶⁴ over the golden ratio.
        const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
        if masses.iter().fold(0, |all, mass| all | mass.number) >> Mass::BITS != 0 {
            return compute();
        }
        if self.0.is_empty() {
            self.allocate();
        }
        let key = masses.iter().fold(tag + 1, |key, mass| (key << Mass::BITS) | mass.number);
        let slot = &mut self.0[(key.wrapping_mul(SPREAD) >> (64 - SIZE.ilog2())) as usize];
        if slot.0 != key {
            *slot = (key, compute());
        }
        slot.1
    }
}

/// Loop functions at one scale. Those of QCD corrections are real parts: the rest cancels between a
/// decay and its conjugate.
#[derive(Clone, Debug)]
pub struct Integrals {
    scale_squared: f64,
    regulators: Regulators,
    gluon: Mass,
    masses: Vec<Mass>,
    instructions: Instructions,
    bubbles: Memo<f64, 256>,
    triangles: Memo<[f64; 4], 256>,
    self_energies: Memo<[[f64; 2]; 2], 128>,
    primitives: Memo<Primitives, 256>,
}

impl Integrals {
    /// Nothing is computed yet.
    pub fn new(scale: f64, regulators: Regulators, instructions: Instructions) -> Self {
        let gluon = Mass { value: regulators.soft, log: 2.0 * (regulators.soft / scale).ln(), number: 1 };
        Self {
            scale_squared: scale * scale,
            regulators,
            gluon,
            masses: Vec::with_capacity(64),
            instructions,
            bubbles: Memo::default(),
            triangles: Memo::default(),
            self_energies: Memo::default(),
            primitives: Memo::default(),
        }
    }

    /// The same at another scale, with the same masses.
    pub fn at(&self, scale: f64) -> Self {
        let shift = (self.scale_squared / (scale * scale)).ln();
        let masses = self.masses.iter().map(|&mass| Mass { log: mass.log + shift, ..mass }).collect();
        Self { masses, ..Self::new(scale, self.regulators, self.instructions) }
    }

    /// Its own form of a mass, from the integrals of which it is [`at`](Self::at) another scale.
    #[inline]
    pub fn own(&self, mass: Mass) -> Mass {
        (mass.number as usize).checked_sub(2).map_or(mass, |position| self.masses[position])
    }

    /// This mass, or the collinear regulator if that is more.
    /// Masses that differ by rounding alone are one, since no digit of their difference is known.
    pub fn mass(&mut self, value: f64) -> Mass {
        let value = value.max(self.regulators.collinear);
        self.masses
            .iter()
            .copied()
            .find(|mass| (mass.value - value).abs() <= 8.0 * f64::EPSILON * value)
            .unwrap_or_else(|| {
                let number = self.masses.len() as u64 + 2;
                let mass = Mass { value, log: (value * value / self.scale_squared).ln(), number };
                self.masses.push(mass);
                mass
            })
    }

    /// The soft regulator.
    pub fn gluon(&self) -> Mass {
        self.gluon
    }

    /// B0(p², a², b²).
    #[inline]
    pub fn bubble(&mut self, p: Mass, a: Mass, b: Mass) -> f64 {
        let ([a, b], scale) = (if a.number < b.number { [a, b] } else { [b, a] }, self.scale_squared);
        self.bubbles.get(0, [p, a, b], || Bubble::new(p.square(), a.square(), b.square()).values(scale)[0].re)
    }

    /// B0 and B1, and their derivatives by p².
    pub fn self_energy(&mut self, p: Mass, a: Mass, b: Mass) -> [[f64; 2]; 2] {
        // The derivative of B0 has no massless limit at the threshold.
        let (least, scale) = (self.regulators.collinear.powi(2), self.scale_squared);
        self.self_energies.get(0, [p, a, b], || {
            let bubble = Bubble::new(p.square(), a.square().max(least), b.square().max(least));
            [bubble.values(scale).map(|value| value.re), bubble.slopes()]
        })
    }

    /// B0 at each leg, and C0. Each line is opposite the leg of its number.
    #[inline]
    pub fn triangle(&mut self, legs: &[Mass; 3], lines: &[Mass; 3]) -> [f64; 4] {
        let ([p0, p1, p2], [m0, m1, m2]) = (*legs, *lines);
        let (scale, instructions) = (self.scale_squared, self.instructions);
        self.triangles.get(0, [p0, p1, p2, m0, m1, m2], || {
            Triangle::new([p2.square(), p0.square(), p1.square()], [m0.square(), m1.square(), m2.square()])
                .real_parts(scale, instructions)
        })
    }

    /// The integrals of a gluon that these legs emit or exchange. None of them is [`Mass::ZERO`].
    #[inline]
    pub fn emission(&self, legs: &[Mass; 3]) -> Emission {
        Emission::new([legs[0].value, legs[1].value, legs[2].value], self.gluon.value, self.instructions)
    }

    /// The moments of the triangles that turn leg 0 into leg 1, with line 0 and with line 1 as the
    /// emitter of a massless vector.
    #[inline]
    pub fn dipole(&mut self, legs: &[Mass; 3], lines: &[Mass; 3]) -> [Moments<Complex64>; 2] {
        let [a, b, _] = *lines;
        let primitives = |leg: Mass| self.primitives.get(0, [leg, a, b], || Primitives::new(leg.square(), a, b));
        dipole::moments([legs[0], legs[1]], [a, b], primitives)
    }
}
