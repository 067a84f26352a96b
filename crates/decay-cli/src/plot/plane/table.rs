//! The points of a plane, from a scan table in either layout.

use std::cmp::Ordering;
use std::fs::File;
use std::path::Path;

use anyhow::Result;
use decay_model::Catalogue;
use decay_scan::parts::{EXCLUSIONS, Reader, number};

use super::dimensions::{independent, ranks};
use super::header::{Header, Series};
use super::points::{Point, Points, Row};
use super::wanted::{Outcome, Request, Sample, Wanted};
use crate::messages::tell;
use crate::note_tally::NoteTally;

pub struct Samples {
    pub points: Vec<Sample>,
    /// The [`Sample::origin`] of each point that lacks a coordinate.
    pub unplaced: Vec<Vec<f64>>,
    notes: NoteTally,
    /// The names that vary independently among these points.
    pub free: Vec<String>,
    /// Whether there are no others than the two axes.
    pub fills_plane: bool,
}

impl Samples {
    pub fn read(path: &Path, request: &Request) -> Result<Self> {
        let catalogue = request.vocabulary.catalogue;
        let reader = Reader::new(File::open(path)?)?;
        let header = Header::new(request.vocabulary, reader.names());
        let wanted = Wanted::new(&header, request)?;
        let mut points = points(reader, &header, catalogue, &wanted.series)?;
        points.retain(|point| wanted.is_in_slice(point));

        let column = |at: usize| points.iter().map(|point| wanted.term(point, at).number()).collect::<Vec<_>>();
        let columns: Vec<_> = wanted.parameters.iter().map(|parameter| column(parameter.1)).collect();
        let free = independent(&columns);
        let origins: Vec<_> = free.iter().map(|&at| ranks(&columns[at])).collect();
        let mut samples = Self {
            points: Vec::new(),
            unplaced: Vec::new(),
            notes: NoteTally::new(catalogue),
            fills_plane: free.iter().all(|&at| wanted.is_axis(wanted.parameters[at].1)),
            free: free.iter().map(|&at| wanted.parameters[at].0.clone()).collect(),
        };
        for (row, point) in points.iter().enumerate() {
            let origin = origins.iter().map(|ranks| ranks[row]).collect();
            samples.add(request, point, wanted.sample(point, origin));
        }
        // The picture must not depend on the order of the rows.
        samples
            .points
            .sort_by(|a, b| (a.place, &a.origin).partial_cmp(&(b.place, &b.origin)).unwrap_or(Ordering::Equal));
        samples.unplaced.sort_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
        Ok(samples)
    }

    fn add(&mut self, request: &Request, point: &Point, sample: Sample) {
        if !sample.place.iter().all(|x| x.is_finite()) {
            return self.unplaced.push(sample.origin);
        }
        if !point.is_refused {
            let [x, y] = request.axes;
            self.notes
                .add(|| format!("{x}={} {y}={}", number(sample.place[0]), number(sample.place[1])), point.notes());
        }
        self.points.push(sample);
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
        if !self.unplaced.is_empty() {
            tell("note", format_args!("{} points have no place on these axes, and are left out", self.unplaced.len()));
        }
        if let Some((first, count)) = self.texts().filter(|_| self.has_numbers()) {
            tell("note", format_args!("{count} values of {shown} are no numbers, and are left out. One is `{first}`"));
        }
        self.notes.tell();
    }
}

fn points(reader: Reader, header: &Header, catalogue: &Catalogue, series: &[Series]) -> Result<Vec<Point>> {
    let failure = header.position("failure");
    let notes = header.position("notes");
    let exclusions = header.position(EXCLUSIONS);
    // What the table lacks is read from a column that it has, and not looked at.
    let stand_in = series.iter().find_map(Series::stored).unwrap_or(0);
    let wanted = series.iter().map(Series::stored).chain([failure, notes, exclusions]);
    let mut columns: Vec<usize> = wanted.map(|at| at.unwrap_or(stand_in)).collect();
    columns.extend(header.channel_columns.iter().flatten());
    let mut points = Points::new(catalogue, series);
    reader.read(&columns, &mut |fields| {
        let (cells, rest) = fields.split_at(series.len());
        let failure = failure.map_or("", |_| rest[0].text());
        let notes = notes.map_or("", |_| rest[1].text());
        let exclusions = exclusions.map_or("", |_| rest[2].text());
        points.add(&Row { cells, failure, notes, exclusions, channel: &rest[3..] });
    })?;
    Ok(points.finish())
}
