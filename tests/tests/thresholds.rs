//! Finite widths, and the four-body decay of the stop.

use nmssm_decay::{Options, Spectrum, decays};
use nmssm_decay_tests::{Point, SLEPTONS, SQUARKS, table_with};

const N1: i32 = 1000022;
const N2: i32 = 1000023;
const C1: i32 = 1000024;
const STOP: i32 = 1000006;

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

    fn width(&self, above: f64, finite_widths: bool) -> f64 {
        let masses = [&self.masses[..], &[(self.parent, self.threshold + above)]].concat();
        table_with(&self.spectrum, self.parent, &masses, |options| {
            (options.finite_widths, options.loops) = (finite_widths, false)
        })
        .width
    }

    /// `scale` is about the mediator's width, and `far` many times that.
    fn check(&self, scale: f64, far: f64) {
        let step = self.width(1e-6 * scale, true) / self.width(-1e-6 * scale, true);
        assert!((step - 1.0).abs() < 2e-3, "a step of {step}");
        let logarithms: Vec<f64> = (-6..=6).map(|n| self.width(f64::from(n) * scale / 3.0, true).ln()).collect();
        for three in logarithms.windows(3) {
            assert!(three[2] > three[1] && (three[2] - 2.0 * three[1] + three[0]).abs() < 0.15, "{logarithms:?}");
        }
        let rising: Vec<f64> = (-4..=8).map(|n| self.width(f64::from(n) * far / 4.0, true)).collect();
        assert!(rising.is_sorted(), "{rising:?}");
        for above in [-far, far] {
            let ratio = self.width(above, true) / self.width(above, false);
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
    Sweep::new(&Point::new("mssm", "sps1a-like"), 1000021, &[STOP, 6]).check(1.0, 50.0);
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
    assert!((massless - 1.0).abs() < 0.05, "{massless}");
    assert!(massive < massless);
}

#[test]
fn a_note_tells_of_a_mediator_near_its_shell() {
    let is_noted = |name: &str, finite_widths: bool| {
        let mut options = Options::default();
        options.finite_widths = finite_widths;
        let tables = decays(&Point::new("nmssm", name).spectrum(), &options).unwrap();
        tables
            .notes()
            .iter()
            .any(|note| note.contains("--finite-widths") && note.contains("neutralino2 -> neutralino1 Z"))
    };
    assert!(is_noted("z-just-off-shell", false) && is_noted("strain-z-threshold", false));
    assert!(!is_noted("z-just-off-shell", true) && !is_noted("heavy-inos", false));
}
