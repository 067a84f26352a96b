//! The functions of the language, read off as masses.

use std::f64::consts::{FRAC_PI_2, PI};

use decay_engine::Settings;

use crate::{Model, assert_close};

const CARD: &str = "BLOCK X\n 1 0.25\n";

fn model(formulas: &[&str]) -> Model {
    let particle = |(at, formula)| format!("particle P{at}: real_scalar, mass = 10 + {formula}, pdg = {};\n", at + 1);
    let particles: String = formulas.iter().enumerate().map(particle).collect();
    Model::of_text(&format!("input x: real = block(X, 1);\ntables any;\n{particles}"))
}

#[test]
fn functions_have_their_known_values() {
    let cases = [
        ("sin(pi * 2 * x / 3) + cos(pi * 4 * x / 3) + tan(pi * x)", 2.0),
        ("asin(2 * x) + acos(2 * x) + atan(4 * x)", 0.75 * PI),
        ("sinh(ln(x)) + cosh(ln(x)) + tanh(ln(x))", 0.25 - 15.0 / 17.0),
        ("asinh(3 * x) + acosh(5 * x) + atanh(2.4 * x)", 8.0_f64.ln()),
        ("x^0.5 + x^(-3/2) + 16^x + x^-x", 10.5 + 2.0_f64.sqrt()),
        ("im(sqrt(complex(-x))) + im(sqrt(-conj(complex(x))))", 1.0),
        ("im(ln(I * x)) + arg(-x) + re(exp(I * pi * 4 * x))", FRAC_PI_2 + PI - 1.0),
        ("im(complex(-x)^1.5) + abs(sin(I * ln(x)))", -0.125 + 1.875),
        ("if(x, 1, sqrt(-x)) + im(if(-x, 1 / (x - 1/4), 2 * I))", 3.0),
        ("x * 1.2345678901234567e-99 * 1e100", 3.086_419_725_308_642),
    ];
    let tables = model(&cases.map(|case| case.0)).tables(CARD);
    for (table, (_, expected)) in tables.tables().iter().zip(cases) {
        assert_close(table.mass, 10.0 + expected, 1e-14);
    }
}

#[test]
fn a_parameter_with_no_value_is_named() {
    let head = "input x: real = block(X, 1); parameter root = sqrt(-x); particle X: real_scalar, mass = 1, pdg = 36;";
    for (mass, coupling) in [("5 + root", "1"), ("5", "root")] {
        let rest = format!("particle S: real_scalar, mass = {mass}, pdg = 35; vertex S X X {{ value = {coupling} }}");
        let model = Model::of_text(&format!("{head} {rest} tables S; decay S -> X X;"));
        let refusal = model.run(CARD, &Settings::default()).unwrap_err().to_string();
        assert!(refusal.starts_with("the parameter `root` has no finite value"), "{refusal}");
    }
}

#[test]
fn a_model_keeps_its_own_function_of_one_of_these_names() {
    let model =
        Model::of_text("function tan(x) { value = 2 * x } particle S: real_scalar, mass = tan(3), pdg = 35; tables S;");
    assert_eq!(model.tables(CARD).tables()[0].mass, 6.0);
}
