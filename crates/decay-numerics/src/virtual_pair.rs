//! The decay of a scalar to two vector bosons, each of which may be far from its shell.
//!
//! Each boson goes on to massless fermions, so its squared mass x has the density
//! x Γ / (π m ((x − m²)² + m² Γ²)). The squared amplitude times both squared masses is a polynomial of
//! second degree in them. That makes the integral over one mass a closed form, and leaves one quadrature.
//! Within this module masses are in units of the parent's.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::quadrature::{Estimate, integrate, integrate_within};
use crate::two_body::TwoBody;

/// A boson's pole, in GeV.
#[derive(Clone, Copy, Debug)]
pub struct Resonance {
    /// The mass.
    pub mass: f64,
    /// The width, which is not zero.
    pub width: f64,
}

/// The width of a parent of this mass, to the `relative` or the `absolute` error. `squared` is |M|² for
/// bosons of any mass, from a vertex with no momentum in it.
pub fn width(
    parent: f64,
    bosons: [Resonance; 2],
    squared: impl Fn(&TwoBody) -> f64,
    [relative, absolute]: [f64; 2],
) -> Estimate {
    let polynomial = Quadratic::through(|x, y| {
        TwoBody::new([parent, parent * x.sqrt(), parent * y.sqrt()]).map_or(0.0, |masses| x * y * squared(&masses))
    });
    if polynomial.is_zero() {
        return Estimate::default();
    }
    let [first, second] = bosons.map(|Resonance { mass, width }| Complex64::new(mass, width) * mass / parent.powi(2));
    let norm = first.im / first.re * second.im / second.re / (16.0 * PI.powi(3) * parent);
    let inner = |x: f64| over_second_mass(x.clamp(f64::MIN_POSITIVE, 1.0), polynomial.at(x), second, relative);
    if first.re > 2.0 {
        let integrand = |x: f64| inner(x) / (x - first).norm_sqr();
        return integrate_within(integrand, &[0.0, 0.1, 1.0], relative, absolute / norm) * norm;
    }
    // With x = m² + m Γ sinh t the peak is as wide as its tails are long.
    let integrand = |t: f64| {
        let (rising, falling) = (0.5 * t.exp(), 0.5 / t.exp());
        inner(first.re + first.im * (rising - falling)) / (first.im * (rising + falling))
    };
    let second_on_shell = (1.0 - second.re.sqrt()).max(0.0).powi(2);
    let mut points = vec![0.0, first.re.min(1.0), second_on_shell, 1.0];
    points.sort_by(f64::total_cmp);
    points.dedup();
    points.iter_mut().for_each(|x| *x = ((*x - first.re) / first.im).asinh());
    integrate_within(integrand, &points, relative, absolute / norm) * norm
}

/// The integral over y of √λ(1, x, y) (p0 + p1 y + p2 y²) / |y − pole|², as far as the decay is open.
fn over_second_mass(x: f64, [p0, p1, p2]: [f64; 3], pole: Complex64, relative: f64) -> f64 {
    let root = x.sqrt();
    let (end, beyond) = ((1.0 - root).powi(2), (1.0 + root).powi(2));
    if end < 0.25 * pole.re {
        // The terms of the closed form would cancel.
        let integrand = |u: f64| {
            let y = end * (1.0 - u * u);
            u * u * (beyond - y).sqrt() * (p0 + y * (p1 + y * p2)) / (y - pole).norm_sqr()
        };
        return 2.0 * end * (1.0 - root) * integrate(integrand, &[0.0, 1.0], relative).value;
    }
    let log = -root.ln();
    let slope = ((beyond - pole) / (end - pole)).sqrt();
    let tangent = slope * (1.0 - root) / (1.0 + root);
    let over_pole =
        (beyond - pole) / slope * ((1.0 + tangent) / (1.0 - tangent)).ln() - (1.0 - x) - (1.0 + x - pole) * log;
    let plain = 0.5 * (1.0 - x * x) - 2.0 * x * log;
    ((p0 + pole * (p1 + pole * p2)) * over_pole).im / pole.im + p2 * plain
}

/// A polynomial of second degree in x and y. Entry [i][j] goes with xⁱ yʲ.
struct Quadratic([[f64; 3]; 3]);

impl Quadratic {
    /// From six values, all where the decay is open.
    fn through(function: impl Fn(f64, f64) -> f64) -> Self {
        const STEP: f64 = 1.0 / 16.0;
        let at = |i: f64, j: f64| function(i * STEP, j * STEP);
        let (corner, right, up) = (at(1.0, 1.0), at(2.0, 1.0), at(1.0, 2.0));
        let xx = 0.5 * (at(3.0, 1.0) - 2.0 * right + corner);
        let yy = 0.5 * (at(1.0, 3.0) - 2.0 * up + corner);
        let xy = at(2.0, 2.0) - right - up + corner;
        let (x, y) = (right - corner - 3.0 * xx - xy, up - corner - 3.0 * yy - xy);
        let per_area = STEP.powi(-2);
        Self([
            [corner - x - y - xx - yy - xy, y / STEP, yy * per_area],
            [x / STEP, xy * per_area, 0.0],
            [xx * per_area, 0.0, 0.0],
        ])
    }

    fn is_zero(&self) -> bool {
        self.0 == [[0.0; 3]; 3]
    }

    /// The coefficients of the powers of y.
    fn at(&self, x: f64) -> [f64; 3] {
        std::array::from_fn(|j| self.0[0][j] + x * (self.0[1][j] + x * self.0[2][j]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const W: Resonance = Resonance { mass: 80.4, width: 2.1 };

    fn squared(kinematics: &TwoBody) -> f64 {
        let [m0, m1, m2] = kinematics.masses.map(|mass| mass * mass);
        2.0 + (m0 - m1 - m2).powi(2) / (4.0 * m1 * m2)
    }

    #[test]
    fn it_equals_the_plain_double_integral() {
        let density = |q: f64| {
            2.0 * q.powi(3) * W.width / (PI * W.mass * ((q * q - W.mass.powi(2)).powi(2) + (W.mass * W.width).powi(2)))
        };
        for parent in [0.01, 30.0, 70.0, 125.0, 160.0, 165.0, 900.0] {
            let up_to = |end: f64| [0.0, W.mass.min(0.5 * end), end];
            let outer = |first: f64| {
                let on_shell =
                    |second| TwoBody::new([parent, first, second]).map_or(0.0, |k| squared(&k) * k.phase_space());
                density(first) * integrate(|q| density(q) * on_shell(q), &up_to(parent - first), 1e-8).value
            };
            let expected = integrate(outer, &up_to(parent), 1e-7).value;
            let found = width(parent, [W; 2], squared, [1e-7, 0.0]).value;
            assert!((found / expected - 1.0).abs() < 1e-6, "{parent}: {found} against {expected}");
        }
    }

    #[test]
    fn narrow_bosons_give_the_two_body_width() {
        let narrow = Resonance { width: 1e-4, ..W };
        for parent in [200.0, 1e7] {
            let on_shell = TwoBody::new([parent, W.mass, W.mass]).unwrap();
            let found = width(parent, [narrow; 2], squared, [1e-6, 0.0]).value;
            assert!((found / (squared(&on_shell) * on_shell.phase_space()) - 1.0).abs() < 1e-4, "{parent}");
        }
    }
}
