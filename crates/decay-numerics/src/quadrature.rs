//! The 7-point Gauss and 15-point Kronrod rules, and adaptive integration of a function with them.

use crate::lanes::{LANES, Lanes};

const fn mirrored([a, b, c, d]: [f64; 4], sign: f64) -> [f64; LANES] {
    [a, b, c, d, sign * a, sign * b, sign * c, sign * d]
}

/// The central node fills two lanes, each with half its weight.
pub(crate) const GAUSS_NODES: [f64; LANES] =
    mirrored([0.949_107_912_342_758_5, 0.741_531_185_599_394_5, 0.405_845_151_377_397_2, 0.0], -1.0);
pub(crate) const GAUSS_WEIGHTS: [f64; LANES] = mirrored(
    [0.129_484_966_168_869_7, 0.279_705_391_489_276_64, 0.381_830_050_505_118_9, 0.417_959_183_673_469_4 / 2.0],
    1.0,
);
/// The weights of the Gauss nodes within the 15-point rule.
pub(crate) const SHARED_WEIGHTS: [f64; LANES] = mirrored(
    [0.063_092_092_629_978_56, 0.140_653_259_715_525_92, 0.190_350_578_064_785_42, 0.209_482_141_084_727_82 / 2.0],
    1.0,
);
pub(crate) const KRONROD_NODES: [f64; LANES] = mirrored(
    [0.991_455_371_120_812_6, 0.864_864_423_359_769_1, 0.586_087_235_467_691_1, 0.207_784_955_007_898_48],
    -1.0,
);
pub(crate) const KRONROD_WEIGHTS: [f64; LANES] = mirrored(
    [0.022_935_322_010_529_224, 0.104_790_010_322_250_19, 0.169_004_726_639_267_9, 0.204_432_940_075_298_89],
    1.0,
);

/// Bounds the work where rounding keeps the error above its aim. The error then says so.
pub(crate) const MAX_REFINEMENTS: usize = 600;

/// An integral, and a bound on its error.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Estimate {
    /// The integral.
    pub value: f64,
    /// The error.
    pub error: f64,
}

impl std::iter::Sum for Estimate {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |a, b| Self { value: a.value + b.value, error: a.error + b.error })
    }
}

impl std::ops::Mul<f64> for Estimate {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { value: self.value * factor, error: self.error * factor }
    }
}

/// The integral from the first of the rising `points` to the last, to the `relative` error. The
/// points between are where the function has a peak or a kink.
pub fn integrate(function: impl FnMut(f64) -> f64, points: &[f64], relative: f64) -> Estimate {
    integrate_within(function, points, relative, 0.0)
}

/// As [`integrate`], but it also stops at the `absolute` error.
pub fn integrate_within(
    mut function: impl FnMut(f64) -> f64,
    points: &[f64],
    relative: f64,
    absolute: f64,
) -> Estimate {
    let mut panel = |low: f64, high: f64| {
        let (centre, half) = (0.5 * (low + high), 0.5 * (high - low));
        let mut gauss = Lanes::default();
        for (lane, node) in GAUSS_NODES[..LANES - 1].iter().enumerate() {
            gauss.0[lane] = function(centre + half * node);
        }
        gauss.0[LANES - 1] = gauss.0[LANES / 2 - 1];
        let kronrod = Lanes(KRONROD_NODES.map(|node| function(centre + half * node)));
        let value = gauss.dot(&SHARED_WEIGHTS) + kronrod.dot(&KRONROD_WEIGHTS);
        (low, high, Estimate { value, error: (value - gauss.dot(&GAUSS_WEIGHTS)).abs() } * half)
    };
    let mut panels: Vec<_> = points.windows(2).map(|ends| panel(ends[0], ends[1])).collect();
    loop {
        let total: Estimate = panels.iter().map(|panel| panel.2).sum();
        let worst = (0..panels.len()).max_by(|&a, &b| panels[a].2.error.total_cmp(&panels[b].2.error));
        let is_open = total.error > absolute.max(relative * total.value.abs()) && panels.len() < MAX_REFINEMENTS;
        let Some(worst) = worst.filter(|_| is_open) else { return total };
        let (low, high, _) = panels.swap_remove(worst);
        panels.extend([panel(low, 0.5 * (low + high)), panel(0.5 * (low + high), high)]);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_narrow_peak_and_a_square_root_are_resolved() {
        let estimate = super::integrate(|x| x.sqrt() + 1e-3 / ((x - 0.3).powi(2) + 1e-6), &[0.0, 0.3, 1.0], 1e-8);
        let exact = 2.0 / 3.0 + 700_f64.atan() + 300_f64.atan();
        assert!((estimate.value - exact).abs() <= estimate.error && estimate.error < 1e-8 * exact);
    }
}
