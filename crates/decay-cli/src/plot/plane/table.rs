//! The points of a plane, from a scan table in either layout.

use std::fs::File;
use std::path::Path;

use anyhow::Result;
use decay_scan::parts::{Reader, Value, number};

use super::header::{Header, Series};
use super::points::{Point, Points, Row};
use crate::messages::tell;
use crate::model::Model;
use crate::note_tally::NoteTally;

pub struct Request<'a> {
    pub model: &'a dyn Model,
    pub axes: [&'a str; 2],
    pub shown: &'a str,
    pub conditions: &'a [(String, f64)],
}

pub struct Samples {
    pub points: Vec<Sample>,
    /// The number of points that lack a coordinate.
    unplaced: usize,
    notes: NoteTally,
    /// The varied names that no condition holds fixed.
    pub free: Vec<String>,
    /// Whether those are just the two axes.
    pub fills_plane: bool,
}

pub struct Sample {
    pub place: [f64; 2],
    pub outcome: Outcome,
}

#[derive(Clone, PartialEq)]
pub enum Outcome {
    Number(f64),
    Channel(String),
    Stable,
    Refused,
    /// The point lacks the particle.
    Unknown,
}

impl Sample {
    pub fn has_value(&self) -> bool {
        !matches!(self.outcome, Outcome::Refused | Outcome::Unknown)
    }
}

impl Samples {
    pub fn read(path: &Path, request: &Request) -> Result<Self> {
        let reader = Reader::new(File::open(path)?)?;
        let header = Header::new(request.model, reader.names());
        let conditions = request.conditions.iter().map(|condition| condition.0.as_str());
        let wanted = request.axes.into_iter().chain([request.shown]).chain(conditions);
        let series = wanted.map(|text| header.find(text)).collect::<Result<Vec<_>, _>>()?;
        let is_free = |&at: &usize| series[3..].iter().all(|fixed| fixed.stored() != Some(at));
        let free: Vec<usize> = header.parameters().filter(is_free).collect();
        let fills_plane = free.iter().all(|&at| series[..2].iter().any(|axis| axis.stored() == Some(at)));
        let free = free.into_iter().map(|at| header.names[at].clone()).collect();
        let notes = NoteTally::new(request.model.catalogue());
        let mut samples = Self { points: Vec::new(), unplaced: 0, notes, free, fills_plane };
        for point in points(reader, &header, request.model, &series)? {
            samples.add(request, &series, &point);
        }
        // The picture must not depend on the order of the rows.
        samples.points.sort_by(|a, b| a.place[0].total_cmp(&b.place[0]).then(a.place[1].total_cmp(&b.place[1])));
        Ok(samples)
    }

    fn add(&mut self, request: &Request, series: &[Series], point: &Point) {
        let value = |at: usize| point.value(request.model.catalogue(), &series[at], at);
        let number_at = |at: usize| if let Value::Number(number) = value(at) { number } else { f64::NAN };
        let holds =
            |(at, (_, wanted)): (usize, &(String, f64))| (number_at(3 + at) - wanted).abs() <= 1e-6 * wanted.abs();
        if !request.conditions.iter().enumerate().all(holds) {
            return;
        }
        let place = [number_at(0), number_at(1)];
        if !place.iter().all(|x| x.is_finite()) {
            self.unplaced += 1;
            return;
        }
        let outcome = match value(2) {
            _ if point.is_refused => Outcome::Refused,
            unknown if !unknown.is_known() => Outcome::Unknown,
            Value::Number(number) if number.is_finite() && !point.is_stable(&series[2]) => Outcome::Number(number),
            Value::Text(label) if label != "stable" => Outcome::Channel(label),
            _ => Outcome::Stable,
        };
        if !point.is_refused {
            let [x, y] = request.axes;
            self.notes.add(|| format!("{x}={} {y}={}", number(place[0]), number(place[1])), point.notes());
        }
        self.points.push(Sample { place, outcome });
    }

    /// The first cell of the shown column that is text, and how many are.
    pub fn texts(&self) -> Option<(&str, usize)> {
        let mut texts = self.points.iter().filter_map(|point| match &point.outcome {
            Outcome::Channel(text) => Some(text.as_str()),
            _ => None,
        });
        Some((texts.next()?, 1 + texts.count()))
    }

    pub fn has_numbers(&self) -> bool {
        self.points.iter().any(|point| matches!(point.outcome, Outcome::Number(_)))
    }

    /// Says what the picture does not show.
    pub fn tell_notes(self, shown: &str) {
        if self.unplaced > 0 {
            tell("note", format_args!("{} points have no place on these axes, and are left out", self.unplaced));
        }
        if let Some((first, count)) = self.texts().filter(|_| self.has_numbers()) {
            tell("note", format_args!("{count} values of {shown} are no numbers, and are left out. One is `{first}`"));
        }
        self.notes.tell();
    }
}

fn points(reader: Reader, header: &Header, model: &dyn Model, series: &[Series]) -> Result<Vec<Point>> {
    let failure = header.position("failure");
    let notes = header.position("notes");
    // What the table lacks is read from a column that it has, and not looked at.
    let stand_in = series.iter().find_map(Series::stored).unwrap_or(0);
    let wanted = series.iter().map(Series::stored).chain([failure, notes]);
    let mut columns: Vec<usize> = wanted.map(|at| at.unwrap_or(stand_in)).collect();
    columns.extend(header.channel_columns.iter().flatten());
    let mut points = Points::new(model.catalogue(), series);
    reader.read(&columns, &mut |fields| {
        let (cells, rest) = fields.split_at(series.len());
        let failure = failure.map_or("", |_| rest[0].text());
        let notes = notes.map_or("", |_| rest[1].text());
        points.add(&Row { cells, failure, notes, channel: &rest[2..] });
    })?;
    Ok(points.finish())
}
