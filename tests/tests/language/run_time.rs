//! What general rules, and vertices that name members, give at run time.

use std::f64::consts::PI;

use super::loaded::{Loaded, assert_close};

/// With L = i g V_μ χ̄2 γ^μ χ1, whichever member is written first.
#[test]
fn a_vertex_of_two_members_gives_its_channels_in_either_order() {
    for legs in ["chi[2] chi[1]", "chi[1] chi[2]"] {
        let model = Loaded::text(&format!(
            "no_prelude;
            particle e: dirac, charge = -1, mass = 0, pdg = 11;
            particle V: real_vector, mass = 30, pdg = 4900022;
            particle chi[1..2]: majorana, pdg = [51, 52];
            vertex {legs} V {{ left = I / 2, right = left }}
            vertex anti(e) e V {{ left = 1e-3, right = left }}
            tables [V, chi];
            every decay of [V, chi];"
        ));
        let point = model.at("BLOCK MASS\n 51 10\n 52 11\n");
        let [sum, gap] = [21.0_f64, 1.0].map(|mass| (mass / 30.0).powi(2));
        let expected = 0.25 * 30.0 / (12.0 * PI) * (1.0 - gap).powf(1.5) * (1.0 + sum / 2.0) * (1.0 - sum).sqrt();
        assert_close(point.width(4900022, &[51, 52]), expected, 1e-10);
        // To lowest order in the gap, which is a tenth of the mass.
        assert_close(point.total(52), 0.25e-6 / (60.0 * PI.powi(3) * 30.0_f64.powi(4)), 0.15);
    }
}

/// The interference has degree 8 in the decay angle.
#[test]
fn high_powers_of_momenta_are_integrated() {
    let model = Loaded::text(
        "no_prelude;
        particle S: scalar, mass = 2, pdg = 9000001;     particle X: scalar, mass = 2.5, pdg = 9000002;
        particle a: scalar, mass = 0, pdg = 9000003;     particle b: real_scalar, mass = 0, pdg = 9000004;
        vertex S anti(X) b { value = 1 }
        vertex X anti(a) b { rule = dot(p2, p3)^8 }
        tables S;
        decay S -> a b b;",
    );
    // The squared masses s and t of the two pairs with `a` fill a triangle.
    let amplitude = |s: f64| (s / 2.0).powi(8) / (s - 6.25);
    let nodes = || (0..1000).map(|node| (f64::from(node) + 0.5) / 1000.0);
    let square = |s: f64| nodes().map(|y| (amplitude(s) + amplitude((4.0 - s) * y)).powi(2) * (4.0 - s)).sum::<f64>();
    let integral = nodes().map(|x| 4.0 * square(4.0 * x)).sum::<f64>() / 1e6;
    let expected = integral / (2.0 * 256.0 * PI.powi(3) * 8.0);
    assert_close(model.at("BLOCK MASS\n").total(9000001), expected, 3e-4);
}

const GRAVITON: &str = "no_prelude;
    particle G: real_tensor, pdg = 39;
    particle V: real_vector, pdg = 9000001;
    particle f: dirac, mass = 0, pdg = 9000002;
    particle F: dirac, mass = 50, pdg = 9000003;
    vertex anti(f) F G { rule = gamma(3) * dot(p1 - p2, 3) }
    vertex anti(F) f V { left = 1, right = 1/2 }
    tables G;
    every decay of G;";

#[test]
fn a_long_square_is_left_out_with_a_note_unless_it_is_declared() {
    let card = |vector: f64| format!("BLOCK MASS\n 39 10\n 9000001 {vector}\n");
    let is_noted = |notes: &[String]| notes.iter().any(|note| note.contains("G -> f anti(f) V"));
    let model = Loaded::text(GRAVITON);
    assert!(is_noted(model.at(&card(1.0)).tables.notes()));
    assert!(!is_noted(model.at(&card(11.0)).tables.notes()));
    let declared = Loaded::text(&format!("{GRAVITON} decay G -> f anti(f) V;")).at(&card(1.0));
    assert!(declared.total(39) > 0.0 && !is_noted(declared.tables.notes()));
}

#[test]
fn new_particles_get_their_quantum_numbers_once() {
    let model = Loaded::text(
        "no_prelude;
        particle u: dirac, triplet, charge = 2/3, mass = 0, pdg = 2;
        particle D: scalar, antisextet, charge = -4/3, mass = 100, pdg = 9000001;
        particle q: dirac, charge = 1e-3, mass = 0, pdg = 9000002;
        particle G: real_tensor, mass = 10, pdg = 39;
        vertex u u D { right = 2 }
        vertex anti(q) q G { rule = gamma(3) * dot(p1 - p2, 3) / 2 }
        tables [D, G];
        every decay of [D, G];",
    );
    let point = model.at("BLOCK MASS\n");
    assert_close(point.width(9000001, &[-2, -2]), 4.0 * 100.0 / (32.0 * PI), 1e-12);
    assert_close(point.width(39, &[9000002, -9000002]), 1000.0 / (160.0 * PI), 1e-12);
    let numbers = |text: &str| -> Vec<String> {
        let blocks = text.split("BLOCK QNUMBERS ").skip(1);
        let last_number = |line: &str| line.split('#').next().unwrap().split_whitespace().last().unwrap().to_owned();
        blocks.map(|block| block.lines().take(5).map(last_number).collect::<Vec<_>>().join(" ")).collect()
    };
    assert_eq!(numbers(&point.slha), ["9000001 -4 1 -6 1", "9000002 0 2 1 1", "39 0 5 1 0"]);
    assert_eq!(model.at(&point.slha).slha, point.slha);
}
