//! What the default conventions add to NMSDECAY's. `data/README.md` says what computed the expected values.

use std::f64::consts::PI;

use nmssm_decay::{Conventions, DecayTable, MixingScheme, Options, Spectrum, SquarkMixing, decays, explain};
use nmssm_decay_tests::{Point, SQUARKS, data, table_with};

const N1: i32 = 1000022;
const N2: i32 = 1000023;
const C1: i32 = 1000024;
const GLUINO: i32 = 1000021;
const STOP: i32 = 1000006;

fn text(name: &str) -> String {
    std::fs::read_to_string(data().join(format!("physical/{name}.slha"))).unwrap()
}

fn spectrum(name: &str) -> Spectrum {
    Spectrum::from_slha(&text(name)).unwrap()
}

fn width(table: &DecayTable, daughters: &[i32]) -> f64 {
    table.channel(daughters).map_or(0.0, |channel| channel.width)
}

fn notes(spectrum: &Spectrum, adjust: impl FnOnce(&mut Options)) -> String {
    let mut options = Options::default();
    adjust(&mut options);
    decays(spectrum, &options).unwrap().notes().join("\n")
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() < tolerance, "{found:e} against {expected:e}");
}

#[test]
fn a_light_virtual_w_gives_the_fermi_constant() {
    let rows = [("wino-100tev", 3.2686266e-15, 7.0254955e-17), ("higgsino-10tev", 1.3683847e-14, 7.6817652e-16)];
    for (name, pion, electron) in rows {
        let table = table_with(&spectrum(name), C1, &[], |_| ());
        assert_near(width(&table, &[N1, 211]), pion, 0.015);
        assert_near(width(&table, &[N1, -11, 12]), electron, 0.015);
    }
}

#[test]
fn the_lifetime_of_a_wino_does_not_depend_on_the_scale_of_the_gauge_couplings() {
    let given = spectrum("wino-100tev");
    let mut parameters = given.parameters().clone();
    parameters.scale *= 2.0;
    for (coupling, beta) in [(&mut parameters.g1, 11.0), (&mut parameters.g2, 1.0), (&mut parameters.g3, -3.0)] {
        *coupling *= 1.0 + beta * coupling.powi(2) * 2f64.ln() / (16.0 * PI * PI);
    }
    let run = Spectrum::builder(parameters).masses(given.masses()).build().unwrap();
    let [before, after] = [&given, &run].map(|spectrum| table_with(spectrum, C1, &[], |_| ()).lifetime());
    assert_near(after, before, 1e-5);
}

#[test]
fn the_stop_decays_to_charm_as_two_loop_running_has_it() {
    let rows =
        [("stop-charm-gut-abp", 3.6959809e-10, 2.8461943e-12), ("stop-charm-gut-u10", 3.1668241e-10, 2.4387387e-12)];
    for (name, charm, up) in rows {
        let table = table_with(&spectrum(name), STOP, &[], |_| ());
        assert_near(width(&table, &[N1, 4]), charm, 0.05);
        assert_near(width(&table, &[N1, 2]), up, 0.05);
    }
}

#[test]
fn the_decay_to_charm_is_called_an_estimate_where_it_matters() {
    let spectrum = spectrum("stop-charm-gut-u10");
    assert!(notes(&spectrum, |_| ()).contains("stop1 decays to a charm or up quark"));
    assert!(!notes(&spectrum, |options| options.masses.push((STOP, 600.0))).contains("estimate"));
}

#[test]
fn a_landau_pole_leaves_the_decay_to_charm_finite() {
    let given = spectrum("stop-charm-gut-u10");
    let mut parameters = given.parameters().clone();
    (parameters.y_top, parameters.y_bottom) = (1.6, 1.2);
    let spectrum = Spectrum::builder(parameters).masses(given.masses()).build().unwrap();
    assert!((1e-12..1.0).contains(&width(&table_with(&spectrum, STOP, &[], |_| ()), &[N1, 4])));
}

#[test]
fn total_widths_near_a_threshold_are_those_of_all_diagrams() {
    let rows = [
        ("threshold-neutralino", N2, [(305.187, 1.503792e-4), (309.187, 4.696879e-4), (311.187, 1.258412e-3)]),
        ("threshold-stop-mssm", STOP, [(265.2999, 3.513821e-8), (269.2999, 6.404862e-8), (278.2999, 5.000468e-7)]),
    ];
    for (name, parent, points) in rows {
        for (mass, total) in points {
            let plain = |options: &mut Options| (options.qcd, options.loops) = (false, false);
            assert_near(table_with(&spectrum(name), parent, &[(parent, mass)], plain).width, total, 0.08);
        }
    }
}

