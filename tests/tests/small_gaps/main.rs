//! Hadronic modes, and other decays across small mass gaps.

mod quarks;

use decay_model::{Couplings, Current};
use decay_numerics::quadrature::integrate;
use nmssm_channels::STANDARD;
use nmssm_decay::{Conventions, DecayTable, Mediators, Options, Spectrum, decays, explain};
use nmssm_decay_tests::{Point, SLEPTONS, SQUARKS, data, table_with};

const N1: i32 = 1000022;
const N2: i32 = 1000023;
const C1: i32 = 1000024;
const GLUINO: i32 = 1000021;
const POINTS: [&str; 2] = ["mssm-amsb-wino", "mssm-higgsino-gap"];

fn softsusy(name: &str) -> String {
    std::fs::read_to_string(data().join("softsusy").join(format!("{name}.slha"))).unwrap()
}

/// The table of a parent that lies this far above the lightest neutralino, with nothing between.
fn at_gap(spectrum: &Spectrum, parent: i32, gap: f64) -> DecayTable {
    let lightest = spectrum.mass(N1).unwrap();
    // States at one mass have no decays among them to compute.
    let others = [N2, C1, 1000025, 1000035, 1000037].map(|code| (code, lightest + 100.0));
    table_with(spectrum, parent, &[&others[..], &[(parent, lightest + gap)]].concat(), |options| {
        (options.loops, options.qcd) = (false, false)
    })
}

fn cases() -> [(Spectrum, i32); 3] {
    let [wino, higgsino] = POINTS.map(|name| Spectrum::from_slha(&softsusy(name)).unwrap());
    [(wino, C1), (higgsino.clone(), C1), (higgsino, N2)]
}

fn sum(table: &DecayTable, is_counted: impl Fn(i32) -> bool) -> f64 {
    table.channels.iter().filter(|channel| is_counted(channel.daughters()[1].abs())).map(|channel| channel.width).sum()
}

#[test]
fn the_width_is_finite_and_rises_with_the_gap() {
    for (spectrum, parent) in cases() {
        let mut last = 0.0;
        for step in 0..=40 {
            let gap = 1e-4 * 5e4_f64.powf(f64::from(step) / 40.0);
            let table = at_gap(&spectrum, parent, gap);
            assert!(table.width.is_finite() && table.channels.iter().all(|channel| channel.width > 0.0));
            if parent == C1 && gap < 0.000_511 {
                assert_eq!(table.width, 0.0);
            } else {
                assert!(table.width > last, "{parent} at {gap}");
            }
            last = table.width;
        }
    }
}

#[test]
fn the_hand_over_to_quarks_has_no_step_and_moves_the_width_little() {
    for (spectrum, parent) in cases() {
        let width = |gap: f64| at_gap(&spectrum, parent, gap).width;
        for edge in [1.5, 1.8] {
            assert!((width(edge + 1e-5) / width(edge - 1e-5) - 1.0).abs() < 3e-4);
        }
        assert_eq!(sum(&at_gap(&spectrum, parent, 1.499), |code| code < 7), 0.0);
        assert_eq!(sum(&at_gap(&spectrum, parent, 1.801), |code| code > 100), 0.0);
        for x in [0.2_f64, 0.4, 0.6, 0.8, 0.99] {
            let table = at_gap(&spectrum, parent, 1.5 + 0.3 * x);
            let hadrons = sum(&table, |code| code > 100) / (1.0 - x * x * (3.0 - 2.0 * x));
            let without_quarks = hadrons + sum(&table, |code| (11..=16).contains(&code));
            assert!(
                (table.width / without_quarks - 1.0).abs() < 0.05,
                "{parent} at {x}: {}",
                table.width / without_quarks
            );
        }
    }
}

#[test]
fn channels_close_at_their_thresholds() {
    let [(wino, _), _, (higgsino, _)] = cases();
    let only: Vec<_> = at_gap(&wino, C1, 0.08).channels.iter().map(|channel| channel.daughters().to_vec()).collect();
    assert_eq!(only, [[N1, 12, -11]]);
    let muons = 2.0 * higgsino.mass(13).unwrap();
    for (parent, pair, threshold) in [(N2, [13, -13], muons), (N2, [4, -4], 2.984), (C1, [4, -3], 1.968)] {
        let ratio =
            |gap: f64| at_gap(&higgsino, parent, gap).channel(&[N1, pair[0], pair[1]]).map(|channel| channel.ratio);
        assert_eq!(ratio(0.999 * threshold), None);
        assert!(ratio(1.001 * threshold).unwrap() < 1e-4 && ratio(3.0 * threshold).unwrap() > 0.01, "{pair:?}");
    }
}

