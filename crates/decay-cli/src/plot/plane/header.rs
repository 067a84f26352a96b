//! The columns of a scan table, and which of them give what a plane shows.

use decay_engine::names::UnknownName;
use decay_engine::{decay_length, lifetime};
use decay_scan::parts::{Column, Measure, Refusal};

use crate::model::Model;
use crate::setup::variable;

/// What the layout with a row for each channel has, in the order in which a plane takes it.
pub const CHANNEL_COLUMNS: [&str; 10] = [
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

/// Where a point's value of one wanted column comes from.
pub enum Series {
    /// The table's own column, converted.
    Stored(usize, fn(f64) -> f64),
    /// The rows of one particle.
    Derived(i32, Measure),
}

impl Series {
    pub fn stored(&self) -> Option<usize> {
        if let Self::Stored(at, _) = *self { Some(at) } else { None }
    }
}

pub struct Header<'a> {
    model: &'a dyn Model,
    pub names: Vec<String>,
    /// Where [`CHANNEL_COLUMNS`] are, if the table has a row for each channel.
    pub channel_columns: Option<Vec<usize>>,
}

impl<'a> Header<'a> {
    pub fn new(model: &'a dyn Model, names: &[String]) -> Self {
        let channel_columns =
            CHANNEL_COLUMNS.iter().map(|name| names.iter().position(|own| own.eq_ignore_ascii_case(name))).collect();
        Self { model, names: names.to_vec(), channel_columns }
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own.eq_ignore_ascii_case(name))
    }

    /// The columns that hold one value for each point.
    fn candidates(&self) -> impl Iterator<Item = usize> {
        let after_fixed = |_| self.position(LAST_FIXED).map_or(self.names.len(), |last| last + 1);
        let all = self.channel_columns.as_ref().map_or(0, after_fixed)..self.names.len();
        all.filter(|&at| !["", "failure", "notes"].iter().any(|name| self.names[at].eq_ignore_ascii_case(name)))
    }

    pub fn parameters(&self) -> impl Iterator<Item = usize> {
        let is_chosen = |name: &str| self.channel_columns.is_none() && name.ends_with(')');
        self.candidates()
            .filter(move |&at| !is_chosen(&self.names[at]) && variable(self.model, &self.names[at]).is_ok())
    }

    fn column(&self, text: &str) -> Result<Column, Refusal> {
        Column::parse(self.model.catalogue(), self.model.fractions(), text)
    }

    /// By its name, else by its meaning, else as it follows from other columns.
    pub fn find(&self, text: &str) -> Result<Series, Refusal> {
        let search = |is_it: &dyn Fn(&str) -> bool| self.candidates().find(|&at| is_it(&self.names[at]));
        let (as_variable, as_column) = (variable(self.model, text).ok(), self.column(text));
        let having = |column: &Column| search(&|name| self.column(name).is_ok_and(|own| own == *column));
        let stored = search(&|name| name == text.trim())
            .or_else(|| search(&|name| as_variable.is_some() && variable(self.model, name).ok() == as_variable))
            .or_else(|| having(as_column.as_ref().ok()?))
            // Capitals count only where they give another column, as in mass(h) and mass(H).
            .or_else(|| search(&|name| name.eq_ignore_ascii_case(text.trim()) && self.column(name).is_err()));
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
