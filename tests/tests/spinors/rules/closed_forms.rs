//! Rules against squares that are known in closed form.

use amplitude_syntax::Lorentz;

use super::derived::{Kinematics, assert_equal, model, square};

const PARTICLES: &str = "
    particle h: real_scalar, pdg = 25;
    particle G: real_tensor, pdg = 39;
    particle gluon: real_vector, octet, massless, pdg = 21;
    particle photon: real_vector, massless, pdg = 22;
    particle e: dirac, charge = -1, pdg = 11;
    particle u: dirac, triplet, pdg = 2;
    particle c: dirac, triplet, pdg = 4;
    particle S6: scalar, sextet, pdg = 9;
";

fn derived(text: &str, kinematics: &Kinematics) -> f64 {
    square(&format!("{PARTICLES}{text}"), kinematics)
}

/// L = −g/4 a F F̃ gives Γ = g² m³ / 64π, and so does −g/4 h F F.
#[test]
fn a_scalar_to_two_photons() {
    let kinematics = Kinematics::random(&[0.0, 0.0]);
    for operator in ["FF", "FF_dual"] {
        let text = format!("vertex h photon photon {{ rule = -{operator}(2, 3) / 2 }} decay h -> photon photon;");
        assert_equal(derived(&text, &kinematics), kinematics.masses[0].powi(4) / 2.0);
    }
}

/// L = ∂_μ a ē γ^μ γ5 e is 2 m a ē i γ5 e on the shell.
#[test]
fn a_derivative_times_an_axial_current() {
    let kinematics = Kinematics::random(&[0.6, 0.6]);
    let text = "vertex anti(e) e h { rule = partial_slash(3) * gamma5 } decay h -> e anti(e);";
    assert_equal(derived(text, &kinematics), 8.0 * (0.6 * kinematics.masses[0]).powi(2));
}

/// With L = −h/4 G G or −h/4 G G̃, and g = 1, it is 24 (m⁸ + s⁴ + t⁴ + u⁴) / stu. The sum −g alone gives another number.
#[test]
fn a_scalar_to_three_gluons() {
    let kinematics = Kinematics::random(&[0.0; 3]);
    let [s, t, u] = [(1, 2), (1, 3), (2, 3)].map(|(a, b)| kinematics.pair(a, b));
    let expected = 24.0 * (kinematics.masses[0].powi(8) + s.powi(4) + t.powi(4) + u.powi(4)) / (s * t * u);
    let even = "-I * f(2, 3, 4) * (metric(2, 3) * dot(p2 - p3, 4) + metric(3, 4) * dot(p3 - p4, 2) + metric(4, 2) * dot(p4 - p2, 3))";
    let odd = "I * f(2, 3, 4) * epsilon(p2 + p3 + p4, 2, 3, 4)";
    for (operator, contact) in [("FF", even), ("FF_dual", odd)] {
        let text = format!(
            "vertex gluon gluon gluon {{ value = -1 }}
            vertex h gluon gluon {{ rule = -{operator}(2, 3) / 2 }}
            vertex h gluon gluon gluon {{ rule = {contact} }}
            decay h -> gluon gluon gluon;"
        );
        assert_equal(derived(&text, &kinematics), expected);
    }
}

/// L = −G_μν T^μν gives Γ = m³ / 80π for two photons, eight times that for gluons, and m³ / 160π for massless electrons.
/// The gluons' rule has a gauge-fixing term, as published ones do.
#[test]
fn a_graviton_to_gauge_bosons_and_fermions() {
    let kinematics = Kinematics::random(&[0.0, 0.0]);
    let quartic = kinematics.masses[0].powi(4);
    let photons = "vertex G photon photon { rule = 2 * F(2, 1, mu) * F(3, 1, mu) - metric(1, 1) * FF(2, 3) / 2 }
        decay G -> photon photon;";
    assert_equal(derived(photons, &kinematics), 0.4 * quartic);
    let gluons = "vertex G gluon gluon {
            rule = 2 * F(2, 1, mu) * F(3, 1, mu) + 2 * dot(p2, 2) * dot(p2, 1) * metric(1, 3) + 2 * dot(p3, 3) * dot(p3, 1) * metric(1, 2)
        }
        decay G -> gluon gluon;";
    assert_equal(derived(gluons, &kinematics), 3.2 * quartic);
    let electrons = "vertex anti(e) e G { rule = gamma(3) * dot(p1 - p2, 3) / 2 } decay G -> e anti(e);";
    assert_equal(derived(electrons, &kinematics), 0.1 * quartic);
}

