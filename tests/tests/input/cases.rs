//! The inputs of `tests/data/cases`, each a clean file with one edit.

use nmssm_decay::output::Report;
use nmssm_decay::{DecayTables, HiggsTables, Options, Spectrum, decays};
use nmssm_spectrum::calculator;
use slha_format::Document;

pub struct Run {
    pub spectrum: Spectrum,
    pub tables: DecayTables,
    pub output: String,
}

pub fn text_of(case: &str) -> String {
    std::fs::read_to_string(format!("{}/data/cases/{case}.slha", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn run_once(text: &str, options: &Options) -> Result<Run, Box<dyn std::error::Error>> {
    let (spectrum, text) = calculator::load(&Document::parse(text)?)?;
    let tables = decays(&spectrum, options)?;
    let output = Report::new(&spectrum, options, &tables).slha_after(&Document::parse(&text)?);
    Ok(Run { spectrum, tables, output })
}

/// Runs `text`, and checks that the output is fit for other readers and for a second run.
#[track_caller]
pub fn run_with(text: &str, change: impl FnOnce(&mut Options)) -> Run {
    let mut options = Options::default();
    change(&mut options);
    let run = run_once(text, &options).unwrap();
    assert!(run_once(&run.output, &options).unwrap().output == run.output, "a second run changes the output");
    let starts = ["#", " ", "BLOCK", "Block", "DECAY"];
    let is_fit = |line: &str| line.len() <= 190 && starts.iter().any(|start| line.starts_with(start));
    assert_eq!(run.output.lines().find(|line| !is_fit(line)), None);
    run
}

#[track_caller]
pub fn run(case: &str) -> Run {
    run_with(&text_of(case), |_| ())
}

/// The message with which a case is refused.
#[track_caller]
pub fn refusal(text: &str) -> String {
    run_once(text, &Options::default()).err().expect("a refusal").to_string()
}

impl Run {
    #[track_caller]
    pub fn assert_width(&self, code: i32, expected: f64, tolerance: f64) {
        let found = self.tables.get(code).unwrap().width;
        assert!((found / expected - 1.0).abs() < tolerance, "{code}: {found:e} against {expected:e}");
    }

    pub fn is_noted(&self, words: &str) -> bool {
        self.tables.notes().iter().any(|note| note.contains(words))
    }
}

#[test]
fn a_light_gravitino_lets_the_lightest_neutralino_decay() {
    for case in ["light-gravitino", "gravitino-parameters"] {
        let run = run(case);
        assert!(run.tables.get(1000022).unwrap().channel(&[1000039, 22]).unwrap().ratio > 0.5);
        assert_eq!(Spectrum::from_slha(&run.output).unwrap().mass(1000039), Some(1e-8));
        assert_eq!(run.output.matches("BLOCK MASS").count(), 1);
        assert_eq!(
            run_with(&text_of(case), |options| options.no_gravitino = true).tables.get(1000022).unwrap().width,
            0.0
        );
    }
}

#[test]
fn a_gravitino_mass_that_is_derived_or_set_is_written_out() {
    let text =
        text_of("spectrum").replace("  1  0\n", "  1  2\n").replace("BLOCK MINPAR\n", "BLOCK MINPAR\n 1 1e5\n 2 2e5\n");
    let written =
        |run: Run| Spectrum::from_slha(&run.output.replace("  1  2\n", "  1  0\n")).unwrap().mass(1000039).unwrap();
    assert!((written(run_with(&text, |_| ())) / 4.8e-9 - 1.0).abs() < 0.01);
    for text in [text, text_of("light-gravitino")] {
        assert_eq!(written(run_with(&text, |options| options.masses.push((1000039, 2e-7)))), 2e-7);
    }
}

#[test]
fn edits_that_change_no_physics_change_no_table() {
    let clean = run("spectrum").tables;
    for case in ["second-scale", "unindented", "negative-yukawa"] {
        assert!(run(case).tables == clean, "{case}");
    }
    for (case, note) in [("extra-column", "`0.0` in AU 3 3"), ("edited-extpar", "is not used: EXTPAR 65 is -720")] {
        let run = run(case);
        assert!(run.tables.tables() == clean.tables() && run.is_noted(note), "{case}");
    }
}

#[test]
fn what_is_passed_over_or_inconsistent_is_named() {
    for (case, note) in [
        ("parameter-twice", "EXTPAR 2"),
        ("misspelt-block", "SMINPUT"),
        ("unknown-key", "MINPAR 4"),
        ("higgs-rows-swapped", "Higgs masses and mixing disagree"),
        ("masses-twice", "3 entries of MASS (1000021, 1000022 and 1000024)"),
        ("foreign-table", "keep the input's table of neutralino1"),
    ] {
        assert!(run(case).is_noted(note), "{case}");
    }
    assert!(run("spectrum").spectrum.notes().is_empty());
    assert_eq!(run("parameters").spectrum.notes().len(), 1);
}

#[test]
fn refusals_quote_the_line_or_name_the_cause() {
    for (case, cause) in [
        ("masses-only", "decays need the mixing matrices"),
        ("unit-after-number", "`3 2.15 TeV`"),
        ("split-exponent", "`2 4.5 E+02`"),
        ("sum-as-value", "`2 400.0 + 50`"),
        ("bad-switch", "MODSEL 3 is 7"),
        ("refusal-bilinear-uvmix", "bilinear R-parity violation in SARAH's blocks"),
        ("refusal-real-parts-only", "block IMNMIX is missing"),
        ("spheno-rpv-for-pythia", "coded in order of mass"),
    ] {
        let message = refusal(&text_of(case));
        assert!(message.contains(cause) && !message.contains("truncated"), "{message}");
    }
}

#[test]
fn heavy_sfermions_do_not_change_the_reading_of_mu() {
    for mass in ["1e5", "1e8", "1e10"] {
        let spectrum = run_with(&text_of("heavy-sfermions").replace("1e8", mass), |_| ()).spectrum;
        assert_eq!(spectrum.parameters().mu, (-360.0).into());
        assert!(
            !spectrum
                .notes()
                .iter()
                .any(|note| note.contains("read as") || note.contains("multiplied") || note.contains("not used"))
        );
    }
}

/// A second doublet that is far heavier than the light one no longer changes it.
#[test]
fn a_very_heavy_doublet_leaves_the_light_one_its_digits() {
    let light = |heavy: &str| {
        let text = text_of("split-1e11").replace("26 1e11", &format!("26 {heavy}"));
        calculator::load(&Document::parse(&text).unwrap()).unwrap().0.mass(25).unwrap()
    };
    // Only the running of tan β and of the couplings above the doublet's mass is left.
    let masses = ["1e8", "1e9", "1e10", "1e11"].map(light);
    assert!(masses.iter().all(|mass| (mass - masses[0]).abs() < 0.6 && (125.0..145.0).contains(mass)), "{masses:?}");
    assert!(run("split-1e11").tables.get(1000021).unwrap().width > 0.0);
    let message = refusal(&text_of("split-1e11").replace(" 3 4000", " 3 0"));
    assert!(message.contains("M3 (EXTPAR 3)") && !message.contains("line"), "{message}");
}

/// |Vts|² and |Vtd|² of the Wolfenstein parameters in the file.
#[test]
fn the_top_decays_by_the_ckm_matrix() {
    let top =
        |text: &str| run_with(text, |options| options.higgs_tables = HiggsTables::All).tables.get(6).unwrap().clone();
    let text = text_of("top-ckm");
    let plain = &text[..text.find("BLOCK VCKMIN").unwrap()];
    let running = format!("{plain}BLOCK VCKM\n 1 1 1\n 2 2 0.99915\n 2 3 0.0411\n 3 2 -0.0411\n 3 3 0.99915\n");
    for text in [&text, &running] {
        assert!((top(text).channel(&[3, 24]).unwrap().ratio / 1.69e-3 - 1.0).abs() < 0.01);
        assert!((top(text).width / top(plain).width - 1.0).abs() < 1e-5);
    }
    assert!((top(&text).channel(&[1, 24]).unwrap().ratio / 7.3e-5 - 1.0).abs() < 0.02);
    assert_eq!(top(plain).channels.len(), 1);
    assert!(run_with(&text.replace(" 1 0.225", " 1 7"), |_| ()).is_noted("CKM matrix cannot be read"));
}