#[test]
fn corrections_start_from_an_on_shell_mixing_on_request() {
    let rows = [
        (2000006, [STOP, 23], 0.98199011),
        (2000006, [STOP, 25], 0.98766424),
        (2000005, [STOP, -24], 0.98870066),
        (2000005, [1000005, 25], 1.0230049),
        (STOP, [N1, 6], 1.0260571),
    ];
    for (parent, daughters, factor) in rows {
        let table = table_with(&spectrum("qcd-base"), parent, &[(5, 2.6)], |options| {
            (options.conventions, options.squark_mixing) = (Conventions::Nmsdecay, SquarkMixing::OnShell);
            options.three_body = false;
        });
        assert_near(1.0 + table.channel(&daughters).unwrap().correction, factor, 1e-3);
    }
}

#[test]
fn the_scheme_of_each_mixing_is_read_off_the_file() {
    use MixingScheme::{OnShell, Running, RunningAt};
    let schemes = |text: &str| Spectrum::from_slha(text).unwrap().parameters().squark_schemes;
    let suspect = Point::new("mssm", "sps1a-like").read("spectrum.slha");
    assert_eq!(schemes(&text("qcd-base")), [Running; 2]);
    assert_eq!(schemes(&suspect), [OnShell, Running]);
    assert_eq!(schemes(&Point::new("nmssm", "cnmssm").read("spectrum.slha")), [RunningAt(1466.07434); 2]);

    let bare = suspect.replace("BLOCK MSOFT", "BLOCK UNUSED");
    assert!(notes(&Spectrum::from_slha(&bare).unwrap(), |_| ()).contains("Going by the program"));
    assert_eq!(schemes(&bare), [OnShell, Running]);
    assert_eq!(schemes(&bare.replace("SuSpect", "SPheno")), [OnShell; 2]);
    let softsusy = |version: &str| schemes(&bare.replace("SuSpect", "SOFTSUSY").replace("2.41", version));
    assert_eq!([softsusy("3.6.2"), softsusy("4.1.22")], [[OnShell; 2], [Running; 2]]);

    // Six-by-six mixing is running only if it is exactly that of the tree level, which no shifted mass is.
    let general = Point::new("variants", "flavour-all-mixed");
    let (exact, mass) = (general.read("spectrum.slha"), general.spectrum().mass(STOP).unwrap());
    assert_eq!(schemes(&exact), [Running; 2]);
    let code = general.spectrum().file_code(STOP);
    assert_eq!(schemes(&format!("{exact}\nBLOCK MASS\n {code} {}\n", 1.01 * mass)), [OnShell; 2]);
}

#[test]
fn the_conventions_of_nmsdecay_take_any_mixing_as_running() {
    let spectrum = Point::new("mssm", "heavy-stop2").spectrum();
    let correction = |conventions: Conventions, scheme: SquarkMixing| {
        let table = table_with(&spectrum, 2000006, &[], |options| {
            (options.conventions, options.squark_mixing, options.three_body) = (conventions, scheme, false);
        });
        table.channel(&[STOP, 23]).unwrap().correction
    };
    let [auto, running, on_shell] = [SquarkMixing::Auto, SquarkMixing::Running, SquarkMixing::OnShell];
    assert_eq!(correction(Conventions::Nmsdecay, auto), correction(Conventions::Nmsdecay, running));
    assert_eq!(correction(Conventions::Physical, auto), correction(Conventions::Physical, on_shell));
    assert_ne!(correction(Conventions::Physical, auto), correction(Conventions::Physical, running));
}

/// SuSpect's own y_b holds a Δb of 0.15 at this point.
#[test]
fn a_derived_bottom_yukawa_coupling_holds_delta_b() {
    let given = Point::new("mssm", "heavy-gluino").read("spectrum.slha");
    let derived = Spectrum::from_slha(&given.replace("BLOCK Yd", "BLOCK UNUSED")).unwrap();
    let (given, delta) = (Spectrum::from_slha(&given).unwrap(), derived.parameters().derived_delta_b);
    assert!(delta > 0.1 && given.parameters().derived_delta_b == 0.0);
    assert_near(derived.parameters().y_bottom, given.parameters().y_bottom, 0.05);

    let coupling = |conventions: Conventions| {
        let mut options = Options::default();
        (options.conventions, options.masses) = (conventions, vec![(N2, 5000.0)]);
        let account = explain(&derived, &options, N2, &[N1, 5, -5]).unwrap();
        let with_higgs = account.diagrams.iter().find(|diagram| diagram.mediator.unwrap().0 == 25).unwrap();
        with_higgs.vertices[1].couplings[0].re
    };
    assert_near(coupling(Conventions::Nmsdecay) / coupling(Conventions::Physical), 1.0 + delta, 1e-12);
}

