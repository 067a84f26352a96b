//! No decay is missing, however the masses are ordered. `data/complete/README.md` says what computed the expected values.

use std::collections::BTreeMap;

use nmssm_decay::{Conventions, DecayTables, Options, Spectrum, decays, explain};
use nmssm_decay_tests::{Point, data, table_with};
use nmssm_spectrum::calculator::{Input, Order, Parameter};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

const N1: i32 = 1000022;
const STAU: i32 = 1000015;
const GLUINO: i32 = 1000021;
const GRAVITINO: i32 = 1000039;

fn spectrum(name: &str) -> Spectrum {
    Spectrum::from_slha(&std::fs::read_to_string(data().join(format!("complete/{name}.slha"))).unwrap()).unwrap()
}

fn tables(name: &str, stau: &str) -> DecayTables {
    let mut options = Options::default();
    options.min_br = 0.0;
    match stau.parse() {
        Ok(mass) => options.masses.push((STAU, mass)),
        Err(_) => (options.qcd, options.loops, options.multilim) = (false, false, 0.0),
    }
    options.gravitino = name.starts_with("gravitino");
    if options.masses.is_empty() && !options.gravitino {
        options.conventions = Conventions::Nmsdecay;
    }
    decays(&spectrum(name), &options).unwrap()
}

/// The names in the note on lower bounds.
fn lower_bounds(tables: &DecayTables) -> Vec<&str> {
    let note = tables.notes().iter().find_map(|note| note.strip_prefix("The width is only a lower bound for "));
    note.map_or(Vec::new(), |rest| rest.split(", since").next().unwrap().split(", ").collect())
}

#[test]
fn the_widths_of_separate_calculations_hold() {
    let text = std::fs::read_to_string(data().join("complete/widths.tsv")).unwrap();
    let (mut known, mut count) = (BTreeMap::new(), 0);
    for row in text.lines().skip(1) {
        let fields: Vec<&str> = row.split('\t').collect();
        let [expected, tolerance, floor] = [4, 5, 6].map(|at| fields[at].parse::<f64>().unwrap());
        let tables = known.entry((fields[0], fields[1])).or_insert_with(|| tables(fields[0], fields[1]));
        let table = tables.get(fields[2].parse().unwrap()).unwrap();
        let found = match fields[3].split(' ').map(str::parse).collect::<Result<Vec<i32>, _>>() {
            Ok(daughters) => table.channel(&daughters).map_or(0.0, |channel| channel.width),
            Err(_) => table.width,
        };
        assert!((found - expected).abs() <= tolerance * expected + floor, "{row}: {found:e}");
        count += 1;
    }
    assert!(count > 170, "{count}");
}

/// The virtual τ is then nearly real.
#[test]
fn just_under_the_threshold_a_stau_has_the_ratios_of_the_tau() {
    let table = table_with(&spectrum("stau-gap-right"), STAU, &[(N1, 245.0), (STAU, 245.0 + 1.7769)], |_| ());
    let width = |products: &[i32]| table.channel(&[&[N1, 16], products].concat()).unwrap().width;
    for (products, measured) in [(&[13, -14][..], 17.39), (&[-211], 10.82), (&[-321], 0.696)] {
        let ratio = width(products) / width(&[11, -12]) / (measured / 17.82);
        assert!((ratio - 1.0).abs() < 0.02, "{products:?}: {ratio}");
    }
    assert!(table.channel(&[N1, 16, 1, -2]).is_none());
    let three_pions = width(&[-20213]) / width(&[11, -12]) / (18.25 / 17.82);
    assert!((three_pions - 1.0).abs() < 0.05, "{three_pions}");
    // Leptons of two flavours, π, K, π π, two kinds of K π, and the a1.
    assert_eq!(table.channels.len(), 8);
}

#[test]
fn a_photon_makes_pairs_from_their_physical_masses_under_both_conventions() {
    let spectrum = spectrum("gravitino-bino");
    let [physical, nmsdecay] = [Conventions::Physical, Conventions::Nmsdecay].map(|conventions| {
        let table =
            table_with(&spectrum, N1, &[], |options| (options.gravitino, options.conventions) = (true, conventions));
        [11, 13, 2].map(|fermion| table.channel(&[GRAVITINO, fermion, -fermion]).unwrap().tree)
    });
    assert!(physical.iter().zip(nmsdecay).all(|(a, b)| (a / b - 1.0).abs() < 0.03), "{physical:?} {nmsdecay:?}");
}

