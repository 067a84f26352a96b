//! Truncated, hostile and oversized files get a message with their file and line.

use crate::{Model, assert_has};

#[track_caller]
fn assert_refused(model: Model, start: &str) {
    let message = model.import(None).unwrap_err().to_string();
    assert!(message.starts_with(&format!("Portal_UFO/{start}")), "{message}");
}

#[test]
fn a_file_that_is_cut_short_is_named() {
    let cut = |file: &str, at: &str| {
        let mut model = Model::example();
        let end = model.0[file].find(at).unwrap();
        model.0.get_mut(file).unwrap().truncate(end);
        model
    };
    assert_refused(cut("vertices.py", "[L.FFV]"), "vertices.py:10: a bracket is never closed");
    assert_refused(cut("lorentz.py", "(3,2,1)"), "lorentz.py:6: a string is never closed");
    assert_refused(cut("vertices.py", " = Vertex(name=\"V_4"), "vertices.py:11: this is no assignment");
    assert_refused(cut("couplings.py", "GC_4"), "vertices.py:11: couplings.py has no `GC_4`: is that file cut short?");
    assert_refused(cut("vertices.py", "V_1"), "vertices.py: this has no vertex");
    let mut model = Model::example();
    model.0.remove("lorentz.py");
    assert_refused(model, "lorentz.py: this file is missing");
}

#[test]
fn code_is_refused() {
    let with = |lines| Model::example().with("vertices.py", lines);
    assert_refused(with("import os; os.remove('x')"), "vertices.py:12: this is no assignment and declares nothing");
    assert_refused(with("for x in y:\n  V = Vertex()"), "vertices.py:13: this is in a loop or a condition");
    assert_refused(with("V_1.couplings[0, 0] = C.GC_2"), "vertices.py:12: only a name or an attribute");
    assert_refused(with("V_1.particles = make()"), "vertices.py:8: the Vertex `V_1` needs a list of particles");
    let coupling = |value| Model::example().replacing("couplings.py", "complex(0,1)*gX", value);
    assert_refused(coupling("__import__('os').remove('x')"), "couplings.py:6: this formula calls something");
    assert_refused(coupling("eval(gX)"), "couplings.py:6: no function `eval`");
    assert_refused(coupling("1e200*1e200"), "couplings.py:6: a number in this formula is too large");
    assert_refused(coupling("gY"), "couplings.py:6: `gY` is no parameter");
}

#[test]
fn a_name_cannot_write_declarations() {
    let model = Model::example().replacing("particles.py", "name=\"S\"", "name='''S\"; tables e; //\n'''");
    let text = model.replacing("vertices.py", "name=\"V_1\"", "name='''V\ntables e;'''").text();
    assert_has(&text, "name = \"S_;_tables_e;_//_\"");
    assert!(!text.lines().any(|line| line.starts_with("tables e")));
}

#[test]
fn growth_without_bound_is_stopped() {
    let with = |file, lines: String| Model::example().with(file, &lines);
    for deep in ["(".repeat(9999) + &")".repeat(9999), "-".repeat(9999) + "1", "a".to_owned() + &".b".repeat(9999)] {
        assert_refused(with("lorentz.py", format!("x = {deep}")), "lorentz.py:9: this nests more than 64 deep");
    }
    assert_refused(with("lorentz.py", "x = [x]\n".repeat(99)), "lorentz.py:25: lists nest more than 16 deep");
    let doubling = "x = 'ab'\n".to_owned() + &"x = x + x\n".repeat(99);
    assert_refused(with("lorentz.py", doubling), "lorentz.py:35: the model's values exceed 256 MB");
    let calling = |library: String| with("function_library.py", library).replacing("couplings.py", "*gX", "*f0(gX)");
    assert_refused(calling("Function('f0', 'z', 'f0(z)')".into()), "couplings.py:6: this formula nests too deeply");
    let twice = (0..40).map(|n| format!("Function('f{n}', 'z', 'f{}(sin(z*z))')\n", n + 1)).collect();
    assert_refused(calling(twice), "couplings.py:6: the model's formulas are too large");
    let power = Model::example().with_vertex("P.S, P.S, P.S", "1", "(P(-1,1)*P(-1,2) + 1 + 1 + 1)**90");
    assert_refused(power, "lorentz.py:9: this structure is too large");
    let circle = Model::example().replacing("parameters.py", "gX*vX", "MZp");
    assert_refused(circle, "parameters.py:20: `MZp` is no parameter, or is defined by way of itself");
}

#[test]
fn a_sum_of_thousands_of_terms_is_read() {
    let model = Model::example().replacing("parameters.py", "gX*vX", &["gX*vX"; 5000].join(" + "));
    assert_eq!(model.text().matches("gX * vX").count(), 5000);
}
