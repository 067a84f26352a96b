//! The ways in which real models are written.

use crate::{Model, assert_has};

const QUARK_AND_GLUON: &str = "q = Particle(1, 'd', 'd~', 2, 3, 'ZERO', 'ZERO', 'd', 'd', -0.3333)\nqx = q.anti()\n\
    g = Particle(21, 'g', 'g', 3, 8, 'ZERO', 'ZERO', 'g', 'g', 0)";

#[test]
fn the_example_is_written_with_short_forms_and_its_own_names() {
    let text = Model::example().text();
    for line in [
        "input gSaa: real = block(PORTAL, 5) assumed 0.0001;",
        "parameter ge = gX * sin(theta);",
        "particle e: dirac, charge = -1, mass = Me, pdg = 11;",
        "particle a: real_vector, massless, mass = ZERO, pdg = 22;",
        "labels e: name = \"e-\", anti_name = \"e+\";",
        "vertex n1 n2 Zp { left = -gX, right = gX }",
        "vertex anti(e) e Zp { left = ge, right = left }",
        "vertex S a a { rule = gSaa * epsilon(p2, p3, 2, 3) }",
    ] {
        assert_has(&text, line);
    }
    assert!(!text.contains("GX"));
}

#[test]
fn spellings_of_python_change_nothing() {
    let example = Model::example;
    let mut windows = example();
    windows.0.values_mut().for_each(|text| *text = text.replace('\n', "\r\n"));
    let in_try = "try:\n    from . import lorentz as L\nexcept ImportError, error:\n    print 'no'\n    L = None";
    for model in [
        windows,
        example().replacing("vertices.py", "import lorentz as L", in_try),
        example().replacing("vertices.py", "import particles as P", "from particles import *").replacing(
            "vertices.py",
            "P.",
            "",
        ),
        example().replacing("vertices.py", "V_2 =", "V_1 ="),
        example().replacing("particles.py", "Param.MS", "'MS'"),
        example().replacing("particles.py", "goldstone=", "GoldstoneBoson="),
        example().replacing("particles.py", ", goldstone=True", "").with("particles.py", "GX.goldstoneboson = True"),
        example().with("particles.py", "Particle(82, 'c', 'c~', -1, 1, 'ZERO', 'ZERO', '', '', 0)\nS.loops = [1], C.x"),
        example().with("particles.py", "def f(x):\n    exec 'x'\nclass A: pass"),
        example().replacing("parameters.py", "\"external\", type=\"real\"", "\"external\", type=\"complex\""),
        example().replacing("couplings.py", "\"complex(0,1)*gX\"", "'1j' \"*\" + \\\n r'''gX'''"),
        example().replacing("lorentz.py", "Identity(2,1)", "ProjM(1,2) + ProjP(2,1)"),
        example().with("parameters.py", "Parameter('loop', 'internal', 'real', 'B0(MS)')").with("decays.py", "(((("),
    ] {
        assert_eq!(model.text(), example().text());
    }
}

#[test]
fn formulas_keep_their_meaning() {
    let library = "Function('twice', ('z',), '2*z.real if z else 1')";
    for (kind, python, ours) in [
        ("real", "cmath.sqrt(gX)", "sqrt(gX)"),
        ("complex", "cmath.sqrt(gX)", "sqrt(complex(gX))"),
        ("real", "abs(cmath.sqrt(gX))", "abs(sqrt(complex(gX)))"),
        ("real", "cmath.exp(complex(0,1)*gX)", "re(exp(I * gX))"),
        ("real", "-gX**2/vX/3. + 10**-40", "-gX^2 / (3 * vX) + 1 / 1e40"),
        ("real", "gX**0.25", "(gX^0.25)"),
        ("complex", "(complex(0,1)*gX)**-3*complexconjugate(vX)", "I * vX / gX^3"),
        ("real", "cond(gX, 1, vX)*cot(MZp)", "if(abs(gX), vX, 1) / tan(MZp)"),
        ("real", "twice(gX) + (gX <= vX)", "if(abs(gX), 2 * gX, 1) + 1 - step(gX - vX)"),
    ] {
        let model = Model::example().with("function_library.py", library);
        let model = model.replacing(
            "parameters.py",
            "\"real\", value=\"gX*cmath.sin(theta)\"",
            &format!("'{kind}', value='{python}'"),
        );
        assert_has(&model.text(), &format!("parameter ge = {ours};"));
    }
}

#[test]
fn a_parameter_may_use_a_later_one() {
    let model = Model::example().replacing("parameters.py", "gX*vX", "ge*vX");
    assert_has(&model.text(), "parameter ge = gX * sin(theta);\nparameter MZp = ge * vX;");
}

#[test]
fn particles_and_momenta_turn_from_outgoing_to_incoming() {
    let scalar = "Hm = Particle(-37, 'H-', 'H+', 1, 1, Param.MS, 'ZERO', '', '', -1)\nHp = Hm.anti()";
    let model = Model::example().with("particles.py", scalar).with_vertex("P.a, P.Hm, P.Hp", "1", "P(1,2) - P(1,3)");
    assert_has(&model.text(), "particle H: scalar, charge = 1, mass = MS, pdg = 37;");
    assert_has(&model.text(), "vertex H anti(H) a { value = -yS }");
}

