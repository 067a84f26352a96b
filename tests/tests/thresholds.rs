//! Smooth thresholds, and the four-body decay of the stop.

use nmssm_decay::{Conventions, DecayTable, Options, Spectrum, Wording, decays, explain};
use nmssm_decay_tests::{Point, SLEPTONS, SQUARKS, table_with};

const N1: i32 = 1000022;
const N2: i32 = 1000023;
const C1: i32 = 1000024;
const STOP: i32 = 1000006;
const GLUINO: i32 = 1000021;

/// A parent whose mass crosses the threshold of a decay to the lightest neutralino and one more particle.
struct Sweep {
    spectrum: Spectrum,
    parent: i32,
    threshold: f64,
    masses: Vec<(i32, f64)>,
}

impl Sweep {
    /// Every other sparticle is moved out of the way, to one mass.
    fn new(point: &Point, parent: i32, daughters: &[i32]) -> Self {
        let spectrum = point.spectrum();
        let threshold = daughters.iter().map(|&code| spectrum.mass(code).unwrap()).sum();
        let others = [N2, C1, 1000025, 1000035, 1000037, 1000021].into_iter().chain(SQUARKS).chain(SLEPTONS);
        let masses = others.filter(|code| !daughters.contains(code)).map(|code| (code, 3000.0)).collect();
        Self { spectrum, parent, threshold, masses }
    }

    fn options(&self, above: f64) -> Options {
        let mut options = Options::default();
        (options.loops, options.masses) =
            (false, [&self.masses[..], &[(self.parent, self.threshold + above)]].concat());
        options
    }

    fn table(&self, above: f64, adjust: impl FnOnce(&mut Options)) -> DecayTable {
        let mut options = self.options(above);
        adjust(&mut options);
        decays(&self.spectrum, &options).unwrap().get(self.parent).unwrap().clone()
    }

    fn width(&self, above: f64) -> f64 {
        self.table(above, |_| {}).width
    }

    /// `scale` is about the mediator's width, and `far` many times that.
    fn check(&self, scale: f64, far: f64) {
        let logarithms: Vec<f64> = (-5..=15).map(|n| self.width(f64::from(n) * scale / 10.0).ln()).collect();
        for three in logarithms.windows(3) {
            assert!((three[2] - 2.0 * three[1] + three[0]).abs() < 0.02, "{logarithms:?}");
        }
        let rising: Vec<f64> = (-4..=8).map(|n| self.width(f64::from(n) * far / 4.0)).collect();
        assert!(rising.is_sorted() && logarithms.is_sorted(), "{rising:?} {logarithms:?}");
        for above in [-far, far] {
            let ratio = self.width(above) / self.table(above, |options| options.zero_widths = true).width;
            assert!((ratio - 1.0).abs() < 0.05, "{ratio} at {above}");
        }
    }
}

#[test]
fn the_width_is_smooth_through_the_z_threshold() {
    Sweep::new(&Point::new("mssm", "sps1a-like"), N2, &[N1, 23]).check(2.5, 15.0);
}

#[test]
fn the_width_is_smooth_through_the_w_threshold() {
    Sweep::new(&Point::new("mssm", "sps1a-like"), C1, &[N1, 24]).check(2.0, 15.0);
}

#[test]
fn the_width_is_smooth_through_the_higgs_threshold() {
    Sweep::new(&Point::new("mssm", "sps1a-like"), N2, &[N1, 25]).check(0.003, 5.0);
}

#[test]
fn the_width_is_smooth_through_the_top_threshold() {
    Sweep::new(&Point::new("mssm", "stop-bwchi"), STOP, &[N1, 6]).check(1.2, 15.0);
}

#[test]
fn the_width_is_smooth_through_a_sparticle_threshold() {
    Sweep::new(&Point::new("mssm", "sps1a-like"), N2, &[2000011]).check(0.2, 10.0);
    Sweep::new(&Point::new("mssm", "sps1a-like"), GLUINO, &[STOP, 6]).check(1.0, 50.0);
}

#[test]
fn the_four_body_width_joins_the_three_body_one_at_the_w_threshold() {
    let sweep = Sweep::new(&Point::new("mssm", "stop-cchi-4body"), STOP, &[N1, 5, 24]);
    sweep.check(2.0, 30.0);
    let daughters = |above: f64| {
        let masses = [&sweep.masses[..], &[(STOP, sweep.threshold + above)]].concat();
        let table = table_with(&sweep.spectrum, STOP, &masses, |options| options.loops = false);
        table.channels.iter().map(|channel| channel.daughters().to_vec()).collect::<Vec<_>>()
    };
    assert_eq!(daughters(0.01), [[N1, 5, 24]]);
    assert_eq!(daughters(-0.01), [[2, -1], [4, -3], [12, -11], [14, -13], [16, -15]].map(|[f, g]| [N1, 5, f, g]));
}

