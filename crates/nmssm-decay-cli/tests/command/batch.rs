use std::fs::{self, File};
use std::process::Stdio;
use std::time::{Duration, SystemTime};

use crate::Folder;

const QUICK: &str = "--no-qcd --no-three-body --no-loops";

/// The folder `scan`, with points that differ.
fn scan(points: usize) -> Folder {
    let folder = Folder::new();
    let text = folder.read("mssm.slha");
    for point in 0..points {
        folder.write(&format!("scan/{point:03}.slha"), &format!("{text}BLOCK MASS\n 1000021 {}\n", 700 + point));
    }
    folder
}

#[test]
fn outputs_are_those_of_run_and_names_do_not_collide() {
    let folder = Folder::new();
    let inputs = [("a/x.slha", "mssm.slha"), ("b/deep/x.slha", "input.slha"), ("b/x.slha", "nmssm.slha")];
    inputs.iter().for_each(|(name, example)| folder.write(name, &folder.read(example)));
    folder.write("b/.hidden", "no spectrum");
    let outcome = folder.call("batch a/x.slha b ./a/../a/x.slha b/deep --out-dir out --no-qcd");
    assert_eq!((outcome.status, outcome.err.as_str()), (Some(0), "done: 3 of 3 points\n"));
    let expected =
        inputs.map(|(name, _)| (name.to_owned(), folder.output(&format!("run {name} --no-qcd")).into_bytes()));
    assert!(folder.files("out") == expected);
}

#[test]
fn a_name_gains_a_suffix_where_its_own_would_mislead() {
    let folder = Folder::new();
    ["in/x.lhe", "in/x.lhe.slha"].iter().for_each(|name| folder.write(name, &folder.read("mssm.slha")));
    folder.output(&format!("batch in --out-dir slha {QUICK}"));
    assert_eq!(folder.names("slha"), ["x.lhe.slha", "x.lhe.slha.slha"]);
    folder.output(&format!("batch in --out-dir json --format json {QUICK}"));
    assert_eq!(folder.names("json"), ["x.lhe.json", "x.lhe.slha.json"]);
}

#[test]
fn a_bad_point_is_reported_and_the_others_finish() {
    let folder = scan(3);
    folder.write("scan/001.slha", "BLOCK SPINFO\n 4 Landau pole, \"low\"\n");
    let outcome = folder.call(&format!("batch scan =absent --out-dir out --summary all.csv {QUICK}"));
    assert!(
        outcome.status == Some(1) && outcome.err.contains("scan/001.slha: ") && outcome.err.contains("Landau pole")
    );
    assert_eq!(folder.names("out"), ["000.slha", "002.slha"]);
    let summary = folder.read("all.csv");
    let rows = |start: &str| summary.lines().filter(|line| line.starts_with(start)).collect::<Vec<_>>();
    assert!(matches!(rows("scan/001.slha,")[..], [row] if row.contains("Landau pole, \"\"low\"\"\",")), "{summary}");
    assert_eq!((rows("'=absent,").len(), rows("scan/002.slha,,1000022,neutralino1,").len()), (1, 1));
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let folder = scan(140);
    for (threads, table) in [(1, "csv"), (2, "csv"), (1, "parquet"), (2, "parquet")] {
        let out_dir = if table == "csv" { format!("--out-dir out{threads}") } else { String::new() };
        folder.output(&format!("batch scan {out_dir} --summary out{threads}/all.{table} --threads {threads} {QUICK}"));
    }
    assert_eq!(folder.files("out1").len(), 142);
    assert!(folder.files("out1") == folder.files("out2"));
}

#[test]
fn results_inside_an_input_folder_are_not_read() {
    let folder = scan(2);
    for _ in 0..2 {
        folder.output(&format!("batch scan --out-dir scan/out --summary scan/all.csv {QUICK}"));
        assert_eq!(folder.names("scan"), ["000.slha", "001.slha", "all.csv", "out/000.slha", "out/001.slha"]);
    }
}

