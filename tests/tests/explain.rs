//! The account of a channel, and its distributions.

use decay_numerics::quadrature::integrate;
use nmssm_decay::{DalitzPlot, Options, decays, explain};
use nmssm_decay_tests::Point;

const N1: i32 = 1000022;
const N2: i32 = 1000023;

#[test]
fn a_three_body_channel_lists_its_diagrams_and_their_interference() {
    let point = Point::new("nmssm", "compressed-inos");
    let account = explain(&point.spectrum(), &point.options(), N2, &[11, N1, -11]).unwrap();
    let expected = point.reference("tree")[&(N2, vec![-11, 11, N1])];
    let sum = account.diagrams.iter().map(|diagram| diagram.width).sum::<f64>() + account.interference;
    assert!((sum / expected - 1.0).abs() < 1e-3);
    assert_eq!(account.absence, None);
    assert!(account.source.unwrap().starts_with("amplitudes/decays.amp:"));
    let mediators: Vec<i32> = account.diagrams.iter().map(|diagram| diagram.mediator.unwrap().0).collect();
    assert_eq!(mediators, [23, -1000011, -2000011, 1000011, 2000011]);
    assert!(account.diagrams.iter().all(|diagram| diagram.vertices.len() == 2));
}

#[test]
fn an_absent_channel_has_its_reason() {
    let spectrum = Point::new("mssm", "sps1a-like").spectrum();
    let why = |parent, daughters: &[i32]| {
        explain(&spectrum, &Options::default(), parent, daughters).unwrap().absence.unwrap()
    };
    assert!(why(N1, &[N2, 23]).contains("closed"));
    assert!(why(N2, &[N1, 24]).contains("charge"));
    assert!(why(N2, &[23, 23]).contains("R-parity"));
    assert!(why(N2, &[N1, 11, -13]).contains("declares"));
    assert!(why(1000035, &[N1, 12, -12]).contains("two-body"));
    assert!(why(N2, &[N1, 1, -1]).contains("multilim"));
}

#[test]
fn distributions_integrate_to_the_width() {
    let point = Point::new("nmssm", "gluino-three-body");
    let (spectrum, options) = (point.spectrum(), point.options());
    let daughters = [-5, -1000024, 6];
    let width = decays(&spectrum, &options).unwrap().get(1000021).unwrap().channel(&daughters).unwrap().width;
    let plot = DalitzPlot::new(&spectrum, &options, 1000021, daughters).unwrap();
    for spectator in 0..3 {
        let sum = integrate(|mass| plot.mass_distribution(spectator, mass), &plot.mass_range(spectator), 1e-4);
        assert!((sum.value / width - 1.0).abs() < 2e-4, "{spectator}");
    }
    let line = |s01: f64| integrate(|s12| plot.density(s01, s12), &plot.bounds(s01).unwrap(), 1e-4).value;
    let sum = integrate(line, &plot.mass_range(2).map(|mass| mass * mass), 1e-4);
    assert!((sum.value / width - 1.0).abs() < 2e-4);
    assert_eq!(plot.density(0.0, 0.0), 0.0);
}

#[test]
fn a_loop_induced_channel_lists_its_loops() {
    let point = Point::new("mssm", "gluino-loop");
    let account = explain(&point.spectrum(), &point.options(), 1000021, &[21, N1]).unwrap();
    let sum = account.diagrams.iter().map(|diagram| diagram.width).sum::<f64>() + account.interference;
    assert!((sum / point.reference("loop_or_gravitino")[&(1000021, vec![21, N1])] - 1.0).abs() < 0.01);
    assert!(account.source.unwrap().starts_with("amplitudes/gluino_logarithms.amp:"));
    assert!(account.diagrams.iter().any(|diagram| diagram.description.contains("stop") && diagram.width > 0.0));
}
