//! Which of the input's own decay tables stay, and masses that an option sets.

use nmssm_decay::output::Report;
use nmssm_decay::{HiggsTables, Options, Spectrum, decays};
use slha_format::Document;

use crate::cases::{Run, run_with, text_of};

const LIGHTEST: i32 = 1000022;

fn with_table(table: &str, change: impl FnOnce(&mut Options)) -> Run {
    run_with(&format!("{}{table}\n", text_of("spectrum")), change)
}

/// The widths that the text gives the particle.
fn widths(text: &str, code: i32) -> Vec<f64> {
    let tables = Document::parse(text).unwrap().decay_tables().unwrap();
    tables.iter().filter(|table| table.parent == code).map(|table| table.width).collect()
}

#[test]
fn physics_that_we_lack_is_kept() {
    for (code, table, reason) in [
        (LIGHTEST, "DECAY 1000022 2.5E-14\n 1.0 3 11 -11 14", "we find the particle stable"),
        (LIGHTEST, "DECAY 1000022 2.5E-14", "we find the particle stable"),
        (LIGHTEST, "DECAY 1000022 2.5E-14\n 1.0 2 1000039 22", "no decay to 1000039"),
        (1000005, "DECAY 1000005 2.5E-14\n 0.5 2 1000022 5\n 0.5 2 3000001 5", "no decay to 3000001"),
    ] {
        let run = with_table(table, |options| options.three_body = false);
        assert!(run.is_noted(reason) && run.tables.kept() == [code], "{table}");
        let alone = Report::new(&run.spectrum, &Options::default(), &run.tables).slha();
        assert_eq!([widths(&run.output, code), widths(&alone, code)], [[2.5e-14]; 2]);
    }
}

#[test]
fn a_table_that_is_closed_or_switched_off_goes_with_a_note() {
    let closed = with_table("DECAY 1000022 1.0\n 1.0 2 1000023 22", |_| ());
    let off = with_table("DECAY 1000022 1.0\n 1.0 2 1000039 22", |options| options.no_gravitino = true);
    for (run, reason) in [(closed, "masses close"), (off, "an option switches")] {
        assert!(run.is_noted(reason) && widths(&run.output, LIGHTEST) == [0.0], "{reason}");
    }
    let three_body = with_table("DECAY 1000024 1e-6\n 1.0 3 1000022 -11 12", |options| {
        (options.three_body, options.masses) = (false, vec![(1000024, 260.0)]);
    });
    assert!(three_body.is_noted("an option switches") && widths(&three_body.output, 1000024) == [0.0]);
}

#[test]
fn any_table_can_be_kept() {
    let table = "DECAY 1000021 1e-16\n 1.0 2 1000022 21";
    let replaced = with_table(table, |_| ());
    assert!(replaced.is_noted("kept_tables") && widths(&replaced.output, 1000021)[0] > 1.0);
    let kept = with_table(table, |options| options.kept_tables = vec![1000021, 1000006]);
    assert_eq!(widths(&kept.output, 1000021), [1e-16]);
    assert!(kept.is_noted("none to keep") && !kept.is_noted("replaces") && widths(&kept.output, 1000006)[0] > 0.1);
}

#[test]
fn our_own_tables_are_not_kept_until_they_are_edited() {
    let output = run_with(&text_of("light-gravitino"), |_| ()).output.replace("   1000039     1.0E-08\n", "");
    let again = run_with(&output, |_| ());
    assert_eq!((widths(&again.output, LIGHTEST), widths(&again.output, 1000039)), (vec![0.0], vec![]));
    let edited = again.output.replace("1000022     0.00000000E+00", "1000022     1.0E-15");
    assert_eq!(widths(&run_with(&edited, |_| ()).output, LIGHTEST), [1e-15]);
}

#[test]
fn tables_that_stay_keep_their_credit() {
    let run = with_table("BLOCK DCINFO\n 1 HDECAY\n 2 3.4\nDECAY 25 0.004 # h\n 1.0 2 5 -5", |_| ());
    assert!(run.output.contains("DECAY 25 0.004 # h [from HDECAY 3.4]\n"));
}

