//! Classes of channel, and the statistics of a class.

use std::collections::BTreeMap;

use nmssm_decay_tests::Key;

/// The values found for each class.
pub type Samples = BTreeMap<String, Vec<f64>>;

/// What a particle is called in the name of a class. Quarks and leptons are all `f`, as are the codes
/// that SDECAY has for any of them.
pub fn kind(code: i32) -> &'static str {
    match code.abs() {
        1000021 => "gluino",
        1000022 | 1000023 | 1000025 | 1000035 | 1000045 => "N",
        1000024 | 1000037 => "C",
        1000039 => "gravitino",
        1000005 | 2000005 => "sbottom",
        1000006 | 2000006 => "stop",
        1000001..=1000004 | 2000001..=2000004 => "squark",
        1000011..=1000016 | 2000011..=2000015 => "slepton",
        21 => "g",
        22 => "γ",
        23 => "Z",
        24 => "W",
        25 | 35 | 45 => "H",
        36 | 46 => "A",
        37 => "H±",
        _ => "f",
    }
}

/// A channel with each particle replaced by its kind, the sparticle first among the daughters.
pub fn class((parent, daughters): &Key, kind: fn(i32) -> &'static str) -> String {
    let mut daughters = daughters.clone();
    daughters.sort_by_key(|&code| (!(1000000..3000000).contains(&code.abs()), kind(code) != "f"));
    let names: Vec<_> = daughters.into_iter().map(kind).collect();
    format!("{} → {}", kind(*parent), names.join(" "))
}

/// Of a list that is not empty.
pub fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    (sorted[(sorted.len() - 1) / 2] + sorted[sorted.len() / 2]) / 2.0
}
