//! The faulty models of `data/models`: each gets its right width, or a note that names the cause.

use std::f64::consts::PI;
use std::fs;

use decay_engine::{Catalogue, DecayTables, Settings, Subject};
use decay_loader::Declarations;
use nmssm_decay_tests::data;

use crate::{assert_close, blocks, exact, load, tables};

fn read(name: &str) -> String {
    fs::read_to_string(data().join("models").join(name)).unwrap()
}

/// `base.amp`, these files, and further declarations.
fn model(files: &[&str], more: &str) -> &'static Catalogue {
    let files = ["base"].iter().chain(files).map(|stem| format!("{stem}.amp")).map(|name| (name.clone(), read(&name)));
    load(&Declarations::from_sources(files.chain([("more.amp".to_owned(), more.to_owned())])))
}

fn run(catalogue: &'static Catalogue, masses: &[(i32, f64)]) -> DecayTables {
    let mut settings = Settings::default();
    settings.masses = masses.to_vec();
    tables(catalogue, &read("point.slha"), &settings)
}

#[track_caller]
fn assert_noted(tables: &DecayTables, words: &[&str]) {
    let is_it = |note: &&String| words.iter().all(|word| note.contains(word));
    assert!(tables.notes().iter().filter(is_it).count() == 1, "no one note has {words:?}: {:#?}", tables.notes());
}

const N: i32 = 9900014;

/// N → μ π has G² f² |V U|² M³ (1 − m²/M²)² / 16π for each charge.
#[test]
fn hadrons_replace_quarks_in_any_order_of_the_daughters() {
    let fermi = 1.0 / (2.0_f64.sqrt() * 246.22_f64.powi(2));
    let to_pion = (fermi * 0.1302 * 0.9737 * 1e-3 * (1.0 - 0.13957_f64.powi(2))).powi(2) / (16.0 * PI);
    let mut at_hand_over = Vec::new();
    for declared in ["", "decay N -> mu u anti(d);", "decay N -> u mu anti(d);", "decay N -> d anti(u) anti(mu);"] {
        let catalogue = model(&["hnl", "hnl_mesons", "widths"], declared);
        let light = run(catalogue, &[(N, 1.0)]);
        assert_close(light.get(N).unwrap().channel(&[13, 211]).unwrap().width, to_pion, 1e-6);
        assert!(light.get(N).unwrap().channel(&[13, 2, -1]).is_none(), "{declared}");
        at_hand_over.push(run(catalogue, &[(N, 1.65)]).get(N).unwrap().width);
    }
    at_hand_over.iter().for_each(|&width| assert_close(width, at_hand_over[0], 1e-6));
}

/// With the W's decays declared, the width is 3.7e-9 GeV.
#[test]
fn a_mediator_has_its_width_from_its_vertices() {
    let [bare, declared] = [&["hnl"][..], &["hnl", "widths"]].map(|files| run(model(files, ""), &[(N, 80.5)]));
    assert_close(bare.get(N).unwrap().width, 3.7e-9, 0.03);
    assert_close(bare.get(N).unwrap().width, declared.get(N).unwrap().width, 1e-9);
    assert_eq!(bare.notes(), [""; 0]);
}

/// The running of the coupling gives the correction the slope 2 αs/π in ln Q.
#[test]
fn the_scale_is_declared_or_given_or_the_parents_mass() {
    let point = read("point.slha");
    let stated = point.replace("BLOCK LQ", "BLOCK LQ Q= 500");
    let factor = |more: &str, point: &str| {
        let catalogue = model(&["lq", "bystander"], more);
        let subject = Subject { catalogue, inputs: &blocks(catalogue, point) };
        let explanation = decay_engine::explain(subject, &exact(), 42, &[2, 11]).unwrap();
        (explanation.qcd_scale.unwrap(), explanation.channel.unwrap().correction)
    };
    let (scale, at_mass) = factor("", &point);
    assert_eq!(scale, 1500.0);
    assert_eq!(factor("", &point.replace("9000015 10", "9000015 1e4")), (1500.0, at_mass));
    let (scale, at_500) = factor("", &stated);
    assert_eq!(scale, 500.0);
    assert_close(at_mass - at_500, 2.0 * 0.1 / PI * 3.0_f64.ln(), 1e-6);
    assert_eq!(factor("rule scale: at = pole_mass(S1);", &stated), (1500.0, at_mass));
}

