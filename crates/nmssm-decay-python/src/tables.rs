//! The calculation. Its result stays here, and Python takes what it is asked for.

use nmssm_decay::output::Report;
use nmssm_decay::{Channel, DecayTables};
use pyo3::prelude::*;
use rayon::prelude::*;
use slha_format::Document;

use crate::error::{Failure, contained, refusal};
use crate::options::Options;
use crate::spectrum::{Point, Spectrum};

/// The points that each thread computes between two looks for Ctrl-C.
const POINTS_PER_ROUND: usize = 256;

#[pyclass(frozen, module = "nmssm_decay._native")]
pub struct Computed {
    pub tables: DecayTables,
    spectrum: Spectrum,
}

impl Computed {
    pub fn new(point: &Point, options: &Options) -> Result<Self, Failure> {
        contained(|| {
            let spectrum = point.load()?;
            Ok(Self { tables: nmssm_decay::decays(&spectrum.inner, &options.0)?, spectrum })
        })
    }

    fn report(&self, options: &Options) -> Report<'_> {
        Report::new(&self.spectrum.inner, &options.0, &self.tables)
    }
}

#[pymethods]
impl Computed {
    fn spectrum(&self) -> Spectrum {
        self.spectrum.clone()
    }

    fn notes(&self) -> Vec<String> {
        self.tables.notes().to_vec()
    }

    fn codes(&self) -> Vec<i32> {
        self.tables.tables().iter().map(|table| table.code).collect()
    }

    /// The name, mass, width, lifetime, decay length and channels of a sparticle.
    fn table(&self, code: i32) -> Option<(&'static str, f64, f64, f64, f64, Channels)> {
        let table = self.tables.get(code)?;
        let channels = Channels(table.channels.iter().map(Entry::of).collect());
        Some((table.name, table.mass, table.width, table.lifetime(), table.decay_length(), channels))
    }

    fn slha(&self, options: &Options, decays_only: bool) -> PyResult<String> {
        if decays_only {
            return Ok(self.report(options).slha());
        }
        Ok(self.report(options).slha_after(&Document::parse(&self.spectrum.text).map_err(refusal)?))
    }

    fn json(&self, options: &Options) -> String {
        self.report(options).json()
    }

    fn text(&self, options: &Options) -> String {
        self.report(options).table()
    }
}

/// The daughters, then the ratio, width, tree width, correction and error.
type Row = (Vec<i32>, [f64; 5]);

/// A channel that can also be rebuilt from a pickle.
#[derive(PartialEq)]
struct Entry {
    /// Padded with zeros.
    daughters: [i32; 4],
    values: [f64; 5],
}

impl Entry {
    fn of(channel: &Channel) -> Self {
        Self::new(channel.daughters(), [channel.ratio, channel.width, channel.tree, channel.correction, channel.error])
    }

    fn new(daughters: &[i32], values: [f64; 5]) -> Self {
        Self { daughters: std::array::from_fn(|i| daughters.get(i).copied().unwrap_or(0)), values }
    }

    fn row(&self) -> Row {
        (self.daughters.into_iter().take_while(|&code| code != 0).collect(), self.values)
    }

    fn sorted_daughters(&self) -> [i32; 4] {
        let mut daughters = self.daughters;
        daughters.sort_unstable();
        daughters
    }
}

/// The channels of one sparticle.
#[pyclass(frozen, eq, module = "nmssm_decay._native")]
#[derive(PartialEq)]
pub struct Channels(Vec<Entry>);

#[pymethods]
impl Channels {
    #[new]
    fn new(rows: Vec<Row>) -> Self {
        Self(rows.iter().map(|(daughters, values)| Entry::new(daughters, *values)).collect())
    }

    fn __getnewargs__(&self) -> (Vec<Row>,) {
        (self.rows(),)
    }

    fn rows(&self) -> Vec<Row> {
        self.0.iter().map(Entry::row).collect()
    }

    fn find(&self, daughters: Vec<i32>) -> Option<Row> {
        let wanted = Entry::new(&daughters, [0.0; 5]).sorted_daughters();
        let found = self.0.iter().find(|entry| entry.sorted_daughters() == wanted);
        found.map(Entry::row).filter(|row| row.0.len() == daughters.len())
    }
}

#[pyfunction]
pub fn compute(py: Python, point: Point, options: &Options) -> PyResult<Computed> {
    py.detach(|| Computed::new(&point, options)).map_err(|failure| failure.exception(point.path()))
}

/// A result or an exception for each point. With `threads` 0, rayon takes all cores.
#[pyfunction]
pub fn compute_many(py: Python, points: Vec<Point>, options: &Options, threads: usize) -> PyResult<Vec<Py<PyAny>>> {
    // Not the global pool, whose threads would be missing in a forked process.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.min(points.len())).build().map_err(refusal)?;
    let mut results = Vec::with_capacity(points.len());
    for round in points.chunks(POINTS_PER_ROUND * pool.current_num_threads()) {
        let work = || round.par_iter().map(|point| Computed::new(point, options)).collect::<Vec<_>>();
        for (result, point) in py.detach(|| pool.install(work)).into_iter().zip(round) {
            results.push(match result {
                Ok(computed) => Py::new(py, computed)?.into_any(),
                Err(failure) => failure.exception(point.path()).into_value(py).into_any(),
            });
        }
        py.check_signals()?;
    }
    Ok(results)
}

/// The runtime's own work on each spectrum, which is the baseline of `benches/python_overhead.py`.
#[pyfunction]
pub fn compute_and_discard(spectra: Vec<PyRef<Spectrum>>, options: &Options) {
    for spectrum in spectra {
        drop(std::hint::black_box(nmssm_decay::decays(&spectrum.inner, &options.0)));
    }
}