#[test]
fn a_slepton_just_above_its_sneutrino_makes_hadrons() {
    let spectrum = spectrum("sneutrino-small-gaps");
    let masses = [(1000013, spectrum.mass(1000014).unwrap() + 1.0)];
    let table = table_with(&spectrum, 1000013, &masses, |_| ());
    // A soft W between two members of a doublet: G_F² Vud² f² Δ³ β / π for the pion, and G_F² Δ⁵ / 15π³ for leptons.
    let (pi, fermi) = (std::f64::consts::PI, 1.16639e-5_f64);
    let pion = (fermi * 0.9737 * 0.1302).powi(2) * (1.0 - 0.13957_f64.powi(2)).sqrt() / pi;
    for (daughters, expected) in
        [(&[1000014, -211][..], pion), (&[1000014, 11, -12], fermi * fermi / (15.0 * pi.powi(3)))]
    {
        let found = table.channel(daughters).unwrap().width;
        assert!((found / expected - 1.0).abs() < 0.02, "{daughters:?}: {found:e}, {expected:e}");
    }
    assert!(table.channel(&[1000014, 1, -2]).is_none());
}

#[test]
fn what_needs_more_daughters_is_named_as_a_lower_bound() {
    let spectrum = Point::new("mssm", "sps1a-like").spectrum();
    let lightest = spectrum.mass(N1).unwrap();
    let with = |masses: &[(i32, f64)]| {
        let mut options = Options::default();
        options.masses = masses.to_vec();
        decays(&spectrum, &options).unwrap()
    };
    assert!(lower_bounds(&with(&[])).is_empty());
    assert_eq!(lower_bounds(&with(&[(1000005, lightest + 3.0)])), ["sbottom1"]);
    // A neutral particle too: this one needs four daughters to reach the gluino.
    assert_eq!(lower_bounds(&with(&[(GLUINO, 50.0), (1000012, 70.0)])), ["snu_e"]);
}

#[test]
fn a_slow_decay_to_the_gravitino_does_not_hide_what_is_missing() {
    let spectrum = Point::new("mssm", "sps1a-like").spectrum();
    for (gravitino, is_named) in [(1.0, true), (1e-11, false)] {
        let mut options = Options::default();
        options.gravitino = true;
        options.masses = vec![(1000005, spectrum.mass(N1).unwrap() + 3.0), (GRAVITINO, gravitino)];
        let tables = decays(&spectrum, &options).unwrap();
        assert!(tables.get(1000005).unwrap().width > 0.0);
        assert_eq!(lower_bounds(&tables).contains(&"sbottom1"), is_named, "{gravitino}");
    }
}

#[test]
fn a_channel_that_is_found_is_explained_like_a_declared_one() {
    let account = explain(&spectrum("right-sleptons"), &Options::default(), 1000011, &[1000012, 1, -2]).unwrap();
    assert!(account.source.unwrap().starts_with("amplitudes/decays.amp:"));
    assert_eq!(account.diagrams[0].mediator.unwrap().0, -24);
}

#[test]
fn freely_drawn_soft_masses_leave_few_sparticles_stable_and_none_without_a_note() {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let base = Input::from_slha(include_str!("../../examples/input.slha")).unwrap();
    let is_soft = |parameter: &&Parameter| {
        ["M1", "M2", "M3"].contains(&parameter.name())
            || parameter.name().starts_with("m") && parameter.name().ends_with(['1', '2', '3'])
    };
    let soft: Vec<Parameter> = Parameter::ALL.iter().filter(is_soft).copied().chain([Parameter::Mu]).collect();
    assert!(soft.len() >= 14, "{soft:?}");
    let (mut tried, mut with_stable) = (0, 0);
    while tried < 500 {
        let mut input = base.clone();
        soft.iter().for_each(|&parameter| _ = input.set(parameter, random.random_range(200.0..3000.0)).unwrap());
        let Ok(spectrum) = input.set(Parameter::ATop, 500.0).unwrap().spectrum(Order::Tree) else { continue };
        let mut options = Options::default();
        // A parent with any two-body decay is not stable, so its further channels need not be known.
        (options.qcd, options.zero_widths, options.multilim, options.tolerance) = (false, true, 1e300, 0.1);
        let tables = decays(&spectrum, &options).unwrap();
        let lightest = tables.tables().iter().min_by(|a, b| a.mass.total_cmp(&b.mass)).unwrap();
        let stable = tables.tables().iter().filter(|table| table.width == 0.0 && table.mass > lightest.mass + 6.0);
        let is_slepton = |code: i32| (11..=16).contains(&(code % 1000000));
        let is_expected = |a: i32, b: i32| a == GLUINO && is_slepton(b) || b == GLUINO && is_slepton(a);
        assert!(stable.clone().all(|table| lower_bounds(&tables).contains(&table.name)), "{}", input.to_slha());
        with_stable += usize::from(stable.clone().any(|table| !is_expected(table.code, lightest.code)));
        tried += 1;
    }
    println!("{with_stable} of {tried} have a stable sparticle");
    assert!(with_stable < 15, "{with_stable}");
}
