//! A triangle's Feynman integral by quadrature, for when its closed form cancels.
//!
//! Along a light-like direction the Feynman polynomial Δ is linear, so one integral is elementary.
//! The light-like line through one corner cuts the simplex into two wedges. What is left in each
//! is an integral over the distance t from its apex, with only logarithmic singularities, at the
//! zeros of Δ on the wedge's two sides. It is cut at those zeros and summed by the tanh-sinh rule.

use super::edge::{Edge, Factors, excess, kallen, roots};
use num_complex::Complex64;
use std::array::from_fn;
use std::f64::consts::PI;

/// ∫ xi xj / (Δ − iε) over the simplex. The lower moments follow from Σ xi = 1.
#[derive(Default)]
pub(super) struct Moments([[Complex64; 3]; 3]);

impl Moments {
    pub fn second(&self, i: usize, j: usize) -> Complex64 {
        self.0[i][j]
    }

    pub fn first(&self, i: usize) -> Complex64 {
        self.0[i].iter().sum()
    }

    pub fn total(&self) -> Complex64 {
        (0..3).map(|i| self.first(i)).sum()
    }

    /// Adds a wedge's moments, given its corners' Feynman parameters.
    fn add(&mut self, sums: Sums, corners: [[f64; 3]; 3], area: f64) {
        for (a, b, i, j) in (0..81).map(|n| (n / 27, n / 9 % 3, n / 3 % 3, n % 3)) {
            let packed = if a == b { a } else { 2 + a + b };
            self.0[i][j] += sums[packed] * (area * corners[a][i] * corners[b][j]);
        }
    }
}

/// Second moments in a wedge's own coordinates (apex, corner, foot): 00, 11, 22, 01, 02, 12.
type Sums = [Complex64; 6];

/// From the squared momentum `p` at the corner opposite each line, and the line's squared mass `m`.
pub(super) fn moments(p: [f64; 3], m: [f64; 3]) -> Moments {
    // The line runs from the corner opposite the parent's edge to its foot on that edge.
    let corner = (0..3).fold(0, |best, i| if p[i] > p[best] { i } else { best });
    let (j, k) = ((corner + 1) % 3, (corner + 2) % 3);
    let (j, k) = if p[k] <= p[j] { (j, k) } else { (k, j) };
    let (toward_k, toward_j) = if p[corner] == 0.0 {
        (0.0, 1.0)
    } else {
        let half = 0.5 / p[corner];
        let spread = half * kallen(p[0], p[1], p[2]).max(0.0).sqrt();
        let ends = |a: f64, b: f64| roots(half * excess(p[corner], a, b), spread, a / p[corner]);
        (ends(p[k], p[j])[1], ends(p[j], p[k])[0])
    };
    let unit = |i: usize| from_fn(|n| f64::from(n == i));
    let mut foot = [0.0; 3];
    (foot[j], foot[k]) = (toward_j, toward_k);
    let mut moments = Moments::default();
    for (apex, other) in [(j, k), (k, j)] {
        let area = foot[other];
        if area > 0.0 {
            let (scale_a, [a1, a2]) = linear_factors(p[other], m[apex], m[corner]);
            let (scale_b, far) = linear_factors(p[corner], m[apex], m[other]);
            let [b1, b2] = far.map(|[from, to]| [from, from * foot[apex] + to * area]);
            let whole = Segment {
                ends: [0, 1].map(|e| Station {
                    t: e as f64,
                    rest: 1.0 - e as f64,
                    factors: [a1[e] * scale_a, a2[e], b1[e] * scale_b, b2[e]],
                }),
                length: 1.0,
            };
            moments.add(whole.integrate(), [unit(apex), unit(corner), foot], area);
        }
    }
    moments
}

/// An edge as a scale times two linear factors, each given by its values at m0 and at m1.
fn linear_factors(momentum: f64, m0: f64, m1: f64) -> (f64, [[Complex64; 2]; 2]) {
    let edge = Edge::new(momentum, m0, m1);
    let ends = match edge.factors {
        Factors::Real(pair) => pair.map(|factor| factor.end.into()),
        Factors::Conjugate(factor) => [factor.end, factor.end.conj()],
    };
    let one = Complex64::ONE;
    (edge.heavy, ends.map(|end| if edge.reversed { [end, one] } else { [one, end] }))
}

/// A distance from the apex. Every field is linear in t, so interpolation loses no digits.
#[derive(Clone, Copy)]
struct Station {
    t: f64,
    /// 1 − t.
    rest: f64,
    /// The first two multiply to Δ on one side of the wedge, the others to Δ on the other.
    factors: [Complex64; 4],
}

