use std::fs::File;

use nmssm_decay::{Options, Spectrum, decays};
use slha_format::Document;

use crate::{Folder, assert_close, outcome};

#[test]
fn slha_and_json_hold_the_numbers_of_the_library() {
    let folder = Folder::new();
    let tables = decays(&Spectrum::from_slha(&folder.read("nmssm.slha")).unwrap(), &Options::default()).unwrap();
    let (slha, json) = (folder.output("run nmssm.slha --decays-only"), folder.json("nmssm.slha"));
    let written = Document::parse(&slha).unwrap().decay_tables().unwrap();
    assert_eq!((written.len(), &json["format_version"]), (tables.tables().len(), &1.into()));
    assert_eq!(json["notes"], serde_json::json!(tables.notes()));
    for ((table, slha), json) in tables.tables().iter().zip(written).zip(json["tables"].as_array().unwrap()) {
        assert_eq!((slha.parent, slha.channels.len()), (table.code, table.channels.len()));
        assert_close(slha.width, table.width, 1e-8);
        assert_eq!((json["width"].as_f64(), json["lifetime"].is_null()), (Some(table.width), table.width == 0.0));
        assert!(slha.channels.is_sorted_by(|a, b| a.ratio >= b.ratio));
        for (slha, json) in slha.channels.iter().zip(json["channels"].as_array().unwrap()) {
            let channel = table.channel(&slha.daughters).unwrap();
            assert_close(slha.ratio, channel.ratio, 1e-8);
            assert_eq!(json["daughters"], serde_json::json!(channel.daughters()));
            let numbers = ["ratio", "width", "tree", "correction", "error"].map(|name| json[name].as_f64().unwrap());
            assert_eq!(numbers, [channel.ratio, channel.width, channel.tree, channel.correction, channel.error]);
        }
    }
}

#[test]
fn json_still_has_every_member_of_the_stored_version() {
    fn assert_has_shape(new: &serde_json::Value, stored: &serde_json::Value) {
        assert_eq!(std::mem::discriminant(new), std::mem::discriminant(stored), "{stored}");
        stored.as_object().into_iter().flatten().for_each(|(name, member)| assert_has_shape(&new[name], member));
        stored.get(0).into_iter().for_each(|first| assert_has_shape(&new[0], first));
    }
    let stored: serde_json::Value = serde_json::from_str(include_str!("../samples/version-1.json")).unwrap();
    let new = Folder::new().json("input.slha");
    assert_eq!(new["format_version"], stored["format_version"]);
    assert_has_shape(&new, &stored);
}

#[test]
fn the_table_has_names_lifetimes_and_decay_lengths() {
    let text = Folder::new().output("run mssm.slha --format table");
    let gluino = text.lines().find(|line| line.starts_with("gluino (1000021)")).unwrap();
    let after = |word| gluino.split(' ').skip_while(|own| *own != word).nth(1).unwrap().parse::<f64>().unwrap();
    assert_close(after("lifetime") * after("width"), 6.582e-25, 1e-3);
    assert_close(after("cτ") / after("lifetime"), 2.998e8, 1e-3);
    assert!(text.lines().any(|line| line.starts_with("neutralino1 (1000022)") && line.ends_with("stable")));
}

#[test]
fn the_input_is_kept_and_a_second_run_changes_nothing() {
    let folder = Folder::new();
    let own = "BLOCK MINE # \"é\"\n 1 2.0\nDECAY 1000039 1.0 # not replaced\n 1.0 2 1000022 22\n";
    let replaced = "BLOCK DCINFO\n 1 Other\nDECAY 1000021 123.0\n 1.0 2 1000022 21\n";
    for (name, ending) in [("nmssm.slha", "\n"), ("mssm.slha", "\r\n")] {
        let kept = (folder.read(name) + own).replace('\n', ending);
        folder.write("a.slha", &format!("{kept}{}", replaced.replace('\n', ending)));
        folder.output("run a.slha -o a.slha");
        let first = folder.read("a.slha");
        let data = |line: &&str| line.contains('.') && !line.trim_start().starts_with(['#', '2', '3']);
        assert_eq!(kept.lines().filter(data).find(|line| !first.contains(line)), None);
        assert!(!first.contains("DECAY 1000021 123.0") && !first.contains(" 1 Other"));
        assert_eq!(first.matches(ending).count(), first.lines().count());
        assert_eq!(folder.output("run a.slha"), first);
    }
}

#[test]
fn a_table_is_kept_on_request_and_the_gravitino_switched_off() {
    let folder = Folder::new();
    let own = "BLOCK MASS\n 1000039 1e-9\nDECAY 1000021 123.0\n 1.0 2 1000022 21\n";
    folder.write("a.slha", &(folder.read("mssm.slha") + own));
    assert!(folder.output("run a.slha --keep-table gluino").contains("DECAY 1000021 123.0"));
    assert!(folder.output("run a.slha").contains("-> gravitino photon"));
    assert!(!folder.output("run a.slha --no-gravitino").contains("-> gravitino"));
    folder.refuses("run a.slha --keep-table gluinoo", 2, "--keep-table");
}

