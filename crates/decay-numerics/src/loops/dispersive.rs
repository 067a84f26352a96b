//! The real parts of a triangle's C0 and of its three B0, with a lane for each factor of each edge.
//!
//! The formulas are those of `edge.rs`, `bubble.rs` and `triangle.rs`, which also take over where an
//! edge has complex factors or the closed form cancels.

use fearless_simd::{dispatch, f64x8, mask64x8, prelude::*};

use super::bubble::Bubble;
use super::edge::Edge;
use super::simplex;
use super::triangle::{ACCURACY, EdgeSum, Triangle};
use crate::lanes::Instructions;
use crate::wide;

/// The relative error of C0 that is accepted far from thresholds and without heavy lines, where an
/// amplitude does not cancel it against the B0.
const UNAMPLIFIED_ACCURACY: f64 = 1e-6;

/// What each factor adds. Edge n has the lanes n and n + 4.
struct Shares {
    /// Källén's function of the edge, which is negative where the rest is void.
    discriminant: [f64; 8],
    bubble: [f64; 8],
    triangle: [f64; 8],
    rounding: [f64; 8],
}

impl Triangle {
    /// The real parts of B0 without line 0, 1 and 2, at the squared scale Q², and that of C0.
    pub fn real_parts(&self, scale_squared: f64, instructions: Instructions) -> [f64; 4] {
        let (root, dropped) = self.root();
        let shares = dispatch!(instructions.0, simd => self.shares(simd, root, scale_squared));
        let (mut parts, mut sum) = ([0.0; 4], EdgeSum::default());
        for (i, part) in parts[..3].iter_mut().enumerate() {
            let both = |lanes: &[f64; 8]| lanes[i] + lanes[i + 4];
            if shares.discriminant[i] < 0.0 {
                *part = Bubble(self.edge(i)).values(scale_squared)[0].re;
                self.add_edge(i, root, &mut sum);
            } else {
                *part = both(&shares.bubble);
                if dropped != Some(i) {
                    sum.value.re += both(&shares.triangle);
                    sum.rounding += both(&shares.rounding);
                }
            }
        }
        // The real part may pass through zero, but only where the masses are within reach of the momenta.
        let reach = self.opposite.iter().chain(&self.masses).fold(0.0, |most: f64, &square| most.max(square));
        let spread = root.abs() / reach;
        let accuracy = ACCURACY.max(UNAMPLIFIED_ACCURACY * spread * spread);
        let is_accurate = f64::EPSILON * sum.rounding < accuracy * (sum.value.re.abs() + 0.1 * spread);
        parts[3] =
            if is_accurate { -sum.value.re / root } else { -simplex::moments(self.opposite, self.masses).total().re };
        parts
    }

    #[inline(always)]
    fn shares<S: Simd>(&self, simd: S, root: f64, scale_squared: f64) -> Shares {
        let ([p, pj, pk], [m, mj, mk]) = (rotations(simd, self.opposite), rotations(simd, self.masses));
        let (zero, one) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0));
        let is_first = f64x8::load_array(simd, [1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0]).simd_gt(0.0);
        let (orientation, heavier, light) = (mj.simd_gt(mk).select(-one, one), mj.max(mk), mj.min(mk));

        let heavy = heavier.max(p * Edge::MASSLESS);
        let (half, middle, least) = (one * 0.5 / heavy, p.min(heavy).max(light), p.min(light));
        let balance = (p.max(heavy) - middle) - least;
        let discriminant = balance * balance - middle * least * 4.0;
        let spread = half * discriminant.abs().sqrt();
        let z = one_root(half * excess(p, heavy, light), spread, half * p * 2.0, is_first);
        let end = one_root(half * excess(heavy, light, p), spread, half * light * 2.0, !is_first);
        let moment = z.simd_eq(0.0).select(zero, end * wide::ln_with(simd, end, -z) / z + 1.0);
        let bubble = moment - wide::ln(simd, heavy * (1.0 / scale_squared)) * 0.5;

        let (difference, signed_root) = (pj - pk, one * root);
        let is_aligned = (difference * root).simd_ge(0.0);
        let slope =
            is_aligned.select(difference + root, p - (pj + pk) * 2.0) / is_aligned.select(p, signed_root - difference);
        let (mixed, terms) = (excess(pj, pk, p), [m - mj, m - mk, (mk - mj) * slope]);
        let (common, common_size) = (terms[0] + terms[1] + terms[2], terms[0].abs() + terms[1].abs() + terms[2].abs());
        let (forward, backward) = (signed_root * orientation - mixed, -signed_root * orientation - mixed);
        let per_root = orientation * (0.5 / root);
        let (pole, rest) = ((forward + common) * per_root, -(backward + common) * per_root);
        let from_start = pole.abs().simd_lt(rest.abs());
        let size = (from_start.select(forward, backward).abs() + common_size) * per_root.abs() + 0.5;
        let ratio = z / from_start.select(one - z * pole, end + z * rest);
        let start = wide::li2(simd, -pole * ratio);
        let finish = wide::li2(simd, end.simd_eq(0.0).select(one, rest * ratio));
        Shares {
            discriminant: discriminant.to_array(),
            bubble: bubble.to_array(),
            triangle: ((start - finish) * orientation).to_array(),
            rounding: (start.abs() + finish.abs() + size * ratio.abs()).to_array(),
        }
    }
}

/// For each lane the value of its edge, of the next, and of the last.
#[inline(always)]
fn rotations<S: Simd>(simd: S, [a, b, c]: [f64; 3]) -> [f64x8<S>; 3] {
    [
        f64x8::load_array(simd, [a, b, c, a, a, b, c, a]),
        f64x8::load_array(simd, [b, c, a, b, b, c, a, b]),
        f64x8::load_array(simd, [c, a, b, c, c, a, b, c]),
    ]
}

#[inline(always)]
fn excess<S: Simd>(a: f64x8<S>, b: f64x8<S>, c: f64x8<S>) -> f64x8<S> {
    (a.max(b) - c) + a.min(b)
}

/// The larger or the smaller of mean ± spread. The one that would cancel comes from their product.
#[inline(always)]
fn one_root<S: Simd>(mean: f64x8<S>, spread: f64x8<S>, product: f64x8<S>, is_larger: mask64x8<S>) -> f64x8<S> {
    let is_positive = mean.simd_ge(0.0);
    let far = is_positive.select(mean + spread, mean - spread);
    ((is_positive ^ is_larger) & spread.simd_gt(0.0)).select(product / far, far)
}
