//! The Higgs mass matrices with their leading corrections.
//!
//! Stops and sbottoms enter through the one-loop effective potential at the stop scale.
//! Below that scale the Standard Model's running sums the top quark's logarithms.

use nalgebra::{Matrix2, Matrix3, Vector3};

use super::lagrangian::{BOTTOM, D, KAPPA, LAMBDA, Lagrangian, Q, TOP, U};
use super::self_energy;
use crate::mass_matrices::{self, Sfermion};
use crate::running::{LOOP_FACTOR, StandardModelInputs};

/// Squared masses, in the bases of [`mass_matrices`].
pub(super) struct HiggsMatrices {
    /// Without the term that makes the second doublet heavy, beside which the light one would lose its digits.
    pub scalar: Matrix3<f64>,
    /// That term, which acts along (sin β, −cos β, 0).
    pub heavy_doublet: f64,
    pub pseudoscalar: Matrix2<f64>,
    pub charged: f64,
}

impl HiggsMatrices {
    pub(super) fn tree(lagrangian: &Lagrangian) -> Self {
        let p = lagrangian.parameters();
        let (a_lambda, a_kappa) = (lagrangian.trilinear[LAMBDA], lagrangian.trilinear[KAPPA]);
        let mut scalar = mass_matrices::scalar(&p, a_lambda, a_kappa);
        let without_heavy_term = mass_matrices::scalar(&p, -mass_matrices::kappa_s(&p).re, a_kappa);
        scalar.fixed_view_mut::<2, 2>(0, 0).copy_from(&without_heavy_term.fixed_view::<2, 2>(0, 0));
        let pseudoscalar = mass_matrices::pseudoscalar(&p, a_lambda, a_kappa);
        Self {
            scalar,
            heavy_doublet: pseudoscalar.m11,
            pseudoscalar,
            charged: mass_matrices::charged_higgs(&p, a_lambda),
        }
    }

    pub(super) fn corrected(at_stops: &Lagrangian, standard_model: &StandardModelInputs) -> Self {
        let (mut lagrangian, loops) = squark_loops(at_stops, standard_model);
        let [cos, sin] = lagrangian.vev_direction();
        lagrangian.trilinear[LAMBDA] += a_lambda_shift(at_stops, standard_model);
        let mut matrices = Self::tree(&lagrangian);
        matrices.scalar += loops.iter().map(|l| l.scalar_shift).sum::<Matrix3<f64>>();

        // Only the doublet that holds the vev is renormalised further.
        let light = Vector3::new(cos, sin, 0.0);
        let at_stops = light.dot(&(matrices.scalar * light));
        let (pole, vev_ratio) = standard_model.higgs_pole_mass_squared(lagrangian.scale, at_stops);
        let rescale = Matrix3::identity() + (vev_ratio - 1.0) * light * light.transpose();
        matrices.scalar = rescale * matrices.scalar * rescale;
        // The rest is the top loop, which acts on Hu alone.
        matrices.scalar.m22 += (pole - vev_ratio * vev_ratio * at_stops) / (sin * sin);
        matrices
    }
}

/// What all loops add to A_λ in the pole masses.
pub(super) fn a_lambda_shift(at_stops: &Lagrangian, standard_model: &StandardModelInputs) -> f64 {
    let (lagrangian, loops) = squark_loops(at_stops, standard_model);
    self_energy::a_lambda_shift(&lagrangian) + loops.iter().map(|l| l.a_lambda_shift).sum::<f64>()
}

/// The stop and the sbottom loop, and the couplings in them.
fn squark_loops(at_stops: &Lagrangian, standard_model: &StandardModelInputs) -> (Lagrangian, [SquarkLoop; 2]) {
    let mut lagrangian = *at_stops;
    // With the Standard Model's top coupling in the stop loop, the two-loop remainder is small
    // (Pardo Vega and Villadoro, arXiv:1504.05200).
    lagrangian.yukawa[TOP] = standard_model.top_yukawa_at(lagrangian.scale) / lagrangian.vev_direction()[1];
    (lagrangian, [TOP, BOTTOM].map(|term| SquarkLoop::new(&lagrangian, term)))
}

