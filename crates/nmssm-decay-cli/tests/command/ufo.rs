//! UFO models, `--restriction` and `import`.

use std::f64::consts::PI;
use std::fs;

use crate::scan::{number, rows};
use crate::{Folder, assert_close, repository};

fn portal() -> Folder {
    let folder = Folder::new();
    for entry in fs::read_dir(repository("examples/ufo/Portal_UFO")).unwrap().map(Result::unwrap) {
        if let Ok(text) = fs::read_to_string(entry.path()) {
            folder.write(&format!("Portal_UFO/{}", entry.file_name().display()), &text);
        }
    }
    folder.write("card.dat", &fs::read_to_string(repository("examples/ufo/param_card.dat")).unwrap());
    folder
}

#[test]
fn a_scan_takes_the_names_of_the_model() {
    let table = portal().output("scan card.dat --model Portal_UFO --set M2=900 --vary MS=50,200 -c width(S)");
    let rows = rows(&table);
    assert_eq!(rows.len(), 2);
    for row in &rows {
        assert_close(number(row, "width(S)"), 1e-6 * number(row, "MS").powi(3) / (64.0 * PI), 1e-8);
    }
}

#[test]
fn an_import_is_the_model_with_its_restriction() {
    let folder = portal();
    folder.output("import Portal_UFO -o portal --restriction no_photons");
    assert_eq!(folder.names("portal"), ["decays.amp", "parameters.amp", "particles.amp", "vertices.amp"]);
    let restricted = folder.json("card.dat --model Portal_UFO --restriction no_photons");
    assert_eq!(folder.json("card.dat --model portal")["tables"], restricted["tables"]);
    assert_ne!(folder.json("card.dat --model Portal_UFO")["tables"], restricted["tables"]);
    folder.refuses("import Portal_UFO -o portal", 1, "it exists, and may hold your edits");
    folder.refuses("run card.dat --model portal --restriction no_photons", 1, "portal is no UFO model");
    folder.refuses("run card.dat --restriction no_photons", 2, "--model");
}

#[test]
fn a_derivation_without_three_body_decays_does_not_serve_a_run_with_them() {
    let folder = portal();
    let has_them =
        |flags: &str| folder.output(&format!("run card.dat --model Portal_UFO{flags}")).contains("-> e- n1 e+");
    assert_eq!([" --no-three-body", "", " --no-three-body"].map(has_them), [false, true, false]);
}

#[test]
fn a_file_that_is_cut_short_is_refused_with_its_line_and_nothing_is_written() {
    let folder = portal();
    folder.write("Portal_UFO/vertices.py", "import particles as P\nV_1 = Vertex(name = 'V_1',\n");
    folder.refuses("import Portal_UFO -o portal", 1, "Portal_UFO/vertices.py:2: a bracket is never closed");
    folder.refuses("run card.dat --model Portal_UFO", 1, "Portal_UFO/vertices.py:2: a bracket is never closed");
    assert!(!folder.path("portal").exists());
}
