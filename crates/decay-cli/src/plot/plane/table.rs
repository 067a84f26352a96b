//! The points of a plane, from a scan table in either layout.

use std::fs::File;
use std::path::Path;

use anyhow::Result;
use decay_engine::names::{self, UnknownName};
use decay_engine::{decay_length, lifetime};
use decay_model::Catalogue;
use decay_scan::Format;
use decay_scan::parts::{Column, Decays, Field, Measure, Reader, Refusal, Value};

use crate::messages::Usage;
use crate::model::Model;
use crate::setup::variable;

/// What the layout with a row for each channel has, in the order in which [`Point::add_row`] takes it.
const CHANNEL_COLUMNS: [&str; 10] = [
    "point",
    "parent",
    "parent_name",
    "mass",
    "total_width",
    "ratio",
    "daughter1",
    "daughter2",
    "daughter3",
    "daughter4",
];
/// The last column of that layout that is no parameter.
const LAST_FIXED: &str = "decay_length";

pub struct Request<'a> {
    pub model: &'a dyn Model,
    pub axes: [&'a str; 2],
    pub shown: &'a str,
    pub conditions: &'a [(String, f64)],
}

#[derive(Default)]
pub struct Samples {
    pub points: Vec<Sample>,
    /// The number of points that lack a coordinate.
    pub unplaced: usize,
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

/// Where a point's value of one wanted column comes from.
enum Series {
    /// The table's own column, converted.
    Stored(usize, fn(f64) -> f64),
    /// The rows of one particle.
    Derived(i32, Measure),
}

impl Series {
    fn stored(&self) -> Option<usize> {
        if let Self::Stored(at, _) = *self { Some(at) } else { None }
    }
}

/// The rows of one point.
#[derive(Default)]
struct Point {
    name: String,
    is_refused: bool,
    /// For each series, the first row's cell if it is stored.
    stored: Vec<Value>,
    /// The file's code and the catalogue's for each parent, with its table in the file's codes.
    parents: Vec<(i32, i32, Decays)>,
}

impl Samples {
    pub fn read(path: &Path, request: &Request) -> Result<Self> {
        let format =
            Format::of(path).ok_or_else(|| Usage("a scan table's name ends in .csv or .parquet".to_owned()))?;
        let reader = Reader::new(File::open(path)?, format)?;
        let header = Header::new(request.model, reader.names());
        let conditions = request.conditions.iter().map(|condition| condition.0.as_str());
        let wanted = request.axes.into_iter().chain([request.shown]).chain(conditions);
        let series = wanted.map(|text| header.find(text)).collect::<Result<Vec<_>, _>>()?;
        let is_free = |&at: &usize| series[3..].iter().all(|fixed| fixed.stored() != Some(at));
        let free: Vec<usize> = header.parameters().filter(is_free).collect();
        let fills_plane = free.iter().all(|&at| series[..2].iter().any(|axis| axis.stored() == Some(at)));
        let free = free.into_iter().map(|at| header.names[at].clone()).collect();
        let failure = header.position("failure");
        let mut columns: Vec<usize> =
            series.iter().map(Series::stored).chain([failure]).map(|at| at.unwrap_or(0)).collect();
        columns.extend(header.channel_columns.iter().flatten());

        let (catalogue, mut samples, mut open) =
            (request.model.catalogue(), Self { free, fills_plane, ..Self::default() }, None::<Point>);
        reader.read(&columns, &mut |row| {
            let (cells, reason, channel) = (&row[..series.len()], row[series.len()], &row[series.len() + 1..]);
            if let Some(point) = open.take_if(|point| channel.first().is_none_or(|name| name.text() != point.name)) {
                samples.add(request, &series, &point);
            }
            let is_refused = failure.is_some() && !reason.text().is_empty();
            open.get_or_insert_with(|| Point::new(cells, is_refused, channel)).add_row(catalogue, channel);
        })?;
        open.iter().for_each(|point| samples.add(request, &series, point));
        Ok(samples)
    }

    fn add(&mut self, request: &Request, series: &[Series], point: &Point) {
        let value = |at: usize| point.value(request.model.catalogue(), &series[at], at);
        let number = |at: usize| if let Value::Number(number) = value(at) { number } else { f64::NAN };
        let holds = |(at, (_, wanted)): (usize, &(String, f64))| (number(3 + at) - wanted).abs() <= 1e-6 * wanted.abs();
        if !request.conditions.iter().enumerate().all(holds) {
            return;
        }
        let is_stable = match &series[2] {
            Series::Derived(code, measure) if *measure != Measure::Mass => {
                point.parents.iter().any(|parent| parent.1 == *code && parent.2.width == 0.0)
            }
            _ => false,
        };
        let outcome = match value(2) {
            _ if point.is_refused => Outcome::Refused,
            unknown if !unknown.is_known() => Outcome::Unknown,
            Value::Number(number) if number.is_finite() && !is_stable => Outcome::Number(number),
            Value::Text(label) if label != "stable" => Outcome::Channel(label),
            _ => Outcome::Stable,
        };
        match [number(0), number(1)] {
            place if place.iter().all(|x| x.is_finite()) => self.points.push(Sample { place, outcome }),
            _ => self.unplaced += 1,
        }
    }
}

impl Point {
    fn new(cells: &[Field], is_refused: bool, channel: &[Field]) -> Self {
        let value = |cell: &Field| cell.number().map_or_else(|| Value::Text(cell.text().to_owned()), Value::Number);
        let name = channel.first().map_or("", |name| name.text()).to_owned();
        Self { name, is_refused, stored: cells.iter().map(value).collect(), parents: Vec::new() }
    }

