use std::collections::BTreeMap;

use crate::{Folder, assert_close};

pub type Row = BTreeMap<String, String>;

pub fn rows(text: &str) -> Vec<Row> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
}

pub fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap_or_else(|_| panic!("{column} of {row:?}"))
}

fn table(json: &serde_json::Value, name: &str) -> serde_json::Value {
    json["tables"].as_array().unwrap().iter().find(|table| table["name"] == name).unwrap().clone()
}

#[test]
fn the_rows_of_a_point_are_those_of_run_with_set() {
    let folder = Folder::new();
    let all = rows(&folder.output("scan input.slha --vary M1=100:400:2 --vary ~g=1500:2400:3:log --set A_kappa=-60"));
    let gluino = number(all.iter().find(|row| row["~g"].starts_with("1897.3")).unwrap(), "~g");
    let own: Vec<&Row> = all.iter().filter(|row| number(row, "M1") == 400.0 && number(row, "~g") == gluino).collect();
    let json = folder.json(&format!("input.slha --set M1=400 --set gluino={gluino} --set akappa=-60"));
    let mut own = own.into_iter();
    for table in json["tables"].as_array().unwrap() {
        let channels = table["channels"].as_array().unwrap();
        let rows: Vec<&Row> = own.by_ref().take(channels.len().max(1)).collect();
        assert_eq!(number(rows[0], "total_width"), table["width"]);
        assert_eq!(number(rows[0], "decay_length"), table["decay_length"].as_f64().unwrap_or(f64::INFINITY));
        let mut ratios: Vec<f64> = rows.iter().filter_map(|row| row["ratio"].parse().ok()).collect();
        ratios.sort_by(|a, b| b.total_cmp(a));
        assert_eq!(ratios, channels.iter().map(|channel| channel["ratio"].as_f64().unwrap()).collect::<Vec<_>>());
    }
    assert!(own.next().is_none());
}

#[test]
fn set_is_an_edit_of_the_file() {
    let folder = Folder::new();
    folder.write("edited.slha", &folder.read("input.slha").replace("125   200 ", "64 -60 ").replace(" 320 ", " 250 "));
    let set = "input.slha --set A_kappa=-60 --set EXTPAR[1]=250";
    assert_eq!(folder.json(set)["tables"], folder.json("edited.slha")["tables"]);
    assert!(folder.json(set)["computed_by"].as_str().unwrap().ends_with("(--set A_kappa=-60 --set EXTPAR[1]=250)"));
    let masses = |arguments: &str| folder.output(arguments).split_once("BLOCK MASS").unwrap().1.to_owned();
    assert_eq!(masses(&format!("spectrum {set}")), masses("spectrum edited.slha"));
    folder.refuses("run input.slha --set lamda=0.1", 2, "did you mean `lambda`?");
    folder.refuses("run input.slha --set MP=100 --set A_kappa=-5", 2, "fix the same thing");
    folder.refuses("run input.slha --set M1=1 --set m1=2", 2, "twice");
    folder.refuses("run input.slha --set EXPTAR[1]=1", 2, "needs block EXPTAR");
    folder.refuses("run nmssm.slha --set M1=100", 2, "needs an input");
    folder.refuses("spectrum input.slha --set gluino=100", 2, "only parameters");
}

#[test]
fn chosen_columns_hold_the_numbers_of_the_tables() {
    let folder = Folder::new();
    let columns = "-c mass(h) -c lifetime(C2) -c br(C2->N1,W) -c br(C2-->N1,W-) -c br(N5->C1,...) -c br(N5->C1+,W-,cc) \
        -c br(N2->gluino,g) -c singlino(N1) -c NMNMIX[1,5] -c leading(N1)";
    let rows = rows(&folder.output(&format!("scan input.slha --vary mu=50:450:2 {columns}")));
    assert!(rows[0]["failure"].contains("tachyon") && rows[0]["mass(h)"].is_empty(), "{:?}", rows[0]);
    let (row, json) = (&rows[1], folder.json("input.slha"));
    assert_eq!(number(row, "lifetime(C2)"), table(&json, "chargino2+")["lifetime"]);
    let to_w = folder.channel("input.slha", "chargino2+", &["neutralino1", "W+"], "ratio");
    assert_eq!([number(row, "br(C2->N1,W)"), number(row, "br(C2-->N1,W-)")], [to_w; 2]);
    let one_charge = folder.channel("input.slha", "neutralino5", &["chargino1+", "W-"], "ratio");
    assert_close(number(row, "br(N5->C1+,W-,cc)"), 2.0 * one_charge, 1e-12);
    assert_close(number(row, "br(N5->C1,...)"), 2.0 * one_charge, 1e-2);
    assert_eq!((number(row, "br(N2->gluino,g)"), row["leading(N1)"].as_str()), (0.0, "stable"));
    assert_close(number(row, "singlino(N1)"), number(row, "NMNMIX[1,5]").powi(2), 1e-7);
    assert!((110.0..130.0).contains(&number(row, "mass(h)")));
}

#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    let folder = Folder::new();
    let scan =
        "scan mssm.slha --vary stau1=50:300 --vary gluino=400:900:log --random 140 --no-qcd --no-three-body --no-loops";
    for threads in [1, 3] {
        folder.output(&format!("{scan} --threads {threads} -o {threads}.parquet"));
    }
    let bytes = |name: &str| std::fs::read(folder.path(name)).unwrap();
    assert!(bytes("1.parquet") == bytes("3.parquet"));
    let few =
        |seed: u32| folder.output(&format!("scan mssm.slha --vary t1=300:500 --random 2 --seed {seed} -c mass(t1)"));
    assert!(few(1) == few(1) && few(1) != few(2));
}