#[test]
fn a_pair_of_quarks_opens_at_its_lightest_hadron() {
    let spectrum = spectrum("wino-100tev");
    let charmed = |gap: f64, conventions: Conventions| {
        let masses = [(C1, spectrum.mass(N1).unwrap() + gap), (4, 1.27), (3, 0.095)];
        let table =
            table_with(&spectrum, C1, &masses, |options| (options.conventions, options.qcd) = (conventions, false));
        width(&table, &[N1, 4, -3]) / width(&table, &[N1, -11, 12])
    };
    let share = |gap: f64| charmed(gap, Conventions::Physical) / charmed(gap, Conventions::Nmsdecay);
    assert_eq!(share(1.96), 0.0);
    assert!((0.0..0.05).contains(&share(1.98)) && share(1.98) > 0.0);
    assert_near(share(2.2), 1.0, 1e-3);
}

/// The mass of very heavy squarks.
const HEAVY: f64 = 1e8;

/// αs is 0.089 at 1 TeV. It runs on with six quarks, and then with the gluino too.
fn alpha_s(gluino: f64, scale: f64) -> f64 {
    1.0 / (1.0 / 0.089
        + 7.0 / (2.0 * PI) * (gluino.min(scale) / 1e3).ln()
        + 5.0 / (2.0 * PI) * (scale / gluino).max(1.0).ln())
}

/// A spectrum and its gluino's mass. The couplings are those at `HEAVY`, so that only the running of the contact
/// interaction is left.
fn with_couplings_of_heavy_squarks() -> (Spectrum, f64) {
    let given = spectrum("wino-100tev");
    let (gluino, mut parameters) = (given.mass(GLUINO).unwrap(), given.parameters().clone());
    (parameters.scale, parameters.g3) = (HEAVY, (4.0 * PI * alpha_s(gluino, HEAVY)).sqrt());
    (Spectrum::builder(parameters).masses(given.masses()).build().unwrap(), gluino)
}

#[test]
fn the_logarithms_of_very_heavy_squarks_are_summed() {
    let (spectrum, gluino) = with_couplings_of_heavy_squarks();
    let [at_gluino, at_squarks] = [gluino, HEAVY].map(|scale| alpha_s(gluino, scale));
    let factor = |squarks: f64, conventions: Conventions| {
        let masses = SQUARKS.map(|code| (code, squarks));
        let table = table_with(&spectrum, GLUINO, &masses, |options| options.conventions = conventions);
        1.0 + table.channel(&[C1, 1, -2]).unwrap().correction
    };
    assert_near(factor(HEAVY, Conventions::Physical), (at_gluino / at_squarks).powf(1.8), 0.02);
    assert_eq!([factor(2.9 * gluino, Conventions::Physical), factor(HEAVY, Conventions::Nmsdecay)], [1.0; 2]);

    let is_noted = |mass: f64| notes(&spectrum, |options| options.masses = SQUARKS.map(|code| (code, mass)).to_vec());
    assert!(is_noted(HEAVY).contains("very heavy squarks") && !is_noted(1e5).contains("very heavy squarks"));
}

/// An amplitude grows as αs^(γ/10), with γ = 37/3 for the tensor interaction, 14 for the dipole, and 8 for the top's
/// mass. At each scale the first feeds the second through g3 and that mass, which is summed here step by step.
#[test]
fn a_higgsino_has_the_logarithms_of_the_tensor_interaction_and_the_dipole() {
    const HIGGSINO: i32 = 1000025;
    const STEPS: u32 = 200;
    let (spectrum, gluino) = with_couplings_of_heavy_squarks();
    let masses = [&SQUARKS.map(|code| (code, HEAVY))[..], &[(HIGGSINO, 500.0)]].concat();
    let table = table_with(&spectrum, GLUINO, &masses, |_| ());
    let factor = |daughters: &[i32]| 1.0 + table.channel(daughters).unwrap().correction;
    let growth = |scale: f64| alpha_s(gluino, scale) / alpha_s(gluino, HEAVY);
    assert_near(factor(&[HIGGSINO, 6, -6]), growth(gluino).powf(37.0 / 15.0), 0.02);

    let top_mass = (alpha_s(gluino, gluino) / alpha_s(gluino, spectrum.mass(6).unwrap())).powf(4.0 / 7.0);
    let fed = (0..STEPS).map(|step| {
        let here = growth(gluino * (HEAVY / gluino).powf((f64::from(step) + 0.5) / f64::from(STEPS)));
        let onward = growth(gluino) / here;
        here.powf(37.0 / 30.0) * here.sqrt() * top_mass / onward.powf(0.8) * onward.powf(1.4)
    });
    assert_near(factor(&[HIGGSINO, 21]), (fed.sum::<f64>() / f64::from(STEPS)).powi(2), 0.03);
}
