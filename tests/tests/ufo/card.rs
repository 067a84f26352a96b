//! The param card, as input and as output.

use decay_engine::Settings;
use slha_format::Document;

use crate::widths::card;
use crate::{Model, assert_close, width};

fn entry(text: &str, block: &str, key: i32) -> Option<f64> {
    Document::parse(text).unwrap().number(block, &[key], 1.0).unwrap()
}

#[test]
fn the_output_has_derived_masses_and_no_auto() {
    let (tables, text) = Model::portal().run(&card(), &Settings::default()).unwrap();
    assert_eq!(tables.notes(), [""; 0]);
    assert_eq!([32, 51].map(|code| entry(&text, "MASS", code)), [Some(1500.0), Some(-10.0)]);
    assert!(!text.contains("Auto"));
    assert_eq!(Model::portal().run(&text, &Settings::default()).unwrap().1, text);
}

#[test]
fn an_entry_that_is_missing_takes_its_default_with_a_note_and_is_added() {
    let lacking: String = card()
        .lines()
        .filter(|line| !line.ends_with("vX") && !line.ends_with("MS"))
        .flat_map(|line| [line, "\n"])
        .collect();
    let (tables, text) = Model::portal().run(&lacking, &Settings::default()).unwrap();
    assert_eq!(tables.notes(), ["The model's defaults are taken for what the input lacks: vX = 2000.0, MS = 100.0"]);
    assert_eq!(tables.get(32).unwrap().mass, 1000.0);
    assert_eq!([entry(&text, "PORTAL", 2), entry(&text, "MASS", 35)], [Some(2000.0), Some(100.0)]);
}

const WITH_WIDTHS: &str = "
    input m: real = block(MASS, 35) assumed 100;
    input other_width: real = block(DECAY, 36) assumed 0.5;
    particle S: real_scalar, mass = m, pdg = 35;
    particle X: real_scalar, mass = m / 4, pdg = 36;
    vertex S X X { value = m * other_width }
    tables S; decay S -> X X;";

#[test]
fn notes_repeat_no_index_and_do_not_pile_up() {
    let model = Model::of_text(&format!("{WITH_WIDTHS} note S if 1 \"has one note\"; note S if 1 \"has another\";"));
    let run = |card: &str| model.run(card, &Settings::default()).unwrap().1;
    let text = run("BLOCK MASS\n 35 100\nDECAY 36 1\n");
    assert_eq!(text.matches("# Note: S has").count(), 2);
    assert_eq!(text.lines().filter(|line| line.starts_with("     3 ")).count(), 1);
    assert_eq!(run(&text).matches("# Note: S has").count(), 2);
}

#[test]
fn a_formula_reads_a_width_of_the_card() {
    let run = |line: &str| {
        Model::of_text(WITH_WIDTHS).run(&format!("BLOCK MASS\n 35 100\n{line}\n"), &Settings::default()).unwrap()
    };
    let (automatic, text) = run("DECAY 36 Auto");
    assert_close(width(&run("DECAY 36 1.0").0, 35, &[36, 36]), 4.0 * width(&automatic, 35, &[36, 36]), 1e-14);
    let tables = Document::parse(&text).unwrap().decay_tables().unwrap();
    assert_eq!(tables.iter().filter(|table| table.parent == 36).map(|table| table.width).collect::<Vec<_>>(), [0.5]);
}

#[test]
fn setting_a_mass_sets_its_entry_unless_it_is_derived() {
    let model = Model::of_text(WITH_WIDTHS);
    let with = |code: i32, mass: f64| {
        let mut settings = Settings::default();
        settings.masses.push((code, mass));
        model.run("BLOCK MASS\n 35 100\nDECAY 36 1\n", &settings).unwrap()
    };
    let (tables, text) = with(35, 200.0);
    assert_eq!(tables, model.tables("BLOCK MASS\n 35 200\nDECAY 36 1\n"));
    assert_eq!([35, 36].map(|code| entry(&text, "MASS", code)), [Some(200.0), Some(50.0)]);
    assert!(with(36, 10.0).0.notes()[0].starts_with("The mass of X is changed in the kinematics alone"));
}
