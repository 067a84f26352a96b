//! The table with one row for each point.

use decay_scan::parts::{Column, Observed, Value};
use pyo3::prelude::*;

use crate::base::Base;
use crate::error::{Failure, contained, refusal};
use crate::options::Options;
use crate::point::Point;
use crate::tables::in_parallel;
use crate::vocabulary::vocabulary;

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
    let varied = points.first().map(Point::names).unwrap_or_default();
    let vocabulary = base.map_or_else(|| vocabulary(&options.model()), |base| base.vocabulary(&varied));
    let parse = |text: &String| Column::parse(&vocabulary, text);
    let columns = columns.iter().map(parse).collect::<Result<Vec<_>, _>>().map_err(refusal)?;
    let blank = |column: &Column| if column.is_text() { Cell::Text(None) } else { Cell::Number(f64::NAN) };
    let results = in_parallel(py, &points, base, threads, |point| contained(|| row(point, &columns, options, base)))?;
    let finish = |result: Result<Vec<Cell>, Failure>| {
        result.or_else(|failure| {
            let reason = failure.of_one_point()?;
            Ok(columns.iter().map(blank).chain([Cell::Text(Some(reason)), Cell::Text(None)]).collect())
        })
    };
    results.into_iter().map(finish).collect()
}

fn row(point: &Point, columns: &[Column], options: &Options, base: Option<&Base>) -> Result<Vec<Cell>, Failure> {
    let prepared = point.prepare(options, base)?;
    let spectrum = &prepared.spectrum;
    let observed = Observed {
        subject: spectrum.inner.subject(),
        catalogue: spectrum.catalogue(),
        settings: &spectrum.inner.settings(&prepared.options)?,
        text: &spectrum.text,
        number: &|variable| prepared.number(variable),
        fraction: &|eigenstate, code| spectrum.inner.spectrum()?.fraction(eigenstate, code),
    };
    let (_, values, notes) = observed.row(columns)?;
    let text = |text: String| Cell::Text((!text.is_empty()).then_some(text));
    let cells = values.into_iter().map(|value| match value {
        Value::Number(number) => Cell::Number(number),
        Value::Text(label) => text(label),
    });
    Ok(cells.chain([Cell::Text(None), text(notes.join(" | "))]).collect())
}
