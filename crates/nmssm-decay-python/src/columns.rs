//! The table with one row for each point.

use decay_scan::parts::{Column, Observed, Value};
use nmssm_channels::STANDARD;
use pyo3::prelude::*;

use crate::base::Base;
use crate::error::{Failure, contained, refusal};
use crate::options::Options;
use crate::spectrum::Point;
use crate::tables::in_parallel;

#[derive(IntoPyObject)]
pub enum Cell {
    Number(f64),
    Text(Option<String>),
}

/// For each point, its cells in these columns, then why it was refused, then its notes.
#[pyfunction]
pub fn tabulate(
    py: Python,
    points: Vec<Point>,
    columns: Vec<String>,
    options: &Options,
    base: Option<&Base>,
    threads: usize,
) -> PyResult<Vec<Vec<Cell>>> {
    let parse = |text: &String| Column::parse(&STANDARD, nmssm_decay::Spectrum::EIGENSTATES, text);
    let columns = columns.iter().map(parse).collect::<Result<Vec<_>, _>>().map_err(refusal)?;
    let blank = |column: &Column| if column.is_text() { Cell::Text(None) } else { Cell::Number(f64::NAN) };
    let results = in_parallel(py, &points, threads, |point| contained(|| row(point, &columns, options, base)))?;
    let finish = |result: Result<Vec<Cell>, Failure>| {
        result.or_else(|failure| {
            let reason = failure.of_one_point()?;
            Ok(columns.iter().map(blank).chain([Cell::Text(Some(reason)), Cell::Text(None)]).collect())
        })
    };
    results.into_iter().map(finish).collect()
}

fn row(point: &Point, columns: &[Column], options: &Options, base: Option<&Base>) -> Result<Vec<Cell>, Failure> {
    let (spectrum, options) = point.with_options(options, base)?;
    let subject = nmssm_decay::subject(&spectrum.inner);
    let parents = columns.iter().filter_map(|column| STANDARD.state(column.table()?));
    let settings =
        parents.fold(options.settings(), |settings, parent| settings.with_table_of(STANDARD.particle(parent)));
    let tables = decay_engine::decays(subject, &settings).map_err(|error| Failure::Other(error.to_string()))?;
    // The standard catalogue's labels serve every variant.
    let subject = decay_engine::Subject { catalogue: &STANDARD, ..subject };
    let fraction = |eigenstate: &str, code| spectrum.inner.fraction(eigenstate, code);
    let observed =
        Observed { subject, settings: &settings, tables: &tables, text: &spectrum.text, fraction: &fraction };
    let text = |text: String| Cell::Text(Some(text).filter(|text| !text.is_empty()));
    let cells = columns.iter().map(|column| match column.value(&observed) {
        Value::Number(number) => Cell::Number(number),
        Value::Text(label) => text(label),
    });
    Ok(cells.chain([Cell::Text(None), text(tables.notes().join(" | "))]).collect())
}
