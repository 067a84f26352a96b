//! Rows as Parquet, a row group at a time.

use std::io::Write;
use std::sync::Arc;

use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical};
use parquet::column::writer::ColumnWriter;
use parquet::data_type::ByteArray;
use parquet::errors::Result;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::Type;

use crate::cell::{Cell, Kind};

/// About 25 MB in memory. Smaller groups would swell the footer, which is kept until the end.
const GROUP_ROWS: usize = 1 << 17;
/// A table with many columns has fewer rows in a group.
const GROUP_CELLS: usize = 24 * GROUP_ROWS;

pub struct Sink<W: Write + Send> {
    writer: SerializedFileWriter<W>,
    columns: Vec<Column>,
}

/// The cells of the open row group. A column uses the one list of its kind.
#[derive(Clone, Default)]
struct Column {
    /// 1 for each cell with a value, and 0 for an empty one.
    levels: Vec<i16>,
    texts: Vec<ByteArray>,
    integers: Vec<i32>,
    numbers: Vec<f64>,
}

impl<W: Write + Send> Sink<W> {
    pub fn new(out: W, columns: &[(&str, Kind)]) -> Result<Self> {
        let mut properties = WriterProperties::builder()
            .set_compression(Compression::SNAPPY)
            .set_statistics_enabled(EnabledStatistics::Chunk)
            .set_offset_index_disabled(true);
        let mut fields = Vec::new();
        for &(name, kind) in columns {
            let (physical, logical) = match kind {
                Kind::Text => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
                Kind::Integer => (Physical::INT32, None),
                Kind::RepeatedNumber | Kind::Number => (Physical::DOUBLE, None),
            };
            let field = Type::primitive_type_builder(name, physical).with_logical_type(logical);
            fields.push(Arc::new(field.with_repetition(Repetition::OPTIONAL).build()?));
            properties = properties.set_column_dictionary_enabled(name.into(), !matches!(kind, Kind::Number));
        }
        let schema = Type::group_type_builder("scan").with_fields(fields).build()?;
        let writer = SerializedFileWriter::new(out, Arc::new(schema), Arc::new(properties.build()))?;
        Ok(Self { writer, columns: vec![Column::default(); columns.len()] })
    }

    pub fn push<'a>(&mut self, cells: impl Iterator<Item = Cell<'a>>) -> Result<()> {
        self.columns.iter_mut().zip(cells).for_each(|(column, cell)| column.push(cell));
        let rows = self.columns[0].levels.len();
        if rows == GROUP_ROWS || rows * self.columns.len() >= GROUP_CELLS { self.write_group() } else { Ok(()) }
    }

    pub fn finish(mut self) -> Result<W> {
        if !self.columns[0].levels.is_empty() {
            self.write_group()?;
        }
        self.writer.into_inner()
    }

    fn write_group(&mut self) -> Result<()> {
        let mut group = self.writer.next_row_group()?;
        for column in &mut self.columns {
            let Some(mut writer) = group.next_column()? else { break };
            column.drain_into(writer.untyped())?;
            writer.close()?;
        }
        group.close().map(drop)
    }
}

impl Column {
    fn push(&mut self, cell: Cell) {
        self.levels.push(i16::from(!matches!(cell, Cell::Empty)));
        match cell {
            Cell::Empty => {}
            Cell::Integer(value) => self.integers.push(value),
            Cell::Number(value) => self.numbers.push(value),
            Cell::Text(text) => {
                // A clone shares its bytes.
                let repeated = self.texts.last().filter(|last| last.data() == text.as_bytes());
                self.texts.push(repeated.cloned().unwrap_or_else(|| text.into()));
            }
        }
    }

    fn drain_into(&mut self, writer: &mut ColumnWriter) -> Result<()> {
        let levels = Some(self.levels.as_slice());
        match writer {
            ColumnWriter::ByteArrayColumnWriter(writer) => writer.write_batch(&self.texts, levels, None)?,
            ColumnWriter::Int32ColumnWriter(writer) => writer.write_batch(&self.integers, levels, None)?,
            ColumnWriter::DoubleColumnWriter(writer) => writer.write_batch(&self.numbers, levels, None)?,
            _ => unreachable!("the schema has no other type"),
        };
        self.levels.clear();
        self.texts.clear();
        self.integers.clear();
        self.numbers.clear();
        Ok(())
    }
}
