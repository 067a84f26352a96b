//! What the generator makes of new declarations at one loop.

use amplitude_algebra::one_loop::OneLoop;
use amplitude_syntax::{Diagnostic, Model, Source, parse, render};

/// A squark, its quark, the gluino and a Z, with one decay.
const BASE: &str = "
    particle q: dirac, triplet, charge = 2/3, pdg = 6;
    particle squark[1..2]: scalar, triplet, charge = 2/3, pdg = [1000006, 2000006];
    particle gluino: majorana, octet, pdg = 1000021;
    particle ino[1..2]: majorana, pdg = [1000022, 1000023];
    particle gluon: real_vector, octet, massless, pdg = 21;
    particle photon: real_vector, massless, pdg = 22;
    particle Z: real_vector, pdg = 23;
    input g3: real;
    vertex gluino q anti(squark[k]) { left = g3, right = g3 }
    vertex squark[k] anti(squark[l]) Z { value = 1 }
    vertex anti(q) q Z { left = 1 }
    decay squark[i] -> squark[j] Z;
";

fn sources(more: &str) -> [Source; 1] {
    [Source { path: "new.amp".into(), text: format!("{BASE}{more}") }]
}

fn model(more: &str) -> Result<Model, Vec<Diagnostic>> {
    parse(&sources(more))
}

fn refusal(more: &str) -> String {
    let errors = model(more).and_then(|model| amplitude_codegen::generate(&model)).expect_err("it is refused");
    render(&sources(more), &errors)
}

#[test]
fn a_new_channel_gets_its_correction_from_its_vertices() {
    let model = model(
        "gauge gluon = g3;
        particle Zprime: real_vector, pdg = 32;
        vertex squark[k] anti(squark[l]) Zprime { value = 2 }
        vertex anti(q) q Zprime { left = 2, right = 1 }
        decay squark[i] -> squark[j] Zprime;",
    );
    let model = model.unwrap();
    let mut one_loop = OneLoop::new(&model);
    let [old, new] = [0, 1].map(|decay| one_loop.correction(&model.decays[decay]).expect("both are corrected"));
    assert_eq!(old.gluon, new.gluon);
    assert!(!new.gluon[0].is_zero());
    let lines = new.triangles.iter().flat_map(|triangle| &triangle.lines).map(|&line| &model.particle(line).name);
    assert_eq!(lines.collect::<Vec<_>>(), ["q", "q", "gluino"]);
    // The new boson also couples to the right-handed quark.
    assert_eq!(new.triangles[0].terms.len(), 2 * old.triangles[0].terms.len());
}

#[test]
fn nothing_is_corrected_without_a_gauge_boson_of_colour() {
    let model = model("gauge photon = 1;").unwrap();
    assert!(OneLoop::new(&model).correction(&model.decays[0]).is_err());
}

#[test]
fn faulty_declarations_are_refused() {
    for (text, message) in [
        ("gauge Z = 1;", "not a single `real_vector` that is `massless`"),
        ("gauge gluon = I;", "not a real number"),
        ("gauge gluon = g3; gauge gluon = 1;", "another gauge boson couples to colour"),
        ("loop decay squark[i] -> gluino q;", "has a tree diagram"),
        ("gauge photon = 1; loop decay ino[i] -> ino[j] photon;", "has no diagram"),
        (
            "gauge gluon = g3; particle d[1..2]: dirac, triplet, charge = 2/3, pdg = [2, 4];
            vertex gluino d[j] anti(squark[k]) { left = g3 } decay squark[i] -> gluino d[j];",
            "mixes the members of `d`",
        ),
        (
            "gauge photon = 1; particle h: real_scalar, pdg = 25; particle W: vector, charge = 1, pdg = 24;
            particle C: scalar, charge = 1, pdg = 37; vertex h C anti(W) { value = 1 } vertex C anti(W) Z { value = 1 }
            loop decay h -> Z photon;",
            "has a loop of `W` and `C`",
        ),
        ("loop q in ino[i] -> ino[j] photon { factor = 2 }", "no `loop decay` of a scalar to two vectors"),
        ("loop q in ino[i] -> Z photon { mass = I }", "the `mass` in a loop is real"),
        ("loop squark[1] in ino[i] -> Z photon { mass = 1 }", "an index name of its own"),
        ("vertex anti(q) q anti(q) q { left_left = 1 }", "these colours do not fix the colour factor"),
        ("loop decay gluino -> ino[i] q anti(q);", "two real daughters"),
        ("particle D: real_scalar, octet, auxiliary; decay gluino -> ino[i] D;", "takes part in no decay"),
    ] {
        assert!(refusal(text).contains(message), "{text}: {}", refusal(text));
    }
}