impl Station {
    /// The integrand, after the integral across the wedge.
    fn density(&self) -> Sums {
        let [a, b] = [0, 2].map(|n| (self.factors[n] * self.factors[n + 1]).re);
        let [aa, ab, bb] = across(a, b);
        let (t, rest) = (self.t, self.rest);
        let (t3, mixed) = (t * t * t, t * t * rest);
        let total = aa + 2.0 * ab + bb;
        [total * (t * rest * rest), aa * t3, bb * t3, (aa + ab) * mixed, (ab + bb) * mixed, ab * t3]
    }
}

/// ∫ {(1 − y)², y (1 − y), y²} / ((1 − y) a + y b − iε) over [0, 1].
fn across(a: f64, b: f64) -> [Complex64; 3] {
    if b.abs() > a.abs() {
        let [bb, ab, aa] = across(b, a);
        return [aa, ab, bb];
    }
    // Tn = ∫ yⁿ / (1 − z y).
    let z = (a - b) / a;
    let [t0, t1, t2] = if z < 0.05 {
        let t2 = (3..14).rev().fold(0.0, |sum, n| sum * z + 1.0 / f64::from(n));
        let t1 = 0.5 + z * t2;
        [1.0 + z * t1, t1, t2].map(Complex64::from)
    } else {
        let phase = if z > 1.0 { PI.copysign(a) } else { 0.0 };
        let t0 = Complex64::new(-(b / a).abs().max(f64::MIN_POSITIVE).ln(), phase) / z;
        let t1 = (t0 - 1.0) / z;
        [t0, t1, (t1 - 0.5) / z]
    };
    [t0 - 2.0 * t1 + t2, t1 - t2, t2].map(|moment| moment / a)
}

struct Segment {
    ends: [Station; 2],
    length: f64,
}

impl Segment {
    /// Zeros closer than this are moved apart, which turns a pole into its principal value.
    const RESOLUTION: f64 = 1e-11;
    /// The rule's last node is at exp(−π sinh REACH) = 6e-38 of the length from an end.
    const REACH: f64 = 4.0;
    /// The error of a level is about the square of its change from the last.
    const CONVERGED: f64 = 1e-7;

    /// The station at fractions `u` from the start and `v` = 1 − u from the end.
    fn at(&self, u: f64, v: f64) -> Station {
        let [from, to] = &self.ends;
        Station {
            t: from.t * v + to.t * u,
            rest: from.rest * v + to.rest * u,
            factors: from_fn(|n| from.factors[n] * v + to.factors[n] * u),
        }
    }

    /// The two sides of a factor's zero, if one lies inside.
    fn split(&self) -> Option<[Self; 2]> {
        let values = |n: usize| self.ends.map(|end| end.factors[n].re);
        let vanishing = (0..4).find(|&n| values(n)[0] * values(n)[1] < 0.0)?;
        let [from, to] = values(vanishing);
        let (u, v) = (from / (from - to), to / (to - from));
        let mut middle = self.at(u, v);
        for (n, factor) in middle.factors.iter_mut().enumerate() {
            let least = Self::RESOLUTION * values(n)[0] * v;
            if n == vanishing {
                factor.re = 0.0;
            } else if factor.im == 0.0 && factor.re.abs() < least.abs() {
                factor.re = least;
            }
        }
        Some([
            Self { ends: [self.ends[0], middle], length: self.length * u },
            Self { ends: [middle, self.ends[1]], length: self.length * v },
        ])
    }

    fn integrate(&self) -> Sums {
        if let Some(parts) = self.split() {
            let [left, right] = parts.map(|part| part.integrate());
            return from_fn(|n| left[n] + right[n]);
        }
        let mut sums = self.at(0.5, 0.5).density().map(|value| value * (0.25 * PI));
        self.add_nodes(&mut sums, 0.5, 0.5);
        let mut step = 0.5;
        for _ in 0..8 {
            let coarse = sums;
            self.add_nodes(&mut sums, 0.5 * step, step);
            step *= 0.5;
            let change: f64 = (0..6).map(|n| (sums[n] - 2.0 * coarse[n]).l1_norm()).sum();
            if change < Self::CONVERGED * sums.iter().map(Complex64::l1_norm).sum::<f64>() {
                break;
            }
        }
        sums.map(|sum| sum * (step * self.length))
    }

    /// Adds the nodes at ±first, ±(first + stride), … of the tanh-sinh variable.
    fn add_nodes(&self, sums: &mut Sums, first: f64, stride: f64) {
        let (mut exp, growth) = (first.exp(), stride.exp());
        for _ in 0..(Self::REACH / stride) as usize {
            let odds = (0.5 * PI * (1.0 / exp - exp)).exp();
            let v = 1.0 / (1.0 + odds);
            let u = odds * v;
            let weight = 0.5 * PI * (exp + 1.0 / exp) * u * v;
            let (near, far) = (self.at(u, v).density(), self.at(v, u).density());
            for (n, sum) in sums.iter_mut().enumerate() {
                *sum += (near[n] + far[n]) * weight;
            }
            exp *= growth;
        }
    }
}
