//! The bounds and surveys that spare channels their integrals never change what multilim decides.
//!
//! The truth is the table at multilim 0, for which nothing is spared. A bound that is too low shows only where a sum
//! is just over the limit, so the limits are put just under the sums that are found.

use nmssm_decay::{Channel, DecayTable, DecayTables, HiggsTables, Mediators, Options, Spectrum, decays};
use nmssm_decay_tests::{Point, SLEPTONS, SQUARKS, data};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

const N1: i32 = 1000022;
const N2: i32 = 1000023;
const C1: i32 = 1000024;
const STOP: i32 = 1000006;
const GRAVITINO: i32 = 1000039;
const INOS: [i32; 8] = [1000021, N1, N2, C1, 1000025, 1000035, 1000037, 1000045];

/// A sum within this part of its limit may fall on either side. It is ten times the tolerance of the integrals.
const MARGIN: f64 = 1e-3;

/// A spectrum with options, and its tables with the channels that are to be checked.
struct Case<'a> {
    spectrum: &'a Spectrum,
    options: Options,
    whole: DecayTables,
}

impl<'a> Case<'a> {
    fn new(spectrum: &'a Spectrum, masses: Vec<(i32, f64)>, adjust: impl FnOnce(&mut Options)) -> Self {
        let mut options = Options::default();
        (options.multilim, options.min_br, options.masses) = (0.0, 0.0, masses);
        (options.qcd, options.loops) = (false, false);
        adjust(&mut options);
        Self { spectrum, whole: decays(spectrum, &options).unwrap(), options }
    }

    fn at(&self, multilim: f64) -> DecayTables {
        let mut options = self.options.clone();
        options.multilim = multilim;
        decays(self.spectrum, &options).unwrap()
    }

    /// Checks every parent at this limit. Returns how many lose their many-body channels, and how many keep them.
    fn check(&self, multilim: f64) -> [usize; 2] {
        let mut outcomes = [0, 0];
        for (table, whole) in self.at(multilim).tables().iter().zip(self.whole.tables()) {
            let [two_body, many_body] = sums(whole);
            let what =
                || format!("{} with {many_body:e} and {two_body:e} at {multilim:e}: {:?}", whole.name, self.options);
            let is_kept = table.channels.iter().any(is_many_body);
            if is_kept {
                assert!(many_body > (1.0 - MARGIN) * multilim * two_body, "kept for {}", what());
                for channel in &whole.channels {
                    let width = table.channel(channel.daughters()).map_or(0.0, |channel| channel.width);
                    assert!((width - channel.width).abs() <= 1e-9 * whole.width, "{channel:?} of {}", what());
                }
            } else {
                assert!(many_body <= (1.0 + MARGIN) * multilim * two_body, "dropped for {}", what());
            }
            outcomes[usize::from(is_kept)] += usize::from(two_body > 0.0 && many_body > 0.0);
        }
        outcomes
    }

    /// Checks that a parent keeps its channels at a limit just under its own ratio.
    fn check_under(&self, parent: i32) {
        let [two_body, many_body] = sums(self.whole.get(parent).unwrap());
        let [_, found] = sums(self.at((1.0 - MARGIN) * many_body / two_body).get(parent).unwrap());
        assert!(found > 0.0, "{parent}: {:?}", self.options);
    }
}

/// Whether it has more than two daughters, or a meson.
fn is_many_body(channel: &Channel) -> bool {
    channel.daughters().len() > 2 || channel.daughters().iter().any(|code| (100..1000000).contains(&code.abs()))
}

/// The two-body sum and the many-body sum.
fn sums(table: &DecayTable) -> [f64; 2] {
    [false, true].map(|kind| table.channels.iter().filter(|one| is_many_body(one) == kind).map(|one| one.width).sum())
}

fn log_uniform(random: &mut TestRng, low: f64, high: f64) -> f64 {
    random.random_range(low.ln()..high.ln()).exp()
}

