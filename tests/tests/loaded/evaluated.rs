//! The built-in model gives the same numbers whether its kernels are compiled or evaluated.

use amplitude_lowering::{Library, lower};
use amplitude_syntax::{Source, parse_variants};
use decay_engine::{Catalogue, DecayTables, Request, Settings, Subject};
use nmssm_decay::subject;
use nmssm_decay_tests::{Point, points};

/// All variants, derived anew and with no compiled kernel. Unlike the compiled ones, they check their vertices.
fn evaluated() -> Vec<&'static Catalogue> {
    let source = |&(path, text): &(&str, &str)| Source { path: path.into(), text: text.into() };
    let sources: Vec<Source> = nmssm_channels::SOURCES.iter().map(source).collect();
    let mut library = Library::default();
    let mut catalogues = Vec::new();
    for (name, model) in parse_variants(&sources).unwrap() {
        let tables = lower(&name, &model, &mut library, &mut |_| {}).unwrap();
        assert!(tables.checks.len() > 20 && tables.warnings.is_empty(), "{name}: {:?}", tables.warnings);
        let [shared, _] = Catalogue::new(tables, nmssm_channels::KERNELS).compiled_and_evaluated();
        assert!(shared > 500, "{name} finds only {shared} compiled kernels");
        catalogues.push(&*Box::leak(Box::new(Catalogue::new(tables, &[]))));
    }
    catalogues
}

fn assert_same(point: &Point, compiled: &DecayTables, evaluated: &DecayTables) {
    assert_eq!(compiled.notes(), evaluated.notes(), "{}", point.name);
    assert_eq!(compiled.tables().len(), evaluated.tables().len());
    for (ours, other) in compiled.tables().iter().zip(evaluated.tables()) {
        assert_eq!(ours.channels.len(), other.channels.len(), "{}: {}", point.name, ours.name);
        for (ours, other) in ours.channels.iter().zip(&other.channels) {
            assert_eq!(ours.daughters(), other.daughters());
            assert!((other.width / ours.width - 1.0).abs() < 1e-12, "{}: {ours:?} and {other:?}", point.name);
        }
    }
}

#[test]
fn every_variant_gives_the_compiled_widths() {
    let catalogues = evaluated();
    let mut settings = Settings::default();
    settings.min_br = 0.0;
    let mut tried = Vec::new();
    for (position, point) in ["nmssm", "mssm", "variants"].into_iter().flat_map(points).enumerate() {
        let spectrum = point.spectrum();
        let compiled = subject(&spectrum);
        let catalogue = catalogues.iter().find(|own| own.name == compiled.catalogue.name).unwrap();
        let groups = catalogue.particles.iter().filter_map(|particle| particle.table_group);
        settings.requests = groups.map(|group| (group, Request::All)).collect();
        // Some points integrate every open channel, and so call nearly every kernel.
        settings.multilim = if position % 10 == 0 { 0.0 } else { 0.01 };
        let [ours, other] = [compiled, Subject { catalogue, ..compiled }];
        let [ours, other] = [ours, other].map(|subject| decay_engine::decays(subject, &settings).unwrap());
        assert_same(&point, &ours, &other);
        tried.push(catalogue.name);
    }
    assert!(
        catalogues
            .iter()
            .all(|catalogue| tried.contains(&catalogue.name) && catalogue.compiled_and_evaluated()[0] == 0)
    );
}
