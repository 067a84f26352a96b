use serde_json::Value;

use crate::scan::{number, rows};
use crate::{Folder, assert_close, outcome};

/// No spectrum, and a model that the program does not know. The pair x+ x- is named, and 9000003 is stable.
const FOREIGN: &str = "\
BLOCK QNUMBERS 9000002 # x+ x-
  1 3
  3 1
  4 1
DECAY 9000001 1.0
  0.25 2  9000002 -24
  0.25 2 -9000002  24
  0.5  2  9000003  23
DECAY 9000002 1e-15
  1.0  2  9000003 -13
";

/// With spaces inside the arguments after `|`.
fn output(folder: &Folder, arguments: &str) -> String {
    let mut parts = arguments.split('|').map(str::trim);
    let outcome = outcome(folder.command(parts.next().unwrap()).args(parts));
    assert_eq!(outcome.status, Some(0), "{arguments}: {}", outcome.err);
    outcome.out
}

fn json(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&output(folder, &format!("cascade --format json {arguments}"))).unwrap()
}

fn rate(folder: &Folder, arguments: &str, condition: &str) -> f64 {
    json(folder, &format!("{arguments} --top 0 | --rate | {condition}"))["rates"][condition].as_f64().unwrap()
}

#[test]
fn a_file_of_another_model_gives_the_rates_solved_by_hand() {
    let folder = Folder::new();
    folder.write("x.slha", FOREIGN);
    let w_to_lepton = 0.1086 * (2.0 + 0.1782 + 0.1739);
    assert_close(rate(&folder, "x.slha 9000001", "x- == 1 and l+ == 1 and mu- == 1"), 0.25 * w_to_lepton, 1e-12);
    assert_close(rate(&folder, "x.slha 9000001 9000001", "23 >= 1"), 0.75, 1e-12);
    assert_close(rate(&folder, "x.slha 9000001 --max-ctau 0.1", "Z == 0 and l == 0"), 0.5 * (1.0 - w_to_lepton), 1e-12);
    assert_close(rate(&folder, "x.slha 9000001 --stop-at W", "invisible == 3 and tau == 0"), 0.5 * 0.2, 1e-12);
    assert_eq!(rate(&folder, "x.slha x-", "mu- == 1"), 1.0);

    let text = folder.output("cascade x.slha 9000001 --top 2");
    for line in ["0.500000   9000001 -> 9000003 Z", "0.250000   9000001 -> (x+ -> 9000003 l+) W-", "0.000000   pruned"]
    {
        assert!(text.contains(line), "{text}");
    }
    let tree = folder.output("cascade x.slha 9000001 --tree");
    assert!(tree.contains("└─ 25.0%  9000001 -> x+ W-\n   └─ 100.0%  x+ -> 9000003 l+"), "{tree}");
    folder.output("cascade x.slha 9000001 -o tree.svg");
    assert_eq!(folder.read("tree.svg").matches(r#"class="branch""#).count(), 5);
}

#[test]
fn the_final_states_of_a_spectrum_sum_to_one_and_to_its_rates() {
    let folder = Folder::new();
    let all = json(&folder, "input.slha N3 C1- --top 1e6 --prune 0 --min-br 1e-4 | --rate | l+ == 1 and b == 0");
    let states = all["final_states"]["entries"].as_array().unwrap();
    let sum = |is_counted: &dyn Fn(&Value) -> bool| -> f64 {
        let counted = states.iter().filter(|state| is_counted(&state["particles"]));
        counted.map(|state| state["probability"].as_f64().unwrap()).sum()
    };
    assert_close(sum(&|_| true), 1.0, 1e-12);
    assert!(
        states.is_sorted_by(|a, b| a["probability"].as_f64().unwrap() * 1.000001 >= b["probability"].as_f64().unwrap())
    );
    let expected = sum(&|own| own["l+"] == 1 && own["b"].is_null() && own["bbar"].is_null());
    assert_close(all["rates"]["l+ == 1 and b == 0"].as_f64().unwrap(), expected, 1e-12);
}

#[test]
fn a_file_has_its_own_tables_followed_unless_an_option_changes_the_physics() {
    let folder = Folder::new();
    let typed = "DECAY 1000021 1.0\n 1.0 2 1000025 21\nDECAY 1000023 0.0\n";
    folder.write("typed.slha", &(folder.read("mssm.slha") + typed));
    assert_eq!(rate(&folder, "typed.slha gluino", "N3 == 1"), 1.0);
    assert_close(rate(&folder, "typed.slha gluino", "LSP + N2 == 1"), 1.0, 1e-12);
    let ours = rate(&folder, "mssm.slha gluino", "N3 == 1");
    assert!(ours < 0.5);
    assert_eq!(rate(&folder, "typed.slha gluino --tables computed", "N3 == 1"), ours);
    assert_eq!(rate(&folder, "typed.slha gluino --multilim 0.01", "N3 == 1"), ours);
    assert_eq!(rate(&folder, "typed.slha gluino --keep-table gluino", "N3 == 1"), 1.0);
}

#[test]
fn a_table_of_the_file_that_is_rough_or_unreadable_gives_way() {
    let folder = Folder::new();
    let chargino = "DECAY 1000024 1.0\n 1.0 2 1000023 24\nDECAY 1000023 1.0\n NaN 2 1000022 23\n";
    let with_w = |ratio: f64| format!("{}{chargino}DECAY 24 2.0\n {ratio} 2 -11 12\n", folder.read("input.slha"));
    let arguments = "point.slha C1 --stop-at N2 --stop-at tau";
    folder.write("point.slha", &with_w(1.0));
    assert_eq!(rate(&folder, arguments, "e == 1"), 1.0);
    assert_close(rate(&folder, &format!("{arguments} --tables computed"), "e == 1"), 0.1086, 1e-3);
    folder.write("point.slha", &with_w(1.02));
    assert_close(rate(&folder, arguments, "e == 1"), 0.1086, 1e-12);
    let notes = folder.call("cascade point.slha C1 --top 0").err;
    assert!(
        notes.contains("table of W+ has no ratios that") && notes.contains("table of neutralino2 has no"),
        "{notes}"
    );
}

#[test]
fn a_rate_column_is_the_rate_of_the_output_whatever_the_other_columns() {
    let folder = Folder::new();
    let condition = "hSM >= 1 and b >= 2 and l == 1";
    let column = format!("rate(N3 C1, {condition})");
    // The typed table of H1 is the file's own, which stays, while the column br(..) computes ours.
    folder.write("point.slha", &(folder.read("input.slha") + "DECAY 25 1e-3\n 0.5 2 5 -5\n 0.5 2 22 22\n"));
    let scan =
        |others: &str| rows(&output(&folder, &format!("scan point.slha --vary M1=320 {others} | -c | {column}")));
    let alone = number(&scan("")[0], &column);
    assert_eq!(number(&scan("-c br(H1->b,bbar)")[0], &column), alone);
    folder.output("run point.slha -o decays.slha");
    assert_close(rate(&folder, "decays.slha N3 C1", condition), alone, 1e-7);
    let ours = number(&scan("--higgs-tables all")[0], &column);
    assert!((ours / alone - 1.0).abs() > 0.1);
    // A table that the masses forbid gives way to ours, as in the output.
    folder.write("point.slha", &(folder.read("input.slha") + "DECAY 25 1e-3\n 1.0 2 1000021 1000021\n"));
    assert_eq!(number(&scan("")[0], &column), ours);
}

#[test]
fn a_particle_that_a_file_gives_a_negative_code_keeps_its_charge() {
    let folder = Folder::new();
    std::fs::copy(crate::repository("tests/data/cases/spheno-rpv.slha"), folder.path("point.slha")).unwrap();
    assert!(rate(&folder, "point.slha stau1- --stop-at N1", "tau- == 1 and tau+ == 0") > 0.99);
    let columns = rows(&folder.output("scan point.slha --vary gluino=3000 -c br(stau1->N1,tau-)"));
    assert!(number(&columns[0], "br(stau1->N1,tau-)") > 0.99);
}

#[test]
fn what_has_no_answer_is_refused_with_its_cause() {
    let folder = Folder::new();
    folder.write("cycle.slha", "DECAY 1000021 1.0\n 1.0 2 1000023 21\nDECAY 1000023 1.0\n 1.0 2 1000021 21\n");
    folder.refuses("cascade cycle.slha gluino", 1, "cyclic: gluino -> neutralino2 -> gluino");
    folder.refuses("cascade cycle.slha stop1", 1, "no decay table of stop1, and none is computed");
    folder.refuses("cascade mssm.slha N5", 1, "has no N5");
    folder.refuses("cascade mssm.slha 9000001", 1, "has no 9000001");
    folder.refuses("cascade mssm.slha l", 2, "is a group");
    folder.refuses("cascade mssm.slha gluino --rate invisble>1", 2, "did you mean `invisible`?");
    folder.refuses("cascade mssm.slha gluino -o mssm.slha", 2, "would replace its input");
    folder.refuses("scan mssm.slha --vary t1=500 -c rate(gluino)", 2, "a comma and a condition");
    folder.refuses("scan mssm.slha --vary t1=500 -c rate(gluino,l>1,b>1)", 2, "join several with `and`");
    folder.write("short.slha", "DECAY 1000021 1.0\n 1.0 2 1000023 25\n");
    let notes = folder.call("cascade short.slha gluino").err;
    assert!(notes.contains("ends with H1, neutralino2, for want of a decay table"), "{notes}");
}
