//! Vertices with four legs.

use std::f64::consts::PI;

use decay_engine::explain;

use crate::{Point, assert_close, settings, subject};

#[test]
fn the_muon_decays_through_four_fermions() {
    let mass = 0.105658;
    let muon = Point::new(&[(13, mass), (11, 0.0), (12, 0.0), (14, 0.0)]).channel(13, &[14, 11, -12]);
    assert_close(muon.width, 1.1663787e-5_f64.powi(2) * mass.powi(5) / (192.0 * PI.powi(3)), 1e-9);
}

/// An ino that decays to a squark, a quark and h, by a contact and by the exchange of the squark.
fn ino(mass: f64) -> Point {
    Point::new(&[(1000022, mass), (1000002, 100.0), (2, 5.0), (25, 50.0)])
}

#[test]
fn a_contact_stays_when_the_rules_leave_out_an_exchange() {
    let (point, daughters) = (ino(400.0), [-1000002, 2, 25]);
    let explanation = explain(subject(&point), &settings(), 1000022, &daughters).unwrap();
    let [exchange, contact] = &explanation.diagrams[..] else { panic!("{explanation:?}") };
    assert!(exchange.left_out.is_some() && contact.description.ends_with("(contact)") && contact.vertices.len() == 1);
    assert_close(contact.width, point.channel(1000022, &daughters).width, 1e-9);
}

/// The mediator h has a width from its decay to W bosons, and is just short of its shell.
#[test]
fn smooth_thresholds_keep_the_contact() {
    let point = Point::new(&[(1000035, 500.0), (1000025, 100.0), (25, 420.0), (24, 80.0)]);
    let mut smooth = settings();
    smooth.zero_widths = false;
    let explanation = explain(subject(&point), &smooth, 1000035, &[1000025, 24, -24]).unwrap();
    let [exchange, contact] = [0, 1].map(|at| explanation.diagrams[at].width);
    let channel = explanation.channel.unwrap();
    assert!(channel.shift != 0.0 && contact > 0.0, "{channel:?}");
    assert!((channel.width / exchange - 1.0).abs() > 0.05, "the contact interferes");
}
