//! Two-body phase space.

use std::f64::consts::PI;

/// The kinematics of an open two-body decay.
#[derive(Clone, Copy, Debug)]
pub struct TwoBody {
    /// The masses of the parent and the daughters.
    pub masses: [f64; 3],
    /// m0² − (m1 + m2)², from the difference of the masses, so that it keeps its digits at threshold.
    pub excess: f64,
}

impl TwoBody {
    /// `None` unless the parent is heavier than its daughters together.
    #[inline]
    pub fn new(masses: [f64; 3]) -> Option<Self> {
        let [m0, m1, m2] = masses;
        let gap = m0 - m1 - m2;
        (gap > 0.0).then_some(Self { masses, excess: gap * (m0 + m1 + m2) })
    }

    /// The width per unit of squared amplitude.
    #[inline]
    pub fn phase_space(&self) -> f64 {
        let [m0, m1, m2] = self.masses;
        (self.excess * (self.excess + 4.0 * m1 * m2)).sqrt() / (16.0 * PI * m0 * m0 * m0)
    }
}
