//! Mass matrices, masses of either sign, and declared widths.

use std::f64::consts::PI;

use decay_engine::Settings;
use nmssm_decay_tests::widths;

use crate::{Model, assert_close, momentum, width};

/// Two Majorana fermions with the masses and the Yukawa couplings of L = −ψ (M + Y S) ψ / 2 + h.c., a current of the
/// first to a vector, and a dipole. `N` takes them to their mass eigenstates.
const MAJORANAS: &str = "
    input M[1..2, 1..2]: real = block(M);
    particle chi[1..2]: majorana, mass = m[i], pdg = [51, 52];
    particle S: real_scalar, mass = 20, pdg = 35;
    particle V: real_vector, mass = 500, pdg = 32;
    particle photon: real_vector, massless, pdg = 22;
    particle f: dirac, mass = 1, pdg = 12;
    vertex chi[i] chi[j] S { left = -0.3 * conj(N[i, 1] * N[j, 1]), right = conj(left) }
    vertex chi[i] chi[j] V { left = N[i, 1] * conj(N[j, 1]), right = -conj(left) }
    vertex chi[i] chi[j] photon {
        let d = 1e-4 * conj(N[i, 1] * N[j, 2] - N[i, 2] * N[j, 1]),
        rule = sigma_F(3) * (d * P_L - conj(d) * P_R),
    }
    vertex anti(f) f V { left = 1 }
    vertex anti(f) f S { left = 0.01, right = left }
    tables [chi, V]; every decay of [chi, V];
    except any -> any, any, [S, V, photon] because \"The pair of f has all the phases\";
    except any -> chi, chi, chi because \"Closed\";";

#[test]
fn a_negative_mass_and_an_imaginary_row_give_the_same_widths() {
    let signed = Model::of_text(&format!("diagonalise (m, N) = hermitian(M); {MAJORANAS}"));
    let positive = Model::of_text(&format!("diagonalise (m, N) = symmetric(M); {MAJORANAS}"));
    let mut settings = Settings::default();
    settings.multilim = 0.0;
    // The eigenvalues are −20 and 30, and then −20 and 80.
    for card in ["1 1 -2\n 1 2 24\n 2 1 24\n 2 2 12", "1 1 16\n 1 2 48\n 2 1 48\n 2 2 44"] {
        let [first, second] =
            [signed, positive].map(|model| model.run(&format!("BLOCK M\n {card}\n"), &settings).unwrap().0);
        assert!(first.get(52).unwrap().channels.len() >= 2);
        assert_eq!(widths(&first).len(), widths(&second).len());
        for (own, other) in widths(&first).values().zip(widths(&second).values()) {
            assert_close(*own, *other, 1e-9);
        }
    }
    let tables = positive.tables("BLOCK M\n 1 1 16\n 1 2 48\n 2 1 48\n 2 2 44\n");
    let squared = (0.3_f64 * 0.48).powi(2) * ((80.0_f64 - 20.0).powi(2) - 400.0);
    assert_close(width(&tables, 52, &[51, 35]), squared * momentum(80.0, 20.0, 20.0) / (8.0 * PI * 6400.0), 1e-12);
}

/// The scalar couples to the entry 1 2 of the matrix, so the couplings of each hand are products of U and V.
#[test]
fn a_general_matrix_has_the_mixing_of_slha() {
    let model = Model::of_text(
        "diagonalise (m, U, V) = general([[0, 30 * I], [100, 0]]);
        particle F[1..2]: dirac, mass = m[i], pdg = [51, 52];
        particle S: real_scalar, mass = 10, pdg = 35;
        parameter y[i, j] = conj(U[i, 1] * V[j, 1]) + I * conj(U[i, 2] * V[j, 2]) / 2;
        vertex anti(F[i]) F[j] S { left = -y[i, j], right = -conj(y[j, i]) }
        tables F; every decay of F;",
    );
    // In the basis of the masses, the two hands have the couplings −i and −i/2.
    let squared = (1.25 * (100.0 * 100.0 + 30.0 * 30.0 - 100.0) + 4.0 * 0.5 * 100.0 * 30.0) / 2.0;
    let expected = squared * momentum(100.0, 30.0, 10.0) / (8.0 * PI * 1e4);
    assert_close(width(&model.tables("BLOCK X\n 1 1\n"), 52, &[51, 35]), expected, 1e-12);
}

