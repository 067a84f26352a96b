//! What a writer keeps, replaces and appends.

use slha_format::{Document, Edits, MAX_WRITTEN_LINE, Scientific, Writer};

fn rewrite(text: &str) -> String {
    let mut writer = Writer::replacing(&Document::parse(text).unwrap(), |code| code == 1000021);
    writer.decay(1000021, 2.0, "new");
    writer.channel(1.0, &[-1000006, 6], "");
    writer.finish()
}

#[test]
fn only_the_replaced_tables_go() {
    let kept = ["# title\nBlock Mass\n\t25 125 # h\n", "DECAY 25 NaN\n 1.0 2 5 -5\nBLOCK LATE\n 1 2\n"];
    let old = "BLOCK DCINFO\n 1 old\n#  PDG  Width\ndecay 1000021 1.0\n#  BR NDA\n 1.0 2 1000022 21\n";
    let new = "DECAY   1000021     2.00000000E+00   # new\n     1.00000000E+00    2  -1000006         6\n";
    for ending in ["\n", "\r\n"] {
        let output = rewrite(&[kept[0], old, kept[1]].concat().replace('\n', ending));
        assert_eq!(output, [kept[0], kept[1], new].concat().replace('\n', ending));
        assert_eq!(rewrite(&output), output);
    }
}

#[test]
fn a_note_that_moves_below_another_table_does_not_change_it() {
    let kept = "DECAY 25 0.1\n 1.0 2 5\n";
    let output = rewrite(&format!("{kept}DECAY 1000021 1.0\n 1.0 2 1000022 21\n# for large tan β\n"));
    assert!(output.starts_with(&format!("{kept}# for large tan β\n")), "{output}");
    assert_eq!(rewrite(&output), output);
    assert!(rewrite("#\n\u{feff}BLOCK X\n 1 2\n# β\n").starts_with("#\nBLOCK X\n 1 2\n# β\nDECAY"));
}

#[test]
fn text_stays_text() {
    let text = "a\nDECAY 6 1\rBLOCK X\u{2028}</slha><slha> # \0";
    let mut writer = Writer::new();
    writer.block("DCINFO", text);
    writer.text_entry(3, text, text);
    let output = writer.finish();
    assert_eq!(output.matches(|c: char| c.is_control() || c == '\u{2028}').count(), 2);
    assert!(!output.contains("</slha") && !output.contains("<slha"));
}

#[test]
fn numbers_are_rounded_as_the_standard_library_rounds_them() {
    let sweep = (0..20_000).map(|i| 1.0371_f64.powi(i - 10_000));
    for value in sweep.chain([0.0, -1.0, 9.999_999_995, 1.000_000_005, 1e22, 5e-324, f64::MAX]) {
        let written = Scientific(value).to_string();
        assert_eq!(written.parse::<f64>(), format!("{value:.8e}").parse(), "{written}");
    }
    assert_eq!(Scientific(-1.5e-100).to_string(), "-1.50000000E-100");
}

#[test]
fn integers_are_apart_whatever_their_size() {
    let codes = [0, -1, 9, 10, -99, 1000022, -2000015, 99_999_999, 100_000_000, -999_999_999, i32::MAX, i32::MIN];
    let mut writer = Writer::new();
    writer.decay(6, 1.0, "");
    writer.channel(1.0, &codes, "");
    let output = writer.finish();
    assert_eq!(Document::parse(&output).unwrap().decay_tables().unwrap()[0].channels[0].daughters, codes);
    for value in (-10_000..10_000).map(|i: i32| i * i.abs()) {
        let mut writer = Writer::new();
        writer.integer_entry(1, value, "");
        assert_eq!(writer.finish(), format!("     1 {value:5}\n"));
    }
}

#[test]
fn lines_that_other_readers_stop_at_are_mended() {
    for (line, mended) in [
        ("My point\n", "##My point\n"),
        ("  Block X\n1 2.5\n", "Block X\n 1 2.5\n"),
        ("BLOCK X\n 1 2\n 2 1.5d3 # a\n", "BLOCK X\n 1 2\n 2 1.5e3   # a\n"),
        ("BLOCK X\n 1\u{a0}2\n the end\n", "BLOCK X\n 1 2\n## the end\n"),
        ("BLOCK X\n 1 2\n# BLOCK Y\n 1 3\n", "BLOCK X\n 1 2\n# BLOCK Y\n## 1 3\n"),
        ("BLOCK X\n 1 2\n 67.8% to b\n 5 # none\n 6 7\n", "BLOCK X\n 1 2\n## 67.8% to b\n## 5 # none\n 6 7\n"),
        ("BLOCK SPINFO\n 3 # Landau pole\n 3\n", "BLOCK SPINFO\n     3   Landau pole\n     3   -\n"),
        ("BLOCK SPINFO\n 3 # large tan β\n", "BLOCK SPINFO\n     3   large tan β\n"),
        ("BLOCK SPINFO\n \u{a0}3 large tan β\n", "BLOCK SPINFO\n 3 large tan β\n"),
        ("BLOCK SPINFO\n3 \u{90} # Landau pole\n", "BLOCK SPINFO\n     3   Landau pole\n"),
        ("DECAY 25 0.1\n 1.0 2 5 -5 b bbar\n", "DECAY 25 0.1\n 1.0 2 5 -5   # b bbar\n"),
        ("BLOCK X\n 1 2\n\u{10}# note\n", "BLOCK X\n 1 2\n## # note\n"),
        ("DECAY1L 25 0.1\n 1.0 2 5 -5\n", "##DECAY1L 25 0.1\n## 1.0 2 5 -5\n"),
        (
            "BLOCK MASS\n 25 125 GeV\n 35 300.0 0.0\n",
            "BLOCK MASS\n 25 125   # GeV\n 35 300.0   # after the value: 0.0\n",
        ),
        ("BLOCK MASS\n 25 1\nBLOCK MASS\n 0.5 2 5 -5\n", "BLOCK MASS\n 25 1\n## 0.5 2 5 -5\n"),
        ("BLOCK MASS\n25 1\u{90}25\n", "BLOCK MASS\n 25 1\u{90}25\n"),
        ("BLOCK MASS\n 25 \u{90} 125\n", "BLOCK MASS\n 25 \u{90}   # after the value: 125\n"),
        ("BLOCK MASS\n 25 1\nBLOCK X\nBLOCK MASS\n 25 2\n", "BLOCK MASS\n 25 1\n 25 2\nBLOCK X\n"),
    ] {
        let copy = |text: &str| Writer::replacing(&Document::parse(text).unwrap(), |_| false).finish();
        assert_eq!(copy(line), mended);
        assert_eq!(copy(mended), mended);
    }
}

