//! Scan tables, read back.

use std::fs::File;
use std::io::{self, Write};

use decay_scan::{Format, Writer};
use nmssm_decay::{DecayTables, Options, Spectrum, decays};
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::{Field, Row, RowAccessor};

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples");

fn tables() -> DecayTables {
    decays(&Spectrum::from_slha(include_str!("../../../examples/mssm.slha")).unwrap(), &Options::default()).unwrap()
}

fn write<W: Write + Send>(out: W, format: Format, tables: &DecayTables) -> io::Result<W> {
    let mut writer = Writer::new(out, format)?;
    writer.point("good", tables)?;
    writer.failure("bad", "no spectrum")?;
    writer.finish()
}

fn open(file: File) -> SerializedFileReader<File> {
    SerializedFileReader::new(file).unwrap()
}

fn rows(file: File) -> Vec<Row> {
    open(file).into_iter().map(Result::unwrap).collect()
}

#[test]
fn parquet_has_a_row_for_each_channel_stable_particle_and_failure() {
    let tables = tables();
    let rows = rows(write(tempfile::tempfile().unwrap(), Format::Parquet, &tables).unwrap());
    let mut rows = rows.iter();
    for table in tables.tables() {
        for at in 0..table.channels.len().max(1) {
            let (row, channel) = (rows.next().unwrap(), table.channels.get(at));
            assert_eq!((row.get_int(2).unwrap(), row.get_double(5).unwrap()), (table.code, table.width));
            let daughters: Vec<i32> = (6..10).filter_map(|column| row.get_int(column).ok()).collect();
            assert_eq!(daughters, channel.map_or(&[][..], |channel| channel.daughters()));
            let numbers: Option<Vec<f64>> = (10..15).map(|column| row.get_double(column).ok()).collect();
            assert_eq!(numbers, channel.map(|c| vec![c.ratio, c.width, c.tree, c.correction, c.error]));
        }
    }
    assert!(matches!(rows.as_slice(), [row] if row.get_string(1).unwrap() == "no spectrum"));
}

#[test]
fn csv_holds_the_same_cells() {
    let tables = tables();
    let rows = rows(write(tempfile::tempfile().unwrap(), Format::Parquet, &tables).unwrap());
    let text = String::from_utf8(write(Vec::new(), Format::Csv, &tables).unwrap()).unwrap();
    let lines: Vec<&str> = text.lines().filter(|line| line.starts_with("good,") || line.starts_with("bad,")).collect();
    assert_eq!(lines.len(), rows.len());
    for (line, row) in lines.iter().zip(rows) {
        // Up to the notes, which are quoted.
        for (cell, (_, field)) in line.split(',').zip(row.get_column_iter()).take(15) {
            match field {
                Field::Null => assert_eq!(cell, ""),
                Field::Str(text) => assert_eq!(cell, text),
                Field::Int(value) => assert_eq!(cell.parse(), Ok(*value)),
                other => assert_eq!(&Field::Double(cell.parse().unwrap()), other),
            }
        }
    }
}

#[test]
fn a_long_table_is_written_in_groups() {
    let mut writer = Writer::new(tempfile::tempfile().unwrap(), Format::Parquet).unwrap();
    (0..140_000).for_each(|_| writer.failure("bad", "no spectrum").unwrap());
    let reader = open(writer.finish().unwrap());
    assert_eq!((reader.num_row_groups(), reader.metadata().file_metadata().num_rows()), (2, 140_000));
}

#[test]
fn the_columns_of_the_stored_version_are_kept() {
    let stored = || File::open(format!("{SAMPLES}/version-1.parquet")).unwrap();
    let new = write(tempfile::tempfile().unwrap(), Format::Parquet, &tables()).unwrap();
    let columns = |file| open(file).metadata().file_metadata().schema().get_fields().to_vec();
    assert!(columns(new.try_clone().unwrap()).starts_with(&columns(stored())));
    assert_eq!(rows(new)[0].get_int(16).unwrap(), rows(stored())[0].get_int(16).unwrap());

    let header = include_str!("samples/version-1.csv").lines().next().unwrap();
    assert!(write(Vec::new(), Format::Csv, &tables()).unwrap().starts_with(header.as_bytes()));
}

#[test]
fn a_full_destination_is_an_error() {
    for format in [Format::Csv, Format::Parquet] {
        assert!(write(&mut [0; 100][..], format, &tables()).is_err());
    }
}