/// SOFTSUSY 4.1.22 takes the Fermi constant for this one channel, with no Vud and with 130.41 MeV for
/// the decay constant. Its leptonic channels have the running coupling, where we take the Fermi constant too.
#[test]
fn the_one_pion_width_is_softsusys_but_for_its_constants() {
    for name in POINTS {
        let text = softsusy(name);
        let theirs = slha_format::Document::parse(&text).unwrap().decay_tables().unwrap();
        let theirs = theirs.iter().find(|table| table.parent == C1).unwrap();
        let width =
            |daughters: &[i32]| theirs.width * theirs.channels.iter().find(|c| c.daughters == daughters).unwrap().ratio;
        let spectrum = Spectrum::from_slha(&text).unwrap();
        let ours = table_with(&spectrum, C1, &[], |_| ());
        let fermi = (spectrum.parameters().g2 / spectrum.mass(24).unwrap()).powi(2) / 32_f64.sqrt();
        let constants = (0.9737 * 0.1302 / 0.130_41_f64).powi(2);
        let pion = ours.channel(&[N1, 211]).unwrap().width / width(&[211, N1]);
        let electron = ours.channel(&[N1, 12, -11]).unwrap().width / width(&[N1, 12, -11]);
        assert!((pion / constants - 1.0).abs() < 0.01, "{name}: {pion}, {constants}");
        assert!((electron * (fermi / 1.166_37e-5).powi(2) - 1.0).abs() < 0.01, "{name}: {electron}");
    }
}

fn masses(spectrum: &Spectrum) -> Vec<f64> {
    STANDARD.particles.iter().map(|particle| spectrum.mass(particle.code).unwrap_or(0.0)).collect()
}

/// The current that makes these hadrons.
fn current(codes: &[i32]) -> &'static Current {
    let is_it =
        |current: &&Current| current.hadrons.iter().map(|&state| STANDARD.code(state)).eq(codes.iter().copied());
    STANDARD.currents.iter().find(is_it).unwrap()
}

/// The measured ratios are the Particle Data Group's, in per cent. The sum of the two with three pions
/// is an input, and the rest are predictions.
#[test]
fn the_currents_give_the_tau_leptons_branching_ratios() {
    const TAU: f64 = 1.776_86;
    let spectrum = Point::new("mssm", "sps1a-like").spectrum();
    let masses = masses(&spectrum);
    let (parameters, couplings) = (spectrum.parameters(), Couplings::new(&STANDARD, &spectrum, None, &masses));
    let measured: [(&[i32], f64, f64); 7] = [
        (&[211], 10.82, 0.03),
        (&[321], 0.696, 0.03),
        (&[211, 111], 25.49, 0.1),
        (&[211, 211, -211], 8.99, 0.1),
        (&[211, 111, 111], 9.26, 0.1),
        (&[311, 211], 0.838, 0.15),
        (&[321, 111], 0.433, 0.15),
    ];
    for (codes, expected, tolerance) in measured {
        let current = current(codes);
        let low =
            (current.hadrons.iter().map(|&state| STANDARD.particle(state).mass.unwrap()).sum::<f64>() / TAU).powi(2);
        let value = |x: f64| couplings.formula(&current.value, [0; 4], &[(x * TAU * TAU).into()])[0].re;
        let over_electron = match codes.len() {
            1 => 48.0 * (std::f64::consts::PI * value(low) / TAU * (1.0 - low)).powi(2),
            _ => integrate(|x| 2.0 * (1.0 - x).powi(2) * (1.0 + 2.0 * x) * value(x), &[low, 1.0], 1e-6).value,
        };
        let ratio = 17.82 * over_electron / (parameters.g2.powi(2) / 2.0);
        assert!((ratio / expected - 1.0).abs() < tolerance, "{codes:?}: {ratio}");
    }
}

/// A source that does not recoil weights the spectral density with (1 − q²/Δ²)^(3/2). That of e ν is g²/2.
#[test]
fn a_heavy_wino_makes_mesons_by_their_spectral_density() {
    const GAP: f64 = 1.4;
    let [(wino, _), ..] = cases();
    let (masses, table) = (masses(&wino), at_gap(&wino, C1, GAP));
    let couplings = Couplings::new(&STANDARD, &wino, None, &masses);
    let leptons = 8_f64.sqrt() * wino.parameters().fermi_constant * wino.mass(24).unwrap().powi(2);
    for codes in [&[211, 111][..], &[211, 211, -211]] {
        let current = current(codes);
        let threshold: f64 = current.hadrons.iter().map(|&state| STANDARD.particle(state).mass.unwrap()).sum();
        let weighted = |x: f64| {
            2.5 * (1.0 - x).powf(1.5) * couplings.formula(&current.value, [0; 4], &[(x * GAP * GAP).into()])[0].re
        };
        let expected = integrate(weighted, &[(threshold / GAP).powi(2), 1.0], 1e-6).value / leptons;
        let [mesons, electron] = [codes, &[12, -11]].map(|own| table.channel(&[&[N1], own].concat()).unwrap().width);
        assert!((mesons / electron / expected - 1.0).abs() < 0.01, "{codes:?}: {}, {expected}", mesons / electron);
    }
}

