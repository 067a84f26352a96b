use crate::{Folder, assert_close};

#[test]
fn the_shares_add_up_to_the_width() {
    let folder = Folder::with_point("nmssm/z-just-off-shell");
    let channels = [
        ("point.slha", "neutralino2", ["neutralino1", "e-", "e+"]),
        ("nmssm.slha", "gluino", ["neutralino1", "t", "tbar"]),
        ("nmssm.slha", "gluino", ["t", "chargino1-", "bbar"]),
    ];
    for (file, parent, daughters) in channels {
        let text = folder.output(&format!("explain {file} {parent} {}", daughters.join(" ")));
        let rows = text.lines().skip_while(|line| !line.contains("share")).skip(1).take_while(|line| !line.is_empty());
        let rows: Vec<Vec<&str>> = rows.map(|row| row.split_whitespace().collect()).collect();
        let sum = |at: usize| rows.iter().map(|row| row[at].trim_end_matches('%').parse::<f64>().unwrap()).sum();
        assert!(rows.len() > 2 && rows[rows.len() - 1][2] == "interference", "{text}");
        assert_close(sum(0), folder.channel(file, parent, &daughters, "width"), 1e-5);
        assert_close(sum(1), 100.0, 1e-4);
    }
}

#[test]
fn a_two_body_channel_has_its_source_couplings_and_qcd_factor() {
    let folder = Folder::new();
    let text = folder.output("explain input.slha gluino stop1 tbar");
    assert_eq!(folder.output("explain input.slha 1000021 1000006 -6"), text);
    let [width, tree] =
        ["width", "tree"].map(|member| folder.channel("input.slha", "gluino", &["stop1", "tbar"], member));
    let factor = format!("QCD factor          {:.6}", width / tree);
    assert!(["Declared in amplitudes/", "left = ", &factor].iter().all(|part| text.contains(part)), "{text}");
}

#[test]
fn an_absent_channel_has_its_reason() {
    let folder = Folder::new();
    let reasons = [
        ("neutralino1 neutralino2 Z", "closed"),
        ("chargino1 neutralino1 Z", "charge"),
        ("gluino neutralino1 t tbar --no-three-body", "--no-three-body"),
        ("chargino2 neutralino1 e+ nu_e", "left out: chargino2+ -> neutralino1 W+ is open"),
    ];
    for (channel, reason) in reasons {
        let text = folder.output(&format!("explain nmssm.slha {channel}"));
        assert!(text.contains("This channel is absent") && text.contains(reason), "{text}");
    }
}

#[test]
fn a_parent_alone_lists_its_channels() {
    let folder = Folder::new();
    assert!(folder.output("explain mssm.slha STAU1").starts_with("stau1- (1000015)"));
    folder.refuses("explain mssm.slha e", 1, "no decay table");
    folder.refuses("explain mssm.slha neutralino5", 1, "no particle with the code 1000045");
}

#[test]
fn a_mistyped_name_gets_a_suggestion() {
    let folder = Folder::new();
    folder.refuses("explain mssm.slha nutralino2", 2, "did you mean `neutralino2`?");
    folder.refuses("explain mssm.slha gluino sotp1 tbar", 2, "did you mean `stop1`?");
    folder.refuses("explain mssm.slha xyzzy", 2, "the names are d u s c b t e-");
}
