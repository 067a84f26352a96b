//! A table as Parquet, with the types and the codecs that pandas, polars and DuckDB write.

use std::fs::File;
use std::io;

use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{ByteArray, DataType};
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, RowGroupReader, SerializedFileReader};

use super::field::Field;

pub struct ColumnarTable(SerializedFileReader<File>);

impl ColumnarTable {
    pub fn new(file: File) -> io::Result<Self> {
        Ok(Self(SerializedFileReader::new(file)?))
    }

    pub fn names(&self) -> Vec<String> {
        let columns = self.0.metadata().file_metadata().schema_descr().columns();
        columns.iter().map(|column| column.name().to_owned()).collect()
    }

    pub fn read(self, columns: &[usize], visit: &mut dyn FnMut(&[Field])) -> io::Result<()> {
        for at in 0..self.0.num_row_groups() {
            let group = self.0.get_row_group(at)?;
            let rows = usize::try_from(group.metadata().num_rows()).unwrap_or(0);
            let read = |&column: &usize| Stored::read(&*group, column, rows);
            let stored = columns.iter().map(read).collect::<Result<Vec<_>, _>>()?;
            let mut fields: Vec<_> = stored.iter().map(Stored::fields).collect();
            for _ in 0..rows {
                let row = fields.iter_mut().map(|column| column.next().unwrap_or(Field::Text("")));
                visit(&row.collect::<Vec<_>>());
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
    texts: Vec<ByteArray>,
}

impl Stored {
    fn read(group: &dyn RowGroupReader, column: usize, rows: usize) -> Result<Self, ParquetError> {
        let description = group.metadata().column(column).column_descr();
        // A decimal is a whole number of these parts.
        let parts = 10_f64.powi(description.type_scale().max(0));
        let mut stored = Self::default();
        match group.get_column_reader(column)? {
            ColumnReader::ByteArrayColumnReader(reader) => stored.texts = stored.values(reader, rows, |text| text)?,
            ColumnReader::DoubleColumnReader(reader) => {
                stored.numbers = stored.values(reader, rows, |number| number)?
            }
            ColumnReader::FloatColumnReader(reader) => stored.numbers = stored.values(reader, rows, widened)?,
            ColumnReader::BoolColumnReader(reader) => stored.numbers = stored.values(reader, rows, f64::from)?,
            ColumnReader::Int32ColumnReader(reader) => {
                stored.numbers = stored.values(reader, rows, |whole| f64::from(whole) / parts)?;
            }
            ColumnReader::Int64ColumnReader(reader) => {
                stored.numbers = stored.values(reader, rows, |whole| whole as f64 / parts)?;
            }
            _ => {
                let name = description.name();
                return Err(ParquetError::General(format!(
                    "the column {name} is not text, integer, float32 or float64"
                )));
            }
        }
        Ok(stored)
    }

    /// Those of the cells that are not empty.
    fn values<T: DataType, Value>(
        &mut self,
        mut reader: ColumnReaderImpl<T>,
        rows: usize,
        convert: impl Fn(T::T) -> Value,
    ) -> Result<Vec<Value>, ParquetError> {
        let mut values = Vec::new();
        reader.read_records(rows, Some(&mut self.levels), None, &mut values)?;
        Ok(values.into_iter().map(convert).collect())
    }

    fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        let texts = self.texts.iter().map(|text| Field::Text(text.as_utf8().unwrap_or_default()));
        let mut values = self.numbers.iter().map(|&number| Field::Number(number)).chain(texts);
        let levels = self.levels.iter().chain(std::iter::repeat(&1));
        levels.map_while(move |&level| if level == 0 { Some(Field::Text("")) } else { values.next() })
    }
}

/// By way of its shortest digits, so that 0.1 stays 0.1.
fn widened(number: f32) -> f64 {
    zmij::Buffer::new().format(number).parse().unwrap_or(number.into())
}