#[test]
fn structures_are_multiplied_out() {
    let coloured = || Model::example().with("particles.py", QUARK_AND_GLUON);
    for (particles, colour, structure, ours) in [
        ("P.qx, P.q, P.g", "T(3,2,1)", "Gamma(3,2,-1)*ProjM(-1,1)", "anti(d) d g { left = yS }"),
        (
            "P.qx, P.q, P.S",
            "Identity(1,2)",
            "P(-1,3)*Gamma5(2,-2)*Gamma(-1,-2,1)",
            "{ rule = yS * gamma(p3) * gamma5 }",
        ),
        (
            "P.S, P.S, P.S",
            "1",
            "(P(-1,1)*P(-1,2))**2 + P(-1,3)**2/2.",
            "yS * dot(p1, p2) * dot(p1, p2) + yS / 2 * dot(p3, p3)",
        ),
        (
            "P.qx, P.q, P.g, P.g",
            "T(3,2,-1)*T(4,-1,1)",
            "Sigma(3,4,2,1)",
            "0.5 * yS * T(3, 1, c1) * T(4, c1, 2) * sigma(3, 4)",
        ),
        ("P.positron, P.e, P.n1, P.n2", "1", "ProjM(2,3)*ProjP(4,1)", "yS * bilinear(1, P_L, 4) * bilinear(2, P_R, 3)"),
    ] {
        assert_has(&coloured().with_vertex(particles, colour, structure).text(), ours);
    }
}

#[test]
fn vertices_with_the_same_particles_add_up_and_a_conjugate_is_dropped() {
    let model = Model::example().with_vertex("P.n1, P.n2, P.S", "1", "ProjM(2,1)");
    assert_has(&model.text(), "vertex n1 n2 S { left = -yS + yS, right = -yS } // V_1, V_X");
    let listed = Model::example().replacing("vertices.py", "C.GC_3", "[C.GC_2, C.GC_3]");
    assert_has(&listed.text(), "{ left = gX + ge, right = left }");
    let scalar = "Hp = Particle(37, 'H+', 'H-', 1, 1, Param.MS, 'ZERO', '', '', 1)\nHm = Hp.anti()";
    let model = Model::example().with("particles.py", scalar).with_vertex("P.n1, P.e, P.Hp", "1", "ProjM(2,1)");
    let with_conjugate = |structure: &str| {
        let conjugate = format!("Vertex('V_Y', [P.positron, P.n1, P.Hm], ['1'], [{structure}], {{(0, 0): C.X}})");
        model.clone().with("vertices.py", &conjugate).text()
    };
    assert_has(&model.text(), "vertex anti(e) n1 anti(H) { left = yS } // V_X");
    let matching = with_conjugate("Lorentz('R', [], 'ProjP(2,1)')");
    assert_has(&matching, "vertex n1 e H { right = yS } // V_Y");
    assert!(!matching.contains("V_X"));
    assert_has(
        &with_conjugate("L.FFS"),
        "whose conjugate in the model does not match it, so that MadGraph's widths may differ (V_Y, V_X)",
    );
}

#[test]
fn an_electron_makes_no_quarks_and_a_higgs_boson_keeps_its_virtual_vectors() {
    let text = Model::example()
        .with("particles.py", QUARK_AND_GLUON)
        .with_vertex("P.Zp, P.Zp, P.S", "1", "Metric(1,2)")
        .text();
    assert_has(&text, "except [e] -> [d], any, any because");
    assert_has(&text, "rule whole: from = parents - [S], with = spin(1);");
}

#[test]
fn what_cannot_be_stated_is_left_out_with_a_note() {
    let form_factors = "FormFactor('F1', 'real', '2*P(-1,1)*P(-1,2)')\nFormFactor('F2', 'fortran', 'f(x)')";
    let with = |structure| {
        Model::example().with("form_factors.py", form_factors).with_vertex("P.S, P.S, P.S", "1", structure).text()
    };
    assert_has(&with("F1"), "vertex S S S { rule = 2 * yS * dot(p1, p2) }");
    assert_has(
        &with("F2"),
        "note S if abs(yS)\n    \"lacks the decays through a vertex with the form factor or tensor F2 (V_X)\"",
    );
    assert_has(&with("FF(P(-1,1)**2)"), "the form factor or tensor FF (V_X)");
    assert_has(&with("1/P(-1,1)**2"), "no polynomial in the momenta (V_X)");
    assert_has(&with("P(1,2)"), "Lorentz indices that do not fit its particles (V_X)");
    let text = Model::example().with("particles.py", "Zp.propagator = Prop.V3").text();
    assert_has(&text, "particle Zp: real_vector, external,");
    assert_has(&text, "note n2 if abs(-gX) + abs(gX)".replace(" + ", "\n    + ").as_str());
    assert_has(&text, "lacks the exchange of Zp, which has a propagator of its own (V_2)");
}

#[test]
fn a_restriction_fixes_zeros_and_ones_and_merges_equal_entries() {
    let text = Model::example().import(Some("no_photons")).unwrap();
    assert_has(&text, "parameter Me = 0;");
    assert!(!text.contains("gSaa") && !text.contains("vertex S a a"));
    let card = "BLOCK PORTAL\n 1 1.0\n 3 9.999999e-1\n 4 0.000001e-99\nBLOCK MASS\n 51 7\n 52 -7\nDECAY 35 7";
    let text = Model::example().with("restrict_x.dat", card).import(Some("x")).unwrap();
    for line in ["parameter MZp = vX;", "(PORTAL, 3) assumed 1;", "(PORTAL, 4) assumed 0;", "parameter M2 = -M1;"] {
        assert_has(&text, line);
    }
    let fault = Model::example().import(Some("none")).unwrap_err().to_string();
    assert_eq!(fault, "Portal_UFO/restrict_none.dat: no such restriction card: the model has no_photons");
}
