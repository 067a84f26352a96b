//! Tree-level widths against CalcHEP, the accuracy of the integration, and the rules of `docs/physics.md`.

use std::sync::LazyLock;

use nmssm_decay::{Channel, DecayTable, DecayTables, Error, Mediators, Options, decays};
use nmssm_decay_tests::{Point, points, totals, widths};

const GRAVITINO: i32 = 1000039;
const STOP: i32 = 1000006;
const NEUTRALINO: i32 = 1000022;
const CHARGINO: i32 = 1000024;

fn tree(point: &Point, adjust: impl FnOnce(&mut Options)) -> DecayTables {
    point.tables(|options| {
        (options.qcd, options.loops) = (false, false);
        adjust(options);
    })
}

/// Every point, with its tables under the default rule and tolerance.
static ALL: LazyLock<Vec<(Point, DecayTables)>> = LazyLock::new(|| {
    let with_tables = |point: Point| {
        let tables = tree(&point, |_| {});
        (point, tables)
    };
    points("nmssm").into_iter().chain(points("mssm")).map(with_tables).collect()
});

/// The points with strained masses, small gaps or a four-body decay, and a spread of the others.
fn spread() -> impl Iterator<Item = &'static (Point, DecayTables)> {
    let is_hard =
        |name: &str| ["strain", "off-shell", "compressed", "heavy-inos"].iter().any(|word| name.contains(word));
    ALL.iter().enumerate().filter(move |(n, (point, _))| n % 4 == 0 || is_hard(&point.name)).map(|(_, entry)| entry)
}

/// The number of widths compared.
fn assert_reference(point: &Point, tables: &DecayTables, column: &str) -> usize {
    let (ours, mut expected) = (widths(tables), point.reference(column));
    let total = totals(&expected);
    if !point.folder.join("sdecay.slha").exists() {
        // CalcHEP's lists hold every two-body channel, so any other must vanish.
        for key in ours.keys().filter(|key| key.1.len() == 2 && key.0 != GRAVITINO && !key.1.contains(&GRAVITINO)) {
            expected.entry(key.clone()).or_default();
        }
    }
    let miss = |(key, &width): (&(i32, Vec<i32>), &f64)| {
        let relative = if key.1.len() == 2 { 3e-4 } else { 1e-3 };
        let (got, floor) = (ours.get(key).unwrap_or(&0.0), 1e-7 * total.get(&key.0).unwrap_or(&0.0));
        let holds = (got - width).abs() <= relative * width + floor;
        (!holds).then(|| format!("{key:?}: {got:.6e}, but the reference has {width:.6e}"))
    };
    let misses: Vec<_> = expected.iter().filter_map(miss).collect();
    assert!(misses.is_empty(), "{}:\n{}", point.name, misses.join("\n"));
    expected.len()
}

#[test]
fn every_width_agrees_with_calchep() {
    let count: usize = ALL.iter().map(|(point, tables)| assert_reference(point, tables, "tree")).sum();
    assert!(count > 35_000, "{count}");
}

#[test]
fn every_width_agrees_with_calchep_under_the_off_shell_rule() {
    let compare = |point: &Point| {
        assert_reference(point, &tree(point, |options| options.mediators = Mediators::OffShell), "tree_off_shell")
    };
    let count: usize = points("nmssm").iter().map(compare).sum();
    assert!(count > 35_000, "{count}");
}

#[test]
fn the_portable_path_gives_the_same_bits() {
    for (point, tables) in spread() {
        assert!(*tables == tree(point, |options| options.simd = false), "{}", point.name);
    }
}

#[test]
fn it_does_so_with_corrections_loops_smoothing_and_higgs_tables() {
    for point in points("nmssm").iter().step_by(4) {
        let [widest, portable] = [true, false].map(|simd| {
            let mut options = Options::default();
            (options.simd, options.higgs_tables) = (simd, nmssm_decay::HiggsTables::All);
            nmssm_decay::decays(&point.spectrum(), &options).unwrap()
        });
        assert!(widest == portable, "{}", point.name);
    }
}

#[test]
fn the_tolerance_is_met_and_the_error_estimate_bounds_the_error() {
    let (tolerance, mut count) = (Options::default().tolerance, 0);
    for (point, tables) in spread() {
        let exact = tree(point, |options| options.tolerance = 1e-9);
        for (table, exact) in tables.tables().iter().zip(exact.tables()) {
            for truth in exact.channels.iter().filter(|channel| channel.daughters().len() > 2) {
                let what = format!("{}: {} -> {:?}", point.name, table.name, truth.daughters());
                let allowed = tolerance * truth.ratio.max(1e-3);
                let channel = table.channel(truth.daughters());
                let ratio = channel.map_or(0.0, |channel| channel.ratio);
                assert!((ratio - truth.ratio).abs() <= allowed, "{what}: {ratio}, but exactly {}", truth.ratio);
                let Some(channel) = channel else { continue };
                assert!(channel.error <= 1.01 * allowed * table.width, "{what}: {channel:?}");
                // The estimate covers the quadrature. The last term is for rounding.
                let part = (channel.width - truth.width).abs() / (channel.error + truth.error + 1e-11 * truth.width);
                assert!(part <= 1.0, "{what}: the error is {part} times its estimate");
                count += 1;
            }
        }
    }
    assert!(count > 5000);
}

/// The sums of the two-body widths and of the others.
fn sums(table: &DecayTable) -> [f64; 2] {
    let sum = |keep: fn(&&Channel) -> bool| table.channels.iter().filter(keep).map(|channel| channel.width).sum();
    [sum(|channel| channel.daughters().len() == 2), sum(|channel| channel.daughters().len() > 2)]
}

