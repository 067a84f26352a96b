//! `--model`, `--add` and `list`.

use std::f64::consts::PI;

use crate::scan::{number, rows};
use crate::{Folder, assert_close};

/// φ → e e through a Yukawa coupling, and χ2 → χ1 e e through φ. The optional particle has the name of a flag.
const DARK: &str = r#"
no_prelude;
particle e: dirac, charge = -1, mass = 0, pdg = 11;
particle phi: real_scalar, pdg = 9000025;
particle chi[1..2]: majorana, pdg = [9000022, 9000023];
tables [phi, chi];
labels chi: group = "fermions";
input y: real = block(DARK, 1);
vertex anti(e) e phi { left = y, right = y }
vertex chi[i] chi[j] phi { left = 0.2 * (1 - delta(i, j)), right = left }
decay phi -> e anti(e);
decay chi[i] -> chi[j] e anti(e);
"#;
const FURTHER: &str = "
particle output: real_scalar, mass = 1e-6, pdg = 9000030;
optional output;
vertex phi output output { value = 10 }
decay phi -> output output;
";
const POINT: &str = "BLOCK MASS\n 9000025 150\n 9000022 10\n 9000023 50\nBLOCK DARK\n 1 0.1\n";

const AXINO: &str = "
particle axino: majorana, pdg = 1000049;
input c_axino: real = block(AXINO, 1);
vertex axino e anti(selectron[2]) { right = c_axino }
";

fn dark() -> Folder {
    let folder = Folder::new();
    folder.write("dark/dark.amp", DARK);
    folder.write("further.amp", FURTHER);
    folder.write("point.slha", POINT);
    folder
}

fn yukawa_width(y: f64, mass: f64) -> f64 {
    y * y * mass / (8.0 * PI)
}

#[test]
fn a_loaded_model_serves_every_subcommand() {
    let folder = dark();
    let width = folder.channel("point.slha --model dark", "phi", &["e-", "e+"], "width");
    assert_close(width, yukawa_width(0.1, 150.0), 1e-12);
    let output = |arguments: &str| folder.output(&format!("{arguments} --model=dark/dark.amp"));
    let run = output("run point.slha");
    assert!(run.contains("(--model dark/dark.amp)") && run == folder.output("--model dark/dark.amp run point.slha"));
    output("batch point.slha --out-dir out");
    assert_eq!(folder.read("out/point.slha"), run);
    assert!(output("compare out/point.slha out/point.slha").contains("chi2 (9000023)"));
    assert!(output("explain point.slha chi2 chi1 e- e+").contains("mediator phi, 150.000 GeV"));
    output("scan point.slha --vary y=0.1:0.3:2 --vary phi=100:200:2 -c width(phi) -o plane.csv");
    for row in rows(&folder.read("plane.csv")) {
        assert_close(number(&row, "width(phi)"), yukawa_width(number(&row, "y"), number(&row, "phi")), 1e-12);
    }
    for picture in [
        "plane plane.csv --x y --y phi --lifetime phi",
        "spectrum point.slha",
        "dalitz point.slha chi2 chi1 e- e+",
        "mass point.slha chi2 chi1 e- e+",
        "sweep point.slha chi2 --vary y --from 0.1 --to 1 --steps 3",
    ] {
        assert!(output(&format!("plot {picture}")).starts_with("<svg"), "{picture}");
    }
}

#[test]
fn flags_follow_from_what_is_added() {
    let folder = dark();
    let arguments = "point.slha --model dark --add further.amp --with-output";
    let width = folder.channel(arguments, "phi", &["output", "output"], "width");
    assert_close(width, 100.0 / (32.0 * PI * 150.0), 1e-9);
    folder.refuses("run point.slha --model dark --gravitino", 2, "--gravitino");
    folder.refuses("run point.slha --model dark --format param-card", 2, "param-card");
    folder.refuses("run point.slha --model dark --set M1=100", 2, "no parameter or particle `M1`");
    folder.refuses("spectrum input.slha --model dark", 2, "needs the NMSSM");
}

#[test]
fn list_shows_particles_inputs_and_decays() {
    let folder = dark();
    let all = folder.output("list --model dark");
    let words: Vec<Vec<&str>> = all.lines().map(|line| line.split_whitespace().collect()).collect();
    assert!(words.iter().any(|line| line.starts_with(&["phi", "9000025"])), "{all}");
    assert!(words.iter().any(|line| line.starts_with(&["y", "DARK[1]"])), "{all}");
    assert!(all.contains("phi -> e anti(e)") && all.contains("dark.amp:11"), "{all}");
    let some = folder.output("list chi --model dark");
    assert!(some.contains("9000023") && !some.contains("DARK") && !some.contains("dark.amp:11"), "{some}");
    let member = folder.output("list chi2 --model dark");
    assert!(member.contains("9000023  chi[2]") && member.contains("dark.amp:12"), "{member}");
    folder.refuses("list gluino --model dark", 1, "gluino");
}

#[test]
fn a_fault_in_a_model_is_shown_with_its_line() {
    let folder = dark();
    folder.write("wrong.amp", "\nvertex anti(e) e psi { left = 1 }\n");
    let outcome = folder.call("run point.slha --model dark --add wrong.amp");
    assert!(outcome.status == Some(1) && outcome.err.contains("wrong.amp:2"), "{}", outcome.err);
    assert!(outcome.err.lines().count() > 3 && !outcome.err.contains("error: error"), "{}", outcome.err);
    folder.refuses("run point.slha --model absent", 1, "absent");
    folder.refuses("run point.slha --model dark --model dark", 2, "--model");
    folder.refuses("run point.slha --model dark -o dark/dark.amp", 2, "would replace its input");
    assert_eq!(folder.read("dark/dark.amp"), DARK);
}

#[test]
fn resume_does_not_keep_the_output_of_an_edited_model() {
    let folder = dark();
    let is_kept = || {
        let outcome = folder.call("batch point.slha --out-dir out --resume --spectrum-from cat --model dark");
        outcome.err.contains("earlier run")
    };
    assert_eq!([is_kept(), is_kept()], [false, true]);
    folder.write("dark/dark.amp", &DARK.replace("0.2", "0.3"));
    assert!(!is_kept());
}

#[test]
fn an_added_particle_joins_the_calculator_and_the_variant_that_a_spectrum_needs() {
    let folder = Folder::new();
    folder.write("axino.amp", AXINO);
    let blocks = "BLOCK AXINO\n 1 0.05\nBLOCK MASS\n 1000049 50\n";
    let breaking = "BLOCK RVLAMUDD Q= 1000\n 1 1 2 1e-3\n";
    for (example, further) in [("input.slha", ""), ("mssm.slha", breaking)] {
        folder.write("x.slha", &format!("{}{further}{blocks}", folder.read(example)));
        let json = folder.json("x.slha --add axino.amp --no-loops");
        let table = |name: &str| json["tables"].as_array().unwrap().iter().find(|own| own["name"] == name).unwrap();
        let mass = table("selectron_R-")["mass"].as_f64().unwrap();
        let channels = table("selectron_R-")["channels"].as_array().unwrap();
        let channel = channels.iter().find(|own| own["names"][0] == "axino").unwrap();
        let formula = 0.05_f64.powi(2) * mass * (1.0 - (50.0 / mass).powi(2)).powi(2) / (16.0 * PI);
        assert_close(channel["width"].as_f64().unwrap(), formula, 1e-6);
        let has_three_quarks = table("neutralino1")["channels"].to_string().contains("\"s\"");
        assert_eq!(has_three_quarks, !further.is_empty());
    }
}
