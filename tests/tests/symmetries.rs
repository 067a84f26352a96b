//! What must hold on exact tree-level spectra: Goldstone equivalence, the freedom in the phase of
//! each state, and the MSSM as a limit.

use std::f64::consts::PI;

use nmssm_decay::{Conventions, DalitzPlot, DecayTables, Mediators, Options, Spectrum, decays};
use nmssm_decay_tests::{totals, widths};
use nmssm_spectrum::calculator::{Input, Order};
use num_complex::Complex64;

#[rustfmt::skip]
const ORDINARY: [(&str, f64); 19] = [
    ("tan_beta", 6.0), ("lambda", 0.3), ("kappa", 0.2), ("mu", 450.0), ("MA", 900.0), ("MP", 150.0),
    ("M1", -210.0), ("M2", 800.0), ("M3", 1400.0), ("A_t", 1900.0), ("A_b", -800.0), ("A_tau", 600.0),
    ("mQ2", 1700.0), ("mU2", 1100.0), ("mQ3", 1900.0), ("mU3", 700.0), ("mD3", 850.0), ("mL3", 950.0), ("mE3", 330.0),
];

/// Everything far above the weak scale, with one light Higgs doublet.
#[rustfmt::skip]
const HEAVY: [(&str, f64); 15] = [
    ("lambda", 1e-3), ("kappa", 1e-3), ("mu", 1.5e4), ("MA", 1e5), ("MP", 1e4), ("M1", 7e4), ("M2", 4e4),
    ("A_t", 3e4), ("mQ2", 1e5), ("mU2", 1e5), ("mQ3", 6e4), ("mU3", 4.5e4), ("mD3", 1e5), ("mL3", 1e5), ("mE3", 1e5),
];

fn exact_spectrum(changes: &[(&str, f64)]) -> Spectrum {
    let mut input = Input::new();
    for (name, value) in ORDINARY.iter().chain(changes) {
        input.set(name.parse().unwrap(), *value).unwrap();
    }
    input.spectrum(Order::Tree).unwrap()
}

/// Every channel, with QCD corrections and loop-induced decays. The W and the Z keep the couplings of their masses.
fn tables(spectrum: &Spectrum) -> DecayTables {
    let mut options = Options::default();
    (options.multilim, options.min_br, options.conventions) = (0.0, 0.0, Conventions::Nmsdecay);
    options.masses.extend(spectrum.mass(5).map(|mass| (5, mass)));
    decays(spectrum, &options).unwrap()
}

#[track_caller]
fn assert_tree_width(tables: &DecayTables, parent: i32, channels: &[[i32; 2]], expected: f64) {
    let tree = |daughters: &[i32; 2]| tables.get(parent).unwrap().channel(daughters).unwrap().tree;
    let found: f64 = channels.iter().map(tree).sum();
    assert!((found / expected - 1.0).abs() < 1e-3, "{parent} -> {channels:?}: {found} against {expected}");
}

/// The widths are those into the scalars of the Higgs doublet, by the gaugino-higgsino coupling.
#[test]
fn heavy_winos_decay_to_w_and_z_as_to_goldstone_bosons() {
    let spectrum = exact_spectrum(&HEAVY);
    let (p, tables) = (spectrum.parameters(), tables(&spectrum));
    let wino = spectrum.mass(1000037).unwrap();
    let r = p.mu.re / wino;
    let chirality_flip = 2.0 * r * (2.0 * p.tan_beta.atan()).sin();
    let neutral = p.g2 * p.g2 * wino * (1.0 - r * r) * (1.0 + r * r + chirality_flip) / (64.0 * PI);
    assert_tree_width(&tables, 1000037, &[[1000024, 25]], neutral);
    assert_tree_width(&tables, 1000037, &[[1000024, 23]], neutral);
    assert_tree_width(&tables, 1000037, &[[1000022, 24], [1000023, 24]], 2.0 * neutral);
    assert_tree_width(&tables, 1000035, &[[1000024, -24], [-1000024, 24]], 2.0 * neutral);
    assert_tree_width(&tables, 1000035, &[[1000022, 23], [1000023, 23]], neutral);
    assert_tree_width(&tables, 1000035, &[[1000022, 25], [1000023, 25]], neutral);
}