/// Masses for all sparticles. They lie from 30 GeV to 3 TeV apart, so that gaps of every size occur.
fn drawn_masses(random: &mut TestRng, spectrum: &Spectrum) -> Vec<(i32, f64)> {
    let (least, spread) = (log_uniform(random, 50.0, 1000.0), log_uniform(random, 30.0, 3000.0));
    let codes = INOS.into_iter().chain(SQUARKS).chain(SLEPTONS).filter(|&code| spectrum.mass(code).is_some());
    codes.map(|code| (spectrum.file_code(code), least + spread * random.random_range(0.0..1.0))).collect()
}

/// Draws masses and options for each spectrum. Each draw is checked at the default limit, and just under the ratios
/// of `TIGHT` of its parents.
fn check_drawn(spectra: &[Spectrum], draws: usize) {
    const TIGHT: usize = 3;
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut outcomes = [0, 0];
    for (draw, spectrum) in spectra.iter().cycle().take(draws).enumerate() {
        let mut masses = drawn_masses(&mut random, spectrum);
        masses.push((GRAVITINO, 1e-9));
        let case = Case::new(spectrum, masses, |options| {
            (options.gravitino, options.qcd, options.zero_widths) = (draw % 3 == 1, draw % 4 == 3, draw % 5 == 2);
            options.mediators = if draw % 7 == 4 { Mediators::OffShell } else { Mediators::Heavy };
            options.higgs_tables = if draw % 4 == 2 { HiggsTables::All } else { HiggsTables::None };
        });
        let ratios = case.whole.tables().iter().map(sums).map(|[two_body, many_body]| many_body / two_body);
        let ratios: Vec<f64> = ratios.filter(|ratio| ratio.is_normal()).collect();
        let tight = [0; TIGHT].map(|_| (1.0 - 3.0 * MARGIN) * ratios[random.random_range(0..ratios.len())]);
        for multilim in tight.into_iter().chain([Options::default().multilim]) {
            let [dropped, kept] = case.check(multilim);
            outcomes = [outcomes[0] + dropped, outcomes[1] + kept];
        }
    }
    assert!(outcomes.iter().all(|&count| count > 10 * draws), "{outcomes:?}");
}

fn variants<const N: usize>(names: [&str; N]) -> [Spectrum; N] {
    names.map(|name| Point::new("variants", name).spectrum())
}

/// A spectrum of `data`, by its path there.
fn spectrum(path: &str) -> Spectrum {
    Spectrum::from_slha(&std::fs::read_to_string(data().join(path)).unwrap()).unwrap()
}

#[test]
fn many_body_channels_count_exactly_when_their_sum_passes() {
    let nmssm = ["general-nmssm", "light-pseudoscalar", "inos-large-tan-beta", "stop-maximal-mixing"];
    let points = nmssm.map(|name| Point::new("nmssm", name)).into_iter().chain([Point::new("mssm", "sps1a-like")]);
    check_drawn(&points.map(|point| point.spectrum()).collect::<Vec<_>>(), draws(12));
}

#[test]
fn they_do_so_with_r_parity_violation_and_cp_mixing() {
    check_drawn(&variants(["r-parity-all-couplings", "cp-mixing-gauginos-stops"]), draws(4));
}

#[test]
fn they_do_so_with_general_flavour() {
    check_drawn(&variants(["flavour-all-mixed", "flavour-gluino-3body-tc"]), draws(2));
}

/// `MULTILIM_DRAWS=20` makes twenty times as many, for work on the bounds.
fn draws(usual: usize) -> usize {
    usual * std::env::var("MULTILIM_DRAWS").map_or(1, |factor| factor.parse().expect("a whole number"))
}

/// A parent this far above its daughter, with all else at one mass above them. The gravitino gives it a two-body sum,
/// which is so small that the parent keeps all its channels at a limit that spares the other parents theirs.
fn at_gap(spectrum: &Spectrum, [parent, daughter]: [i32; 2], gap: f64) -> Case<'_> {
    let others = INOS.into_iter().chain(SQUARKS).chain(SLEPTONS).filter(|&code| spectrum.mass(code).is_some());
    let masses = others.map(|code| (code, 3000.0)).chain([(daughter, 200.0), (parent, 200.0 + gap), (GRAVITINO, 1e-3)]);
    Case::new(spectrum, masses.collect(), |options| (options.gravitino, options.multilim) = (true, 100.0))
}

