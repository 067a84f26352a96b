use std::fmt::Write;

use decay_formula::{Dialect, Formula};
use slha_format::Document;

use crate::{Cascade, Ends, Error, FileTables, Tables, standard};

/// A neutral X → Y⁺ e⁻ (0.3), Y⁻ e⁺ (0.3), S D (0.4). Y⁺ → D μ⁺ (0.75), D μ⁺ S (0.25). S → b b̄ (0.8), γ γ (0.2).
const TOY: &str = "
BLOCK QNUMBERS 9000001 # X
  4 0
BLOCK QNUMBERS 9000003 # S
  4 0
DECAY 9000001 1.0
  0.3  2  9000002  11
  0.3  2 -9000002 -11
  0.4  2  9000003 9000004
DECAY 9000002 1e-16
  0.75 2  9000004 -13
  0.25 3  9000004 -13 9000003
DECAY 9000003 1e-3
  0.8  2  5 -5
  0.2  2  22 22
";
const X: i32 = 9000001;
const Y: i32 = 9000002;
const S: i32 = 9000003;
const D: i32 = 9000004;

fn follow(text: &str, parents: &[i32], ends: &Ends) -> Result<Cascade, Error> {
    Cascade::new(&FileTables::new(&Document::parse(text).unwrap()), parents, ends)
}

fn cascade(text: &str, parents: &[i32]) -> Cascade {
    follow(text, parents, &Ends::default()).unwrap()
}

/// `n(CODE)` counts one sign, and a bare code both.
fn rate(cascade: &Cascade, condition: &str) -> Result<f64, Error> {
    let term = |name: decay_formula::Name| match name.call {
        Some((_, code)) => code.parse::<i32>().map(|code| [code, code]),
        None => name.text.parse::<i32>().map(|code| [code, -code]),
    };
    let condition = Formula::parse(condition, Dialect::Counts, term).unwrap();
    cascade.rate(&condition, |codes, particle| codes.contains(&particle.code))
}

#[track_caller]
fn assert_rate(cascade: &Cascade, condition: &str, expected: f64) {
    let found = rate(cascade, condition).unwrap();
    assert!((found - expected).abs() < 1e-12, "{condition}: {found} is not {expected}");
}

#[test]
fn rates_are_those_solved_by_hand() {
    // One X has an S with 0.4 + 0.6 × 0.25 = 0.55, and so b quarks with 0.44.
    let pair = cascade(TOY, &[X, X]);
    assert_rate(&pair, "9000003 >= 2", 0.55 * 0.55);
    assert_rate(&pair, "9000003 == 1", 2.0 * 0.55 * 0.45);
    assert_rate(&pair, "5 == 0", 0.56 * 0.56);
    assert_rate(&pair, "11 + 13 == 4 and 5 == 0", (0.6_f64 * 0.8).powi(2));
    assert_rate(&pair, "n(13) == 2 or n(-13) == 2", 2.0 * 0.3 * 0.3);
    assert_rate(&pair, "n(13) > n(-13)", 0.3 * 0.3 + 2.0 * 0.3 * 0.4);
    assert_rate(&pair, "n(13) == n(-11)", 1.0);
    assert_rate(&pair, "9000001 == 2 and 9000004 == 2", 1.0);
}

#[test]
fn an_antiparticle_has_the_conjugate_table_unless_it_has_its_own() {
    assert_rate(&cascade(TOY, &[-Y]), "n(13) == 1 and n(-13) == 0 and n(9000004) == 1 and n(-9000003) == 0", 1.0);
    let with_own = format!("{TOY}DECAY -9000002 1.0\n 1.0 2 9000004 11\n");
    assert_rate(&cascade(&with_own, &[Y, -Y]), "n(11) == 1 and n(-13) == 1", 1.0);
    assert_rate(&cascade("DECAY -9000002 1.0\n 1.0 2 9000004 11\n", &[Y]), "n(-11) == 1", 1.0);
}

#[test]
fn the_standard_particles_decay_as_measured() {
    for code in [6, 15, 23, 24] {
        let sum: f64 = standard::table(code).unwrap().channels().map(|channel| channel.1).sum();
        assert!((sum - 1.0).abs() < 1e-12, "{code}: {sum}");
    }
    let lepton = 2.0 * 0.1086 + 0.1086 * (0.1782 + 0.1739);
    let tops = cascade(TOY, &[6, -6]);
    assert_rate(&tops, "11 + 13 == 2", lepton * lepton);
    assert_rate(&tops, "n(11) + n(13) == 1", lepton);
    assert_rate(&cascade(TOY, &[-6]), "n(-11) + n(-13) + n(-99) > 0", 0.0);
    assert_rate(&cascade("DECAY 23 2.5\n 1.0 2 13 -13\nDECAY 13 3e-19\n 1.0 3 14 11 -12", &[23]), "11 == 0", 1.0);
}

#[test]
fn a_cascade_ends_where_it_is_told_to() {
    // Y flies 1.97 m.
    let within = |metres| follow(TOY, &[X], &Ends { max_ctau: Some(metres), particles: Vec::new() }).unwrap();
    assert_rate(&within(1.9), "13 > 0", 0.0);
    assert_rate(&within(2.0), "13 > 0", 0.6);
    let ends = Ends { max_ctau: None, particles: vec![S] };
    assert_rate(&follow(TOY, &[X, S], &ends).unwrap(), "5 == 2", 0.8);
}

