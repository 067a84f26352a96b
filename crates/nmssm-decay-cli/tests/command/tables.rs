//! `plot plane` on tables that other programs have saved again, and the notes of many points.

use crate::{Folder, repository};

const PLANE: &str = "--x M1 --y M2 --ratio N3 N1 h";

/// The table that `tests/data/tables/README.md` describes.
fn clean() -> String {
    std::fs::read_to_string(repository("tests/data/tables/clean.csv")).unwrap()
}

fn each_cell(text: &str, separator: &str, change: impl Fn(&str) -> String) -> String {
    text.lines().map(|line| line.split(',').map(&change).collect::<Vec<_>>().join(separator) + "\n").collect()
}

#[test]
fn text_in_any_dialect_gives_the_same_plane() {
    let folder = Folder::new();
    let clean = clean();
    folder.write("clean.csv", &clean);
    let expected = folder.output(&format!("plot plane clean.csv {PLANE}"));
    let (header, rows) = clean.split_once('\n').unwrap();
    let reversed: String = rows.lines().rev().map(|line| format!("{line}\n")).collect();
    let tabs = clean.replace(',', "\t");
    let texts = [
        each_cell(&clean, ",", |cell| format!("\"{}\"", cell.replace('.', ","))),
        each_cell(&clean, ";", |cell| cell.replace('.', ",")),
        each_cell(&clean, ", ", |cell| if cell.is_empty() { "NA" } else { cell }.to_owned()),
        format!("\u{feff}sep=;\r\n{}", clean.replace(',', ";").replace('\n', "\r\n")),
        format!("My scan, second try\n,,,,,\n{clean},,,,,\n"),
        format!("# {header}\n{reversed}"),
        clean.replace(",,\n", "\n"),
        tabs.clone(),
    ];
    let utf16 = format!("\u{feff}{tabs}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in texts.into_iter().map(String::into_bytes).chain([utf16]) {
        std::fs::write(folder.path("saved.txt"), &bytes).unwrap();
        let drawn = folder.output(&format!("plot plane saved.txt {PLANE}"));
        assert!(drawn == expected, "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn parquet_of_any_codec_and_precision_gives_the_same_plane() {
    let folder = Folder::new();
    let plane = |name: &str| {
        std::fs::copy(repository(&format!("tests/data/tables/{name}")), folder.path(name)).unwrap();
        folder.output(&format!("plot plane {name} {PLANE}"))
    };
    let expected = plane("clean.csv");
    for name in ["zstd", "gzip", "lz4", "brotli"] {
        assert!(plane(&format!("{name}.parquet")) == expected, "{name}");
    }
    let single = |cell: &str| cell.parse::<f32>().map_or_else(|_| cell.to_owned(), |number| number.to_string());
    folder.write("single.csv", &each_cell(&clean(), ",", single));
    assert!(plane("float32.parquet") == folder.output(&format!("plot plane single.csv {PLANE}")));
}

#[test]
fn the_rows_of_a_long_table_may_come_in_any_order() {
    let folder = Folder::new();
    let table = folder.output("scan input.slha --vary M1=100:400:2 --vary M2=300:900:2 --no-qcd --no-three-body");
    let mut records: Vec<_> = csv::Reader::from_reader(table.as_bytes()).into_records().map(Result::unwrap).collect();
    records.sort_by(|a, b| a[10].cmp(&b[10]));
    let mut sorted = csv::Writer::from_writer(format!("{}\n", table.lines().next().unwrap()).into_bytes());
    records.iter().for_each(|record| sorted.write_record(record).unwrap());
    folder.write("sorted.csv", str::from_utf8(&sorted.into_inner().unwrap()).unwrap());
    folder.write("long.csv", &table);
    let plane = |name: &str| folder.output(&format!("plot plane {name} {PLANE}"));
    assert!(plane("sorted.csv") == plane("long.csv"));
}

#[test]
fn a_cell_that_cannot_be_read_is_named() {
    let folder = Folder::new();
    let table = |last: &str| folder.write("x.csv", &format!("M1;M2;mass(N1)\n1;1;7\n1;2;8\n2;1;9\n2;2{last}\n"));
    let plane = "plot plane x.csv --x M1 --y M2 --column mass(N1)";
    table(";1,234");
    folder.refuses(plane, 1, "line 5: `1,234` could be 1234 or 1.234");
    table("");
    folder.refuses(plane, 1, "line 5 has 2 cells");
    table(";#DIV/0!");
    assert!(folder.call(plane).err.contains("are no numbers, and are left out. One is `#DIV/0!`"));
    folder.write("x.csv", "M1,M2,mass(N1)\n1,1,7 GeV\n1,2,8 GeV\n2,1,9 GeV\n");
    folder.refuses(plane, 1, "should be a number, but is `7 GeV`");
}

#[test]
fn markup_in_a_table_is_drawn_as_text() {
    let folder = Folder::new();
    folder.write("x.csv", "x<a>&,y,lab\n1,1,<i>&\n1,2,b\u{1}\u{ffff}c\n2,1,]]>\n2,2,é\n");
    let svg = folder.output("plot plane x.csv --x x<a>& --y y --column lab");
    assert!(["x&lt;a&gt;&amp;", "&lt;i&gt;&amp;", "]]&gt;", ">bc<"].iter().all(|text| svg.contains(text)), "{svg}");
    // This parses the SVG.
    folder.output("plot plane x.csv --x x<a>& --y y --column lab -o x.pdf");
}

#[test]
fn a_plane_counts_its_notes_by_kind() {
    let folder = Folder::new();
    let large = |channel: &str, more: &str| {
        format!("The QCD correction exceeds 50% in {channel}{more}, so higher orders matter")
    };
    let notes = [
        large("gluino -> stop1 tbar (+61%)", ""),
        large("stop2 -> stop1 Z (-70%)", " and 3 more channels") + " | The width is only a lower bound for stau1-",
        "The width exceeds the mass".to_owned(),
        String::new(),
    ];
    let rows = notes.iter().zip(0..).map(|(note, at)| format!("{},{},{at},\"{note}\"\n", at / 2, at % 2));
    folder.write("x.csv", &rows.fold("M1,M2,v,notes\n".to_owned(), |text, row| text + &row));
    let expected = format!(
        "note: At 2 of 4 points, such as M1=0 M2=0: {}\n\
         note: At 1 of 4 points, such as M1=0 M2=1: The width is only a lower bound for stau1-\n\
         note: At 1 of 4 points, such as M1=1 M2=0: The width exceeds the mass\n",
        notes[0]
    );
    assert_eq!(folder.call("plot plane x.csv --x M1 --y M2 --column v").err, expected);
}

#[test]
fn a_scan_and_its_plane_tell_that_the_gravitino_is_left_out() {
    let folder = Folder::new();
    for columns in ["", "-c lifetime(N1)"] {
        let ranges = "--vary gravitino=1e-9:1e-6:2 --vary ~mu_R=150:160:2 --no-qcd --no-three-body";
        let scan = folder.call(&format!("scan mssm.slha {ranges} {columns} -o x.csv"));
        let plane = folder.call("plot plane x.csv --x gravitino --y ~mu_R --lifetime N1");
        for told in [scan.err, plane.err] {
            let lines: Vec<&str> = told.lines().filter(|line| line.contains("--gravitino")).collect();
            assert!(matches!(lines[..], [line] if line.starts_with("note: At 4 of 4 points")), "{told}");
        }
    }
}
