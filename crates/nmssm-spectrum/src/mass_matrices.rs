//! Tree-level mass matrices of the Z3-invariant NMSSM, in the bases and signs of SLHA2.
//!
//! Each takes couplings and vacuum values from [`Parameters`], whose mixing matrices it ignores.
//! With λ = 0 the singlet rows and columns are zero. The Higgs matrices are those of real μ.

use std::f64::consts::FRAC_1_SQRT_2;

use nalgebra::{Matrix2, Matrix3, Matrix5};
use num_complex::Complex64;

use crate::parameters::Parameters;

/// ⟨Hd⟩ and ⟨Hu⟩, whose squares add up to about (174 GeV)².
pub(crate) fn doublet_vevs(p: &Parameters) -> (f64, f64) {
    let vd = p.v * FRAC_1_SQRT_2 / p.tan_beta.hypot(1.0);
    (vd, vd * p.tan_beta)
}

/// κ⟨S⟩, which is half the singlino's mass term.
pub(crate) fn kappa_s(p: &Parameters) -> Complex64 {
    let [lambda, kappa] = p.singlet_couplings();
    if p.lambda == 0.0 { Complex64::ZERO } else { p.mu * (kappa / lambda) }
}

/// The symmetric matrix M of (bino, wino, Hd, Hu, singlino); N* M N† is diagonal.
pub(crate) fn neutralino(p: &Parameters, m1: Complex64, m2: Complex64) -> Matrix5<Complex64> {
    let (vd, vu) = doublet_vevs(p);
    let (bino, wino) = (p.g1 * FRAC_1_SQRT_2, p.g2 * FRAC_1_SQRT_2);
    let ([lambda, _], mut matrix) = (p.singlet_couplings(), Matrix5::zeros());
    for (row, column, entry) in [
        (0, 0, m1),
        (1, 1, m2),
        (4, 4, 2.0 * kappa_s(p)),
        (0, 2, (-bino * vd).into()),
        (0, 3, (bino * vu).into()),
        (1, 2, (wino * vd).into()),
        (1, 3, (-wino * vu).into()),
        (2, 3, -p.mu),
        (2, 4, -lambda * vu),
        (3, 4, -lambda * vd),
    ] {
        matrix[(row, column)] = entry;
        matrix[(column, row)] = entry;
    }
    matrix
}

/// The matrix X of (wino, higgsino); U* X V† is diagonal.
pub(crate) fn chargino(p: &Parameters, m2: Complex64) -> Matrix2<Complex64> {
    let (vd, vu) = doublet_vevs(p);
    Matrix2::new(m2, (p.g2 * vu).into(), (p.g2 * vd).into(), p.mu)
}

/// The four kinds of sfermion in a generation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sfermion {
    Up,
    Down,
    Electron,
    Neutrino,
}

impl Sfermion {
    /// The weak isospin of the left-handed state, and the electric charge.
    fn isospin_and_charge(self) -> (f64, f64) {
        match self {
            Self::Up => (0.5, 2.0 / 3.0),
            Self::Down => (-0.5, -1.0 / 3.0),
            Self::Electron => (-0.5, -1.0),
            Self::Neutrino => (0.5, 0.0),
        }
    }

    /// The D terms of the left- and the right-handed state, in GeV², for any ⟨Hd⟩² − ⟨Hu⟩².
    pub(crate) fn d_terms(self, p: &Parameters, vev_difference: f64) -> [f64; 2] {
        let (isospin, charge) = self.isospin_and_charge();
        let (g1_sq, g2_sq) = (p.g1 * p.g1, p.g2 * p.g2);
        [isospin * g2_sq - (charge - isospin) * g1_sq, charge * g1_sq].map(|coupling| 0.5 * coupling * vev_difference)
    }
}

/// The squared masses (left, right) of a sfermion whose fermion is massless.
pub(crate) fn light_sfermion(p: &Parameters, kind: Sfermion, soft_squared: [f64; 2]) -> [f64; 2] {
    let (vd, vu) = doublet_vevs(p);
    let [left, right] = kind.d_terms(p, vd * vd - vu * vu);
    [soft_squared[0] + left, soft_squared[1] + right]
}