/// What one squark pair adds to the Higgs masses, once the tadpoles are subtracted.
struct SquarkLoop {
    /// The part that has the form of the A_λ term, and so affects every Higgs boson.
    a_lambda_shift: f64,
    scalar_shift: Matrix3<f64>,
}

impl SquarkLoop {
    /// The squared masses are T ± √W with W = d² + X². Here T and d are linear in the squared fields
    /// and X is the off-diagonal entry; gradients are by the vevs of (Hd, Hu, S).
    fn new(lagrangian: &Lagrangian, term: usize) -> Self {
        const COLOURS: f64 = 3.0;
        let (kind, fields, own) = match term {
            TOP => (Sfermion::Up, [Q, U], 1),
            _ => (Sfermion::Down, [Q, D], 0),
        };
        let p = lagrangian.parameters();
        let (y, a, vevs) = (lagrangian.yukawa[term], lagrangian.trilinear[term], lagrangian.vevs);
        let other = 1 - own;
        let matrix = mass_matrices::sfermion(&p, kind, fields.map(|f| lagrangian.soft[2][f])).map(|z| z.re);
        let (t, d, x) = (0.5 * matrix.trace(), 0.5 * (matrix.m11 - matrix.m22), matrix.m12);

        let [left, right] = kind.d_terms(&p, 1.0);
        let gauge = Vector3::new(vevs[0], -vevs[1], 0.0);
        let t_gradient = (left + right) * gauge + Vector3::ith(own, 2.0 * y * y * vevs[own]);
        let d_gradient = (left - right) * gauge;
        let x_gradient =
            y * (Vector3::ith(own, a) - Vector3::ith(other, lagrangian.mu) - Vector3::ith(2, p.lambda * vevs[other]));
        let w_gradient = 2.0 * (d * d_gradient + x * x_gradient);

        let potential = PotentialSlopes::new(t, d.hypot(x), lagrangian.scale);
        let symmetric = |a: Vector3<f64>, b: Vector3<f64>| a * b.transpose() + b * a.transpose();
        // X² holds y² λ² S² H² of the other doublet, beside its A_λ-like term.
        let quartic = 4.0 * y * y * p.lambda * lagrangian.mu * vevs[other];
        let w_curvature = symmetric(d_gradient, d_gradient) + symmetric(Vector3::ith(other, quartic), Vector3::z());
        let curvature = potential.tt * t_gradient * t_gradient.transpose()
            + potential.tw * symmetric(t_gradient, w_gradient)
            + potential.ww * w_gradient * w_gradient.transpose()
            + potential.w * w_curvature;
        Self {
            a_lambda_shift: COLOURS * LOOP_FACTOR * y * y * a * potential.w,
            scalar_shift: 0.5 * COLOURS * LOOP_FACTOR * curvature,
        }
    }
}

/// Derivatives by T and W of ½ Σ m⁴ (ln m²/Q² − 3/2), summed over m² = T ± √W.
struct PotentialSlopes {
    w: f64,
    tt: f64,
    tw: f64,
    ww: f64,
}

impl PotentialSlopes {
    fn new(t: f64, root_w: f64, scale: f64) -> Self {
        // Nearer to degeneracy than this the slopes are constant to 1e-7, and would lose digits.
        const SMALLEST_SPLITTING: f64 = 3e-4;
        let r = (root_w / t).clamp(SMALLEST_SPLITTING, 1.0 - SMALLEST_SPLITTING.powi(3));
        let log_product = 2.0 * (t / (scale * scale)).ln() + (-r * r).ln_1p();
        let log_ratio = r.atanh() / r;
        Self {
            w: 0.5 * log_product + log_ratio - 1.0,
            tt: log_product,
            tw: log_ratio / t,
            ww: (1.0 - log_ratio) / (2.0 * (r * t).powi(2)),
        }
    }
}
