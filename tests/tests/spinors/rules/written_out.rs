//! Rules against the same amplitudes written with explicit spinors and polarisations.

use amplitude_syntax::Spin::{Fermion, Scalar, Tensor, Vector, VectorSpinor};
use num_complex::Complex64 as C;

use super::derived::{Kinematics, MEDIATOR_MASS, assert_equal, square};
use super::waves::{Leg, between, contracted, epsilon, left, minus, plus, right, sigma, summed};
use crate::explicit::dirac::{self, Matrix, dot};

const PARTICLES: &str = "
    particle F: dirac, pdg = 1;          particle f: dirac, pdg = 2;
    particle a: dirac, pdg = 3;          particle b: dirac, pdg = 4;
    particle V: vector, pdg = 5;         particle U: vector, pdg = 6;
    particle S: scalar, pdg = 7;         particle s: scalar, pdg = 8;       particle t: scalar, pdg = 9;
    particle G: real_tensor, pdg = 10;   particle R: dirac_vector_spinor, propagates, pdg = 11;
    particle photon: real_vector, massless, pdg = 22;
";

fn derived(text: &str, kinematics: &Kinematics) -> f64 {
    square(&format!("{PARTICLES}{text}"), kinematics)
}

/// The ε tensors interfere with the γ5 of the others, which only their signs get right.
const FERMIONS_AND_VECTOR: &str = "rule = (1 + 2 * I) * sigma_F(3) * P_L + (3 - I) * gamma(3) * P_R
    + (1/2 + I) * epsilon(p3, 3, mu, nu) * sigma(mu, nu) + (2 + I / 3) * epsilon(p1, p2, 3, mu) * gamma(mu) * gamma5
    + I * dot(p1 - 2 * p2, 3) * dot(p2, mu)^2 * partial_slash(3) + F(3, p1, mu) * gamma(mu)";

fn fermions_and_vector(barred: dirac::Vector, other: dirac::Vector, p: dirac::Vector, e: dirac::Vector) -> Matrix {
    let basis = |mu: usize| [0, 1, 2, 3].map(|nu| C::from(f64::from(mu == nu)));
    let gamma5 = Matrix::chiral(-C::ONE, C::ONE);
    let mut sum = sigma(p, e).times(&left()).scaled(C::new(1.0, 2.0) * -2.0 * C::I);
    sum = sum.plus(&Matrix::slash(e).times(&right()).scaled(C::new(3.0, -1.0)));
    for (mu, sign) in dirac::METRIC.into_iter().enumerate() {
        for (nu, other_sign) in dirac::METRIC.into_iter().enumerate() {
            let weight = C::new(0.5, 1.0) * epsilon([p, e, basis(mu), basis(nu)]) * sign * other_sign;
            sum = sum.plus(&sigma(basis(mu), basis(nu)).scaled(weight));
        }
        let weight = C::new(2.0, 1.0 / 3.0) * epsilon([barred, other, e, basis(mu)]) * sign;
        sum = sum.plus(&Matrix::slash(basis(mu)).times(&gamma5).scaled(weight));
    }
    sum = sum.plus(&Matrix::slash(p).scaled(dot(minus(barred, plus(other, other)), e) * dot(other, other)));
    sum.plus(&Matrix::slash(e).scaled(-C::I * dot(p, barred))).plus(&Matrix::slash(p).scaled(C::I * dot(e, barred)))
}

#[test]
fn dipoles_and_epsilon_tensors() {
    let kinematics = Kinematics::random(&[0.7, 1.1]);
    let text = format!("vertex anti(f) F anti(V) {{ {FERMIONS_AND_VECTOR} }} decay F -> f V;");
    let expected = summed(&[Fermion, Fermion, Vector], &kinematics, |legs| {
        between(&legs[1], &[fermions_and_vector(legs[1].p, legs[0].p, legs[2].p, legs[2].e)], &legs[0])
    });
    assert_equal(derived(&text, &kinematics), expected);
}

#[test]
fn the_conjugate_of_a_rule_is_implied() {
    let kinematics = Kinematics::random(&[0.7, 1.1]);
    let text = format!("vertex anti(F) f V {{ {FERMIONS_AND_VECTOR} }} decay F -> f V;");
    let expected = summed(&[Fermion, Fermion, Vector], &kinematics, |legs| {
        let [barred, other, p] = [0, 1, 2].map(|leg| legs[leg].p.map(|component| -component));
        let matrix = fermions_and_vector(barred, other, p, legs[2].e.map(|component| component.conj()));
        between(&legs[1], &[matrix.adjoint()], &legs[0])
    });
    assert_equal(derived(&text, &kinematics), expected);
}