/// The Hermitian matrix M² of a third-generation (left, right) pair; R M² R† is diagonal.
pub(crate) fn sfermion(p: &Parameters, kind: Sfermion, soft_squared: [f64; 2]) -> Matrix2<Complex64> {
    let (vd, vu) = doublet_vevs(p);
    let (yukawa, trilinear, own_vev, other_vev) = match kind {
        Sfermion::Up => (p.y_top, p.a_top, vu, vd),
        Sfermion::Down => (p.y_bottom, p.a_bottom, vd, vu),
        Sfermion::Electron => (p.y_tau, p.a_tau, vd, vu),
        Sfermion::Neutrino => (0.0, Complex64::ZERO, vu, vd),
    };
    let [left, right] = light_sfermion(p, kind, soft_squared).map(|term| term + (yukawa * own_vev).powi(2));
    let mixing = yukawa * (trilinear.conj() * own_vev - p.mu * other_vev);
    Matrix2::new(left.into(), mixing, mixing.conj(), right.into())
}

/// The squared masses of the real parts of (Hd, Hu, S).
pub(crate) fn scalar(p: &Parameters, a_lambda: f64, a_kappa: f64) -> Matrix3<f64> {
    let (vd, vu) = doublet_vevs(p);
    let (lambda, mu, kappa_s) = (p.lambda, p.mu.re, kappa_s(p).re);
    let gauge = 0.5 * (p.g1 * p.g1 + p.g2 * p.g2);
    let b = a_lambda + kappa_s;
    let dd = gauge * vd * vd + mu * b * p.tan_beta;
    let uu = gauge * vu * vu + mu * b / p.tan_beta;
    let ss = lambda * lambda * a_lambda * vu * vd / mu + kappa_s * (a_kappa + 4.0 * kappa_s);
    let du = (2.0 * lambda * lambda - gauge) * vu * vd - mu * b;
    let ds = lambda * (2.0 * mu * vd - (b + kappa_s) * vu);
    let us = lambda * (2.0 * mu * vu - (b + kappa_s) * vd);
    Matrix3::new(dd, du, ds, du, uu, us, ds, us, ss)
}

/// The squared masses of (A, Im S), where A = sin β Im Hd + cos β Im Hu is orthogonal to the
/// Goldstone boson. The diagonal entries are NMSSMTools' MA² and MP².
pub(crate) fn pseudoscalar(p: &Parameters, a_lambda: f64, a_kappa: f64) -> Matrix2<f64> {
    let (vd, vu) = doublet_vevs(p);
    let (lambda, mu, kappa_s) = (p.lambda, p.mu.re, kappa_s(p).re);
    let doublet = mu * (a_lambda + kappa_s) * (p.tan_beta + p.tan_beta.recip());
    let singlet = lambda * lambda * (a_lambda + 4.0 * kappa_s) * vu * vd / mu - 3.0 * kappa_s * a_kappa;
    let mixing = lambda * (a_lambda - 2.0 * kappa_s) * vd.hypot(vu);
    Matrix2::new(doublet, mixing, mixing, singlet)
}

/// The squared mass of the charged Higgs boson.
pub(crate) fn charged_higgs(p: &Parameters, a_lambda: f64) -> f64 {
    let doublet = pseudoscalar(p, a_lambda, 0.0).m11;
    doublet + 0.5 * p.v * p.v * (0.5 * p.g2 * p.g2 - p.lambda * p.lambda)
}

#[cfg(test)]
mod tests {
    use super::*;

    const A_LAMBDA: f64 = 610.0;
    const A_KAPPA: f64 = -140.0;

    fn point() -> Parameters {
        Parameters {
            g1: 0.36,
            g2: 0.64,
            tan_beta: 3.0,
            v: 244.0,
            lambda: 0.6,
            kappa: 0.25,
            mu: 300.0.into(),
            y_top: 0.9,
            a_top: Complex64::new(700.0, 200.0),
            ..Parameters::default()
        }
    }

    fn assert_close(found: f64, expected: f64) {
        assert!((found - expected).abs() < 1e-5 * expected.abs(), "{found} against {expected}");
    }