#[test]
fn a_forgotten_conjugate_is_added_and_named() {
    let tables = run(model(&["hc_forgotten"], ""), &[]);
    assert_close(tables.get(9100001).unwrap().width, 0.01 * 100.0 / (8.0 * PI), 1e-12);
    assert_noted(&tables, &["hc_forgotten.amp:3", "not Hermitian"]);
}

#[test]
fn couplings_that_break_a_symmetry_are_named() {
    assert_noted(&run(model(&["majorana_vector"], ""), &[]), &["majorana_vector.amp:4", "Majorana"]);
    let scalar = |couplings: &str| {
        let more = format!("particle S: real_scalar, pdg = 9100001; tables S; decay S -> mu anti(mu);\n{couplings}");
        run(model(&[], &more), &[])
    };
    assert_noted(&scalar("vertex anti(mu) mu S { left = I, right = I }"), &["more.amp:2", "not Hermitian"]);
    assert_eq!(scalar("vertex anti(mu) mu S { left = I, right = -I }").notes(), [""; 0]);
}

#[test]
fn vertices_that_are_not_gauge_invariant_are_named() {
    let catalogue = model(&["not_gauge_invariant"], "");
    for masses in [&[][..], &[(9100005, 30.0)]] {
        let tables = run(catalogue, masses);
        for line in [3, 4, 9] {
            assert_noted(&tables, &[&format!("not_gauge_invariant.amp:{line}:"), "gauge invariance"]);
        }
        assert!(tables.get(9100006).unwrap().channel(&[9100005, 22]).is_some());
    }
}

#[test]
fn a_negative_width_is_not_taken_for_zero() {
    let negative = "particle S: real_scalar, pdg = 9100001; tables S;
        for f in [e, mu] { vertex anti(f) f S { left = 1, right = 1 } }
        decay S -> e anti(e); decay S -> mu anti(mu) { factor = -1 }";
    assert_noted(&run(model(&[], negative), &[]), &["S -> mu- mu+", "negative"]);
}

/// Once it is declared, Γ = g² (M² − m²)³ / (16π M³ m_V²) holds to m_V²/(M − m)².
#[test]
fn an_undeclared_two_body_decay_is_named_unless_it_is_excepted() {
    assert_noted(&run(model(&["missing_two_body"], ""), &[]), &["yb -> ", "Vm", "declare `decay yb -> "]);
    let excepted = model(&["missing_two_body"], "except yb -> ya, Vm because \"it is counted elsewhere\";");
    assert!(run(excepted, &[]).notes().iter().all(|note| !note.contains("declare `decay")));
    let declared = run(model(&["missing_two_body"], "decay yb -> ya Vm;"), &[]);
    assert_close(declared.get(9100010).unwrap().width, 0.25 * 300.0_f64.powi(3) / (16.0 * PI * 8000.0), 0.03);
    assert_eq!(declared.notes(), [""; 0]);
}

#[test]
fn what_nothing_uses_is_named() {
    assert_noted(&run(model(&["scalar_mixing"], ""), &[]), &["scalar_mixing.amp:3", "not used at tree level"]);
    let tables = run(model(&["hnl"], "input spare: real = block(HNL, 2);\nparameter twice = 2;"), &[]);
    assert_noted(&tables, &["`spare` (more.amp:1)", "`twice` (more.amp:2)"]);
}

#[test]
fn a_decay_whose_diagrams_vanish_is_named() {
    let more = "particle x[1..3]: dirac, mass = 0, pdg = [101, 102, 103]; vertex anti(x[1]) x[2] h { left = 1 }
        decay h -> x[1] anti(x[3]);";
    assert_noted(&run(model(&[], more), &[]), &["more.amp:2", "all diagrams of `h -> x[1] anti(x[3])` vanish"]);
}