#[test]
fn absurd_scans_are_refused_before_any_work() {
    let folder = Folder::new();
    for (arguments, message) in [
        ("--vary M1=1:2:100000 --vary M2=1:2:100000", "1.000e10 points"),
        ("--vary M1=1:2:0", "no points"),
        ("--vary M1=1:2:2.5", "whole number"),
        ("--vary M1=1:2", "number of points"),
        ("--vary M1=1:1:5", "equal ends"),
        ("--vary M1=1:inf:5", "no finite number"),
        ("--vary M1=-1:1:5:log", "one sign"),
        ("--vary stop1=-100:100:3", "cannot be negative"),
        ("--vary M1=1:2:2 --vary M1=3:4:2", "twice"),
        ("--vary M1=1:2 --random 0", "from 1 to"),
        ("--vary M1=1:2:2 -c br(N3->C1,W)", "did you mean `chargino1+ W-`?"),
        ("--vary M1=1:2:2 -c br(N3->N1)", "two or more daughters"),
        ("--vary M1=1:2:2 -c livetime(N3)", "did you mean `lifetime`?"),
        ("--vary M1=1:2:2 -c width(e)", "has none"),
        ("--vary M1=1:2:2 -c mass(h) -c mass(h)", "two columns"),
    ] {
        folder.refuses(&format!("scan input.slha {arguments} -o table.csv"), 2, message);
    }
    folder.refuses("scan input.slha --vary M1=1:2:2 -o table.png", 2, ".csv or .parquet");
    assert!(!folder.path("table.csv").exists());
    folder.refuses("scan input.slha --vary lambda=-2:-1:2 -o table.csv", 1, "every point is refused");
}

/// It gives a spectrum for M1 = 1, and fails in another way for each other value.
#[cfg(unix)]
const PROGRAM: &str = r#"
case $(awk '$4 == "M1" { print $2 }') in
    1) cat mssm.slha ;;
    2) sleep 600; : ;;
    3) cat mssm.slha; echo "no convergence" >&2; exit 3 ;;
    4) kill -KILL $$ ;;
    5) echo rubbish ;;
    6) cat input.slha ;;
    7) yes "BLOCK MASS" ;;
esac
"#;

#[cfg(unix)]
#[test]
fn a_spectrum_program_that_fails_costs_one_row() {
    let folder = Folder::new();
    folder.write("my program.sh", PROGRAM);
    let mut command = folder.command("scan input.slha --vary M1=1:7:7 -c width(gluino) --time-limit 5 --threads 2");
    let outcome = crate::outcome(command.args(["--spectrum-from", "sh 'my program.sh'"]));
    let rows = rows(&outcome.out);
    assert_eq!(outcome.status, Some(0), "{}", outcome.err);
    assert_eq!(number(&rows[0], "width(gluino)"), table(&folder.json("mssm.slha"), "gluino")["width"]);
    let reasons =
        ["stopped after 5 s", "3: no convergence", "signal", "program's output", "no spectrum", "spectrum program"];
    for (row, reason) in rows[1..].iter().zip(reasons) {
        assert!(row["failure"].contains(reason) && row["width(gluino)"].is_empty(), "{row:?}");
    }
    assert_eq!(rows.len(), 7);
    folder.refuses("scan input.slha --vary M1=1:7:7 --spectrum-from ./absent -o table.csv", 1, "cannot start");
    assert!(!folder.path("table.csv").exists());
}

#[test]
fn numbers_are_read_and_shown_with_exponents() {
    let folder = Folder::new();
    let points = |count: &str| folder.output(&format!("scan mssm.slha --vary t1=300:500 {count} -c mass(t1)"));
    assert_eq!(points("--random 0.3e1 --seed 1e3 --threads 1e0"), points("--random 3 --seed 1000"));
    folder.refuses("scan mssm.slha --vary t1=300:500 --random 2.5", 2, "whole number");
    folder.refuses("run mssm.slha --tolerance 1e-300", 2, "--tolerance is 1e-300, but");
    folder.refuses("run mssm.slha --mass t1=1e300", 2, "--mass is 1e300, but");
    folder.refuses("run mssm.slha --spectrum-from cat --time-limit 1e300", 2, "is 1e300, but");
}

#[test]
fn a_scan_computes_only_the_tables_that_it_needs() {
    let folder = Folder::new();
    // A gluino just above the lightest neutralino has a note wherever its table is computed.
    let scan = |options: &str| folder.output(&format!("scan mssm.slha --vary gluino=100:100:1 {options}"));
    assert!(scan("-c width(gluino)").contains("hadronise") && scan("").contains("hadronise"));
    assert!(!scan("-c mass(gluino) -c width(N2)").contains("hadronise"));
    assert!(rows(&scan("--only N2")).iter().all(|row| row["parent_name"] == "neutralino2"));
    let invisible =
        |options: &str| number(&rows(&scan(&format!("-c br(N2->invisible) {options}")))[0], "br(N2->invisible)");
    assert_eq!(invisible(""), invisible("-c rate(N2,l>0)"));
}