/// Tree level with a light gravitino, and with every diagram that cannot resonate.
fn with_gravitino() -> Options {
    let mut options = Options::default();
    (options.multilim, options.min_br, options.conventions) = (0.0, 0.0, Conventions::Nmsdecay);
    (options.gravitino, options.masses, options.mediators) = (true, vec![(1000039, 1e-6)], Mediators::OffShell);
    (options.qcd, options.loops) = (false, false);
    options
}

/// A bino emits the hypercharge field, of which the Z's part alone is massive. So the photon and the Z must interfere
/// such that a pair far above the Z's mass would couple by Q − T3.
#[test]
fn a_bino_makes_pairs_beside_a_gravitino_by_their_hypercharge() {
    const PAIR: f64 = 60.0;
    let spectrum = exact_spectrum(&[&HEAVY[..], &[("M1", 80.0), ("mu", 6e4)]].concat());
    let (p, z) = (spectrum.parameters(), spectrum.mass(23).unwrap());
    let cos_squared = p.g2 * p.g2 / (p.g1 * p.g1 + p.g2 * p.g2);
    let amplitude = |charge: f64, isospin: f64| {
        charge - isospin + (charge * (1.0 - cos_squared) - isospin) * z * z / (PAIR * PAIR - z * z)
    };
    let [electrons, neutrinos] = [11, 12].map(|code| {
        DalitzPlot::new(&spectrum, &with_gravitino(), 1000022, [1000039, code, -code])
            .unwrap()
            .mass_distribution(0, PAIR)
    });
    let expected = (amplitude(-1.0, -0.5).powi(2) + amplitude(-1.0, 0.0).powi(2)) / amplitude(0.0, 0.5).powi(2);
    assert!((electrons / neutrinos / expected - 1.0).abs() < 0.01, "{} against {expected}", electrons / neutrinos);
}

/// A gauge current is conserved, so a W or Z beside the gravitino costs a coupling and logarithms. A term that failed
/// to cancel would grow as the squared mass of the parent over the boson's, which is over 10⁴ here.
#[test]
fn heavy_sleptons_radiate_little_beside_a_gravitino() {
    let spectrum = exact_spectrum(&[&HEAVY[..], &[("mL2", 1.2e4), ("mE2", 1e4)]].concat());
    let tables = decays(&spectrum, &with_gravitino()).unwrap();
    let rows = [(2000011, 11, [11, 23]), (1000011, 11, [11, 23]), (1000011, 11, [12, -24]), (1000012, 12, [11, 24])];
    for (parent, partner, [fermion, boson]) in rows {
        let width = |daughters: &[i32]| tables.get(parent).unwrap().channel(daughters).unwrap().width;
        let ratio = width(&[1000039, fermion, boson]) / width(&[1000039, partner]);
        assert!(ratio < if boson == 23 { 0.03 } else { 0.15 }, "{parent} with {boson}: {ratio}");
    }
}

/// The widths are those into the scalars of the Higgs doublet, by the trilinear coupling y_t X_t.
#[test]
fn heavy_squarks_decay_to_w_and_z_as_to_goldstone_bosons() {
    let spectrum = exact_spectrum(&HEAVY);
    let (p, tables) = (spectrum.parameters(), tables(&spectrum));
    let [light, heavy] = [1000006, 2000006].map(|code| spectrum.mass(code).unwrap());
    let coupling = p.y_top * p.tan_beta.atan().sin() * (p.a_top - p.mu / p.tan_beta).norm();
    let charged = coupling * coupling * (1.0 - (light / heavy).powi(2)) / (16.0 * PI * heavy);
    assert_tree_width(&tables, 1000005, &[[1000006, -24]], charged);
    assert_tree_width(&tables, 2000006, &[[1000006, 23]], 0.5 * charged);
    assert_tree_width(&tables, 2000006, &[[1000006, 25]], 0.5 * charged);
}

