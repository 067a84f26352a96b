//! From declarations to a catalogue: out of this process's memory, out of the cache, or by derivation.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use amplitude_lowering::{Library, lower};
use amplitude_syntax::Model;
use decay_ir::{State, Tables};
use decay_model::{Catalogue, Compiled};

use crate::cache;
use crate::declarations::Declarations;
use crate::error::LoadError;
use crate::omissions::Omissions;

/// The most families of decays that are derived. They take about a minute and a gigabyte.
const MOST_DECAYS: usize = 500_000;

/// A derivation that takes longer reports its progress, and then again at this interval.
const PATIENCE: Duration = Duration::from_secs(1);

/// A catalogue is never freed, so each is made once. They are known by their key and their compiled kernels.
static LOADED: Mutex<BTreeMap<(u128, usize), &'static Catalogue>> = Mutex::new(BTreeMap::new());

/// How models are loaded. Start from [`Loader::default`] and assign fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loader {
    /// The kernels that the program has as Rust. A model runs those that it shares with them at full speed.
    pub compiled: &'static [Compiled],
    /// The folder of the cache. By default it is the one that [`CACHE_VARIABLE`](crate::CACHE_VARIABLE) names, or
    /// `nmssm-decay` in the user's cache folder.
    pub cache: Option<PathBuf>,
    /// Is called every second during a long derivation, and then once more when all its decays are done.
    pub progress: Option<fn(&Progress)>,
    /// What is not derived. By default all is.
    pub omissions: Omissions,
}

/// How far a derivation has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The families of decays that have been derived.
    pub done: usize,
    /// How many there are.
    pub total: usize,
}

impl Default for Loader {
    fn default() -> Self {
        Self { compiled: &[], cache: cache::default_folder(), progress: None, omissions: Omissions::default() }
    }
}

impl Loader {
    /// The catalogue of one variant of a model. It stays in memory until the process ends, and equal declarations
    /// get the same one.
    pub fn load(&self, declarations: &Declarations, variant: &str) -> Result<&'static Catalogue, LoadError> {
        let added = declarations.added().len().to_le_bytes();
        let files = declarations.sources().iter().flat_map(|source| [source.path.as_bytes(), source.text.as_bytes()]);
        let key = cache::key([variant.as_bytes(), &added, &self.omissions.bytes()].into_iter().chain(files));
        // Other threads wait, since they mostly want the same model.
        let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
        let identity = (key, if self.compiled.is_empty() { 0 } else { self.compiled.as_ptr().addr() });
        if let Some(known) = loaded.get(&identity) {
            return Ok(known);
        }
        let tables = match self.cache.as_ref().and_then(|folder| cache::read(folder, key)) {
            Some(tables) => tables,
            None => {
                let tables = self.derive(declarations, variant)?;
                // Without a cache, the next run is only slower.
                _ = self.cache.as_ref().map(|folder| cache::write(folder, key, &tables));
                tables
            }
        };
        let catalogue = Box::leak(Box::new(Catalogue::new(tables, self.compiled)));
        loaded.insert(identity, catalogue);
        Ok(catalogue)
    }

    fn derive(&self, declarations: &Declarations, variant: &str) -> Result<Tables, LoadError> {
        let start = Instant::now();
        let mut model = declarations.model(variant)?;
        self.omissions.apply(&mut model);
        check_size(&model)?;
        let mut reported = start;
        let report =
            |done: usize| self.progress.inspect(|progress| progress(&Progress { done, total: model.decays.len() }));
        let mut watch = |done: usize| {
            if reported.elapsed() >= PATIENCE {
                reported = Instant::now();
                report(done);
            }
        };
        let tables = lower(variant, &model, &mut Library::default(), &mut watch);
        if reported != start {
            report(model.decays.len());
        }
        tables.map_err(|faults| declarations.faulty(&faults))
    }
}

fn check_size(model: &Model) -> Result<(), LoadError> {
    let particles = model.particles.iter().map(|family| family.codes.len()).sum();
    let limits = [
        ("particles", particles, State::MOST, "Leave out those that take part in no decay"),
        (
            "families of decays",
            model.decays.len(),
            MOST_DECAYS,
            "Ask for `every decay of` fewer parents, or add an `except`",
        ),
    ];
    match limits.into_iter().find(|(_, count, limit, _)| count > limit) {
        Some((what, count, limit, advice)) => Err(LoadError::TooLarge { what, count, limit, advice }),
        None => Ok(()),
    }
}