#[test]
fn thresholds_are_smooth_unless_an_option_says_otherwise() {
    let folder = Folder::with_point("nmssm/strain-z-threshold");
    let is_smooth = |options: &str| {
        let json = folder.json(&format!("point.slha {options}"));
        let mut channels =
            json["tables"].as_array().unwrap().iter().flat_map(|own| own["channels"].as_array().unwrap());
        channels.any(|channel| channel["shift"] != 0.0)
    };
    let options = ["", "--zero-widths", "--conventions nmsdecay", "--conventions nmsdecay --finite-widths"];
    assert_eq!(options.map(is_smooth), [true, false, false, true]);
}

#[test]
fn standard_input_is_read() {
    let folder = Folder::new();
    let piped = outcome(folder.command("run -").stdin(File::open(folder.path("mssm.slha")).unwrap()));
    assert_eq!(piped.out, folder.output("run mssm.slha"));
}

#[test]
fn each_option_changes_the_tables_and_is_recorded() {
    let folder = Folder::with_point("nmssm/gluino-radiative");
    let base = "point.slha --mass 1000039=1.0";
    let default = folder.json(base);
    let options = "--no-qcd,--no-three-body,--no-loops,--squark-mixing on-shell,--gravitino,--multilim 0.0,\
        --mediators off-shell,--conventions nmsdecay,--mass 5=3.0,--min-br 0.1,--tolerance 1e-9";
    for option in options.split(',') {
        let changed = folder.json(&format!("{base} {option}"));
        assert_ne!(changed["tables"], default["tables"], "{option}");
        assert!(changed["computed_by"].as_str().unwrap().contains(option), "{}", changed["computed_by"]);
    }
}

#[test]
fn the_defaults_are_those_of_the_library() {
    assert!(Folder::new().json("mssm.slha")["computed_by"].as_str().unwrap().ends_with("(default options)"));
}

#[test]
fn notes_go_to_standard_error_and_to_dcinfo() {
    let outcome = Folder::new().call("run input.slha --decays-only");
    let note = outcome.err.lines().find(|line| line.contains("approximate")).unwrap();
    assert!(outcome.out.contains(&format!("     3   {}", note.strip_prefix("note: ").unwrap())));
}

#[test]
fn a_refusal_names_its_cause_and_writes_nothing() {
    let folder = Folder::new();
    folder.write("bad.slha", &folder.read("nmssm.slha").replace("NMNMIX", "OTHER"));
    folder.write("out/old.slha", "old");
    folder.refuses("run bad.slha -o out/old.slha", 1, "NMIX");
    folder.refuses("run bad.slha -o out/new.slha", 1, "bad.slha: ");
    folder.refuses("run absent.slha", 1, "absent.slha: ");
    folder.refuses("run mssm.slha --mass 1000045=1", 1, "1000045");
    assert_eq!(folder.files("out"), [("old.slha".to_owned(), b"old".to_vec())]);
}

#[test]
fn wrong_usage_has_status_2() {
    let folder = Folder::new();
    folder.refuses("run", 2, "<SPECTRUM>");
    folder.refuses("run mssm.slha --multilim -1", 2, "--multilim is -1");
    folder.refuses("run mssm.slha --tolerance nan", 2, "--tolerance is NaN");
    folder.refuses("run mssm.slha --mass 5", 2, "5=4.8");
    folder.refuses("run mssm.slha --format xml", 2, "json");
    folder.refuses("run mssm.slha --decays-only -o ./mssm.slha", 2, "would replace its input");
}

#[test]
fn a_table_is_the_same_alone_as_with_the_rest() {
    let folder = Folder::new();
    // The second is at the threshold of a narrow mediator, whose own width then counts.
    for point in ["nmssm.slha", "mssm.slha --mass stop1=190.0475"] {
        let all = folder.json(&format!("{point} --higgs-tables all"));
        for table in all["tables"].as_array().unwrap() {
            let alone = folder.json(&format!("{point} --only {}", table["code"]));
            assert_eq!(alone["tables"].as_array().unwrap(), std::slice::from_ref(table), "{point}");
        }
    }
    assert_eq!(folder.output("run input.slha --only N2 --only h").matches("\nDECAY").count(), 2);
    folder.output("batch input.slha --out-dir out --only N2");
    assert_eq!(folder.read("out/input.slha"), folder.output("run input.slha --only N2"));
    folder.refuses("run mssm.slha --only e", 2, "has no decay table");
    folder.refuses("run mssm.slha --only N5", 1, "no particle with the code 1000045");
    folder.refuses("run mssm.slha --only N2 --format param-card", 1, "needs every table");
}