#[test]
fn final_states_and_chains_sum_to_one() {
    let single = cascade(TOY, &[X]).final_states(3, 0.0, &|code| code).unwrap();
    let states: Vec<_> = single.entries.iter().map(|entry| (&entry.0[..], (entry.1 * 1e9).round() / 1e9)).collect();
    assert_eq!(states, [(&[-5, 5, D][..], 0.32), (&[-11, 13, D], 0.225), (&[-13, 11, D], 0.225)]);
    assert_eq!((single.unlisted, single.pruned), (5, 0.0));
    assert!((single.rest - 0.23).abs() < 1e-12);

    let all = cascade(TOY, &[X, 6, -6, 23]);
    let unsigned = |code: i32| code.abs();
    let states = all.final_states(usize::MAX, 0.0, &unsigned).unwrap();
    assert!((states.entries.iter().map(|entry| entry.1).sum::<f64>() - 1.0).abs() < 1e-12);
    let with_two = states.entries.iter().filter(|entry| entry.0.iter().filter(|&&code| code == 13).count() == 2);
    assert_rate(&all, "13 == 2", with_two.map(|entry| entry.1).sum());

    // Eight chains for each X, and the order of two equal parents does not count.
    let chains = cascade(TOY, &[X, X]).chains(usize::MAX, 0.0, &|code| code).unwrap();
    assert_eq!((chains.entries.len(), chains.pruned), (8 * 9 / 2, 0.0));
    assert!((chains.entries[0].1 - 2.0 * 0.32 * 0.225).abs() < 1e-12);
}

#[test]
fn what_is_pruned_is_told() {
    let listing = cascade(TOY, &[X]).final_states(usize::MAX, 0.02, &|code| code).unwrap();
    assert!((listing.pruned - 0.6 * 0.25 * 0.2).abs() < 1e-12, "{listing:?}");
}

#[test]
fn a_tree_has_the_likely_branches() {
    let trees = cascade(TOY, &[X]).trees(0.1, &|code| code).unwrap();
    let first = &trees[0].branches[0];
    assert_eq!((trees[0].branches.len(), &first.daughters[..], first.trees[0].branches.len()), (3, &[S, D][..], 1));
    assert!((first.trees[0].branches[0].probability - 0.32).abs() < 1e-12);
}

#[test]
fn odd_tables_are_mended_with_a_note_or_refused() {
    let short = cascade("DECAY 9000001 1.0\n 0.4 2 5 -5\n 0.4 2 22 22\n -0.1 2 11 -11\n", &[X]);
    assert_rate(&short, "5 == 2", 0.5);
    assert!(short.notes()[0].contains("negative") && short.notes()[1].contains("sum to 0.8000"));
    for (table, reason) in [
        (" 1.0 2 9000002 22\nDECAY 9000002 1.0\n 1.0 2 9000001 22", "cyclic: 9000001 -> 9000002 -> 9000001"),
        (" 1.0 2 -9000001 22", "cyclic: 9000001 -> -9000001 -> 9000001"),
        (" 1.0 2 0 22", "the code 0"),
        (" 0.0 2 22 22", "sum to 0"),
        (" 1.0 3 22 22", "the number of daughters"),
    ] {
        let error = follow(&format!("DECAY 9000001 1.0\n{table}\n"), &[X], &Ends::default()).unwrap_err();
        assert!(error.to_string().contains(reason), "{error}");
    }
}

/// Each particle decays to two of the next.
fn doubling(steps: i32) -> String {
    (X..X + steps).fold(String::new(), |mut text, code| {
        writeln!(text, "DECAY {code} 1.0\n 0.5 2 {0} {0}\n 0.5 3 {0} {0} 22", code + 1).unwrap();
        text
    })
}

#[test]
fn huge_cascades_get_an_answer_or_a_refusal() {
    let wide = (0..10_000).fold("DECAY 9000001 1.0\n".to_owned(), |mut text, channel| {
        writeln!(text, " 1e-4 2 {} {}", 9100000 + channel, [11, 5][channel % 2]).unwrap();
        text
    });
    assert_rate(&cascade(&wide, &[X, X]), "11 == 1", 0.5);
    assert!(matches!(follow(&doubling(10_000), &[X], &Ends::default()), Err(Error::TooLarge(_))));
    let deep = cascade(&doubling(60), &[X]);
    assert_rate(&deep, "22 > 3", 1.0);
    assert!(matches!(rate(&deep, "n(9000060) > n(9000059)"), Err(Error::TooLarge(_))));
    assert!(matches!(deep.trees(1e-5, &|code| code), Err(Error::TooLarge(_))));
}

#[test]
fn a_file_tells_names_and_antiparticles() {
    let document = Document::parse("BLOCK QNUMBERS 9000005 # x+ x-\n 1 3\n 3 1\n 4 1\n").unwrap();
    let tables = FileTables::new(&document);
    assert_eq!((tables.code("x-"), tables.name(9000005)), (Some(-9000005), "x+".to_owned()));
    assert_eq!(tables.is_neutral(9000005), Some(false));
    let conjugates = [9000005, 111, 211, 311, 2112, 22, 12].map(|code| tables.conjugate(code));
    assert_eq!(conjugates, [-9000005, 111, -211, -311, -2112, 22, -12]);
}
