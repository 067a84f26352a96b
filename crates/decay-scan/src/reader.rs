//! Reading either kind of scan table back, a row at a time.

use std::fs::File;
use std::io;

use parquet::column::reader::ColumnReader;
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};

use crate::table::Format;

/// A stored table.
pub struct Reader {
    names: Vec<String>,
    source: Source,
}

enum Source {
    Csv(Box<csv::Reader<File>>),
    Parquet(SerializedFileReader<File>),
}

/// One cell of a stored table. CSV has only text.
#[derive(Clone, Copy)]
pub enum Field<'a> {
    /// Empty for an empty cell.
    Text(&'a str),
    /// An integer or a real number.
    Number(f64),
}

impl<'a> Field<'a> {
    /// The number, if it is one.
    pub fn number(self) -> Option<f64> {
        match self {
            Self::Text(text) => text.trim().parse().ok(),
            Self::Number(number) => Some(number),
        }
    }

    /// The text, if it is one, and else nothing.
    pub fn text(self) -> &'a str {
        if let Self::Text(text) = self { text } else { "" }
    }
}

impl Reader {
    /// Reads the names of the columns.
    pub fn new(file: File, format: Format) -> io::Result<Self> {
        Ok(match format {
            Format::Csv => {
                let mut reader = csv::Reader::from_reader(file);
                let names = reader.headers()?.iter().map(str::to_owned).collect();
                Self { names, source: Source::Csv(Box::new(reader)) }
            }
            Format::Parquet => {
                let reader = SerializedFileReader::new(file)?;
                let columns = reader.metadata().file_metadata().schema_descr().columns();
                let names = columns.iter().map(|column| column.name().to_owned()).collect();
                Self { names, source: Source::Parquet(reader) }
            }
        })
    }

    /// The names of the columns.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Calls `visit` for each row, with its cells in these columns.
    pub fn read(self, columns: &[usize], visit: &mut dyn FnMut(&[Field])) -> io::Result<()> {
        match self.source {
            Source::Csv(mut reader) => {
                let mut record = csv::StringRecord::new();
                while reader.read_record(&mut record)? {
                    let field = |&at: &usize| Field::Text(record.get(at).unwrap_or_default());
                    visit(&columns.iter().map(field).collect::<Vec<_>>());
                }
            }
            Source::Parquet(reader) => {
                for at in 0..reader.num_row_groups() {
                    let group = reader.get_row_group(at)?;
                    let rows = usize::try_from(group.metadata().num_rows()).unwrap_or(0);
                    let read = |&column: &usize| Stored::read(group.get_column_reader(column)?, rows);
                    let stored = columns.iter().map(read).collect::<Result<Vec<_>, _>>()?;
                    let mut fields: Vec<_> = stored.iter().map(Stored::fields).collect();
                    for _ in 0..rows {
                        let row = fields.iter_mut().map(|column| column.next().unwrap_or(Field::Text("")));
                        visit(&row.collect::<Vec<_>>());
                    }
                }
            }
        }
        Ok(())
    }
}

/// One column of a row group.
#[derive(Default)]
struct Stored {
    /// 0 for each empty cell. A column that cannot have one has no levels.
    levels: Vec<i16>,
    numbers: Vec<f64>,
    texts: Vec<parquet::data_type::ByteArray>,
}

impl Stored {
    fn read(reader: ColumnReader, rows: usize) -> Result<Self, ParquetError> {
        let mut stored = Self::default();
        let levels = Some(&mut stored.levels);
        match reader {
            ColumnReader::ByteArrayColumnReader(mut reader) => {
                reader.read_records(rows, levels, None, &mut stored.texts)?;
            }
            ColumnReader::DoubleColumnReader(mut reader) => {
                reader.read_records(rows, levels, None, &mut stored.numbers)?;
            }
            ColumnReader::Int32ColumnReader(mut reader) => {
                let mut integers = Vec::new();
                reader.read_records(rows, levels, None, &mut integers)?;
                stored.numbers.extend(integers.into_iter().map(f64::from));
            }
            // pandas stores whole numbers so.
            ColumnReader::Int64ColumnReader(mut reader) => {
                let mut integers = Vec::new();
                reader.read_records(rows, levels, None, &mut integers)?;
                stored.numbers.extend(integers.into_iter().map(|integer| integer as f64));
            }
            _ => return Err(ParquetError::General("a column holds neither text, integers nor doubles".into())),
        }
        Ok(stored)
    }

    fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        let texts = self.texts.iter().map(|text| Field::Text(text.as_utf8().unwrap_or_default()));
        let mut values = self.numbers.iter().map(|&number| Field::Number(number)).chain(texts);
        let levels = self.levels.iter().chain(std::iter::repeat(&1));
        levels.map_while(move |&level| if level == 0 { Some(Field::Text("")) } else { values.next() })
    }
}