#[test]
fn hadronic_channels_are_not_underestimated() {
    let [wino, higgsino] = ["amsb-wino", "higgsino-gap"].map(|name| spectrum(&format!("softsusy/mssm-{name}.slha")));
    let pairs = [(&wino, [C1, N1]), (&higgsino, [N2, N1]), (&higgsino, [N2, C1]), (&wino, [1000013, 1000014])];
    for (spectrum, pair) in pairs {
        // Where the pion leads most, over the ρ, and over the a1 in the hand-over to quarks.
        for gap in [0.18, 0.9, 1.6] {
            let case = at_gap(spectrum, pair, gap);
            let channels = &case.whole.get(pair[0]).unwrap().channels;
            assert!(channels.iter().any(|channel| [111, 211].contains(&channel.daughters()[1].abs())), "{pair:?}");
            case.check_under(pair[0]);
        }
    }
}

#[test]
fn four_body_channels_count_in_the_sum() {
    let spectrum = Point::new("mssm", "stop-cchi-4body").spectrum();
    for (parent, gap) in [(STOP, 60.0), (1000015, 1.2)] {
        let case = at_gap(&spectrum, [parent, N1], gap);
        assert!(case.whole.get(parent).unwrap().channels.iter().any(|channel| channel.daughters().len() == 4));
        case.check_under(parent);
    }
}

#[test]
fn a_radiative_decay_counts_exactly_when_it_passes_alone() {
    let is_radiative = |channel: &&Channel| matches!(channel.daughters(), [ino, 22] if INOS.contains(ino));
    let standard = ["general-nmssm", "compressed-higgsinos", "inos-large-tan-beta"];
    let standard = standard.map(|name| Point::new("nmssm", name).spectrum());
    let others = variants(["r-parity-all-couplings", "cp-mixing-gauginos-stops", "flavour-all-mixed"]);
    let (mut random, mut outcomes) = (TestRng::deterministic_rng(RngAlgorithm::ChaCha), [0, 0]);
    for spectrum in standard.iter().chain(&others).cycle().take(draws(48)) {
        let mut masses = drawn_masses(&mut random, spectrum);
        // With heavy sfermions few loops can be cut, and the bound stands for the most.
        let factor = if random.random() { 10.0 } else { 1.0 };
        masses.iter_mut().filter(|(code, _)| !INOS.contains(code)).for_each(|(_, mass)| *mass *= factor);
        let case = Case::new(spectrum, masses, |options| (options.three_body, options.loops) = (false, true));
        let mut radiative = Vec::new();
        for table in case.whole.tables() {
            let others: f64 = table.channels.iter().filter(|one| !is_radiative(one)).map(|one| one.width).sum();
            radiative.extend(table.channels.iter().filter(is_radiative).map(|one| (table.code, one, others)));
        }
        let limits = radiative.iter().map(|&(_, channel, others)| (1.0 - 1e-9) * channel.width / others);
        for multilim in limits.filter(|limit| limit.is_finite()).chain([Options::default().multilim]) {
            let tables = case.at(multilim);
            for &(parent, channel, others) in &radiative {
                let found = tables.get(parent).unwrap().channel(channel.daughters()).map(|channel| channel.width);
                let expected = (channel.width > multilim * others).then_some(channel.width);
                assert_eq!(found, expected, "{parent} -> {channel:?} at {multilim:e}: {:?}", case.options);
                outcomes[usize::from(found.is_some())] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 1000), "{outcomes:?}");
}

/// A pion is made by a virtual Z, so its channel is no two-body decay for the photon to be compared with.
#[test]
fn a_radiative_decay_does_not_face_a_meson() {
    let spectrum = spectrum("softsusy/mssm-higgsino-gap.slha");
    let case = Case::new(&spectrum, vec![(N2, spectrum.mass(N1).unwrap().abs() + 0.3)], |options| options.loops = true);
    let (whole, strict) = (case.whole.get(N2).unwrap(), case.at(1e3));
    assert!(whole.channel(&[N1, 111]).unwrap().ratio > 1e-2);
    assert_eq!(strict.get(N2).unwrap().channel(&[N1, 22]), Some(whole.channel(&[N1, 22]).unwrap()));
}
