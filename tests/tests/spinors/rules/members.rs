//! A vertex that names members of a family, against the same vertex of separate particles.

use amplitude_algebra::one_loop::OneLoop;

use super::derived::{Kinematics, assert_equal, model, square};

const OTHERS: &str =
    "particle S: real_scalar, pdg = 11; particle V: real_vector, pdg = 12; particle T: scalar, pdg = 13;
    particle f: dirac, pdg = 14;";

/// `x1` to `x4` stand for the members of one family of this kind, or for four particles.
fn assert_as_separate(kind: &str, vertices: &str, decays: &[&str]) {
    let separate: String = (1..=4).map(|n| format!("particle x{n}: {kind}, pdg = {n};")).collect();
    for decay in decays {
        let text = format!("{OTHERS} {vertices} decay {decay};");
        let kinematics = Kinematics::random(&[0.3, 0.5, 0.7][..decay.split(' ').count() - 2]);
        let expected = square(&format!("{separate}{text}"), &kinematics);
        // A family of nine is past a byte of bits, and slow to tabulate with four legs.
        let last = if *decay == decays[0] && decay.split(' ').count() == 4 { 9 } else { 4 };
        for (size, members) in [(4, [1, 2, 3, 4]), (last, [last, 3, 2, 1])] {
            let codes: Vec<_> = (101..=100 + size).collect();
            let text =
                (1..=4).fold(text.clone(), |text, n| text.replace(&format!("x{n}"), &format!("x[{}]", members[n - 1])));
            assert_equal(
                square(&format!("particle x[1..{size}]: {kind}, pdg = {codes:?};{text}"), &kinematics),
                expected,
            );
        }
    }
}

#[test]
fn majorana_fermions() {
    let vertices = "vertex x2 x1 V { left = 1 + I } vertex x3 x1 V { right = I / 2 } vertex x1 x1 V { left = 1 }
        vertex x1 x2 S { left = 2 - I } vertex x3 x2 S { rule = partial_slash(3) * gamma5 }
        vertex anti(f) f V { left = 1 } vertex anti(f) f S { left = 1 + I }";
    let decays = ["V -> x1 x2", "V -> x2 x1", "x2 -> x1 V", "x1 -> x3 V", "x2 -> x3 S", "x3 -> S x2"];
    assert_as_separate("majorana", vertices, &decays);
    assert_as_separate("majorana", vertices, &["x2 -> x1 f anti(f)", "x1 -> anti(f) x2 f", "x3 -> x1 x2 x1"]);
}

#[test]
fn dirac_fermions() {
    let vertices =
        "vertex anti(x1) x2 V { left = 1 + I, right = 1/3 } vertex anti(x3) x1 V { rule = I * sigma_F(3) * P_L }
        vertex x1 anti(x2) S { left = I, right = 2 } vertex x2 x1 T { left = 1, right = I }
        vertex anti(f) f V { left = 1 } vertex anti(f) f S { left = 1 + I }
        vertex anti(x2) x1 S S { left = I / 9 }";
    let decays = ["V -> x1 anti(x2)", "V -> x2 anti(x1)", "x1 -> x3 V", "x3 -> x1 V", "T -> anti(x1) anti(x2)"];
    assert_as_separate("dirac", vertices, &decays);
    assert_as_separate(
        "dirac",
        vertices,
        &["x2 -> x1 f anti(f)", "x1 -> x2 f anti(f)", "x1 -> x2 S S", "x2 -> x1 S S"],
    );
}

#[test]
fn four_fermions() {
    let vertices = "vertex anti(x1) x2 anti(x3) x4 { left_right = 1 + I, vector_left_left = 2 }
        vertex anti(x1) x2 anti(x1) x1 { vector_left_right = I, left_left = 1 }";
    let decays = ["x2 -> x1 x3 anti(x4)", "x3 -> anti(x1) x4 x2", "x2 -> x1 x1 anti(x1)"];
    assert_as_separate("dirac", vertices, &decays);
    assert_as_separate("majorana", vertices, &decays);
}

#[test]
fn bosons() {
    let vertices = "vertex x2 x1 S { value = 1 } vertex x3 x1 V { value = I } vertex x2 x3 V { value = 2 * I }
        vertex x3 x1 x2 { value = 3 } vertex x4 x2 x1 x1 { value = 1/2 } vertex x4 x1 x3 { value = 1 }";
    let decays = ["S -> x1 x2", "x1 -> x2 S", "x3 -> x1 V", "x2 -> x1 x3", "x4 -> x1 x2 x1", "x4 -> x1 x2 V"];
    assert_as_separate("real_scalar", vertices, &decays);
    let vertices =
        "vertex x1 anti(x2) x3 { value = 1 + I } vertex anti(x2) x1 S { value = I } vertex x3 anti(x2) V { value = 1 }";
    assert_as_separate("vector", vertices, &["x2 -> x1 x3", "x2 -> x3 x1", "x1 -> x2 S", "x2 -> x1 S", "x2 -> V x3"]);
}

#[test]
fn coloured_scalars() {
    let vertices = "vertex x2 x1 x3 { value = 1 } vertex anti(x3) x4 S { value = I } vertex x4 x2 x3 { value = 1 }
        vertex anti(x1) x3 S { value = 2 }";
    let decays = ["x1 -> anti(x3) anti(x2)", "x4 -> S anti(x1) anti(x2)", "x2 -> anti(x1) anti(x4) S"];
    assert_as_separate("scalar, triplet", vertices, &decays);
}

/// The loop of l[2] → l[1] γ needs each of its vertices in another order than it is written in.
#[test]
fn loops_find_them_too() {
    let text = "particle photon: real_vector, massless, pdg = 22; gauge photon = 1;
        particle S: real_scalar, pdg = 25; particle l[1..3]: dirac, charge = -1, pdg = [11, 13, 15];
        loop decay l[2] -> l[1] photon;";
    let terms = |vertices: &str| {
        let model = model(&format!("{text}{vertices}"));
        let induced = OneLoop::new(&model).induced(&model.decays[0]).expect("it has a loop");
        induced.loops.iter().flat_map(|ring| &ring.terms).map(|term| term.couplings.clone()).collect::<Vec<_>>()
    };
    let written = terms("vertex anti(l[3]) l[2] S { left = 1 } vertex anti(l[1]) l[3] S { left = 1 }");
    assert!(!written.is_empty());
    assert_eq!(terms("vertex anti(l[2]) l[3] S { right = 1 } vertex anti(l[3]) l[1] S { right = 1 }"), written);
}