/// SDECAY 1.5a gives 1.080e-10 GeV, from a Monte Carlo integral with massless b and τ. It also has
/// the exchange of sfermions in place of the W.
#[test]
fn the_four_body_width_is_sdecays_for_its_massless_fermions() {
    let point = Point::new("mssm", "stop-cchi-4body");
    let width = |masses: &[(i32, f64)]| {
        let tables = point.tables(|options| options.masses.extend(masses));
        let channels = tables.get(STOP).unwrap().channels.iter();
        channels.filter(|channel| channel.daughters().len() == 4).map(|channel| channel.width).sum::<f64>()
    };
    let (massive, massless) = (width(&[]) / 1.080e-10, width(&[(5, 0.0), (15, 0.0)]) / 1.080e-10);
    assert!((massless - 1.0).abs() < 1e-3, "{massless}");
    assert!(massive < massless);
}

#[test]
fn the_four_body_decay_needs_a_meson_for_its_quarks_and_no_real_chargino() {
    let mut sweep = Sweep::new(&Point::new("mssm", "stop-cchi-4body"), STOP, &[N1, 5]);
    let has = |sweep: &Sweep, above: f64, [f, g]: [i32; 2]| {
        let table = sweep.table(above, |options| (options.multilim, options.min_br) = (0.0, 0.0));
        table.channel(&[N1, 5, f, g]).is_some()
    };
    // The quarks c and s have 1.37 GeV together, and the D_s has 1.968 GeV.
    assert_eq!([1.9, 2.1].map(|above| has(&sweep, above, [4, -3])), [false, true]);
    sweep.masses.push((C1, sweep.threshold + 20.0));
    assert_eq!([20.0, 30.0].map(|above| has(&sweep, above, [12, -11])), [true, false]);
}

/// One by one the Z's channels become too small to be integrated, and the others then stand for them.
#[test]
fn the_shift_falls_off_without_a_step() {
    let mut sweep = Sweep::new(&Point::new("mssm", "sps1a-like"), N2, &[N1, 23]);
    sweep.masses.push((25, 3000.0));
    let share = |above: i32| {
        let table = sweep.table(above.into(), |options| options.qcd = false);
        table.channel(&[N1, 23]).unwrap().shift / table.width
    };
    let shares: Vec<f64> = (9..=21).map(share).collect();
    assert!(shares[0] < -0.03, "{shares:?}");
    assert!(shares.windows(3).all(|three| (three[0] - 2.0 * three[1] + three[2]).abs() < 1e-3), "{shares:?}");
}

#[test]
fn a_channel_that_has_fallen_keeps_the_diagram_that_is_near_its_shell() {
    // The decay to a chargino takes out the channel with b W, through which the top is virtual.
    let mut sweep = Sweep::new(&Point::new("mssm", "stop-bwchi"), STOP, &[N1, 6]);
    sweep.masses.push((C1, sweep.threshold - 50.0));
    sweep.check(1.4, 30.0);
    let has_channel = |above: f64| sweep.table(above, |options| options.multilim = 0.0).channel(&[N1, 5, 24]).is_some();
    assert_eq!([-7.0, -1.0, 1.0].map(has_channel), [false, true, false]);
}

/// The diagram in which a squark emits a W grows with the W's energy, and others cancel that.
#[test]
fn a_wide_partner_gives_no_spurious_decay_to_a_w() {
    let spectrum = Point::new("mssm", "sps1a-like").spectrum();
    for gap in [-40.0, 40.0] {
        let masses = [(1000005, 3080.0 + gap), (STOP, 3000.0)];
        let [smooth, sharp] = [false, true]
            .map(|zero| table_with(&spectrum, 1000005, &masses, |options| options.zero_widths = zero).width);
        assert!((smooth / sharp - 1.0).abs() < 1e-3, "{smooth} against {sharp}");
    }
}