    /// The neutral potential of (Hd, Hu, S) without its soft masses.
    fn potential(p: &Parameters, [hd, hu, s]: [Complex64; 3]) -> f64 {
        let f_terms = (p.kappa * s * s - p.lambda * hu * hd).norm_sqr()
            + (p.lambda * s).norm_sqr() * (hu.norm_sqr() + hd.norm_sqr());
        let d_term = (p.g1 * p.g1 + p.g2 * p.g2) / 8.0 * (hu.norm_sqr() - hd.norm_sqr()).powi(2);
        let soft = p.kappa * A_KAPPA * s * s * s / 3.0 - p.lambda * A_LAMBDA * s * hu * hd;
        f_terms + d_term + 2.0 * soft.re
    }

    /// Half the potential's curvature along `direction`, with soft masses that cancel the tadpoles.
    fn mass_squared_along(p: &Parameters, direction: [Complex64; 3]) -> f64 {
        let (vd, vu) = doublet_vevs(p);
        let vevs = [vd, vu, p.mu.re / p.lambda];
        let step = 0.05;
        let at = |shift: [Complex64; 3], size: f64| potential(p, std::array::from_fn(|i| vevs[i] + size * shift[i]));
        let soft_masses = (0..3).map(|i| {
            let axis = std::array::from_fn(|j| f64::from(i == j).into());
            let slope = (at(axis, step) - at(axis, -step)) / (2.0 * step);
            -slope / (2.0 * vevs[i]) * direction[i].norm_sqr()
        });
        let second = at(direction, step) + at(direction, -step) - 2.0 * at(direction, 0.0);
        second / (2.0 * step * step) + soft_masses.sum::<f64>()
    }

    #[test]
    fn higgs_matrices_are_the_curvature_of_the_potential() {
        let p = point();
        let even = scalar(&p, A_LAMBDA, A_KAPPA);
        for direction in [[1.0, 0.0, 0.0], [0.2, 1.0, 0.0], [0.3, -0.5, 0.8]] {
            let vector = nalgebra::Vector3::from(direction);
            let expected = mass_squared_along(&p, direction.map(Complex64::from));
            assert_close(vector.dot(&(even * vector)), expected);
        }
        let odd = pseudoscalar(&p, A_LAMBDA, A_KAPPA);
        let (sin, cos) = p.tan_beta.atan().sin_cos();
        for [a, s] in [[1.0, 0.0], [0.0, 1.0], [0.6, 0.8]] {
            let vector = nalgebra::Vector2::new(a, s);
            let expected = mass_squared_along(&p, [a * sin, a * cos, s].map(|x| x * Complex64::I));
            assert_close(vector.dot(&(odd * vector)), expected);
        }
    }

    #[test]
    fn supersymmetric_limit_gives_the_gauge_boson_masses() {
        let p = Parameters { lambda: 0.0, mu: 1e-9.into(), tan_beta: 1.0, ..point() };
        let (m_w, m_z) = (0.5 * p.g2 * p.v, 0.5 * p.g1.hypot(p.g2) * p.v);
        let zero = Complex64::ZERO;
        assert_close(neutralino(&p, zero, zero).norm_squared(), 2.0 * m_z * m_z);
        assert_close(chargino(&p, zero).determinant().norm(), m_w * m_w);
        assert_close(charged_higgs(&p, 0.0), m_w * m_w);
    }

    #[test]
    fn doublet_partners_are_split_by_the_w_mass() {
        let p = point();
        let cos_2beta = (2.0 * p.tan_beta.atan()).cos();
        let left = |kind| light_sfermion(&p, kind, [1e6, 0.0])[0];
        let splitting = (0.5 * p.g2 * p.v).powi(2) * cos_2beta;
        assert_close(left(Sfermion::Up) - left(Sfermion::Down), splitting);
        assert_close(left(Sfermion::Neutrino) - left(Sfermion::Electron), splitting);
    }

    #[test]
    fn stop_mixing_is_the_top_mass_times_x_t() {
        let p = point();
        let expected = p.y_top * doublet_vevs(&p).1 * (p.a_top - p.mu / p.tan_beta);
        let matrix = sfermion(&p, Sfermion::Up, [1e6, 1e6]);
        assert!((matrix.m21 - expected).norm() < 1e-8);
        assert_eq!(matrix, matrix.adjoint());
    }
}