    fn add_row(&mut self, catalogue: &Catalogue, row: &[Field]) {
        let [_, parent, name, mass, width, ratio, daughters @ ..] = row else { return };
        let (Some(parent), Some(mass), Some(width)) = (parent.number(), mass.number(), width.number()) else { return };
        if self.parents.last().is_none_or(|last| last.0 != parent as i32) {
            let code = names::find(catalogue, name.text()).map_or(parent as i32, |state| catalogue.code(state));
            self.parents.push((parent as i32, code, Decays { mass, width, channels: Vec::new() }));
        }
        if let Some((ratio, last)) = ratio.number().zip(self.parents.last_mut()) {
            last.2.channels.push((daughters.iter().filter_map(|code| Some(code.number()? as i32)).collect(), ratio));
        }
    }

    fn value(&self, catalogue: &Catalogue, series: &Series, at: usize) -> Value {
        match (series, &self.stored[at]) {
            (Series::Stored(_, convert), Value::Number(number)) => Value::Number(convert(*number)),
            (Series::Stored(..), text) => text.clone(),
            (Series::Derived(code, measure), _) => {
                // A file may number its states otherwise. The parents' names tell how.
                let mut decays = self.parents.iter().find(|parent| parent.1 == *code).map(|parent| parent.2.clone());
                for daughter in decays.iter_mut().flat_map(|own| &mut own.channels).flat_map(|channel| &mut channel.0) {
                    let parent = self.parents.iter().find(|parent| parent.0 == daughter.saturating_abs());
                    *daughter = parent.map_or(*daughter, |parent| daughter.signum() * parent.1);
                }
                measure.of(catalogue, decays.as_ref())
            }
        }
    }
}

struct Header<'a> {
    model: &'a dyn Model,
    names: Vec<String>,
    /// Where [`CHANNEL_COLUMNS`] are, if the table has a row for each channel.
    channel_columns: Option<Vec<usize>>,
}

impl<'a> Header<'a> {
    fn new(model: &'a dyn Model, names: &[String]) -> Self {
        let channel_columns = CHANNEL_COLUMNS.iter().map(|name| names.iter().position(|own| own == name)).collect();
        Self { model, names: names.to_vec(), channel_columns }
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own == name)
    }

    /// The columns that hold one value for each point.
    fn candidates(&self) -> impl Iterator<Item = usize> {
        let after_fixed = |_| self.position(LAST_FIXED).map_or(self.names.len(), |last| last + 1);
        let all = self.channel_columns.as_ref().map_or(0, after_fixed)..self.names.len();
        all.filter(|&at| !["failure", "notes"].contains(&self.names[at].as_str()))
    }

    fn parameters(&self) -> impl Iterator<Item = usize> {
        let is_chosen = |name: &str| self.channel_columns.is_none() && name.ends_with(')');
        self.candidates()
            .filter(move |&at| !is_chosen(&self.names[at]) && variable(self.model, &self.names[at]).is_ok())
    }

    fn column(&self, text: &str) -> Result<Column, Refusal> {
        Column::parse(self.model.catalogue(), self.model.fractions(), text)
    }

    /// By its name, else by its meaning, else as it follows from other columns.
    fn find(&self, text: &str) -> Result<Series, Refusal> {
        let search = |is_it: &dyn Fn(&str) -> bool| self.candidates().find(|&at| is_it(&self.names[at]));
        let (as_variable, as_column) = (variable(self.model, text).ok(), self.column(text));
        let having = |column: &Column| search(&|name| self.column(name).is_ok_and(|own| own == *column));
        let stored = search(&|name| name == text.trim())
            .or_else(|| search(&|name| as_variable.is_some() && variable(self.model, name).ok() == as_variable))
            .or_else(|| having(as_column.as_ref().ok()?));
        let missing = || {
            let names = self.candidates().map(|at| self.names[at].as_str());
            Refusal(UnknownName::new("column", text, names).to_string())
        };
        match (stored, as_column) {
            (Some(at), _) => Ok(Series::Stored(at, |number| number)),
            (_, Err(error)) if text.contains('(') => Err(error),
            (_, Ok(Column::Of(code, measure))) => {
                if self.channel_columns.is_some() && !matches!(measure, Measure::Fraction(_)) {
                    return Ok(Series::Derived(code, measure));
                }
                let mut sources = CONVERSIONS.iter().filter(|conversion| conversion.0 == measure);
                let converted =
                    sources.find_map(|own| Some(Series::Stored(having(&Column::Of(code, own.1.clone()))?, own.2)));
                converted.ok_or_else(|| Refusal(format!("the table has no column {text}; scan with --column '{text}'")))
            }
            _ => Err(missing()),
        }
    }
}

/// What is wanted, what it follows from, and how. A width and a lifetime are each ħ over the other.
type Conversion = (Measure, Measure, fn(f64) -> f64);

const CONVERSIONS: [Conversion; 4] = [
    (Measure::Lifetime, Measure::Width, lifetime),
    (Measure::DecayLength, Measure::Width, decay_length),
    (Measure::Lifetime, Measure::DecayLength, |length| lifetime(decay_length(length))),
    (Measure::DecayLength, Measure::Lifetime, |time| decay_length(lifetime(time))),
];
