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
    let integrand =
        |x: f64| over_second_mass(x.clamp(1e-100, 1.0), polynomial.at(x), second, relative) / (x - first).norm_sqr();
    let absolute = absolute / norm;
    if first.re > 2.0 {
        return integrate_within(integrand, &[0.0, 0.1, 1.0], relative, absolute) * norm;
    }
    // The integrand has a peak where the first boson is on shell, and an edge where the second just can be.
    let edge = (1.0 - second.sqrt()).powi(2).conj();
    if second.re > 1.0 || edge.re > first.re {
        return around(first, [0.0, 1.0], integrand, [relative, absolute]) * norm;
    }
    let between = 0.5 * (edge.re + first.re.min(1.0));
    let parts = [(edge, [0.0, between]), (first, [between, 1.0])].into_iter();
    parts.map(|(point, range)| around(point, range, integrand, [relative, 0.5 * absolute])).sum::<Estimate>() * norm
}

/// An integral that passes near a singular point. With x = Re + Im sinh t its peak is as wide as its tails are long.
fn around(
    point: Complex64,
    range: [f64; 2],
    function: impl Fn(f64) -> f64,
    [relative, absolute]: [f64; 2],
) -> Estimate {
    let width = point.im.abs().max(1e-100);
    let integrand = |t: f64| {
        let (rising, falling) = (0.5 * width * t.exp(), 0.5 * width / t.exp());
        function(point.re + rising - falling) * (rising + falling)
    };
    let [low, high] = range.map(|x| ((x - point.re) / width).asinh());
    let points: Vec<f64> =
        [low].into_iter().chain([0.0, 3.0].into_iter().filter(|&t| low < t && t < high)).chain([high]).collect();
    integrate_within(integrand, &points, relative, absolute)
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
    let slope = principal_root((beyond - pole) / (end - pole));
    let tangent = slope * (1.0 - root) / (1.0 + root);
    // (1 + tangent)/(1 − tangent), in a form that keeps its digits for a heavy parent.
    let ratio = (1.0 + tangent).powi(2) * beyond * (1.0 - end / pole) / (4.0 * root);
    let over_pole = (beyond - pole) / slope * Complex64::new(0.5 * ratio.norm_sqr().ln(), ratio.arg())
        - (1.0 - x)
        - (1.0 + x - pole) * log;
    let plain = 0.5 * (1.0 - x * x) - 2.0 * x * log;
    ((p0 + pole * (p1 + pole * p2)) * over_pole).im / pole.im + p2 * plain
}

/// The square root, without the angle that the library takes.
fn principal_root(z: Complex64) -> Complex64 {
    let larger = (0.5 * (z.norm_sqr().sqrt() + z.re.abs())).sqrt();
    let smaller = 0.5 * z.im / larger;
    if z.re > 0.0 { Complex64::new(larger, smaller) } else { Complex64::new(smaller.abs(), larger.copysign(z.im)) }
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
        for parent in [200.0, 1e7, 1e19] {
            let on_shell = TwoBody::new([parent, W.mass, W.mass]).unwrap();
            let found = width(parent, [narrow; 2], squared, [1e-6, 0.0]).value;
            assert!((found / (squared(&on_shell) * on_shell.phase_space()) - 1.0).abs() < 1e-4, "{parent}");
        }
    }
}
