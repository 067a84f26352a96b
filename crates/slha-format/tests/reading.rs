//! Encodings, numbers and limits.

use std::io::{self, Read, Write};

use flate2::{Compression, write::GzEncoder};
use slha_format::{Document, Error, MAX_FILE_BYTES, MAX_LINE_BYTES, decode, parse_number, read};

const TEXT: &str = "Block MASS # Müller\n 25 1.25E+02\n";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_encoding_gives_the_same_text() {
    let marked = format!("\u{feff}{TEXT}");
    let mut files = vec![TEXT.chars().map(|c| c as u8).collect(), TEXT.replace('\n', "\r").into_bytes()];
    for text in [TEXT, &marked] {
        files.push(text.into());
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.push(text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect());
    }
    for bytes in files {
        assert_eq!(decode(&bytes).unwrap(), TEXT);
        assert_eq!(read(&gzip(&bytes)[..]).unwrap(), TEXT);
    }
}

#[test]
fn damaged_files_are_named_as_such() {
    assert!(matches!(decode(&gzip(TEXT.as_bytes())[..30]), Err(Error::Gzip(_))));
    assert_eq!(decode(b"\x7fELF\x02\x01\x01\0\0"), Err(Error::NotText));
    assert_eq!(Document::parse("\n<slha>\nBLOCK MASS\n").unwrap_err(), Error::UnclosedCard { line: 2 });
}

#[test]
fn numbers_are_read_as_fortran_writes_them() {
    for (field, value) in [("1.5d3", 1500.0), (".1172D0", 0.1172), ("1.0-100", 1e-100), ("-2.5+101", -2.5e101)] {
        assert_eq!(parse_number(field), Some(value));
    }
    for field in ["1,5", "1-2", "NaN", "inf", "1e999", "*****", "1.0E", ""] {
        assert_eq!(parse_number(field), None, "{field}");
    }
}

#[test]
fn size_limits_hold_before_and_after_decompression() {
    assert_eq!(read(io::repeat(b'\n')), Err(Error::TooLarge));
    assert_eq!(decode(&gzip(&[b'\n'; 1 << 20]).repeat(1000)), Err(Error::TooLarge));
    assert_eq!(decode(&vec![b'\n'; MAX_FILE_BYTES]).unwrap().len(), MAX_FILE_BYTES);
    let with_line = |length| Document::parse(&format!("{TEXT}{}\n", "#".repeat(length))).map(|_| ());
    assert_eq!(with_line(MAX_LINE_BYTES), Ok(()));
    assert_eq!(with_line(MAX_LINE_BYTES + 1), Err(Error::LineTooLong { line: 3 }));
}

#[test]
fn an_event_file_may_have_any_size() {
    let header = format!("<header>\n<slha>\n{TEXT}</slha>\n");
    let text = read(header.as_bytes().chain(io::repeat(b'1'))).unwrap();
    let document = Document::parse(&text).unwrap();
    assert_eq!((document.text(), document.blocks().next().unwrap().line()), (TEXT, 3));
}

#[test]
fn a_cut_line_differs_from_a_missing_newline() {
    let cut_at = |last: &str| Document::parse(&format!("{TEXT}{last}")).unwrap().truncated_at();
    for last in [" 35", " 35 4.1", " 35 4.10E+0", "BLO", "DECAY 25"] {
        assert_eq!(cut_at(last), Some(3), "{last}");
    }
    for last in [" 35 4.10E+02", " 35 410", " 35 4.1 # H", "DECAY 25 0.004", "the end"] {
        assert_eq!(cut_at(last), None, "{last}");
    }
}

#[test]
fn text_after_a_value_is_passed_over_only_if_it_cannot_change_it() {
    let rest = |line: &str| {
        let text = format!("BLOCK X\n{line}\n");
        let entry = Document::parse(&text).unwrap().blocks().next().unwrap().entries().next().unwrap();
        entry.indexed_with_rest::<1>().map(|(_, _, rest)| rest).map_err(|error| error.to_string())
    };
    for line in ["2 450 # TeV", "2 450 GeV", "2 450 [GeV^2]", "2 450 ! wino"] {
        assert_eq!(rest(line), Ok(None), "{line}");
    }
    for text in ["M2", "default value", "- the wino", "0.0", "-7.2+165"] {
        assert_eq!(rest(&format!("2 4.5 {text} # c")), Ok(Some(text.into())));
    }
    for text in ["TeV", "tev/c2", "(MeV)", "E+02", "d3", "E +02", "+ 50", "+50", "- 50", "*2", "x10^2", "GeV / 2", "%"]
    {
        let line = format!("2 4.5 {text}");
        assert!(rest(&line).is_err_and(|message| message.contains(&line)), "{line}");
    }
    assert!(rest("2 1 500").is_err());
}

#[test]
fn a_scale_has_many_spellings() {
    let scale = |words: &str| Document::parse(&format!("BLOCK X {words}\n")).unwrap().blocks().next().unwrap().scale();
    for words in ["Q= 1e3", "q=1000 GeV", "AT Q = 1d3", "MLANDAU= 1000", "Q 1000", "Q: 1000", "1000", "(Q=1000)"] {
        assert_eq!(scale(words), Ok(Some(1000.0)), "{words}");
    }
    assert_eq!(scale("(SUSY scale) # Q= 5"), Ok(None));
    assert!(scale("Q= 1 TeV").is_err() && scale("Q= high").is_err());
}