/// Per width to a pair of leptons, the Z's axial current is 2/Vud² of the W's, and its vector current has a further
/// (1 − 2 sin² θW)².
#[test]
fn the_pions_of_a_z_follow_from_those_of_a_w_by_isospin() {
    let [_, (higgsino, _), _] = cases();
    let [neutral, charged] = [N2, C1].map(|parent| at_gap(&higgsino, parent, 1.4));
    let width = |table: &DecayTable, products: &[i32]| table.channel(&[&[N1], products].concat()).unwrap().width;
    let unit = 2.0 / 0.974_f64.powi(2) * width(&neutral, &[14, -14]) / width(&charged, &[12, -11]);
    let rows = [
        (&[111][..], width(&charged, &[211])),
        (&[211, -211], width(&charged, &[211, 111]) * (1.0 - 2.0 * 0.2312_f64).powi(2)),
        (&[211, -211, 111], width(&charged, &[211, 211, -211]) + width(&charged, &[211, 111, 111])),
    ];
    for (pions, of_w) in rows {
        let ratio = width(&neutral, pions) / (unit * of_w);
        assert!((ratio - 1.0).abs() < 0.02, "{pions:?}: {ratio}");
    }
}

#[test]
fn a_neutralino_decays_to_a_lighter_chargino_and_either_pion() {
    let [_, (higgsino, _), _] = cases();
    let chargino = higgsino.mass(C1).unwrap();
    let table = table_with(&higgsino, N2, &[(N2, chargino + 0.3)], |_| ());
    let [plus, minus] = [[C1, -211], [-C1, 211]].map(|daughters| table.channel(&daughters).unwrap().width);
    assert!(plus > 0.0 && plus == minus);
    let account = explain(&higgsino, &Options::default(), C1, &[N1, 2, -1]).unwrap();
    assert!(account.absence.unwrap().contains("hadrons"));
    let account = explain(&higgsino, &Options::default(), C1, &[111, 211, N1]).unwrap();
    assert_eq!(account.diagrams[0].description, "chargino1+ -> neutralino1 (W+ -> pi+ pi0)");
}

#[test]
fn a_compressed_gluino_follows_the_gap_to_the_fifth_over_the_squark_mass_to_the_fourth() {
    let spectrum = Point::new("mssm", "gluino-3body").spectrum();
    let width = |gap: f64, squarks: f64| {
        let mut masses = vec![(GLUINO, 1000.0), (N1, 1000.0 - gap)];
        masses.extend([N2, C1, 1000025, 1000035, 1000037].map(|code| (code, 2000.0)));
        masses.extend(SQUARKS.map(|code| (code, squarks)));
        table_with(&spectrum, GLUINO, &masses, |options| options.qcd = false).channel(&[N1, 1, -1]).unwrap().width
    };
    let scale = width(1.0, 1e5) * 1e20;
    for (gap, squarks) in [(10.0, 1e4), (0.5, 1e4), (3.0, 1e5), (10.0, 1e6), (0.5, 1e6)] {
        let law = scale * f64::powi(gap, 5) / f64::powi(squarks, 4);
        assert!((width(gap, squarks) / law - 1.0).abs() < 0.03, "{gap} {squarks}");
    }
    assert!(width(0.5, 1e6) < 1e-30 && width(0.5, 1e6) > 0.0);
}

#[test]
fn a_width_goes_to_zero_at_its_threshold() {
    let spectrum = Point::new("nmssm", "heavy-inos").spectrum();
    let channels: [(i32, &[i32]); 7] = [
        (N2, &[N1, 23]),
        (N2, &[N1, 25]),
        (N2, &[N1, 5, -5]),
        (1000006, &[N1, 6]),
        (1000006, &[N1, 5, 24]),
        (GLUINO, &[1000002, -2]),
        (GLUINO, &[N1, 6, -6]),
    ];
    for (parent, daughters) in channels {
        // Sums of whole numbers are exact.
        let rounded: Vec<(i32, f64)> =
            daughters.iter().map(|&code| (code.abs(), spectrum.mass(code).unwrap().round())).collect();
        let threshold: f64 = rounded.iter().map(|&(_, mass)| mass).sum();
        let width = |mass: f64| {
            let masses = [&rounded[..], &[(parent, mass), (C1, 3000.0), (1000037, 3000.0)]].concat();
            let table =
                table_with(&spectrum, parent, &masses, |options| (options.qcd, options.zero_widths) = (false, true));
            assert!(table_with(&spectrum, parent, &masses, |_| ()).channels.iter().all(|channel| channel.ratio <= 1.0));
            table.channel(daughters).map_or(0.0, |channel| channel.width)
        };
        assert_eq!(width(threshold), 0.0);
        for above in [threshold + 1e-12, threshold * (1.0 + 1e-12)] {
            assert!(width(above) < 1e-4 * width(threshold + 1.0), "{parent} -> {daughters:?}");
        }
    }
}

