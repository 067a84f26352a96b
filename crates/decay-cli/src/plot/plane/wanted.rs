//! What a plane shows of each point.

use decay_formula::Formula;
use decay_model::Catalogue;
use decay_scan::parts::{Refusal, Value, Vocabulary};

use super::header::{Header, Series};
use super::points::Point;

/// Each text is a column, or a formula of columns.
pub struct Request<'a> {
    pub vocabulary: &'a Vocabulary,
    pub axes: [&'a str; 2],
    pub shown: &'a str,
    /// The values that a point must have.
    pub slice: &'a [(String, f64)],
    pub greyed: &'a [String],
    pub overlaid: Vec<&'a str>,
}

/// The same, as formulas whose terms are positions in `series`.
pub struct Wanted<'a> {
    catalogue: &'a Catalogue,
    pub series: Vec<Series>,
    axes: Vec<Formula<usize>>,
    shown: Formula<usize>,
    slice: Vec<(Formula<usize>, f64)>,
    greyed: Vec<Formula<usize>>,
    overlaid: Vec<Formula<usize>>,
    /// The names of the columns that may have been varied, each with its series. The axes come first, so that of linked
    /// names it is they that count as varied.
    pub parameters: Vec<(String, usize)>,
}

pub struct Sample {
    pub place: [f64; 2],
    /// Where it lies along each name that varies, from 0 to 1.
    pub origin: Vec<f64>,
    pub outcome: Outcome,
    /// For each condition that greys points out, a number that is positive if this one meets it.
    pub margins: Vec<Option<f64>>,
    pub overlaid: Vec<Option<f64>>,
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

impl<'a> Wanted<'a> {
    pub fn new(header: &Header, request: &Request<'a>) -> Result<Self, Refusal> {
        let mut series = Vec::new();
        let mut find =
            |texts: &[&str]| texts.iter().map(|text| header.find(text, &mut series)).collect::<Result<Vec<_>, _>>();
        let axes = find(&request.axes)?;
        let shown = find(&[request.shown])?.remove(0);
        let slice = find(&request.slice.iter().map(|own| own.0.as_str()).collect::<Vec<_>>())?;
        let slice = slice.into_iter().zip(request.slice.iter().map(|own| own.1)).collect();
        let greyed = find(&request.greyed.iter().map(String::as_str).collect::<Vec<_>>())?;
        let overlaid = find(&request.overlaid)?;
        let mut parameters = Vec::new();
        for at in header.parameters() {
            parameters.push((header.names[at].clone(), series.len()));
            series.push(Series::Stored(at, |number| number));
        }
        let catalogue = request.vocabulary.catalogue;
        let mut wanted = Self { catalogue, series, axes, shown, slice, greyed, overlaid, parameters: Vec::new() };
        parameters.sort_by_key(|parameter| !wanted.is_axis(parameter.1));
        wanted.parameters = parameters;
        Ok(wanted)
    }

    /// Whether this series is all of an axis.
    pub fn is_axis(&self, at: usize) -> bool {
        self.axes.iter().filter_map(Formula::single).any(|&axis| self.series[axis].stored() == self.series[at].stored())
    }

    pub fn is_in_slice(&self, point: &Point) -> bool {
        self.slice.iter().all(|(formula, value)| (self.number(point, formula) - value).abs() <= 1e-6 * value.abs())
    }

    pub fn sample(&self, point: &Point, origin: Vec<f64>) -> Sample {
        let known = |value: f64| (value.is_finite() && !point.is_refused).then_some(value);
        Sample {
            place: [0, 1].map(|axis| self.number(point, &self.axes[axis])),
            origin,
            outcome: self.outcome(point),
            margins: self.greyed.iter().map(|condition| known(self.margin(point, condition))).collect(),
            overlaid: self.overlaid.iter().map(|formula| known(self.number(point, formula))).collect(),
        }
    }

    pub fn term(&self, point: &Point, at: usize) -> Value {
        point.value(self.catalogue, &self.series[at], at)
    }

    fn number(&self, point: &Point, formula: &Formula<usize>) -> f64 {
        formula.value(|&at| self.term(point, at).number())
    }

    fn outcome(&self, point: &Point) -> Outcome {
        let (value, is_stable) = match self.shown.single() {
            Some(&at) => (self.term(point, at), point.is_stable(self.catalogue, &self.series[at])),
            None => (Value::Number(self.number(point, &self.shown)), false),
        };
        match value {
            _ if point.is_refused => Outcome::Refused,
            unknown if !unknown.is_known() => Outcome::Unknown,
            Value::Number(number) if number.is_finite() && !is_stable => Outcome::Number(number),
            Value::Text(label) if label != "stable" => Outcome::Channel(label),
            _ => Outcome::Stable,
        }
    }

    /// A count of exclusions does not pass smoothly from one point to the next, so its edge lies halfway.
    fn margin(&self, point: &Point, condition: &Formula<usize>) -> f64 {
        let margin = condition.margin(|&at| self.term(point, at).number());
        let is_counted = condition.terms().iter().any(|&at| matches!(self.series[at], Series::Excluded(_)));
        if is_counted { margin.signum() } else { margin }
    }
}
