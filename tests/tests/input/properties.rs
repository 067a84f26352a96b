//! Seeded random files and spectra.

use std::cell::Cell;

use nmssm_decay::{DecayTables, Spectrum};
use nmssm_spectrum::calculator::{Input, Order};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{RngSeed, TestRunner};
use slha_format::{Document, Writer};

use crate::card::Card;
use crate::{MSSM, NMSSM, tables};

const FIELDS: [&str; 24] = [
    "0",
    "-0",
    "1",
    "-1",
    "2",
    "7",
    "1e-300",
    "1e-6",
    "1e18",
    "-1e18",
    "1e308",
    "NaN",
    "-inf",
    "2147483647",
    "-2147483648",
    "1000022",
    "",
    "#",
    "BLOCK",
    "DECAY 1000021 1",
    "Q=",
    "<slha>",
    "\u{e9}\u{2028}",
    "\r",
];

/// Each with its least and greatest size, and whether it takes both signs.
const RANGES: [(&str, f64, f64, bool); 19] = [
    ("tan_beta", 1.5, 50.0, false),
    ("lambda", 1e-4, 0.3, false),
    ("kappa", 1e-3, 0.6, true),
    ("mu", 100.0, 3e3, true),
    ("MA", 200.0, 3e3, false),
    ("MP", 5.0, 500.0, false),
    ("M1", 10.0, 3e3, true),
    ("M2", 100.0, 3e3, true),
    ("M3", 200.0, 3e3, true),
    ("A_t", 10.0, 3e3, true),
    ("A_b", 10.0, 3e3, true),
    ("A_tau", 10.0, 3e3, true),
    ("mQ2", 500.0, 1e4, false),
    ("mQ3", 500.0, 1e4, false),
    ("mU3", 500.0, 1e4, false),
    ("mD3", 500.0, 1e4, false),
    ("mL2", 100.0, 3e3, false),
    ("mL3", 100.0, 3e3, false),
    ("mE3", 100.0, 3e3, false),
];

/// `PROPTEST_CASES` is 256 by default, and a multiple of that lengthens every run.
fn seeded(cases: u32) -> ProptestConfig {
    let cases = ProptestConfig::default().cases / 256 * cases;
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(11_065_633), failure_persistence: None, ..Default::default() }
}

/// An example with some lines dropped, copied, cut or given another field.
fn mutated_file() -> impl Strategy<Value = String> {
    let edit = (0..8, any::<Index>(), any::<Index>(), select(&FIELDS[..]));
    let sources = vec![MSSM.to_owned(), NMSSM.to_owned(), Card::new(NMSSM).text()];
    (select(sources), prop::collection::vec(edit, 1..5)).prop_map(|(text, edits)| {
        let mut lines: Vec<String> = text.lines().map(Into::into).collect();
        for (kind, line, other, field) in edits {
            let at = line.index(lines.len());
            let mut fields: Vec<_> = lines[at].split_whitespace().collect();
            lines[at] = match kind {
                0 => String::new(),
                1 => other.get(&lines).clone(),
                2 => lines[at].chars().take(other.index(40)).collect(),
                _ => {
                    fields.push("");
                    *other.get_mut(&mut fields[..]) = field;
                    fields.join(" ")
                }
            };
        }
        lines.join("\n") + "\n"
    })
}

fn random_spectrum() -> impl Strategy<Value = Spectrum> {
    prop::collection::vec((0.0..1.0, any::<bool>()), RANGES.len()).prop_filter_map("a tachyon", |draws| {
        let mut input = Input::new();
        for ((name, low, high, is_signed), (place, negative)) in RANGES.into_iter().zip(draws) {
            let sign = if is_signed && negative { -1.0 } else { 1.0 };
            input.set(name.parse().unwrap(), sign * low * (high / low).powf(place)).unwrap();
        }
        input.spectrum(Order::Leading).ok()
    })
}

fn check_tables(tables: &DecayTables) -> Result<(), TestCaseError> {
    prop_assert!(tables.tables().iter().filter(|table| table.width > 0.0).count() > 20);
    for table in tables.tables() {
        prop_assert!(table.width.is_finite() && table.width >= 0.0, "{table:?}");
        prop_assert!(table.channels.iter().all(|channel| (0.0..=1.0).contains(&channel.ratio)), "{table:?}");
        let sum: f64 = table.channels.iter().map(|channel| channel.ratio).sum();
        prop_assert!(table.width == 0.0 || (sum - 1.0).abs() < 1e-9, "{} sums to {sum}", table.name);
    }
    Ok(())
}

fn with_new_table(text: &str) -> Option<String> {
    let mut writer = Writer::replacing(&Document::parse(text).ok()?, |code| code > 1_000_000);
    writer.block("DCINFO", "");
    writer.decay(1000021, 1.0, "");
    writer.channel(1.0, &[1000022, 21], "");
    Some(writer.finish())
}

/// Most edits hit a comment or a block that nothing needs, so a reader that refused those would be at fault too.
#[test]
fn a_mutated_file_is_refused_or_gives_sound_tables() {
    let config = seeded(250);
    let (cases, accepted) = (config.cases, Cell::new(0));
    let outcome = TestRunner::new(config).run(&mutated_file(), |text| {
        let Ok(spectrum) = Spectrum::from_slha(&text) else { return Ok(()) };
        accepted.set(accepted.get() + 1);
        check_tables(&tables(&spectrum))
    });
    outcome.unwrap();
    let share = f64::from(accepted.get()) / f64::from(cases);
    assert!((0.4..0.9).contains(&share), "{share} of the files were accepted");
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn a_second_run_changes_nothing(text in mutated_file()) {
        if let Some(once) = with_new_table(&text) {
            prop_assert_eq!(with_new_table(&once), Some(once.clone()));
            if let Ok(spectrum) = Spectrum::from_slha(&text) {
                prop_assert_eq!(Spectrum::from_slha(&once).ok(), Some(spectrum));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn random_spectra_give_sound_tables(spectrum in random_spectrum()) {
        check_tables(&tables(&spectrum))?;
    }
}