/// With zero widths, the stop's √Z takes a third off all its channels just below this threshold.
#[test]
fn corrections_stay_smooth_where_the_loop_of_a_leg_opens() {
    let spectrum = Point::new("nmssm", "gluino-three-body").spectrum();
    let threshold = spectrum.mass(GLUINO).unwrap() + spectrum.mass(6).unwrap();
    let factor = |above: f64, zero_widths: bool| {
        let masses = [(2000006, threshold + above)];
        let table = table_with(&spectrum, 2000006, &masses, |options| {
            (options.zero_widths, options.multilim) = (zero_widths, 0.01);
        });
        1.0 + table.channel(&[N1, 6]).unwrap().correction
    };
    let factors = [-4.0, -2.0, -0.05, 0.05, 2.0].map(|above| factor(above, false));
    assert!(factor(-0.05, true) < 0.7 * factors[2]);
    assert!(factors.windows(2).all(|pair| (pair[1] / pair[0] - 1.0).abs() < 0.06), "{factors:?}");
    assert_eq!(factors[0], factor(-4.0, true));
}

#[test]
fn a_channel_counts_if_it_passes_multilim_once_it_is_smoothed() {
    let mut sweep = Sweep::new(&Point::new("mssm", "stop-cchi-4body"), STOP, &[5, 24]);
    sweep.masses.extend([(N1, 200.0), (1000039, 1e-9)]);
    sweep.threshold += 200.0;
    let table = |multilim: f64| sweep.table(0.1, |options| (options.gravitino, options.multilim) = (true, multilim));
    let all = table(0.0);
    let (smoothed, two_body) = (all.channel(&[N1, 5, 24]).unwrap(), all.channel(&[1000039, 6]).unwrap());
    assert!(smoothed.shift > 0.9 * smoothed.tree);
    assert_eq!(table(0.5 * smoothed.width / two_body.width).width, all.width);
}

#[test]
fn the_shift_is_part_of_the_tree_width() {
    let point = Point::new("mssm", "sps1a-like");
    let sweeps = [Sweep::new(&point, N2, &[N1, 23]), Sweep::new(&point, GLUINO, &[STOP, 6])];
    for (sweep, above) in sweeps.iter().flat_map(|sweep| [(sweep, -1.0), (sweep, 1.0)]) {
        let [smooth, sharp] = [false, true]
            .map(|zero| sweep.table(above, |options| (options.zero_widths, options.multilim) = (zero, 0.0)));
        let largest = smooth.channels.iter().max_by(|a, b| a.width.total_cmp(&b.width)).unwrap();
        assert!(largest.shift.abs() > 1e-3 * largest.tree);
        for channel in smooth.channels.iter().filter(|channel| channel.ratio > 1e-3) {
            let unshifted = sharp.channel(channel.daughters()).unwrap().tree;
            assert!((channel.tree - channel.shift - unshifted).abs() < 1e-3 * smooth.width, "{channel:?}");
            assert!((channel.tree * (1.0 + channel.correction) / channel.width - 1.0).abs() < 1e-12);
            let has_quarks = channel.daughters().iter().any(|code| code.abs() <= 6);
            assert!(channel.correction == 0.0 || has_quarks);
        }
    }
}

#[test]
fn an_explanation_does_not_take_the_shift_for_interference() {
    let sweep = Sweep::new(&Point::new("mssm", "sps1a-like"), N2, &[N1, 23]);
    // With the sfermions far away the Z is all but alone.
    let account = explain(&sweep.spectrum, &sweep.options(-0.1), N2, &[N1, 12, -12]).unwrap();
    let channel = account.channel.unwrap();
    assert!(
        channel.shift.abs() > 0.2 * channel.tree && account.interference.abs() < 0.05 * channel.tree,
        "{account:?}"
    );
}

#[test]
fn a_note_tells_where_zero_widths_are_in_doubt() {
    let notes = |name: &str, adjust: fn(&mut Options)| {
        let mut options = Options::default();
        adjust(&mut options);
        let tables = decays(&Point::new("nmssm", name).spectrum(), &options).unwrap();
        tables.notes().iter().filter(|note| note.starts_with("Zero widths")).cloned().collect::<String>()
    };
    let note = notes("strain-z-threshold", |options| options.zero_widths = true);
    assert!(note.contains("the option finite_widths") && note.contains("neutralino2"), "{note}");
    let command =
        |options: &mut Options| (options.conventions, options.wording) = (Conventions::Nmsdecay, Wording::Flags);
    assert!(notes("strain-z-threshold", command).contains("--finite-widths"));
    assert_eq!(notes("strain-z-threshold", |_| {}), "");
    assert_eq!(notes("strain-z-threshold", |options| (options.zero_widths, options.finite_widths) = (true, true)), "");
    assert!(!notes("compressed-higgsinos", |options| options.zero_widths = true).contains("neutralino2"));
}