#[test]
fn no_line_is_too_long() {
    let long = "many wörds ".repeat(60);
    let mut writer = Writer::replacing(&Document::parse(&format!("BLOCK X\n 1 2 # {long}\n")).unwrap(), |_| false);
    writer.block("DCINFO", &long);
    writer.text_entry(3, &long, "");
    writer.comment(&"x".repeat(500));
    let output = writer.finish();
    assert!(output.lines().all(|line| line.len() <= MAX_WRITTEN_LINE));
    assert_eq!((output.matches("wörds").count(), output.matches('x').count()), (180, 500));
}

#[test]
fn a_long_line_keeps_its_values_and_is_cut_once() {
    let copy = |text: &str| Writer::replacing(&Document::parse(text).unwrap(), |_| false).finish();
    assert_eq!(copy(&format!("BLOCK MASS\n 25{}125.0\n", " ".repeat(200))), "BLOCK MASS\n 25 125.0\n");
    for count in 80..100 {
        let once = copy(&format!("BLOCK X\n 1 2 {} # a comment\n", "ÿ".repeat(count)));
        assert_eq!(copy(&once), once);
    }
}

#[test]
fn entries_are_set_in_their_block() {
    let mut edits = Edits::default();
    edits.set("MODSEL", 3, |writer| writer.integer_entry(3, 1, ""));
    let copy = |text: &str| Writer::editing(&Document::parse(text).unwrap(), &edits, |_| false).finish();
    assert_eq!(
        copy("Block modsel\n 3 0\n 1 0\n# next\nBLOCK X\n"),
        "Block modsel\n 1 0\n     3     1\n# next\nBLOCK X\n"
    );
    assert_eq!(copy("BLOCK X\n"), "BLOCK X\nBLOCK MODSEL\n     3     1\n");
}

#[test]
fn a_signature_holds_until_a_value_is_edited() {
    let mut writer = Writer::new();
    writer.signed_decay(6, 1.5, "top", "ours");
    writer.channel(0.75, &[5, 24], "");
    writer.channel(0.25, &[3, 24], "");
    let text = writer.finish();
    let is_signed =
        |text: &str, by| Document::parse(text).unwrap().decay_sections().all(|table| table.is_signed_by(by));
    assert!(is_signed(&text, "ours") && is_signed(&text.replace("  ", " ").replace("E+00", ""), "ours"));
    assert!(!is_signed(&text, "theirs"));
    for (old, new) in [("1.50", "1.51"), ("7.5", "7.0"), ("  3  ", "  1  "), ("24\n", "24\n 0.1 2 1 24\n")] {
        assert!(!is_signed(&text.replace(old, new), "ours"), "{new}");
    }
}

#[test]
fn copied_tables_keep_their_credit() {
    let mut edits = Edits::default();
    edits.keep_credits("ours");
    let copy = |text: &str| {
        let mut writer = Writer::editing(&Document::parse(text).unwrap(), &edits, |_| false);
        writer.block("DCINFO", "");
        writer.text_entry(1, "ours", "");
        writer.finish()
    };
    let output = copy("BLOCK DCINFO\n 1 A\n 2 1.0\nDECAY 25 0.1 # h\nBLOCK DCINFO\n 1 B\nDECAY 6 1.5\n");
    assert!(output.starts_with("DECAY 25 0.1 # h [from A 1.0]\nDECAY 6 1.5   # [from B]\n"), "{output}");
    assert_eq!(copy(&output), output);
}

#[test]
fn an_entry_with_several_indices_is_set_alone() {
    let document = Document::parse("BLOCK N\n  1  1  0.5\n  1  2  0.6\n").unwrap();
    let mut edits = Edits::default();
    edits.set_at("N", &[1, 2], |writer| writer.entry(&[1, 2], 0.7, ""));
    let text = Writer::editing(&document, &edits, |_| false).finish();
    let written = Document::parse(&text).unwrap();
    assert_eq!([1, 2].map(|column| written.number("N", &[1, column], 1.0)), [Ok(Some(0.5)), Ok(Some(0.7))]);
    assert!(!text.contains("0.6"));
}
