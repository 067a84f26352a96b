//! The quick ways to read lines, fields and numbers agree with the plain ones, wherever a chunk of bytes ends.

use slha_format::{Document, Writer, parse_number};

#[test]
fn a_number_in_the_standard_form_is_correctly_rounded() {
    for digits in (0..1_000_000_000).step_by(999_983).chain([1, 999_999_999]) {
        for exponent in -20..=35 {
            let sign = if digits % 2 == 0 { "-" } else { "" };
            let field = format!("{sign}{}.{:08}E{exponent:+03}", digits / 100_000_000, digits % 100_000_000);
            assert_eq!(parse_number(&field).map(f64::to_bits), field.parse().ok().map(f64::to_bits), "{field}");
        }
    }
}

#[test]
fn a_neighbour_of_the_digits_is_no_digit() {
    for (at, wrong) in (0..14).flat_map(|at| ["/", ":", "?", "p"].map(|wrong| (at, wrong))) {
        let mut field = String::from("1.23456789E+02");
        field.replace_range(at..=at, wrong);
        assert_eq!(parse_number(&field), None, "{field}");
    }
}

#[test]
fn entries_are_read_at_any_column() {
    for (gap, ending) in (1..80).flat_map(|gap| ["\n", "\r\n", "\r"].map(|ending| (" ".repeat(gap), ending))) {
        let lines = [format!("{gap}25 1.5"), format!(" 1234567890{gap}2.5#\u{c}é"), format!("\t-6\u{a0}3.5{gap}# x")];
        let text = format!("BLOCK MASS{ending}{}", lines.join(ending));
        let document = Document::parse(&text).unwrap();
        let entries = document.blocks().flat_map(|block| block.entries());
        let read: Vec<_> = entries.map(|entry| (entry.line(), entry.indexed().unwrap(), entry.comment())).collect();
        assert_eq!(read, [(2, ([25], 1.5), ""), (3, ([1234567890], 2.5), "é"), (4, ([-6], 3.5), "x")], "{text:?}");
    }
}

#[test]
fn a_copy_is_mended_at_any_column() {
    let copy = |text: String| Writer::replacing(&Document::parse(&text).unwrap(), |_| false).finish();
    for gap in (1..40).map(|gap| " ".repeat(gap)) {
        assert_eq!(copy(format!("BLOCK A\n 1{gap}1.5D3\n")), "BLOCK A\n 1 1.5e3\n");
        let bare_index = copy(format!("BLOCK A\n 1 1.5\n 2{gap}# the value is missing\n 3 1.5\n"));
        assert!(bare_index.contains("\n## 2"), "{bare_index}");
    }
}
