//! Numbers as spreadsheets and other programs spell them.

/// What stands for an empty cell.
const EMPTY_WORDS: [&str; 9] = ["na", "n/a", "#n/a", "<na>", "nan", "null", "none", "missing", "\\n"];
/// What may set thousands apart, beside the point and the comma.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The character between the whole part and the decimals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Point,
    Comma,
}

/// What a cell's text says, taken alone.
#[derive(Debug, PartialEq)]
pub enum Reading {
    Empty,
    Text,
    /// With the mark that it can only have been written with, if it shows one.
    Number(f64, Option<Mark>),
    /// Such as `1,234`, with its value for either mark.
    Ambiguous {
        point: f64,
        comma: f64,
    },
}

pub fn read(cell: &str) -> Reading {
    if cell.is_empty() || EMPTY_WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word)) {
        return Reading::Empty;
    }
    if !cell.contains([',', '.']) {
        return number(cell, Mark::Point).map_or(Reading::Text, |value| Reading::Number(value, None));
    }
    match (number(cell, Mark::Point), number(cell, Mark::Comma)) {
        (Some(point), Some(comma)) => Reading::Ambiguous { point, comma },
        (Some(value), None) => Reading::Number(value, Some(Mark::Point)),
        (None, Some(value)) => Reading::Number(value, Some(Mark::Comma)),
        (None, None) => Reading::Text,
    }
}

fn number(cell: &str, mark: Mark) -> Option<f64> {
    if mark == Mark::Point
        && let Ok(value) = cell.parse()
    {
        return Some(value);
    }
    if let Some(percent) = cell.strip_suffix('%') {
        return number(percent.trim_end_matches(['%', ' ', '\u{a0}']), mark).map(|value| value / 100.0);
    }
    let (decimal, thousands) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    let unsigned = cell.trim_start_matches(['+', '-', '−']);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == decimal) {
        return None;
    }
    let (whole, rest) = unsigned.split_at(unsigned.find([decimal, 'e', 'E', 'd', 'D']).unwrap_or(unsigned.len()));
    let is_spacer = |c: char| c == thousands || SPACERS.contains(&c);
    if whole.contains(is_spacer) {
        let mut groups = whole.split(is_spacer);
        let first = groups.next()?;
        let is_grouped = (1..=3).contains(&first.len()) && !first.starts_with('0') && groups.all(|own| own.len() == 3);
        // A number with an exponent has no thousands.
        if !is_grouped || rest.contains(char::is_alphabetic) {
            return None;
        }
    }
    if rest.contains(thousands) {
        return None;
    }
    let sign = &cell[..cell.len() - unsigned.len()];
    let plain = [sign, &whole.replace(is_spacer, ""), &rest.replace(decimal, ".")].concat();
    slha_format::parse_number(&plain.replace('−', "-"))
}

#[test]
fn a_cell_shows_its_mark_or_is_ambiguous() {
    for (cell, value, mark) in [
        ("100", 100.0, None),
        ("1 000", 1000.0, None),
        ("−2E−3", -0.002, None),
        ("inf", f64::INFINITY, None),
        ("0.821", 0.821, Some(Mark::Point)),
        ("1.234e-5", 1.234e-5, Some(Mark::Point)),
        ("1,234.5", 1234.5, Some(Mark::Point)),
        ("1.5D+02", 150.0, Some(Mark::Point)),
        ("0,821", 0.821, Some(Mark::Comma)),
        ("-1.234,5", -1234.5, Some(Mark::Comma)),
        ("1,234E-05", 1.234e-5, Some(Mark::Comma)),
        ("12,5 %", 0.125, Some(Mark::Comma)),
    ] {
        assert_eq!(read(cell), Reading::Number(value, mark), "{cell}");
    }
    assert_eq!(read("1,234"), Reading::Ambiguous { point: 1234.0, comma: 1.234 });
    assert_eq!(["NA", "nan"].map(read), [Reading::Empty, Reading::Empty]);
    assert_eq!(["1,2,3", "e- e+", "1 2", "007.slha"].map(read), [const { Reading::Text }; 4]);
}