#[test]
fn a_photon_has_two_polarisations_even_where_its_vertex_is_not_gauge_invariant() {
    let kinematics = Kinematics::random(&[0.7, 0.0]).at_rest();
    let text = format!("vertex anti(f) F photon {{ {FERMIONS_AND_VECTOR} }} decay F -> f photon;");
    let expected = summed(&[Fermion, Fermion, Vector], &kinematics, |legs| {
        between(&legs[1], &[fermions_and_vector(legs[1].p, legs[0].p, legs[2].p, legs[2].e)], &legs[0])
    });
    assert_equal(derived(&text, &kinematics), expected);

    let text = "vertex V anti(U) photon { value = 1 } decay V -> U photon;";
    let expected = summed(&[Vector; 3], &kinematics, |legs| {
        let term = |[a, b, c]: [usize; 3]| dot(legs[a].e, legs[b].e) * dot(minus(legs[a].p, legs[b].p), legs[c].e);
        [[0, 1, 2], [1, 2, 0], [2, 0, 1]].into_iter().map(term).sum()
    });
    assert_equal(derived(text, &kinematics), expected);
}

/// The scalar decays to V and a virtual U, which meets the γ5 of a fermion pair.
#[test]
fn field_strengths_beside_a_mediator() {
    let kinematics = Kinematics::random(&[0.9, 0.4, 0.6]);
    let text = "vertex S anti(V) anti(U) { rule = (1 + I) * metric(2, 3) + FF(2, 3) / 2 + (2 - I) * FF_dual(2, 3) }
        vertex anti(a) b U { left = 1, right = I / 3 }
        decay S -> V a anti(b);";
    let expected = summed(&[Scalar, Vector, Fermion, Fermion], &kinematics, |legs| {
        let Leg { p, e, .. } = legs[1];
        let q = plus(legs[2].p, legs[3].p);
        let first = |u| {
            let strengths = dot(p, u) * dot(q, e) - dot(p, q) * dot(e, u);
            C::new(1.0, 1.0) * dot(e, u) + strengths - 2.0 * C::new(2.0, -1.0) * epsilon([p, e, q, u])
        };
        let second = |u| between(&legs[2], &[Matrix::slash(u), Matrix::chiral(C::ONE, C::I / 3.0)], &legs[3]);
        let mass = MEDIATOR_MASS.powi(2);
        (first(q) * second(q) / mass - contracted(|mu| first(mu) * second(mu))) / (dot(q, q) - mass)
    });
    assert_equal(derived(text, &kinematics), expected);
}

#[test]
fn spin_two_as_a_parent_and_as_a_daughter() {
    let kinematics = Kinematics::random(&[0.7, 1.1]);
    let vertex = "vertex V anti(U) G { rule = metric(1, 3) * metric(2, 3) + I * dot(p1, 3)^2 * metric(1, 2)
        + 2 * epsilon(1, 2, 3, p1) * dot(p2, 3) + metric(3, 3) * metric(1, 2) }";
    let amplitude = |v: &Leg, u: &Leg, g: &Leg| {
        dot(v.e, g.e) * dot(u.e, g.second)
            + C::I * dot(v.p, g.e) * dot(v.p, g.second) * dot(v.e, u.e)
            + 2.0 * epsilon([v.e, u.e, g.e, v.p]) * dot(u.p, g.second)
    };
    let expected = summed(&[Tensor, Vector, Vector], &kinematics, |legs| amplitude(&legs[1], &legs[2], &legs[0]));
    assert_equal(derived(&format!("{vertex} decay G -> anti(V) U;"), &kinematics), expected);
    let expected = summed(&[Vector, Vector, Tensor], &kinematics, |legs| amplitude(&legs[0], &legs[1], &legs[2]));
    assert_equal(derived(&format!("{vertex} decay V -> U G;"), &kinematics), expected);
}

