//! The mixing of the stops with lighter up-type squarks, from soft terms that are flavour-blind at a high scale.
//!
//! The MSSM's one-loop equations (Martin and Vaughn, hep-ph/9311340) are taken to first order in the CKM
//! entry V that joins the light quark to the b, in the basis in which the up-type Yukawa matrix stays
//! diagonal. The third generation runs up from the spectrum's scale, and then down with the mixing.

use num_complex::Complex64;

use crate::codes::GLUINO;
use crate::mixing::Mixed;
use crate::running::{LOOP_FACTOR, integrate};
use crate::spectrum::Spectrum;

/// In GeV.
const UNIFICATION: f64 = 2e16;
/// A squared Yukawa coupling acts as if it stopped here, so that a Landau pole leaves a finite estimate.
const LARGEST_YUKAWA: f64 = 2.0;
/// The one-loop coefficients of g′, g and g3.
const GAUGE_BETA: [f64; 3] = [11.0, 1.0, -3.0];

// The quadratic Casimirs under U(1), SU(2) and SU(3).
const QUARK_DOUBLET: [f64; 3] = [1.0 / 36.0, 0.75, 4.0 / 3.0];
const UP: [f64; 3] = [4.0 / 9.0, 0.0, 4.0 / 3.0];
const DOWN: [f64; 3] = [1.0 / 9.0, 0.0, 4.0 / 3.0];
/// A Higgs or lepton doublet.
const DOUBLET: [f64; 3] = [0.25, 0.75, 0.0];
const ELECTRON: [f64; 3] = [1.0, 0.0, 0.0];

/// In order: ln of the scale over the spectrum's; the squared Yukawa couplings and the A terms of t, b and τ;
/// the squared soft masses of the light and the third quark doublet, of the right-handed stop and sbottom, of
/// both staus together, and of Hu and Hd; V; and the three flavour-changing terms of [`slopes`].
type Values = [Complex64; 18];

impl Spectrum {
    /// For a light left-handed up-type squark: its entry with the left-handed stop in the soft mass matrix, and the
    /// A term that joins it to the right-handed one, in units of y_t. Both are divided by −V.
    pub(crate) fn induced_stop_mixing(&self) -> [Complex64; 2] {
        let (p, inos) = (&self.parameters, self.implied_neutralino_matrix());
        let gluino = self.masses_of([GLUINO])[0] * p.gluino_phase.powi(2);
        let beta = |values| slopes([p.g1, p.g2, p.g3], [inos.m11, inos.m22, gluino], values);
        let span = (UNIFICATION / p.scale).ln().max(0.0);
        let mut values = integrate(beta, self.third_generation(), span);
        values[14] = Complex64::ONE;
        let [.., ckm, a_up, _, soft] = integrate(beta, values, -span);
        [-soft / ckm, -a_up / ckm]
    }

    /// The values at the spectrum's scale, with no mixing.
    fn third_generation(&self) -> Values {
        let p = &self.parameters;
        let soft = |pair: Mixed| self.implied_sfermion_matrix(pair) - pair.tree_matrix(p);
        let given_or = |given: f64, derived: f64| if given == 0.0 { derived } else { given };
        let stop_right = given_or(p.soft_u3, soft(Mixed::Stop).m22.re);
        let higgs_up = given_or(p.soft_hu, self.doublet_soft_masses()[1]);
        let masses = [p.soft_q[1], p.soft_q[2], stop_right, p.soft_d[2], soft(Mixed::Stau).trace().re];
        let mut values = Values::default();
        values[1..4].copy_from_slice(&[p.y_top, p.y_bottom, p.y_tau].map(|y| (y * y).into()));
        values[4..7].copy_from_slice(&[p.a_top, p.a_bottom, p.a_tau]);
        values[7..12].copy_from_slice(&masses.map(Complex64::from));
        values[12..14].copy_from_slice(&[higgs_up.into(), p.soft_hd.into()]);
        values
    }
}

