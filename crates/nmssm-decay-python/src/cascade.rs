//! Chains, final states and rates.

use decay_scan::parts::{CascadeFailure, Computed, Query, Sources, Survey, check_ctau, with_cascade_tables};
use pyo3::prelude::*;

use crate::error::{Failure, contained, refusal};
use crate::options::Options;
use crate::point::Point;
use crate::source::read;

/// The keywords of `nmssm_decay.cascade`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Question {
    parents: String,
    rates: Vec<String>,
    stop_at: Vec<String>,
    max_ctau: Option<f64>,
    top: usize,
    prune: f64,
    min_branch: Option<f64>,
    flavours: bool,
    full_chains: bool,
    tables: String,
}

impl Question {
    fn query(self) -> PyResult<Query> {
        self.max_ctau.map(|metres| check_ctau(&metres.to_string())).transpose().map_err(refusal)?;
        for (name, value) in [("prune", self.prune), ("min_branch", self.min_branch.unwrap_or(0.0))] {
            if !(0.0..=1.0).contains(&value) {
                return Err(refusal(format!("{name} is {value}, but must be a number from 0 to 1")));
            }
        }
        Ok(Query {
            sources: match self.tables.as_str() {
                "auto" => Sources::Auto,
                "file" => Sources::File,
                "computed" => Sources::Computed,
                other => return Err(refusal(format!("tables is {other:?}, but must be auto or file or computed"))),
            },
            parents: self.parents,
            conditions: self.rates,
            stops: self.stop_at,
            max_ctau: self.max_ctau,
            count: self.top,
            threshold: self.prune,
            least_branch: self.min_branch,
            keeps_flavours: self.flavours,
            has_full_chains: self.full_chains,
        })
    }
}

/// The JSON and the text of the subcommand `cascade`.
#[pyfunction]
pub fn cascade(py: Python, point: Point, question: Question, options: &Options) -> PyResult<(String, String)> {
    let query = question.query()?;
    let survey = py.detach(|| contained(|| survey(&point, &query, options)));
    survey.map(|survey| (survey.json(), survey.to_string())).map_err(|failure| failure.exception(point.path()))
}

/// A file that is no spectrum of the model may still have all the tables that are needed.
fn survey(point: &Point, query: &Query, options: &Options) -> Result<Survey, Failure> {
    let answer = match (computed(point, query, options), point.path()) {
        (Ok(answer), _) => answer,
        (Err(failure), None) => return Err(failure),
        (Err(failure), Some(path)) => query
            .answer_from_file(options.model().inner.catalogue(), &read(path)?, &failure.reason())
            .transpose()
            .ok_or(failure)?,
    };
    answer.map_err(|failure| Failure::Other(failure.to_string()))
}

fn computed(point: &Point, query: &Query, options: &Options) -> Result<Result<Survey, CascadeFailure>, Failure> {
    let spectrum = point.load(options)?;
    let subject = spectrum.inner.subject();
    let settings = options.settings_of(&spectrum)?;
    let tables = decay_engine::decays(subject, &with_cascade_tables(spectrum.catalogue(), &settings))?;
    Ok(query.answer(spectrum.catalogue(), &Computed { subject, settings: &settings, tables: &tables }, &spectrum.text))
}
