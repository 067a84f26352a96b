//! The shape of the Dalitz plot. Everything is built from the mass gap by sums of positive terms, so
//! a gap of 1e-7 of the mass keeps its digits.

use std::f64::consts::PI;

/// The kinematics of an open three-body decay. A pair of daughters is named by the third, its
/// spectator, and s is the square of its invariant mass.
#[derive(Clone, Copy, Debug)]
pub struct ThreeBody {
    masses: [f64; 4],
    gap: f64,
}

impl ThreeBody {
    /// From the masses of the parent and the daughters. `None` unless the decay is open.
    #[inline]
    pub fn new(masses: [f64; 4]) -> Option<Self> {
        let gap = masses[0] - masses[1] - masses[2] - masses[3];
        (gap > 0.0).then_some(Self { masses, gap })
    }

    /// The masses of the parent and the daughters.
    #[inline]
    pub fn masses(&self) -> &[f64; 4] {
        &self.masses
    }

    /// The legs of the pair.
    #[inline]
    pub fn pair(spectator: usize) -> [usize; 2] {
        [1 + usize::from(spectator == 1), 3 - usize::from(spectator == 3)]
    }

    /// The least and the greatest invariant mass of a pair.
    #[inline]
    pub fn mass_range(&self, spectator: usize) -> [f64; 2] {
        let [b, c] = Self::pair(spectator);
        [self.masses[b] + self.masses[c], self.masses[0] - self.masses[spectator]]
    }

    /// The width per unit of squared amplitude and of area in the plane of two pairs' s.
    pub fn phase_space(&self) -> f64 {
        1.0 / (256.0 * PI.powi(3) * self.masses[0].powi(3))
    }

    /// How far s lies above its least value, at this invariant mass.
    #[inline]
    pub(super) fn excess(&self, spectator: usize, mass: f64) -> f64 {
        let [least, _] = self.mass_range(spectator);
        (mass - least) * (mass + least)
    }

    /// How far s lies above its greatest value, at this invariant mass.
    #[inline]
    pub(super) fn beyond(&self, spectator: usize, mass: f64) -> f64 {
        let [_, greatest] = self.mass_range(spectator);
        (mass - greatest) * (mass + greatest)
    }

    /// How far s lies above its least value where `resting`, one of the pair, is at rest.
    pub(super) fn excess_at_rest(&self, spectator: usize, resting: usize) -> f64 {
        let [m0, ma, resting] = [0, spectator, resting].map(|leg| self.masses[leg]);
        // Twice its mass, times the kinetic energy of its partner.
        resting * self.gap * (self.gap + 2.0 * ma) / (m0 - resting)
    }

    /// The length of the range of s.
    #[inline]
    pub(super) fn length(&self, spectator: usize) -> f64 {
        let [least, greatest] = self.mass_range(spectator);
        self.gap * (least + greatest)
    }

    /// The masses of the parent, the spectator and the pair.
    #[inline]
    pub(super) fn masses_for(&self, spectator: usize) -> [f64; 4] {
        let [b, c] = Self::pair(spectator);
        [self.masses[0], self.masses[spectator], self.masses[b], self.masses[c]]
    }

    /// The products (pb·pc, pa·pb, pa·pc) for the spectator a, where the pair has this invariant mass
    /// and b makes this cosine with the direction opposite to a in the pair's rest frame.
    pub fn products(&self, spectator: usize, mass: f64, cosine: f64) -> [f64; 3] {
        let above = self.excess(spectator, mass);
        let line = Line::new(self.masses_for(spectator), above, self.length(spectator) - above, f64::sqrt);
        [line.bc, line.ab + line.spread * cosine, line.ac - line.spread * cosine]
    }
}

/// The greatest values over the Dalitz plot of the fields of [`Lines`](super::Lines).
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Extremes {
    pub masses: [f64; 4],
    pub bc: f64,
    pub ab: f64,
    pub ac: f64,
    pub spread: f64,
}

impl Extremes {
    #[inline]
    pub(super) fn new(kinematics: &ThreeBody, spectator: usize) -> Self {
        let (masses @ [m0, ma, mb, mc], length) = (kinematics.masses_for(spectator), kinematics.length(spectator));
        // pa·(pb + pc) at the least pair mass, of which b takes at most half or its share of the mass.
        let together = 0.5 * length + ma * (m0 - ma);
        let most = if mb == mc { 0.5 } else { mb.max(mc) / (mb + mc) };
        let (larger, half) = (most * together, 0.5 * together);
        let [ab, ac] = if mb > mc { [larger, half] } else { [half, larger] };
        Self { masses, bc: 0.5 * length + mb * mc, ab, ac, spread: 0.25 * (length * (length + 4.0 * m0 * ma)).sqrt() }
    }
}

/// A line of fixed pair mass, or one in each lane. [`Lines`](super::Lines) explains the fields.
pub(super) struct Line<T> {
    pub bc: T,
    pub ab: T,
    pub ac: T,
    pub spread: T,
}

impl<T> Line<T>
where
    T: Copy + std::ops::Add<Output = T> + std::ops::Mul<Output = T> + std::ops::Div<Output = T>,
    T: std::ops::Add<f64, Output = T> + std::ops::Mul<f64, Output = T>,
{
    /// `above` and `below` are the distances of s from the two ends of its range.
    #[inline(always)]
    pub fn new([m0, ma, mb, mc]: [f64; 4], above: T, below: T, sqrt: impl Fn(T) -> T) -> Self {
        let bc = above * 0.5 + mb * mc;
        let four_s = (above + (mb + mc) * (mb + mc)) * 4.0;
        // pa·(pb + pc), over s
        let share = (below * 2.0 + 4.0 * ma * (m0 - ma)) / four_s;
        let momenta = sqrt(above * (above + 4.0 * mb * mc) * below * (below + 4.0 * m0 * ma));
        Line { bc, ab: share * (bc + mb * mb), ac: share * (bc + mc * mc), spread: momenta / four_s }
    }
}