/// The greatest difference in a channel, over that channel's width plus `floor` times the total.
fn distance(found: &Spectrum, expected: &Spectrum, floor: f64) -> f64 {
    let [found, expected] = [found, expected].map(|spectrum| widths(&tables(spectrum)));
    let totals = totals(&expected);
    let channels = expected.keys().chain(found.keys()).filter(|channel| totals.contains_key(&channel.0));
    let differences = channels.map(|channel| {
        let [found, expected] = [&found, &expected].map(|widths| widths.get(channel).copied().unwrap_or(0.0));
        (found - expected).abs() / (expected + floor * totals[&channel.0])
    });
    differences.max_by(f64::total_cmp).unwrap()
}

#[test]
fn no_width_depends_on_the_phase_of_a_state() {
    let compressed = [("M1", 400.0), ("M2", 430.0), ("M3", 560.0), ("mQ3", 640.0), ("mU3", 600.0), ("A_t", 500.0)];
    for changes in [&[][..], &compressed] {
        let spectrum = exact_spectrum(changes);
        let mut p = spectrum.parameters().clone();
        let mut angles = (1..).map(|n| 0.9 * f64::from(n));
        let turn = |row: &mut [Complex64], phase: Complex64| row.iter_mut().for_each(|entry| *entry *= phase);
        for row in [&mut p.stop_mixing, &mut p.sbottom_mixing, &mut p.stau_mixing].into_iter().flatten() {
            turn(row, Complex64::cis(angles.next().unwrap()));
        }
        for ((u, v), angle) in p.chargino_u.iter_mut().zip(&mut p.chargino_v).zip(angles) {
            turn(u, Complex64::cis(angle));
            turn(v, Complex64::cis(-angle));
        }
        // A Majorana fermion or a real scalar has only a sign, or a factor i with a negative mass.
        turn(&mut p.neutralino_mixing[0], -Complex64::ONE);
        turn(&mut p.neutralino_mixing[2], Complex64::I);
        p.gluino_phase *= Complex64::I;
        for row in [&mut p.scalar_mixing[1], &mut p.pseudoscalar_mixing[0]] {
            *row = row.map(|entry| -entry);
        }
        let negative = [1000025, 1000021].map(|code| (code, -spectrum.mass(code).unwrap()));
        let rephased = Spectrum::builder(p).masses(spectrum.masses()).masses(negative).build().unwrap();
        let distance = distance(&rephased, &spectrum, 1e-6);
        assert!(distance < 1e-6, "{distance:e}");
    }
}

#[test]
fn the_widths_approach_those_of_the_mssm_as_lambda_squared() {
    // The singlet states are the heaviest of their families, so the others keep their codes.
    let nmssm = |lambda: f64| exact_spectrum(&[("lambda", lambda), ("kappa", 2.0 * lambda), ("MP", 1200.0)]);
    let limit = nmssm(1e-8);
    let mut parameters = limit.parameters().clone();
    (parameters.lambda, parameters.kappa) = (0.0, 0.0);
    let masses = limit.masses().filter(|(code, _)| ![45, 46, 1000045].contains(code));
    let mssm = Spectrum::builder(parameters).masses(masses).build().unwrap();
    assert!(!mssm.is_nmssm());
    let [far, near, nearest] = [1e-1, 1e-2, 1e-5].map(|lambda| distance(&nmssm(lambda), &mssm, 1e-2));
    assert!((70.0..140.0).contains(&(far / near)) && nearest < 1e-5, "{far:e} {near:e} {nearest:e}");
}