#[test]
fn inputs_are_never_overwritten() {
    let folder = scan(1);
    folder.write("scan/scan/000.slha", &folder.read("nmssm.slha"));
    let before = folder.files("scan");
    folder.refuses("batch scan --out-dir scan/.", 2, "holds the inputs");
    folder.refuses("batch scan/000.slha --out-dir scan", 2, "holds the inputs");
    folder.refuses("batch scan --out-dir .", 1, "would be among the inputs");
    assert!(folder.files("scan") == before);
}

#[cfg(unix)]
#[test]
fn links_are_followed_but_not_in_circles() {
    let folder = scan(1);
    folder.write("elsewhere/x.slha", &folder.read("mssm.slha"));
    for (link, target) in
        [("scan/linked", "../elsewhere"), ("elsewhere/back", "../scan"), ("scan/y.slha", "../mssm.slha")]
    {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    folder.output(&format!("batch scan --out-dir out {QUICK}"));
    assert_eq!(folder.names("out"), ["000.slha", "linked/x.slha", "y.slha"]);
}

#[test]
fn a_killed_batch_resumes_to_the_same_files() {
    let folder = scan(200);
    let arguments = |out: &str| format!("batch scan --out-dir {out} --summary {out}/all.parquet {QUICK}");
    folder.output(&arguments("whole"));
    let mut batch = folder.command(&arguments("killed")).stderr(Stdio::null()).spawn().unwrap();
    while !folder.path("killed/020.slha").exists() {
        assert!(batch.try_wait().unwrap().is_none() || folder.path("killed/020.slha").exists());
        std::thread::sleep(Duration::from_millis(1));
    }
    batch.kill().unwrap();
    batch.wait().unwrap();
    let resumed = folder.call(&(arguments("killed") + " --resume"));
    assert!(resumed.status == Some(0) && resumed.err.contains("by an earlier run"), "{}", resumed.err);
    assert_eq!(folder.names("killed"), folder.names("whole"));
    assert!(folder.files("killed") == folder.files("whole"));
}

#[test]
fn resume_keeps_only_what_this_call_would_write() {
    let folder = scan(4);
    let resume = |options: &str| folder.call(&format!("batch scan --out-dir out --resume {QUICK} {options}")).err;
    assert_eq!(resume(""), "done: 4 of 4 points\n");
    let (whole, kept) = (folder.files("out"), folder.path("out/000.slha").metadata().unwrap().modified().unwrap());
    fs::remove_file(folder.path("out/001.slha")).unwrap();
    folder.write("out/002.slha", "");
    let stale = File::options().write(true).open(folder.path("out/003.slha")).unwrap();
    stale.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    assert_eq!(resume(""), "done: 4 of 4 points, 1 of them by an earlier run\n");
    assert_eq!(folder.path("out/000.slha").metadata().unwrap().modified().unwrap(), kept);
    assert!(folder.files("out") == whole);
    for options in ["--decays-only", "", "--min-br 0.1", "--min-br 0.11", ""] {
        assert_eq!(resume(options), "done: 4 of 4 points\n", "{options}");
    }
}

#[test]
fn resume_does_not_keep_the_output_of_another_input_of_the_same_name() {
    let folder = Folder::new();
    for (scan, source) in [("a", "mssm.slha"), ("b", "nmssm.slha")] {
        fs::create_dir(folder.path(scan)).unwrap();
        folder.write(&format!("{scan}/x.slha"), &folder.read(source));
    }
    for options in ["", "--format json", "--format param-card", "--spectrum-from cat"] {
        let resume = |scan: &str| folder.call(&format!("batch {scan} --out-dir out --resume {QUICK} {options}")).err;
        let were_kept = ["a", "a", "b", "b"].map(|scan| resume(scan).contains("earlier run"));
        assert_eq!(were_kept, [false, true, false, true], "{options}");
    }
}

#[test]
fn wrong_usage_is_refused_before_any_work() {
    let folder = scan(1);
    folder.refuses("batch scan", 2, "--out-dir");
    folder.refuses("batch scan --summary all.xls", 2, ".csv or .parquet");
    folder.refuses("batch scan --summary all.csv --resume", 2, "--out-dir");
    folder.refuses("batch scan --out-dir out --threads 0", 2, "--threads");
    fs::create_dir(folder.path("empty")).unwrap();
    folder.refuses("batch empty --out-dir out", 1, "no file");
}