#[test]
fn multilim_keeps_or_drops_all_three_body_channels_of_a_parent() {
    let mut outcomes = [0, 0];
    for (point, everything) in ALL.iter() {
        let tables = tree(point, |options| options.multilim = 0.01);
        for (table, whole) in tables.tables().iter().zip(everything.tables()) {
            let [two_body, three_body] = sums(whole);
            let is_kept = three_body > 0.01 * two_body;
            let expected = if is_kept { whole.width } else { two_body };
            assert!((table.width - expected).abs() <= 1e-4 * expected, "{}: {}", point.name, table.name);
            assert_eq!(sums(table)[1] > 0.0, is_kept, "{}: {}", point.name, table.name);
            outcomes[usize::from(is_kept)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}

#[test]
fn multilim_acts_at_its_value() {
    let is_mixed = |table: &&DecayTable| sums(table)[0] > 0.0 && sums(table)[1] > 1e-3 * table.width;
    let mut mixed = ALL.iter().filter_map(|(point, tables)| Some((point, tables.tables().iter().find(is_mixed)?)));
    let (point, whole) = mixed.next().expect("a parent has both kinds");
    let [two_body, three_body] = sums(whole);
    for (factor, is_kept) in [(0.999, true), (1.001, false)] {
        let tables = tree(point, |options| options.multilim = factor * three_body / two_body);
        assert_eq!(sums(tables.get(whole.code).unwrap())[1] > 0.0, is_kept);
    }
}

#[test]
fn a_channel_with_a_w_falls_whole_but_one_with_a_charged_higgs_does_not() {
    let point = Point::new("nmssm", "stop-b-w-neutralino");
    let listed = |mediators: Mediators, chargino: f64| {
        let tables = tree(&point, |options| {
            options.masses = vec![(STOP, 300.0), (NEUTRALINO, 150.0), (37, 90.0), (CHARGINO, chargino)];
            options.mediators = mediators;
        });
        [24, 37].map(|boson| tables.get(STOP).unwrap().channel(&[NEUTRALINO, 5, boson]).is_some())
    };
    // The stop makes a chargino below 295 GeV, which resonates in N W above 230 GeV.
    assert_eq!(listed(Mediators::Heavy, 310.0), [true, true]);
    assert_eq!(listed(Mediators::Heavy, 280.0), [false, true]);
    assert_eq!(listed(Mediators::Heavy, 200.0), [false, true]);
    assert_eq!(listed(Mediators::OffShell, 280.0), [false, true]);
    assert_eq!(listed(Mediators::OffShell, 200.0), [true, true]);
}

/// Exactly at its threshold a diagram stays only if its spectator is massless, since its integral else diverges.
#[test]
fn exactly_at_a_threshold_the_width_is_that_of_the_side_on_which_it_is_finite() {
    const N2: i32 = 1000023;
    let point = Point::new("mssm", "sps1a-like");
    for (mediator, mass, side) in [(23, 90.0, 1e-9), (2000011, 190.0, -1e-9)] {
        let [at, beside] = [0.0, side].map(|above| {
            let masses = [(NEUTRALINO, 100.0), (N2, 190.0 + above), (mediator, mass)];
            let tables = tree(&point, |options| options.masses.extend(masses));
            tables.get(N2).unwrap().channel(&[NEUTRALINO, 11, -11]).unwrap().width
        });
        assert!((at / beside - 1.0).abs() < 1e-3, "{mediator}: {at:e} against {beside:e}");
    }
}

#[test]
fn min_br_hides_channels_and_changes_no_number() {
    let point = Point::new("nmssm", "sugra");
    let (everything, tables) = (tree(&point, |_| {}), tree(&point, |options| options.min_br = 0.02));
    assert!(widths(&tables).len() < widths(&everything).len() / 2);
    for (table, whole) in tables.tables().iter().zip(everything.tables()) {
        let expected: Vec<_> = whole.channels.iter().copied().filter(|channel| channel.ratio >= 0.02).collect();
        assert_eq!((table.width, &table.channels), (whole.width, &expected), "{}", table.name);
    }
}

#[test]
fn mass_overrides_change_the_kinematics_alone() {
    let (point, selectron) = (Point::new("nmssm", "sugra"), 2000011);
    let width = |masses: &[(i32, f64)]| {
        let tables = tree(&point, |options| options.masses = masses.to_vec());
        tables.get(selectron).unwrap().channel(&[NEUTRALINO, 11]).unwrap().width
    };
    let p = point.spectrum().parameters().clone();
    let coupling = 2.0 * (p.g1 * p.neutralino_mixing[0][0].norm()).powi(2);
    let expected = |m: f64, ino: f64, lepton: f64| {
        let sum = m * m - ino * ino - lepton * lepton;
        coupling * sum * (sum * sum - (2.0 * ino * lepton).powi(2)).sqrt() / (16.0 * std::f64::consts::PI * m.powi(3))
    };
    let plain = width(&[(selectron, 700.0), (NEUTRALINO, 300.0)]);
    assert!((plain / expected(700.0, 300.0, 0.0) - 1.0).abs() < 1e-12);
    // An override beats the conventions, and a later one beats an earlier one.
    let heavy = width(&[(selectron, 1.0), (selectron, 700.0), (NEUTRALINO, 300.0), (-11, 200.0)]);
    assert!((heavy / expected(700.0, 300.0, 200.0) - 1.0).abs() < 1e-12);
}

#[test]
fn a_mass_for_a_state_that_the_model_lacks_is_refused() {
    let (spectrum, mut options) = (Point::new("mssm", "sps1a-like").spectrum(), Options::default());
    for code in [1000045, 45, 1234567, 0] {
        options.masses = vec![(code, 100.0)];
        assert!(matches!(decays(&spectrum, &options), Err(Error::UnknownParticle(named)) if named == code), "{code}");
    }
}
