//! The columns of a scan table, and which of them give what a plane shows.

use decay_engine::names::UnknownName;
use decay_engine::{decay_length, lifetime};
use decay_formula::{Dialect, Formula, Name};
use decay_scan::parts::{Column, EXCLUSIONS, Measure, Refusal, Vocabulary};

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

/// Where a point's value of one wanted quantity comes from.
pub enum Series {
    /// The table's own column, converted.
    Stored(usize, fn(f64) -> f64),
    /// The point's rows of channels.
    Derived(Column),
    /// The number of the point's exclusions that contain this text.
    Excluded(String),
}

impl Series {
    pub fn stored(&self) -> Option<usize> {
        if let Self::Stored(at, _) = *self { Some(at) } else { None }
    }
}

/// A name in a formula.
#[derive(Clone, PartialEq)]
enum Term {
    Stored(usize),
    Missing(Column),
}

pub struct Header<'a> {
    vocabulary: &'a Vocabulary,
    pub names: Vec<String>,
    /// Where [`CHANNEL_COLUMNS`] are, if the table has a row for each channel.
    pub channel_columns: Option<Vec<usize>>,
}

impl<'a> Header<'a> {
    pub fn new(vocabulary: &'a Vocabulary, names: &[String]) -> Self {
        let channel_columns =
            CHANNEL_COLUMNS.iter().map(|name| names.iter().position(|own| own.eq_ignore_ascii_case(name))).collect();
        Self { vocabulary, names: names.to_vec(), channel_columns }
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own.eq_ignore_ascii_case(name))
    }

    /// The columns that hold one value for each point.
    fn candidates(&self) -> impl Iterator<Item = usize> {
        let after_fixed = |_| self.position(LAST_FIXED).map_or(self.names.len(), |last| last + 1);
        let all = self.channel_columns.as_ref().map_or(0, after_fixed)..self.names.len();
        let is_remark =
            |at: usize| ["", "failure", "notes", EXCLUSIONS].iter().any(|own| self.names[at].eq_ignore_ascii_case(own));
        all.filter(move |&at| !is_remark(at))
    }

    /// The columns that may have been varied. They come before the first that is a result. A plain word that the model
    /// does not know counts if it stands there, since it may be a free name.
    pub fn parameters(&self) -> Vec<usize> {
        let is_word = |name: &str| name.chars().all(|c| c.is_alphanumeric() || c == '_');
        let is_known = |at: &usize| {
            let is_chosen = self.channel_columns.is_none() && self.names[*at].ends_with(')');
            !is_chosen && self.vocabulary.variable(&self.names[*at]).is_ok()
        };
        let is_free = |at: &usize| is_word(&self.names[*at]) && self.column(&self.names[*at]).is_err();
        let leading: Vec<usize> = self.candidates().take_while(|at| is_known(at) || is_free(at)).collect();
        // A table of the user's own making may have any words and any order.
        let is_from_scan = self.position("failure").is_some();
        self.candidates().filter(|at| is_known(at) || (is_from_scan && leading.contains(at))).collect()
    }

    fn column(&self, text: &str) -> Result<Column, Refusal> {
        Column::parse(self.vocabulary, text)
    }

    /// A column, or a formula of columns. Each term is a position in `series`, to which it is added.
    pub fn find(&self, text: &str, series: &mut Vec<Series>) -> Result<Formula<usize>, Refusal> {
        let mut formula = match self.stored(text) {
            Some(at) => Formula::term(Term::Stored(at)),
            None => self.formula(text)?,
        };
        if formula.single().is_none() {
            for at in self.candidates() {
                if let Ok(part) = self.formula(&self.names[at]) {
                    formula = formula.substitute(&part, &Term::Stored(at));
                }
            }
        }
        let start = series.len();
        for term in formula.terms() {
            series.push(self.series(term, text)?);
        }
        let mut positions = start..;
        Ok(formula.map(|_| positions.next().unwrap_or(start)))
    }

    fn formula(&self, text: &str) -> Result<Formula<Term>, Refusal> {
        let term = |name: Name| match (self.stored(name.text), Column::term(self.vocabulary, name)) {
            (Some(at), _) => Ok(Term::Stored(at)),
            (None, Err(error)) if name.call.is_some() => Err(error),
            (None, Err(_) | Ok(Column::Variable(_))) => Err(self.unknown(name.text)),
            (None, Ok(column)) => Ok(Term::Missing(column)),
        };
        Ok(Formula::parse(text, Dialect::Quantities, term)?)
    }

    fn unknown(&self, text: &str) -> Refusal {
        UnknownName::new("column", text, self.candidates().map(|at| self.names[at].as_str())).into()
    }

    /// By its name, else by its meaning.
    fn stored(&self, text: &str) -> Option<usize> {
        let as_variable = self.vocabulary.variable(text).ok();
        self.search(|name| name == text.trim())
            .or_else(|| self.search(|name| as_variable.is_some() && self.vocabulary.variable(name).ok() == as_variable))
            .or_else(|| self.having(&self.column(text).ok()?))
            // Capitals count only where they give another column, as in mass(h) and mass(H).
            .or_else(|| self.search(|name| name.eq_ignore_ascii_case(text.trim()) && self.column(name).is_err()))
    }

    fn search(&self, is_it: impl Fn(&str) -> bool) -> Option<usize> {
        self.candidates().find(|&at| is_it(&self.names[at]))
    }

    fn having(&self, column: &Column) -> Option<usize> {
        self.search(|name| self.column(name).is_ok_and(|own| own == *column))
    }

    /// What is not stored may follow from what is.
    fn series(&self, term: &Term, text: &str) -> Result<Series, Refusal> {
        let column = match term {
            Term::Stored(at) => return Ok(Series::Stored(*at, |number| number)),
            Term::Missing(column) => column,
        };
        let derived = match column {
            Column::Exclusions => self.position(EXCLUSIONS).map(|_| Series::Excluded(String::new())),
            Column::Excluded(wanted) => self.position(EXCLUSIONS).map(|_| Series::Excluded(wanted.clone())),
            Column::Of(_, Measure::Fraction(_)) => None,
            _ if self.channel_columns.is_some() => Some(Series::Derived(column.clone())),
            Column::Of(particle, measure) => {
                let mut sources = CONVERSIONS.iter().filter(|conversion| conversion.0 == *measure);
                sources.find_map(|own| Some(Series::Stored(self.having(&Column::Of(*particle, own.1.clone()))?, own.2)))
            }
            _ => None,
        };
        derived.ok_or_else(|| match column {
            Column::Exclusions | Column::Excluded(_) => Refusal(format!(
                "the table has no column {EXCLUSIONS}; scan with --spectrum-from or --column {EXCLUSIONS}"
            )),
            _ if self.column(text).is_ok_and(|whole| whole == *column) => {
                Refusal(format!("the table has no column {text}; scan with --column '{text}'"))
            }
            _ => Refusal(format!("the table lacks a column for {text}; scan with a --column for each quantity in it")),
        })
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
