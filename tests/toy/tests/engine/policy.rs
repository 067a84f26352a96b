//! What `with_policy.amp` declares.

use std::f64::consts::PI;

use decay_engine::{decays, explain};

use super::{Point, assert_close, settings, subject};

const PORTAL: i32 = 9000001;
const GHOST: i32 = 9000002;
const LIGHT: i32 = 9000011;
const HEAVY: i32 = 9000012;

fn point(entries: &[(&str, &[i32], f64)]) -> Point {
    let entries = entries.iter().map(|&(block, keys, value)| (block.to_owned(), keys.to_vec(), value)).collect();
    Point { entries, ..Point::new(&[(PORTAL, 100.0), (LIGHT, 0.0), (HEAVY, 1.0), (GHOST, 30.0)]) }
}

#[test]
fn a_matrix_has_real_parts_imaginary_parts_and_defaults() {
    let tables = point(&[("YHIDDEN", &[1, 1], 0.3), ("IMYHIDDEN", &[1, 1], 0.4)]).tables(&settings());
    let table = tables.get(PORTAL).unwrap();
    assert_eq!(table.channels.len(), 1);
    assert_close(table.channel(&[LIGHT, -LIGHT]).unwrap().width, 0.25 * 100.0 / (8.0 * PI), 1e-12);
}

#[test]
fn a_vertex_brings_its_three_body_decays_along() {
    let point = point(&[("YHIDDEN", &[1, 1], 1.0), ("YHIDDEN", &[1, 2], 1.0)]);
    let account = explain(subject(&point), &settings(), HEAVY, &[LIGHT, LIGHT, -LIGHT]).unwrap();
    assert_eq!(account.diagrams.len(), 2);
    // A scalar contact interaction with one chirality at the first vertex and both at the second.
    let alone = 2.0 / (6144.0 * PI.powi(3) * 1e8);
    assert_close(account.diagrams[0].width, alone / 2.0, 1e-3);
    let absence = explain(subject(&point), &settings(), HEAVY, &[LIGHT, LIGHT]).unwrap().absence;
    assert_eq!(absence.unwrap(), "It does not conserve hidden number.");
}

#[test]
fn conventions_replace_masses_and_parameters() {
    let (point, mut settings) = (point(&[("YHIDDEN", &[1, 1], 1.0)]), settings());
    settings.conventions = Some("doubled");
    assert_close(point.channel_with(&settings, PORTAL, &[LIGHT, -LIGHT]).width, 16.0 * 200.0 / (8.0 * PI), 1e-12);
    settings.conventions = Some("tripled");
    assert!(decays(subject(&point), &settings).unwrap_err().to_string().contains("tripled"));
}

#[test]
fn an_optional_particle_needs_its_input_only_when_it_is_asked_for() {
    let mut settings = settings();
    assert_eq!(point(&[]).tables(&settings).get(PORTAL).unwrap().width, 0.0);
    settings.switches.push(("ghost", true));
    let refusal = decays(subject(&point(&[])), &settings).unwrap_err().to_string();
    assert!(refusal.contains("`y_ghost`") && refusal.contains("GHOST 3"), "{refusal}");
    let width = point(&[("GHOST", &[3], 2.0)]).channel_with(&settings, PORTAL, &[GHOST, GHOST]).width;
    assert_close(width, 4.0 * 0.8 / (32.0 * PI * 100.0), 1e-12);
}
