//! The calculation. Its result stays here, and Python takes what it is asked for.

use nmssm_decay::output::Report;
use nmssm_decay::{Channel, DecayTables};
use pyo3::prelude::*;
use rayon::prelude::*;
use slha_format::Document;

use crate::base::{Base, Prepared};
use crate::error::{Failure, contained, refusal};
use crate::options::Options;
use crate::particle::Particle;
use crate::point::Point;
use crate::reading::Reading;
use crate::spectrum::Spectrum;
use crate::sums;

/// The points that each thread computes between two looks for Ctrl-C.
const POINTS_PER_ROUND: usize = 256;

#[pyclass(frozen, module = "nmssm_decay._native")]
pub struct Computed {
    pub tables: DecayTables,
    pub spectrum: Reading,
    options: nmssm_decay::Options,
}

impl Computed {
    pub fn new(point: &Point, options: &Options, base: Option<&Base>) -> Result<Self, Failure> {
        contained(|| {
            let Prepared { spectrum, options, .. } = point.prepare(options, base)?;
            Ok(Self { tables: spectrum.inner.decays(&options)?, spectrum, options })
        })
    }

    fn report(&self) -> PyResult<Report<'_>> {
        self.spectrum.inner.report(&self.options, &self.tables).map_err(refusal)
    }
}

#[pymethods]
impl Computed {
    fn spectrum(&self) -> Spectrum {
        Spectrum(self.spectrum.clone())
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

    fn slha(&self, decays_only: bool) -> PyResult<String> {
        if decays_only {
            return Ok(self.report()?.slha());
        }
        Ok(self.report()?.slha_after(&Document::parse(&self.spectrum.text).map_err(refusal)?))
    }

    /// The card, and its own notes.
    fn param_card(&self, options: &Options) -> PyResult<(String, Vec<String>)> {
        let options = options.of(&self.spectrum).map_err(|failure| failure.exception(None))?;
        let card = self.spectrum.inner.param_card(&options, &self.tables).map_err(refusal)?;
        Ok((card.text, card.notes))
    }

    fn json(&self) -> PyResult<String> {
        Ok(self.report()?.json())
    }

    fn text(&self) -> PyResult<String> {
        Ok(self.report()?.table())
    }
}

/// The daughters, then the ratio, width, tree width, correction, error and shift. An old pickle has no shift.
type Row = (Vec<i32>, Vec<f64>);

/// A channel that can also be rebuilt from a pickle.
#[derive(PartialEq)]
struct Entry {
    /// Padded with zeros.
    daughters: [i32; 4],
    values: [f64; 6],
}

impl Entry {
    fn of(channel: &Channel) -> Self {
        let Channel { ratio, width, tree, correction, error, shift, .. } = *channel;
        Self::new(channel.daughters(), &[ratio, width, tree, correction, error, shift])
    }

    fn new(daughters: &[i32], values: &[f64]) -> Self {
        let values = std::array::from_fn(|i| values.get(i).copied().unwrap_or(0.0));
        Self { daughters: std::array::from_fn(|i| daughters.get(i).copied().unwrap_or(0)), values }
    }

    fn daughters(&self) -> &[i32] {
        &self.daughters[..self.daughters.iter().take_while(|&&code| code != 0).count()]
    }

    fn row(&self) -> Row {
        (self.daughters().to_vec(), self.values.to_vec())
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
        Self(rows.iter().map(|(daughters, values)| Entry::new(daughters, values)).collect())
    }

    fn __getnewargs__(&self) -> (Vec<Row>,) {
        (self.rows(),)
    }

    fn rows(&self) -> Vec<Row> {
        self.0.iter().map(Entry::row).collect()
    }

    /// The column `br(parent -> daughters)`. The last daughter may be `...`.
    fn sum(&self, spectrum: &Spectrum, options: &Options, parent: i32, daughters: Vec<Particle>) -> PyResult<f64> {
        let word = |daughter: &Particle| match daughter {
            Particle::Name(name) => format!("{name} "),
            Particle::Code(code) => format!("{} ", spectrum.0.inputs().canonical_code(*code)),
        };
        let channels = self.0.iter().map(|entry| (entry.daughters(), entry.values[0]));
        sums::ratio(&spectrum.0, options, parent, &daughters.iter().map(word).collect::<String>(), channels)
    }

    fn find(&self, daughters: Vec<i32>) -> Option<Row> {
        let wanted = Entry::new(&daughters, &[]).sorted_daughters();
        let found = self.0.iter().find(|entry| entry.sorted_daughters() == wanted);
        found.map(Entry::row).filter(|row| row.0.len() == daughters.len())
    }
}

#[pyfunction]
pub fn compute(py: Python, point: Point, options: &Options) -> PyResult<Computed> {
    py.detach(|| Computed::new(&point, options, None)).map_err(|failure| failure.exception(point.path()))
}

/// A result or an exception for each point.
#[pyfunction]
pub fn compute_many(py: Python, points: Vec<Point>, options: &Options, threads: usize) -> PyResult<Vec<Py<PyAny>>> {
    let results = in_parallel(py, &points, None, threads, |point| Computed::new(point, options, None))?;
    let object = |(result, point): (Result<Computed, Failure>, &Point)| match result {
        Ok(computed) => Ok(Py::new(py, computed)?.into_any()),
        Err(failure) => Ok(failure.exception(point.path()).into_value(py).into_any()),
    };
    results.into_iter().zip(&points).map(object).collect()
}

/// Without the interpreter. With `threads` 0, rayon takes all cores.
pub fn in_parallel<T: Send>(
    py: Python,
    points: &[Point],
    base: Option<&Base>,
    threads: usize,
    work: impl Fn(&Point) -> T + Sync,
) -> PyResult<Vec<T>> {
    // Not the global pool, whose threads would be missing in a forked process.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.min(points.len())).build().map_err(refusal)?;
    let mut results = Vec::with_capacity(points.len());
    for round in points.chunks(POINTS_PER_ROUND * pool.current_num_threads()) {
        let compute = || pool.install(|| round.par_iter().map(&work).collect::<Vec<_>>());
        results.extend(match base {
            Some(base) => base.interruptibly(py, compute)?,
            None => py.detach(compute),
        });
        py.check_signals()?;
    }
    Ok(results)
}

/// The runtime's own work on each spectrum, which is the baseline of `benches/python_overhead.py`.
#[pyfunction]
pub fn compute_and_discard(spectra: Vec<PyRef<Spectrum>>, options: &Options) {
    for spectrum in spectra {
        let options = options.of(&spectrum.0);
        drop(std::hint::black_box(options.map(|options| spectrum.0.inner.decays(&options))));
    }
}