#[test]
fn a_mass_that_is_set_is_checked() {
    let spectrum = Spectrum::from_slha(&text_of("spectrum")).unwrap();
    let notes = |code: i32, mass: f64| {
        let mut options = Options::default();
        options.masses.push((code, mass));
        decays(&spectrum, &options).map(|tables| tables.notes().join("\n")).unwrap_or_else(|error| error.to_string())
    };
    assert!(notes(21, 1.0).contains("gluon is massless") && notes(22, 1e-3).contains("photon is massless"));
    for (code, mass) in [(1000023, 600.0), (1000024, 240.0), (2000006, 850.0), (1000012, 300.0), (25, 400.0)] {
        assert!(notes(code, mass).contains("no longer fits the mixing"), "{code}");
    }
    for (code, mass) in [(5, 4.2), (22, 0.0), (1000021, 900.0), (1000024, 352.0), (25, 125.0), (2000011, 300.0)] {
        let notes = notes(code, mass);
        assert!(!notes.contains("no longer fits") && !notes.contains("massless"), "{code}");
    }
    assert!(notes(2000006, 3e4).contains("exceeds the mass"));
}

fn with_missing_tables(text: &str) -> Run {
    run_with(text, |options| options.higgs_tables = HiggsTables::Missing)
}

#[test]
fn a_table_that_no_generator_could_use_is_replaced() {
    let zero = run_with(&text_of("daughter-zero"), |_| ());
    assert!(zero.is_noted("chargino1+ replaces the input's: it has the daughter 0") && zero.tables.kept().is_empty());
    assert!(widths(&zero.output, 1000024) != [4e-15]);
    for (table, reason) in [
        ("DECAY 1000022 1e-14\n 1.0 2 3000001 0", "daughter 0"),
        ("DECAY 1000022 1e-14\n 1.0 3 11 11 14", "the charges forbid all"),
        ("DECAY 1000022 1e-14\n NaN 3 11 -11 14", "not a number"),
    ] {
        let run = with_table(table, |_| ());
        assert!(run.is_noted(reason) && widths(&run.output, LIGHTEST) == [0.0], "{table}");
    }
    let half = with_table("DECAY 1000022 1e-14\n 0.5 3 11 -11 14\n 0.5 2 1000023 22", |_| ());
    assert!(half.is_noted("though the masses close 50% of its decays") && half.tables.kept() == [LIGHTEST]);
}

#[test]
fn a_higgs_table_is_replaced_if_masses_or_charges_forbid_it() {
    let text = text_of("stale-higgs-table");
    let bare = &text[..text.find("DECAY 36").unwrap()];
    let ours = with_missing_tables(bare).tables.get(36).unwrap().clone();
    for (table, reason) in [
        (&text[bare.len()..], "the masses close all"),
        ("DECAY 36 2e-5\n 0.9 2 5 -5\n 0.1 2 13 -13\n", "the masses close 90%"),
        ("DECAY 36 2e-5\n 1.0 2 13 13\n", "the charges forbid"),
        ("DECAY 36 2e-5\n 1.0 2 22 0\n", "daughter 0"),
    ] {
        let run = with_missing_tables(&format!("{bare}{table}"));
        assert!(run.is_noted(reason) && run.tables.get(36) == Some(&ours), "{table}");
        assert_eq!(widths(&run.output, 36).len(), 1);
    }
    // An unknown daughter may be anything, and a W may be virtual.
    for (code, table) in [(36, "0.5 2 5 -5\n 0.5 2 9000001 9000001"), (35, "1.0 2 24 -24")] {
        let run = with_missing_tables(&format!("{bare}DECAY {code} 2e-5\n {table}\n"));
        assert_eq!(widths(&run.output, code), [2e-5], "{table}");
    }
}

#[test]
fn the_output_says_whose_higgs_table_it_has() {
    let text = text_of("stale-higgs-table").replace("2 5 -5", "2 13 -13").replace("2 15 -15", "2 22 22");
    let kept = with_missing_tables(&text);
    assert!(kept.output.contains("keeps the input's table of A1;") && widths(&kept.output, 36) == [2e-5]);
    let computed = run_with(&text, |options| options.higgs_tables = HiggsTables::All);
    assert!(computed.is_noted("Our table of A1 replaces the input's: the two differ"));
    assert!(!computed.output.contains("keeps the input's"));
}

/// This would not end in any useful time if each needed a search through the file.
#[test]
fn tens_of_thousands_of_tables_are_copied() {
    let others: String = (0..30_000).map(|count| format!("DECAY {} 1.0\n", 3_000_000 + count)).collect();
    let repeated = "DECAY 1000022 2.5E-14\n".repeat(30_000);
    let run = with_table(format!("{others}{repeated}").trim_end(), |options| options.three_body = false);
    assert_eq!(run.output.matches("\nDECAY 30").count(), 30_000);
    let alone = Report::new(&run.spectrum, &Options::default(), &run.tables).slha();
    assert_eq!(widths(&alone, LIGHTEST).len(), 30_000);
}
