//! Our widths beside SDECAY's on the MSSM points, and the tables of `docs/validation.md`.
//!
//! The tolerances are asserted before any snapshot is compared, so accepting one hides no miss.

#[path = "../src/bin/validation/classes.rs"]
mod classes;

use std::process::Command;

use nmssm_decay::{Channel, particle_name};
use nmssm_decay_tests::{Key, Point, key, points, totals};

use crate::classes::{Samples, class, kind, median};

/// A channel for which SDECAY has a value.
struct Row {
    key: Key,
    ours: Channel,
    /// The sum of SDECAY's tree-level widths for the parent.
    total: f64,
    /// Whether the parent has a tree-level decay to two particles.
    has_two_body: bool,
    tree: Option<f64>,
    factor: Option<f64>,
    /// For a decay through a loop, or to the gravitino.
    other: Option<f64>,
}

fn rows(point: &Point) -> Vec<Row> {
    // Tight enough for the integration to move no printed digit.
    let tables = point.tables(|options| options.tolerance = 1e-7);
    let [tree, factors, others] = ["tree", "qcd_factor", "loop_or_gravitino"].map(|column| point.reference(column));
    let totals = totals(&tree);
    let mut rows = Vec::new();
    for table in tables.tables() {
        let has_two_body = tree.keys().any(|key| key.0 == table.code && key.1.len() == 2);
        for &ours in &table.channels {
            let (key, total) = (key(table.code, ours.daughters()), totals.get(&table.code).copied().unwrap_or(0.0));
            let [tree, factor, other] = [&tree, &factors, &others].map(|column| column.get(&key).copied());
            rows.extend(tree.or(other).map(|_| Row { key, ours, total, has_two_body, tree, factor, other }));
        }
    }
    for (key, width) in tree.iter().chain(&others) {
        let is_small = *width < 1e-7 * totals.get(&key.0).unwrap_or(&0.0);
        assert!(is_small || rows.iter().any(|row| row.key == *key), "{}: we lack {key:?}", point.name);
    }
    rows
}

/// The limit on the median difference of a class: absolute for a QCD factor, else relative.
fn limit(class: &str) -> f64 {
    match class {
        "N → N γ" | "gluino → N g" => 0.05,
        "loop: stop → N f" => 0.5,
        _ if class.contains("gravitino") => 0.05,
        _ if class.contains("gluino") => 0.05,
        _ if class.contains(['N', 'C']) => 0.01,
        _ => 0.02,
    }
}

/// The classes that are over their limit through faults of SDECAY. `qcd/references.rs` and
/// `loop_decays.rs` assert tighter limits for them, with those faults accounted for.
const KNOWN_FAULTS: [&str; 4] = ["N → N γ", "sbottom → stop W", "stop → sbottom W", "stop → stop Z"];

fn assert_tolerances(points: &[(Point, Vec<Row>)]) {
    let mut differences = Samples::new();
    for (point, row) in points.iter().flat_map(|(point, rows)| rows.iter().map(move |row| (point, row))) {
        let (name, ours) = (class(&row.key, kind), row.ours);
        if let Some(tree) = row.tree {
            let allowed = if row.key.1.len() == 2 { 3e-4 } else { 1e-3 } * tree + 1e-7 * row.total;
            assert!((ours.tree - tree).abs() <= allowed, "{}: {:?}: {ours:?}, but {tree}", point.name, row.key);
            if let Some(factor) = row.factor.filter(|factor| (factor - 1.0).abs() < 0.5 && tree > 0.01 * row.total) {
                differences.entry(name).or_default().push((ours.width / ours.tree - factor).abs());
            }
        // SDECAY drops the absorptive parts, so it holds only where no two-body decay is open.
        } else if let Some(width) = row.other.filter(|&width| !row.has_two_body && width > 1e-3 * row.total) {
            let name = if name == "stop → N f" { format!("loop: {name}") } else { name };
            differences.entry(name).or_default().push((ours.width / width - 1.0).abs());
        }
    }
    let medians = differences.iter().map(|(name, values)| (name.as_str(), median(values)));
    let over: Vec<_> = medians.filter(|&(name, median)| median > limit(name) || median.is_nan()).collect();
    assert!(over.iter().map(|class| class.0).eq(KNOWN_FAULTS), "{over:?}");
    assert!(differences.len() > 20);
}

/// The channels with a ratio over 1%. Second-generation parents and conjugate channels repeat others.
fn listing(rows: &[Row]) -> String {
    let mut text = format!("{:48}{:>10}{:>10}{:>8}{:>8}\n", "", "width", "SDECAY", "QCD", "SDECAY");
    let is_repeat = |row: &Row| {
        let is_majorana = ["N", "gluino"].contains(&kind(row.key.0));
        [3, 4, 13, 14].contains(&(row.key.0 % 100)) || (is_majorana && row.ours.daughters()[0] < 0)
    };
    for row in rows.iter().filter(|row| row.ours.ratio > 0.01 && !is_repeat(row)) {
        let name = |&code: &i32| particle_name(code).unwrap();
        let daughters: Vec<_> = row.ours.daughters().iter().map(name).collect();
        let (channel, theirs) = (format!("{} -> {}", name(&row.key.0), daughters.join(" ")), row.tree.or(row.other));
        text += &format!("{channel:48}{:10.2e}{:10.2e}", row.ours.tree, theirs.unwrap());
        if row.ours.correction != 0.0 {
            let theirs = row.factor.map_or("-".into(), |factor| format!("{factor:.3}"));
            text += &format!("{:8.3}{theirs:>8}", row.ours.width / row.ours.tree);
        }
        text.push('\n');
    }
    text
}

#[test]
fn widths_stand_beside_those_of_sdecay() {
    let with_rows = |point: Point| {
        let rows = rows(&point);
        (point, rows)
    };
    let points: Vec<_> = points("mssm").into_iter().map(with_rows).collect();
    assert_tolerances(&points);
    for (point, rows) in &points {
        insta::assert_snapshot!(point.name.as_str(), listing(rows), "lowest-order widths in GeV, and QCD factors");
    }
}

#[test]
fn the_page_is_up_to_date() {
    let output = Command::new(env!("CARGO_BIN_EXE_validation")).arg("--check").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
