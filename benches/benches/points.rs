//! The time of each stage, and of whole points. An iteration takes the next of the NMSSM reference
//! points, so a time is the mean for one point.

#![allow(missing_docs)]

use std::hint::black_box;
use std::time::Duration;

use criterion::{Bencher, Criterion, criterion_group, criterion_main};
use nmssm_decay::output::Report;
use nmssm_decay::{HiggsTables, Options, Spectrum, decays};
use nmssm_decay_benches::with_parts;
use nmssm_decay_tests::{Point, points};
use slha_format::Document;

fn in_turn<T, R>(bencher: &mut Bencher, inputs: &[T], work: impl Fn(&T) -> R) {
    let mut turns = inputs.iter().cycle();
    bencher.iter(|| turns.next().map(|input| work(black_box(input))));
}

fn spectra() -> Vec<Spectrum> {
    points("nmssm").iter().map(Point::spectrum).collect()
}

fn stages(criterion: &mut Criterion) {
    let texts: Vec<String> = points("nmssm").iter().map(|point| point.read("spectrum.slha")).collect();
    let (spectra, mut group) = (spectra(), criterion.benchmark_group("stage"));
    group.bench_function("parse", |bencher| in_turn(bencher, &texts, |text| Spectrum::from_slha(text)));
    // The later stages need the two-body widths.
    for (name, options) in [
        ("two-body", with_parts(false, false, false)),
        ("two-body and QCD", with_parts(true, false, false)),
        ("two-body and three-body", with_parts(false, true, false)),
        ("two-body and loops", with_parts(false, false, true)),
    ] {
        group.bench_function(name, |bencher| in_turn(bencher, &spectra, |spectrum| decays(spectrum, &options)));
    }
    let options = Options::default();
    let tables: Vec<_> =
        spectra.iter().map(|spectrum| decays(spectrum, &options).expect("a reference point runs")).collect();
    let documents = texts.iter().map(|text| Document::parse(text).expect("a reference point is SLHA"));
    let results: Vec<_> = documents.zip(spectra.iter().zip(&tables)).collect();
    group.bench_function("write", |bencher| {
        in_turn(bencher, &results, |(input, (spectrum, tables))| {
            Report::new(spectrum, &options, tables).slha_after(input)
        })
    });
}

fn whole_points(criterion: &mut Criterion) {
    let (spectra, mut group) = (spectra(), criterion.benchmark_group("point"));
    for (name, simd) in [("SIMD", true), ("portable", false)] {
        let mut options = Options::default();
        options.simd = simd;
        group.bench_function(name, |bencher| in_turn(bencher, &spectra, |spectrum| decays(spectrum, &options)));
    }
    // Less "SIMD", which has the sparticles alone, this is the time of all Higgs and top tables.
    let mut options = Options::default();
    options.higgs_tables = HiggsTables::All;
    group.bench_function("with Higgs tables", |bencher| {
        in_turn(bencher, &spectra, |spectrum| decays(spectrum, &options))
    });
    group.warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(500)).sample_size(20);
    for (point, spectrum) in points("nmssm").iter().zip(&spectra) {
        group.bench_function(&point.name, |bencher| bencher.iter(|| decays(black_box(spectrum), &Options::default())));
    }
}

/// Each is to be set against "point/SIMD".
fn variants(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("variant");
    group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1)).sample_size(20);
    for point in points("variants") {
        let spectrum = point.spectrum();
        group.bench_function(&point.name, |bencher| bencher.iter(|| decays(black_box(&spectrum), &Options::default())));
    }
}

criterion_group!(benches, stages, whole_points, variants);
criterion_main!(benches);
