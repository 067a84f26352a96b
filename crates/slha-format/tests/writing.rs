//! What a writer keeps, replaces and appends.

use slha_format::{Document, Scientific, Writer};

fn rewrite(text: &str) -> String {
    let mut writer = Writer::replacing(&Document::parse(text).unwrap(), |code| code == 1000021);
    writer.decay(1000021, 2.0, "new");
    writer.channel(1.0, &[-1000006, 6], "");
    writer.finish()
}

#[test]
fn only_the_replaced_tables_go() {
    let kept = ["title\nBlock Mass\n\t25 125 # h\n", "DECAY 25 NaN\n 1.0 2 5 -5\nBLOCK LATE\n 1 2\n"];
    let old = "BLOCK DCINFO\n 1 old\n#  PDG  Width\ndecay 1000021 1.0\n#  BR NDA\n 1.0 2 1000022 21\n";
    let new = "DECAY   1000021     2.00000000E+00   # new\n     1.00000000E+00    2  -1000006         6\n";
    for ending in ["\n", "\r\n"] {
        let output = rewrite(&[kept[0], old, kept[1]].concat().replace('\n', ending));
        assert_eq!(output, [kept[0], kept[1], new].concat().replace('\n', ending));
        assert_eq!(rewrite(&output), output);
    }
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
