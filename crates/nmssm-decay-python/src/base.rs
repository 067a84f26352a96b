//! A file that points are changes to, as with the command's `--set` and `--spectrum-from`.

use std::path::PathBuf;

use decay_scan::parts::{Changes, Parameter, Particle, Plan, Range, Refusal, SpectrumProgram, Variable};
use nmssm_channels::STANDARD;
use nmssm_spectrum::calculator::{self, Input};
use pyo3::prelude::*;
use slha_format::Document;

use crate::error::{Failure, refusal};
use crate::spectrum::{Point, Spectrum, input, read};

/// A command as one text, or as its words.
#[derive(Clone, FromPyObject, IntoPyObject)]
pub enum Command {
    Text(String),
    Words(Vec<String>),
}

#[pyclass(frozen, module = "nmssm_decay._native")]
pub struct Base {
    text: String,
    /// What `program` was made from, for a pickle.
    command: (Option<Command>, f64),
    program: Option<SpectrumProgram>,
    parameters: Vec<Parameter>,
}

#[pymethods]
impl Base {
    #[new]
    fn new(text: String, command: Option<Command>, time_limit: f64) -> PyResult<Self> {
        let program = command.clone().map(|command| match command {
            Command::Text(text) => SpectrumProgram::parse(&text, time_limit),
            Command::Words(words) => SpectrumProgram::new(words, time_limit),
        });
        let listed =
            |&own: &calculator::Parameter| Parameter::of_input(own.name(), own.unit(), move |file| own.places_in(file));
        let parameters = calculator::Parameter::ALL.iter().map(listed).chain(Parameter::declared(&STANDARD)).collect();
        Ok(Self { text, command: (command, time_limit), program: program.transpose().map_err(refusal)?, parameters })
    }

    fn __getnewargs__(&self) -> (&str, Option<Command>, f64) {
        (&self.text, self.command.0.clone(), self.command.1)
    }

    /// Refuses names that every point would fail for.
    fn check(&self, names: Vec<String>) -> PyResult<()> {
        let document = Document::parse(&self.text).map_err(|error| Failure::spectrum(error).exception(None))?;
        self.changes(&document, names.iter()).map(drop).map_err(refusal)
    }
}

impl Base {
    pub fn from_file(path: PathBuf, command: Option<Command>, time_limit: f64) -> PyResult<Self> {
        Self::new(read(&path).map_err(|failure| failure.exception(Some(&path)))?, command, time_limit)
    }

    fn changes<'a>(&self, document: &Document, names: impl Iterator<Item = &'a String>) -> Result<Changes, Refusal> {
        let mut changes = Changes::default();
        for name in names {
            changes.push(name, Variable::find(&STANDARD, &self.parameters, name)?)?;
        }
        changes.check(document, self.program.is_some() || calculator::is_input(document))?;
        Ok(changes)
    }

    /// The spectrum with these values, and the kinematic masses among them.
    pub fn at(&self, named: &[(String, f64)]) -> Result<(Spectrum, Vec<(Particle, f64)>), Failure> {
        let document = Document::parse(&self.text).map_err(Failure::spectrum)?;
        let changes = self.changes(&document, named.iter().map(|own| &own.0)).map_err(Failure::spectrum)?;
        if let Some((name, value)) = named.iter().find(|own| !own.1.is_finite()) {
            return Err(Failure::Spectrum(format!("{name} is {value}, but must be a finite number")));
        }
        let values: Vec<f64> = named.iter().map(|own| own.1).collect();
        let mut text = changes.text(&document, &values).unwrap_or_else(|| self.text.clone());
        if let Some(program) = &self.program {
            text = program.run(&text)?;
            // Our own approximate spectrum must not pass for the program's.
            if Document::parse(&text).is_ok_and(|printed| calculator::is_input(&printed)) {
                return Err(Failure::spectrum("the spectrum program printed no spectrum"));
            }
        }
        Ok((Spectrum::parse(&text)?, changes.masses(&values).collect()))
    }
}

/// The text of a file, of a spectrum, or of the input with these parameters.
#[pyfunction]
pub fn text_of(point: Point) -> PyResult<String> {
    let text = match &point {
        Point::Spectrum(spectrum) => Ok(spectrum.text.to_string()),
        Point::Parameters(values) => {
            input(std::slice::from_ref(values)).as_ref().map(Input::to_slha).map_err(Failure::spectrum)
        }
        Point::File(path) => read(path),
    };
    text.map_err(|failure| failure.exception(point.path()))
}

/// The values of each range at every point of a grid, or at so many random points from a seed.
#[pyfunction]
pub fn plan(ranges: Vec<(String, String)>, random: Option<(u64, u64)>) -> PyResult<Vec<Vec<f64>>> {
    let parse = |(name, range): &(String, String)| Ok((name.clone(), range.parse::<Range>()?));
    let ranges = ranges.iter().map(parse).collect::<Result<Vec<_>, Refusal>>().map_err(refusal)?;
    let plan = random.map_or_else(|| Plan::grid(&ranges), |(count, seed)| Plan::random(&ranges, count, seed));
    let (plan, mut columns) = (plan.map_err(refusal)?, vec![Vec::new(); ranges.len()]);
    for number in 0..plan.count() {
        columns.iter_mut().zip(plan.point(number)).for_each(|(column, value)| column.push(value));
    }
    Ok(columns)
}