/// Each of the six colours of a sextet decays as a singlet would. Its short form has the same K.
#[test]
fn a_sextet_to_two_quarks() {
    let kinematics = Kinematics::random(&[0.0, 0.0]);
    for entries in ["rule = K6(3, 1, 2) * P_R", "right = 1"] {
        let text = format!("vertex u c anti(S6) {{ {entries} }} decay S6 -> u c;");
        assert_equal(derived(&text, &kinematics), kinematics.masses[0].powi(2));
    }
}

/// Four scalars, with T^a ⊗ T^a = (crossed − direct / 3) / 2 and ε ε = direct − crossed.
#[test]
fn several_colour_structures_at_one_vertex() {
    let kinematics = Kinematics::random(&[0.3, 0.4, 0.5]);
    let text = "particle A: scalar, triplet, pdg = 101; particle B: scalar, triplet, pdg = 102;
        particle C: scalar, triplet, pdg = 103; particle D: scalar, triplet, pdg = 104;
        vertex anti(B) A anti(C) D {
            rule = 6 * T(a, 1, 2) * T(a, 3, 4) + I * colour_delta(1, 4) * colour_delta(2, 3)
                + 5 * colour_epsilon(1, 3, k) * colour_epsilon(2, 4, k) + 4 * K6(s, 1, 3) * K6(s, 2, 4)
        }
        decay A -> B C anti(D);";
    let direct = num_complex::Complex64::new(-1.0 + 5.0 + 2.0, 0.0);
    let crossed = num_complex::Complex64::new(3.0 - 5.0 + 2.0, 1.0);
    let sum = 9.0 * (direct.norm_sqr() + crossed.norm_sqr()) + 6.0 * (direct * crossed.conj()).re;
    assert_equal(derived(text, &kinematics), sum / 3.0);
}

/// Its loops can then be derived.
#[test]
fn a_rule_that_a_short_form_expresses_gets_that_form() {
    let form = |vertex: &str| model(&format!("{PARTICLES}{vertex}")).vertices[0].lorentz;
    let quark =
        "vertex gluon u anti(u) { rule = T(1, 3, 2) * bilinear(3, gamma(mu) * metric(mu, 1) * (1 + gamma5 / 2), 2) }";
    assert_eq!(form(quark), Lorentz::FermionFermionVector);
    assert_eq!(form("vertex gluon S6 anti(S6) { rule = T6(1, 3, 2) * dot(p2 - p3, 1) }"), Lorentz::ScalarScalarVector);
    assert_eq!(form("vertex gluon S6 anti(S6) { rule = T6(1, 3, 2) * dot(p2 + p3, 1) }"), Lorentz::General);

    let kinematics = Kinematics::random(&[0.3, 0.4, 0.5]);
    let decay = "particle E: dirac, charge = -1, pdg = 13; particle Z: real_vector, pdg = 23;
        vertex anti(e) e Z { left = 1, right = 1/2 } decay E -> e e anti(e);";
    let short = "vertex anti(e) E Z { left = 1/2, right = 3/2 + I }";
    let long = "vertex Z E anti(e) { rule = -bilinear(2, gamma(1) * (1 - gamma5 / 2 + I * P_L), 3) }";
    assert_equal(derived(&format!("{decay}{long}"), &kinematics), derived(&format!("{decay}{short}"), &kinematics));
}
