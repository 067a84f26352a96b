//! What it costs to load a model, and to evaluate its kernels in place of compiled ones.

#![allow(missing_docs)]

use std::cell::Cell;
use std::hint::black_box;
use std::path::Path;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use decay_engine::{Settings, Subject};
use decay_loader::{Declarations, Loader, STANDARD};
use nmssm_decay::{Spectrum, subject};
use nmssm_decay_tests::{Point, points};

fn without_cache() -> Loader {
    let mut loader = Loader::default();
    loader.cache = None;
    loader
}

/// An iteration takes the next of the NMSSM reference points. The two are to be set against each other.
fn back_ends(criterion: &mut Criterion) {
    let declarations = Declarations::from_sources(nmssm_channels::SOURCES.iter().copied());
    let evaluated = without_cache().load(&declarations, STANDARD).expect("the built-in model loads");
    let spectra: Vec<Spectrum> = points("nmssm").iter().map(Point::spectrum).collect();
    let (settings, mut group) = (Settings::default(), criterion.benchmark_group("back end"));
    for (name, catalogue) in [("compiled", subject(&spectra[0]).catalogue), ("evaluated", evaluated)] {
        let mut turns = spectra.iter().map(|spectrum| Subject { catalogue, ..subject(spectrum) }).cycle();
        group.bench_function(name, |bencher| {
            bencher.iter(|| turns.next().map(|point| decay_engine::decays(black_box(point), &settings)))
        });
    }
}

/// A process derives equal declarations once, so each iteration adds a file of another name.
fn derivation(criterion: &mut Criterion) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/heavy-neutrino/amplitudes");
    let (turn, mut group) = (Cell::new(0), criterion.benchmark_group("derivation"));
    group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(3)).sample_size(10);
    group.bench_function("heavy neutrino", |bencher| {
        bencher.iter(|| {
            let mut declarations = Declarations::read(&folder).expect("the example is there");
            declarations.add(Declarations::from_text(format!("{}.amp", turn.replace(turn.get() + 1)), ""));
            without_cache().load(&declarations, STANDARD).expect("the example loads")
        })
    });
}

criterion_group!(benches, back_ends, derivation);
criterion_main!(benches);
