//! A sweep as a table, with a row for each value and a column for each curve.

use std::collections::BTreeSet;

use anyhow::Result;
use decay_engine::decay_length;
use decay_scan::Format;
use decay_scan::parts::{PointWriter, Value};
use serde_json::{Map, json};

use super::steps::{Outcomes, Step};
use crate::destination::Destination;
use crate::messages::Usage;

pub struct Numbers<'a> {
    destination: &'a Destination,
    /// `None` for JSON.
    format: Option<Format>,
}

impl<'a> Numbers<'a> {
    pub fn new(destination: &'a Destination) -> Result<Self, Usage> {
        let no_format = || Usage("--numbers must end in .csv, .parquet or .json".to_owned());
        destination.extension(&["csv", "parquet", "pq", "json"])?.ok_or_else(no_format)?;
        Ok(Self { destination, format: destination.path().and_then(Format::of) })
    }

    /// A closed channel has the ratio 0.
    pub fn write(&self, variable: &str, outcomes: &Outcomes) -> Result<()> {
        let steps = outcomes.iter().filter_map(|(_, outcome)| outcome.as_ref().ok());
        let channels: BTreeSet<&str> = steps.flat_map(|step| step.ratios.keys().map(String::as_str)).collect();
        let names: Vec<&str> = ["total_width", "lifetime", "decay_length"].into_iter().chain(channels).collect();
        let numbers = |step: &Step| {
            let ratios = names[3..].iter().map(|&label| step.ratios.get(label).copied().unwrap_or(0.0));
            [step.width, step.lifetime, decay_length(step.width)].into_iter().chain(ratios).collect::<Vec<f64>>()
        };
        let Some(format) = self.format else {
            let row = |(value, outcome): &(f64, Result<Step, String>)| {
                let mut row = Map::from_iter([(variable.to_owned(), json!(value))]);
                match outcome {
                    Ok(step) => row.extend(names.iter().zip(numbers(step)).map(|(&name, x)| (name.into(), json!(x)))),
                    Err(reason) => row.extend([("failure".to_owned(), json!(reason))]),
                }
                serde_json::Value::Object(row)
            };
            return self.destination.write(format!("{:#}\n", serde_json::Value::from_iter(outcomes.iter().map(row))));
        };
        let columns: Vec<_> = names.iter().map(|&name| (name, false)).collect();
        let mut writer = PointWriter::new(Vec::new(), format, &[variable.to_owned()], &columns)?;
        for (value, outcome) in outcomes {
            match outcome {
                Ok(step) => {
                    let cells: Vec<Value> = numbers(step).into_iter().map(Value::Number).collect();
                    writer.point(&[*value], &cells, &step.notes)?;
                }
                Err(reason) => writer.failure(&[*value], reason)?,
            }
        }
        self.destination.write(writer.finish()?)
    }
}
