//! Runs that overlap, are interrupted or are resumed lose nothing and leave nothing.

use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::scan::{number, rows};
use crate::{Folder, outcome};

/// It says who it is, and gives its spectrum once the file `$1.go` exists.
const WAITING: &str = "echo $$ > $1.id; mv $1.id $1.started; while [ ! -e $1.go ]; do sleep 0.02; done; cat mssm.slha";

fn wait_until(holds: impl Fn() -> bool) {
    for _ in 0..6000 {
        if holds() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it never came to hold");
}

/// A scan of one point to `out/t.csv`, once its spectrum program is running.
fn waiting_scan(folder: &Folder, name: &str, m1: u32) -> Child {
    folder.write("waiting.sh", WAITING);
    std::fs::create_dir_all(folder.path("out")).unwrap();
    let mut command = folder.command(&format!("scan input.slha --vary M1={m1}:{m1}:1 -c mass(N1) -o out/t.csv"));
    let scan = command.args(["--spectrum-from", &format!("sh waiting.sh {name}")]).stderr(Stdio::null()).spawn();
    wait_until(|| folder.path(&format!("{name}.started")).exists());
    scan.unwrap()
}

#[test]
fn each_of_two_scans_to_one_file_publishes_its_own_table() {
    let folder = Folder::new();
    let scans = [("first", 1), ("second", 2)].map(|(name, m1)| (waiting_scan(&folder, name, m1), name, m1));
    for (mut scan, name, m1) in scans {
        folder.write(&format!("{name}.go"), "");
        assert!(scan.wait().unwrap().success());
        let table = rows(&folder.read("out/t.csv"));
        assert_eq!((table.len(), number(&table[0], "M1")), (1, f64::from(m1)));
    }
    assert_eq!(folder.names("out"), ["t.csv"]);
}

#[test]
fn a_signal_ends_the_spectrum_program_and_leaves_the_old_table() {
    // A test that runs in the background has SIGINT ignored, and so has the command.
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let ignored = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    for signal in [2, 15].into_iter().filter(|signal| (ignored.unwrap() >> (signal - 1)) & 1 == 0) {
        let folder = Folder::new();
        folder.write("out/t.csv", "old");
        let mut scan = waiting_scan(&folder, "hung", 1);
        assert_eq!(folder.names("out").len(), 2);
        Command::new("sh").args(["-c", &format!("kill -{signal} {}", scan.id())]).status().unwrap();
        assert_eq!(scan.wait().unwrap().signal(), Some(signal));
        assert_eq!(folder.files("out"), [("t.csv".to_owned(), b"old".to_vec())]);
        let program = Path::new("/proc").join(folder.read("hung.started").trim()).join("cwd");
        wait_until(|| !program.exists());
    }
}

#[test]
fn the_next_scan_clears_what_a_killed_one_left() {
    let folder = Folder::new();
    let mut scan = waiting_scan(&folder, "killed", 1);
    scan.kill().unwrap();
    scan.wait().unwrap();
    folder.write("killed.go", "");
    assert_eq!(folder.names("out").len(), 1);
    folder.output("scan mssm.slha --vary t1=400:400:1 -c mass(t1) -o out/t.csv");
    assert_eq!(folder.names("out"), ["t.csv"]);
}

#[test]
fn resume_spares_the_program_only_for_a_whole_output_of_the_same_script() {
    for (format, name) in [("slha", "out/x"), ("json", "out/x.json"), ("param-card", "out/x.dat")] {
        let folder = Folder::new();
        folder.write("in/x", &folder.read("mssm.slha"));
        folder.write("script", "echo >> calls; cat");
        let calls_after_resuming = || {
            let options = "--no-qcd --no-three-body --no-loops --higgs-tables none";
            let mut batch = folder.command(&format!("batch in --out-dir out --resume --format {format} {options}"));
            assert_eq!(outcome(batch.args(["--spectrum-from", "sh script"])).status, Some(0));
            folder.read("calls").len()
        };
        assert_eq!(calls_after_resuming(), 1);
        let whole = folder.read(name);
        folder.write(name, &format!("{whole}# appended\n"));
        assert_eq!(calls_after_resuming(), 1, "{format}");
        folder.write(name, &whole[..=whole.trim_end().rfind('\n').unwrap()]);
        assert_eq!((calls_after_resuming(), folder.read(name) == whole), (2, true), "{format}");
        folder.write("script", "echo >> calls; cat nmssm.slha");
        assert_eq!((calls_after_resuming(), folder.read(name).contains("1000045")), (3, true), "{format}");
    }
}

#[test]
fn no_result_of_a_batch_replaces_an_input() {
    let folder = Folder::new();
    let spectrum = folder.read("mssm.slha");
    folder.write("in/m.csv", &spectrum);
    folder.write("real/x.slha", &spectrum);
    std::fs::create_dir(folder.path("links")).unwrap();
    std::os::unix::fs::symlink("../real/x.slha", folder.path("links/x.slha")).unwrap();
    folder.refuses("batch in/m.csv nmssm.slha --summary ./in/m.csv", 2, "would replace its input");
    folder.refuses("batch in --summary in/m.csv", 2, "would replace its input");
    folder.refuses("batch links --out-dir real --decays-only", 1, "would replace its input");
    assert!(folder.read("in/m.csv") == spectrum && folder.read("real/x.slha") == spectrum);
}
