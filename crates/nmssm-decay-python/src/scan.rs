//! Scans in chunks. Each chunk becomes a Parquet table where it is computed, and joining them only
//! copies bytes, so that one client keeps up with many workers.

use std::fs::File;
use std::io;
use std::path::PathBuf;

use bytes::Bytes;
use decay_scan::parts::{EXCLUSIONS, Value, exclusions};
use decay_scan::{Format, Writer};
use parquet::column::writer::ColumnCloseResult;
use parquet::errors::ParquetError;
use parquet::file::metadata::ParquetMetaDataReader;
use parquet::file::writer::SerializedFileWriter;
use pyo3::prelude::*;
use slha_format::Document;

use crate::base::Base;
use crate::error::refusal;
use crate::options::Options;
use crate::point::Point;
use crate::tables::Computed;

/// The scan table of these named points, with a column for each of these parameters, and how many of them failed.
#[pyfunction]
pub fn scan_chunk(
    py: Python,
    points: Vec<(String, Point)>,
    options: &Options,
    base: Option<&Base>,
    parameters: Vec<String>,
) -> PyResult<(Vec<u8>, usize)> {
    py.detach(|| {
        let mut writer = new_table(&parameters, base)?;
        let mut failures = 0;
        for (name, point) in &points {
            let values: Vec<f64> = parameters.iter().map(|parameter| point.value(parameter)).collect();
            match Computed::new(point, options, base) {
                Ok(computed) => writer.point_with(name, &values, &texts(&computed, base), &computed.tables)?,
                Err(failure) => {
                    failures += 1;
                    writer.failure_at(name, &values, &failure.of_one_point()?)?;
                }
            }
        }
        Ok((writer.finish()?, failures))
    })
}

/// With a spectrum program, it has a column for that program's exclusions.
fn new_table(parameters: &[String], base: Option<&Base>) -> io::Result<Writer<Vec<u8>>> {
    let texts = if base.is_some_and(Base::has_program) { &[EXCLUSIONS][..] } else { &[] };
    Writer::with_texts(Vec::new(), Format::Parquet, parameters, texts)
}

fn texts(Computed { spectrum, .. }: &Computed, base: Option<&Base>) -> Vec<Value> {
    if !base.is_some_and(Base::has_program) {
        return Vec::new();
    }
    let listed = Document::parse(&spectrum.text).map(|document| exclusions(&document, spectrum.inputs().notes()));
    vec![Value::Text(listed.unwrap_or_default())]
}

/// The file into which the chunks are joined.
#[pyclass(module = "nmssm_decay._native")]
pub struct ScanFile(Option<SerializedFileWriter<File>>);

#[pymethods]
impl ScanFile {
    #[new]
    fn new(path: PathBuf, parameters: Vec<String>, base: Option<&Base>) -> PyResult<Self> {
        let empty = Bytes::from(new_table(&parameters, base).map_err(refusal)?.finish()?);
        let metadata = ParquetMetaDataReader::new().parse_and_finish(&empty).map_err(unwritable)?;
        let schema = metadata.file_metadata().schema_descr().root_schema_ptr();
        Ok(Self(Some(SerializedFileWriter::new(File::create(path)?, schema, Default::default()).map_err(unwritable)?)))
    }

    fn append(&mut self, py: Python, chunk: &[u8]) -> PyResult<()> {
        let writer = self.0.as_mut().ok_or_else(|| refusal("the scan table is closed"))?;
        py.detach(|| copy_row_groups(&Bytes::copy_from_slice(chunk), writer)).map_err(unwritable)
    }

    fn close(&mut self) -> PyResult<()> {
        self.0.take().map_or(Ok(()), |writer| Ok(writer.into_inner().map_err(unwritable)?.sync_all()?))
    }
}

fn copy_row_groups(chunk: &Bytes, writer: &mut SerializedFileWriter<File>) -> Result<(), ParquetError> {
    let metadata = ParquetMetaDataReader::new().parse_and_finish(chunk)?;
    if metadata.file_metadata().schema() != writer.schema_descr().root_schema() {
        return Err(ParquetError::General("a worker has another version of nmssm_decay, with other columns".into()));
    }
    for group in metadata.row_groups() {
        let mut copy = writer.next_row_group()?;
        for column in group.columns() {
            let (bytes_written, rows_written) = (column.compressed_size() as u64, group.num_rows() as u64);
            let (metadata, bloom_filter, column_index, offset_index) = (column.clone(), None, None, None);
            let written =
                ColumnCloseResult { bytes_written, rows_written, metadata, bloom_filter, column_index, offset_index };
            copy.append_column(chunk, written)?;
        }
        copy.close()?;
    }
    Ok(())
}

fn unwritable(error: ParquetError) -> PyErr {
    io::Error::other(format!("the scan table cannot be written: {error}")).into()
}