#[test]
fn a_matrix_without_its_symmetry_is_refused() {
    let model = Model::of_text(&format!("diagonalise (m, N) = symmetric(M); {MAJORANAS}"));
    let refusal = model.run("BLOCK M\n 1 1 1\n 1 2 2\n 2 1 3\n 2 2 4\n", &Settings::default()).unwrap_err();
    assert_eq!(refusal.to_string(), "the input `m` belongs to a matrix that is not symmetric in row 1, column 2");
}

/// At the threshold of its mediator, a three-body width goes as the inverse root of that mediator's width.
#[test]
fn a_declared_width_is_that_of_the_mediator() {
    let model = Model::of_text(
        "input gamma: real = block(X, 1);
        particle A: real_scalar, mass = 200, pdg = 35;
        particle B: real_scalar, mass = 100, pdg = 36;
        particle R: real_scalar, mass = 100, width = gamma, pdg = 45;
        particle X: real_scalar, mass = 0, pdg = 46;
        vertex A B R { value = 1 }
        vertex R X X { value = 1 }
        tables A; decay A -> B R; decay A -> B X X; decay R -> X X;",
    );
    let [narrow, broad] =
        [0.001, 0.004].map(|own| width(&model.tables(&format!("BLOCK X\n 1 {own}\n")), 35, &[36, 46, 46]));
    assert_close(narrow / broad, 2.0, 0.02);
}

/// With y1 = y2, the state (D1 − D2)/√2 has the mass −MD, and the other two mix by one angle.
#[test]
fn singlet_doublet_dark_matter_has_its_closed_forms() {
    let model = Model::load(&decay_loader::Declarations::read(&crate::example("singlet-doublet")).unwrap());
    let mut settings = Settings::default();
    settings.zero_widths = true;
    let card = std::fs::read_to_string(crate::example("singlet-doublet/example.slha")).unwrap();
    let tables = model.run(&card, &settings).unwrap().0;
    let vev = (2.0_f64.sqrt() * 1.1663787e-5).powf(-0.5);
    let angle = (2.0 * 0.2 * vev / 450.0).atan() / 2.0;
    let light = 150.0 - 0.2 * vev * angle.tan();
    let heavy = 750.0 - light;
    for (code, mass) in [(51, light), (52, 600.0), (53, heavy), (54, 600.0)] {
        assert_close(tables.get(code).unwrap().mass, mass, 1e-12);
    }
    // Each is a vector current, of the strength m sin θ / v for the boson's mass m.
    let to_vector = |boson: f64| {
        let along = (600.0 * 600.0 - light * light).powi(2) / boson.powi(2);
        let squared = 600.0 * 600.0 + light * light - 2.0 * boson * boson + along - 6.0 * 600.0 * light;
        (boson * angle.sin() / vev).powi(2) * squared * momentum(600.0, light, boson) / (8.0 * PI * 600.0 * 600.0)
    };
    assert_close(width(&tables, 52, &[51, 23]), to_vector(91.1876), 1e-10);
    assert_close(width(&tables, 54, &[51, 24]), to_vector(80.369), 1e-10);
    let squared = (0.2 * (2.0 * angle).cos()).powi(2) * ((heavy + light).powi(2) - 125.2 * 125.2);
    assert_close(
        width(&tables, 53, &[51, 25]),
        squared * momentum(heavy, light, 125.2) / (8.0 * PI * heavy * heavy),
        1e-10,
    );
}
