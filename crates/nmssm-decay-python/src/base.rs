//! A file that points are changes to, as with the command's `--set` and `--spectrum-from`.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use decay_scan::parts::{Changes, Plan, Refusal, SpectrumProgram, Steps, Values, Variable, Vocabulary};
use pyo3::prelude::*;
use slha_format::Document;

use crate::error::{Failure, refusal};
use crate::model::Model;
use crate::options::Options;
use crate::reading::Reading;
use crate::vocabulary::{Assigned, vocabulary};

/// A command as one text, or as its words.
#[derive(Clone, FromPyObject, IntoPyObject)]
pub enum Command {
    Text(String),
    Words(Vec<String>),
}

/// What every point sets, as with `--set`.
type Fixed = Vec<(String, Assigned)>;

#[pyclass(frozen, module = "nmssm_decay._native")]
pub struct Base {
    text: String,
    /// What `program` was made from, for a pickle.
    command: (Option<Command>, f64),
    program: Option<SpectrumProgram>,
    fixed: Fixed,
    model: Model,
    vocabulary: Vocabulary,
}

/// A point that is ready to be computed.
pub struct Prepared<'a> {
    pub spectrum: Reading,
    pub options: nmssm_decay::Options,
    /// The text of its base and its changes to that, if it has one.
    pub changed: Option<(&'a str, Values)>,
}

impl Prepared<'_> {
    /// The value of a parameter, an entry or a free name.
    pub fn number(&self, variable: &Variable) -> Option<f64> {
        let spectrum = &*self.spectrum.text;
        match &self.changed {
            Some((input, values)) => values.read(variable, &Document::parse(input).ok()?, spectrum),
            None => Values::default().read(variable, &Document::parse(spectrum).ok()?, spectrum),
        }
    }
}

#[pymethods]
impl Base {
    #[new]
    #[pyo3(signature = (text, command, time_limit, fixed = Vec::new(), model = None))]
    pub fn new(
        text: String,
        command: Option<Command>,
        time_limit: f64,
        fixed: Fixed,
        model: Option<Model>,
    ) -> PyResult<Self> {
        let model = model.unwrap_or_default();
        let program = command.clone().map(|command| match command {
            Command::Text(text) => SpectrumProgram::parse(&text, time_limit),
            Command::Words(words) => SpectrumProgram::new(words, time_limit),
        });
        let program = program.transpose().map_err(refusal)?;
        Ok(Self { text, command: (command, time_limit), program, fixed, vocabulary: vocabulary(&model), model })
    }

    fn __getnewargs__(&self) -> (&str, Option<Command>, f64, Fixed, Model) {
        (&self.text, self.command.0.clone(), self.command.1, self.fixed.clone(), self.model.clone())
    }

    /// Ends the copies of the spectrum program that run in this process.
    fn stop(&self, py: Python) {
        py.detach(|| self.program.iter().for_each(SpectrumProgram::stop));
    }

    /// Refuses names that every point would fail for.
    fn check(&self, names: Vec<String>) -> PyResult<()> {
        let document = Document::parse(&self.text).map_err(|error| Failure::spectrum(error).exception(None))?;
        self.changes(Changes::default(), &document, &names.iter().map(String::as_str).collect::<Vec<_>>())
            .map(drop)
            .map_err(refusal)
    }
}

impl Base {
    /// Does `work` without the interpreter. Ctrl-C ends the spectrum program for which that may be waiting.
    pub fn interruptibly<T: Send>(&self, py: Python, work: impl FnOnce() -> T + Send) -> PyResult<T> {
        const PATIENCE: Duration = Duration::from_millis(50);
        let Some(program) = &self.program else { return Ok(py.detach(work)) };
        py.detach(|| {
            std::thread::scope(|scope| {
                let (sender, receiver) = channel();
                scope.spawn(move || sender.send(work()).is_ok());
                loop {
                    match receiver.recv_timeout(PATIENCE) {
                        Ok(done) => return Ok(done),
                        Err(RecvTimeoutError::Timeout) => {
                            Python::attach(|py| py.check_signals()).inspect_err(|_| program.stop())?;
                        }
                        Err(error) => return Err(refusal(error)),
                    }
                }
            })
        })
    }

    pub fn has_program(&self) -> bool {
        self.program.is_some()
    }

    /// The names that vary may be free ones, which the formulas use.
    pub fn vocabulary(&self, varied: &[&str]) -> Vocabulary {
        let formulas: Vec<String> = self.fixed.iter().map(|fixed| fixed.1.text()).collect();
        let mut vocabulary = self.vocabulary.clone();
        varied.iter().for_each(|name| vocabulary.admit(name, formulas.iter().map(String::as_str)));
        vocabulary
    }

    fn changes(&self, mut changes: Changes, document: &Document, varied: &[&str]) -> Result<Changes, Refusal> {
        let vocabulary = self.vocabulary(varied);
        for (name, assigned) in &self.fixed {
            changes.set(&vocabulary, name, &assigned.text())?;
        }
        for name in varied {
            changes.vary(&vocabulary, name)?;
        }
        changes.check(document, || self.program.is_some() || self.model.inner.is_input(document))?;
        Ok(changes)
    }

    /// The point with these values.
    pub fn at(&self, named: &[(String, f64)], options: &Options) -> Result<Prepared<'_>, Failure> {
        let document = Document::parse(&self.text).map_err(Failure::spectrum)?;
        let (names, varied): (Vec<&str>, Vec<f64>) = named.iter().map(|own| (own.0.as_str(), own.1)).unzip();
        let changes = self.changes(options.masses.clone(), &document, &names).map_err(Failure::spectrum)?;
        if let Some((name, value)) = named.iter().find(|own| !own.1.is_finite()) {
            return Err(Failure::Spectrum(format!("{name} is {value}, but must be a finite number")));
        }
        let values = changes.values(&document, &varied).map_err(Failure::spectrum)?;
        let mut text = values.text(&document).unwrap_or_else(|| self.text.clone());
        if let Some(program) = &self.program {
            text = program.run(&text)?;
            // Our own approximate spectrum must not pass for the program's.
            if Document::parse(&text).is_ok_and(|printed| self.model.inner.is_input(&printed)) {
                return Err(Failure::spectrum("the spectrum program printed no spectrum"));
            }
        }
        let spectrum = Reading::parse(&text, self.model.clone())?;
        let number = |variable: &Variable| values.read(variable, &document, &spectrum.text);
        let options = options.with(&changes, &values, number, &spectrum)?;
        Ok(Prepared { spectrum, options, changed: Some((&self.text, values)) })
    }
}

/// Each name with its values at every point of a grid, or at so many random points from a seed.
#[pyfunction]
pub fn plan(ranges: Vec<(String, String)>, random: Option<(u64, u64)>) -> PyResult<Vec<(String, Vec<f64>)>> {
    let parse = |(name, range): &(String, String)| Ok((name.clone(), range.parse::<Steps>()?));
    let ranges = ranges.iter().map(parse).collect::<Result<Vec<_>, Refusal>>().map_err(refusal)?;
    let plan = random.map_or_else(|| Plan::grid(&ranges), |(count, seed)| Plan::random(&ranges, count, seed));
    let plan = plan.map_err(refusal)?;
    let mut columns: Vec<_> = plan.names().iter().map(|name| (name.clone(), Vec::new())).collect();
    for number in 0..plan.count() {
        columns.iter_mut().zip(plan.point(number)).for_each(|(column, value)| column.1.push(value));
    }
    Ok(columns)
}