#[test]
fn with_heavy_sfermions_only_the_boson_exchange_remains() {
    let spectrum = Point::new("nmssm", "compressed-inos").spectrum();
    for (parent, daughters, boson) in [(N2, [N1, 11, -11], 23), (C1, [N1, 2, -1], 24)] {
        let account = explain(&spectrum, &Options::default(), parent, &daughters).unwrap();
        let alone = account.diagrams.iter().find(|diagram| diagram.mediator.unwrap().0 == boson).unwrap().width;
        for exponent in 4..=9 {
            let mass = 10_f64.powi(exponent);
            let masses: Vec<_> = SQUARKS.iter().chain(&SLEPTONS).map(|&code| (code, mass)).collect();
            let width = table_with(&spectrum, parent, &masses, |_| ()).channel(&daughters).unwrap().tree;
            assert!((width / alone - 1.0).abs() < 2e-4 + (1e3 / mass).powi(2), "{parent} at {mass}");
        }
    }
}

#[test]
fn notes_name_the_stable_and_the_hadronising() {
    let spectrum = Point::new("mssm", "gluino-3body").spectrum();
    let notes = |masses: &[(i32, f64)]| {
        let mut options = Options::default();
        options.masses = masses.to_vec();
        decays(&spectrum, &options).unwrap().notes().to_vec()
    };
    let has =
        |notes: &[String], words: [&str; 2]| notes.iter().any(|note| words.iter().all(|word| note.contains(word)));
    let lightest = spectrum.mass(N1).unwrap();
    assert!(!has(&notes(&[]), ["hadronise", ""]) && !has(&notes(&[]), ["lower bound", ""]));
    assert!(has(&notes(&SQUARKS.map(|code| (code, 1e7))), ["hadronise", "gluino"]));
    assert!(has(&notes(&[(C1, lightest + 1e-4)]), ["lower bound", "chargino1"]));
    assert!(!has(&notes(&[(1000015, lightest - 1.0)]), ["lower bound", "stau1"]));
}

#[test]
fn a_coloured_particle_is_said_to_travel_from_a_fifth_of_a_millimetre() {
    let spectrum = Point::new("mssm", "gluino-3body").spectrum();
    let at = |squarks: f64| {
        let mut options = Options::default();
        (options.qcd, options.loops, options.masses) = (false, false, SQUARKS.map(|code| (code, squarks)).to_vec());
        let tables = decays(&spectrum, &options).unwrap();
        (tables.get(GLUINO).unwrap().decay_length(), tables.notes().iter().any(|note| note.contains("hadronise")))
    };
    let (length, _) = at(1e6);
    assert_eq!([1.8e-4, 2.2e-4].map(|wanted| at(1e6 * (wanted / length).powf(0.25)).1), [false, true]);
}

#[test]
fn masses_that_differ_by_rounding_give_finite_widths() {
    let spectrum = Point::new("nmssm", "compressed-inos").spectrum();
    let (heavy, next) = (113_249_256.944_719_9_f64, 113_249_256.944_719_9_f64.next_up());
    let cases: [&[(i32, f64)]; 4] = [
        &[(GLUINO, next), (1000001, heavy)],
        &[(N2, next), (N1, heavy), (1000001, next), (1000011, next)],
        &[(N2, 750.0), (C1, 500.0), (1000001, 500.0 - 1.25e-12), (1000002, 750.0)],
        &[(2000006, 254.814_870_75), (1000037, 250.0), (5, 4.814_870_75)],
    ];
    for (masses, finite_widths) in cases.into_iter().flat_map(|masses| [(masses, false), (masses, true)]) {
        let table = table_with(&spectrum, N2, masses, |options| {
            (options.mediators, options.conventions) = (Mediators::OffShell, Conventions::Nmsdecay);
            options.finite_widths = finite_widths;
        });
        assert!(table.width.is_finite() && table.channels.iter().all(|channel| channel.ratio > 0.0));
    }
}

#[test]
fn a_note_tells_of_an_integral_that_rounding_spoils() {
    let (spectrum, mut options) = (Point::new("nmssm", "decoupled-singlet").spectrum(), Options::default());
    let is_noted =
        |options: &Options| decays(&spectrum, options).unwrap().notes().iter().any(|note| note.contains("tolerance"));
    assert!(!is_noted(&options));
    (options.mediators, options.masses) = (Mediators::OffShell, SQUARKS.map(|code| (code, 1e8)).to_vec());
    options.zero_widths = true;
    assert!(is_noted(&options));
}