/// The contact term fixes the sign of the propagator.
#[test]
fn spin_two_as_a_mediator() {
    let kinematics = Kinematics::random(&[0.9, 0.4, 0.6]);
    let text = "vertex anti(f) F G { rule = gamma(3) * dot(p2 - p1, 3) * P_L }
        vertex anti(s) t G { rule = dot(p1, 3) * dot(p2, 3) + metric(3, 3) }
        vertex anti(f) F anti(s) t { left = 1/50 }
        decay F -> f s anti(t);";
    let expected = summed(&[Fermion, Fermion, Scalar, Scalar], &kinematics, |legs| {
        let q = plus(legs[2].p, legs[3].p);
        let mass = MEDIATOR_MASS.powi(2);
        let first =
            |a, b| between(&legs[1], &[Matrix::slash(a), left()], &legs[0]) * dot(minus(legs[0].p, legs[1].p), b);
        let second = |a, b| dot(legs[2].p, a) * dot(legs[3].p, b) + dot(a, b);
        let projected = |a: dirac::Vector| minus(q.map(|component| component * dot(q, a) / mass), a);
        let direct = contracted(|a| {
            contracted(|b| first(a, b) * (second(projected(a), projected(b)) + second(projected(b), projected(a))))
        });
        let traces = contracted(|a| first(a, projected(a))) * contracted(|a| second(a, projected(a)));
        (direct / 2.0 - traces / 3.0) / (dot(q, q) - mass) - between(&legs[1], &[left()], &legs[0]) / 50.0
    });
    assert_equal(derived(text, &kinematics), expected);
}

#[test]
fn spin_three_halves_with_an_antiparticle() {
    let kinematics = Kinematics::random(&[0.7, 1.1]);
    let text = "vertex anti(f) R anti(V) { rule = F(3, 2, mu) * gamma(mu) * P_L + metric(2, 3) + sigma(2, 3) * gamma5 }
        decay R -> f V;";
    let expected = summed(&[VectorSpinor, Fermion, Vector], &kinematics, |legs| {
        let [r, f, v] = legs else { unreachable!() };
        let strength = minus(v.e.map(|e| e * dot(v.p, r.e)), v.p.map(|p| p * dot(v.e, r.e)));
        -C::I * between(f, &[Matrix::slash(strength), left()], r)
            + dot(r.e, v.e) * between(f, &[], r)
            + between(f, &[sigma(r.e, v.e), Matrix::chiral(-C::ONE, C::ONE)], r)
    });
    assert_equal(derived(text, &kinematics), expected);
}

/// The propagator is the inverse of the Rarita–Schwinger operator.
#[test]
fn spin_three_halves_as_a_mediator() {
    let kinematics = Kinematics::random(&[0.9, 0.4, 0.6]);
    let text = "vertex anti(R) F anti(s) { rule = dot(p3, 1) * P_L }
        vertex anti(f) R anti(t) { rule = dot(p3, 2) * (2 + I * gamma5) }
        decay F -> s f t via R;";
    let expected = summed(&[Fermion, Scalar, Fermion, Scalar], &kinematics, |legs| {
        let q = plus(legs[0].p, legs[1].p);
        let m = MEDIATOR_MASS;
        let (a, b) = (legs[3].p, legs[1].p);
        let plus_number = |vector, number: C| Matrix::slash(vector).plus(&Matrix::chiral(number, number));
        let transverse = plus_number(q, m.into()).scaled(dot(q, a) * dot(q, b) / (m * m) - dot(a, b));
        let half =
            plus_number(a, dot(q, a) / m).times(&plus_number(q, (-m).into())).times(&plus_number(b, dot(q, b) / m));
        let numerator = transverse.plus(&half.scaled((-1.0 / 3.0).into()));
        between(&legs[2], &[Matrix::chiral(2.0 - C::I, 2.0 + C::I), numerator, left()], &legs[0]) / (dot(q, q) - m * m)
    });
    assert_equal(derived(text, &kinematics), expected);
}

/// The second pairing has the sign of an exchange of two fermions.
#[test]
fn four_fermions_with_tensors_in_two_pairings() {
    let kinematics = Kinematics::random(&[0.9, 0.4, 0.6]);
    let text = "vertex anti(f) F anti(a) b {
            rule = (1 + I) * bilinear(1, sigma(mu, nu) * P_R, 2) * bilinear(3, sigma(mu, nu), 4)
                + 3 * bilinear(1, gamma(mu) * P_L, 4) * bilinear(3, gamma(p1) * gamma(mu), 2)
        }
        decay F -> f a anti(b);";
    let expected = summed(&[Fermion; 4], &kinematics, |legs| {
        let [parent, f, a, b] = legs else { unreachable!() };
        let tensors = contracted(|mu| {
            contracted(|nu| between(f, &[sigma(mu, nu), right()], parent) * between(a, &[sigma(mu, nu)], b))
        });
        let crossed = contracted(|mu| {
            between(f, &[Matrix::slash(mu), left()], b) * between(a, &[Matrix::slash(f.p), Matrix::slash(mu)], parent)
        });
        C::new(1.0, 1.0) * tensors - 3.0 * crossed
    });
    assert_equal(derived(text, &kinematics), expected);
}