/// The derivatives by ln Q, given the gauge couplings and gaugino masses at the spectrum's scale.
///
/// The flavour-changing terms are `a_up` and `soft`, which [`Spectrum::induced_stop_mixing`] describes, and
/// `a_down`, by which the light doublet's A term with the right-handed sbottom differs from V A_b.
fn slopes(gauge: [f64; 3], gauginos: [Complex64; 3], values: Values) -> Values {
    let [log, top, bottom, tau, a_t, a_b, a_tau, light, q, u, d, staus, hu, hd, ckm, a_up, a_down, soft] = values;
    let [t, b, l] = [top, bottom, tau].map(|square| square.re.min(LARGEST_YUKAWA));
    // Σ C g², Σ C g² M and Σ C g² |M|² over the gauge groups. M runs like g².
    let growth = [0, 1, 2].map(|i| (1.0 - 2.0 * LOOP_FACTOR * GAUGE_BETA[i] * gauge[i] * gauge[i] * log.re).max(0.1));
    let squares = [0, 1, 2].map(|i| gauge[i] * gauge[i] / growth[i]);
    let masses = [0, 1, 2].map(|i| gauginos[i] / growth[i]);
    let plain = |c: [f64; 3]| (0..3).map(|i| c[i] * squares[i]).sum::<f64>();
    let linear = |c: [f64; 3]| (0..3).map(|i| c[i] * squares[i] * masses[i]).sum::<Complex64>();
    let square = |c: [f64; 3]| (0..3).map(|i| c[i] * squares[i] * masses[i].norm_sqr()).sum::<f64>();
    let with_higgs = |left: [f64; 3], right: [f64; 3]| [0, 1, 2].map(|i| left[i] + right[i] + DOUBLET[i]);
    let [of_t, of_b, of_tau] =
        [with_higgs(QUARK_DOUBLET, UP), with_higgs(QUARK_DOUBLET, DOWN), with_higgs(DOUBLET, ELECTRON)];
    let x_t = 2.0 * t * (q + u + hu + a_t.norm_sqr());
    let x_b = 2.0 * b * (q + d + hd + a_b.norm_sqr());
    let x_tau = 2.0 * l * (staus + hd + a_tau.norm_sqr());
    let whole_down = a_down + ckm * a_b;
    let mut slopes = [
        (1.0 / LOOP_FACTOR).into(),
        2.0 * top * (6.0 * t + b - 2.0 * plain(of_t)),
        2.0 * bottom * (6.0 * b + t + l - 2.0 * plain(of_b)),
        2.0 * tau * (4.0 * l + 3.0 * b - 2.0 * plain(of_tau)),
        12.0 * t * a_t + 2.0 * b * a_b + 4.0 * linear(of_t),
        12.0 * b * a_b + 2.0 * t * a_t + 2.0 * l * a_tau + 4.0 * linear(of_b),
        8.0 * l * a_tau + 6.0 * b * a_b + 4.0 * linear(of_tau),
        (-8.0 * square(QUARK_DOUBLET)).into(),
        x_t + x_b - 8.0 * square(QUARK_DOUBLET),
        2.0 * x_t - 8.0 * square(UP),
        2.0 * x_b - 8.0 * square(DOWN),
        3.0 * x_tau - 8.0 * (square(DOUBLET) + square(ELECTRON)),
        3.0 * x_t - 8.0 * square(DOUBLET),
        3.0 * x_b + x_tau - 8.0 * square(DOUBLET),
        -(t + b) * ckm,
        (t - b) * a_up + 2.0 * b * whole_down,
        (b - t) * a_down + 2.0 * t * (a_up - ckm * a_t),
        (t + b) * soft + 2.0 * (b * (ckm * (light + d + hd) + whole_down.conj() * a_b) + t * a_up.conj() * a_t),
    ];
    slopes.iter_mut().for_each(|slope| *slope *= LOOP_FACTOR);
    slopes
}
