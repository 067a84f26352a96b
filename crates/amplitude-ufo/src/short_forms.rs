//! The entries of a `vertex`: the named couplings of a short form where one fits, and else the whole `rule`.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::formula::{Formula, Range};
use crate::particles::Spin::{self, Fermion, Scalar, Vector};

/// The texts of a colour factor and a Lorentz structure.
pub type Structure = (String, String);

/// A coupling's name, and the Lorentz structures that it multiplies with their signs.
type Coupling = (&'static str, &'static [(f64, &'static str)]);

const CHIRAL: &[Coupling] = &[("left", &[(1.0, "P_L")]), ("right", &[(1.0, "P_R")])];
const PLAIN: &[Coupling] = &[("value", &[(1.0, "")])];
const THREE_VECTORS: &[(f64, &str)] = &[
    (1.0, "dot(p1, 3) * metric(1, 2)"),
    (-1.0, "dot(p2, 3) * metric(1, 2)"),
    (1.0, "dot(p2, 1) * metric(2, 3)"),
    (-1.0, "dot(p3, 1) * metric(2, 3)"),
    (1.0, "dot(p3, 2) * metric(1, 3)"),
    (-1.0, "dot(p1, 2) * metric(1, 3)"),
];
const FOUR_VECTORS: &[Coupling] = &[
    ("value_12", &[(1.0, "metric(1, 2) * metric(3, 4)")]),
    ("value_13", &[(1.0, "metric(1, 3) * metric(2, 4)")]),
    ("value_14", &[(1.0, "metric(1, 4) * metric(2, 3)")]),
];

fn couplings(spins: &[Spin]) -> &'static [Coupling] {
    match spins {
        [Fermion, Fermion, Scalar] | [Fermion, Fermion, Scalar, Scalar] => CHIRAL,
        [Fermion, Fermion, Vector] => &[("left", &[(1.0, "gamma(3) * P_L")]), ("right", &[(1.0, "gamma(3) * P_R")])],
        [Scalar, Scalar, Scalar] | [Scalar, Scalar, Scalar, Scalar] => PLAIN,
        [Scalar, Scalar, Vector] => &[("value", &[(1.0, "dot(p1, 3)"), (-1.0, "dot(p2, 3)")])],
        [Scalar, Vector, Vector] => &[("value", &[(1.0, "metric(2, 3)")])],
        [Scalar, Scalar, Vector, Vector] => &[("value", &[(1.0, "metric(3, 4)")])],
        [Vector, Vector, Vector] => &[("value", THREE_VECTORS)],
        [Vector, Vector, Vector, Vector] => FOUR_VECTORS,
        _ => &[],
    }
}

/// The couplings that are not zero, if a short form states the whole rule.
pub fn short_form(spins: &[Spin], terms: &BTreeMap<Structure, Formula>) -> Option<Vec<(&'static str, Formula)>> {
    let mut entries = Vec::new();
    let mut covered = 0;
    for &(name, structures) in couplings(spins) {
        let share = |&(sign, text): &(f64, &str)| {
            terms.get(&(String::new(), text.to_owned())).map(|term| term.clone().times(&Formula::number(sign)))
        };
        let shares = structures.iter().map(share).map(|share| (share.as_ref().map(Formula::to_string), share));
        if let (_, Some(value)) = shares.dedup_by(|a, b| a.0 == b.0).exactly_one().ok()? {
            entries.push((name, value));
            covered += structures.len();
        }
    }
    (covered == terms.len()).then_some(entries)
}

/// The rule as a sum. Structures that share their coefficient stand in one bracket, and P_L and P_R are joined where
/// they make 1 or γ5.
pub fn rule(terms: &BTreeMap<Structure, Formula>) -> Formula {
    let mut groups: Vec<(Formula, Vec<Formula>)> = Vec::new();
    let mut positions = BTreeMap::new();
    for ((colour, lorentz), coefficient) in terms {
        let Some((sign, lorentz)) = joined_hands(terms, colour, lorentz, coefficient) else { continue };
        let text = [colour.as_str(), &lorentz].into_iter().filter(|part| !part.is_empty()).join(" * ");
        let structure =
            if text.is_empty() { Formula::number(1.0) } else { Formula::atom(text, Range::Complex, 0.0.into()) };
        let own_sign = if coefficient.to_string().starts_with('-') { -1.0 } else { 1.0 };
        let size = coefficient.clone().times(&Formula::number(own_sign));
        let position = *positions.entry(size.to_string()).or_insert(groups.len());
        if position == groups.len() {
            groups.push((size, Vec::new()));
        }
        groups[position].1.push(structure.times(&Formula::number(sign * own_sign)));
    }
    Formula::sum(groups.into_iter().map(|(size, structures)| Formula::sum(structures).after(&size)))
}

/// A sign and the Lorentz structure, or nothing for a P_R term that has joined its P_L.
fn joined_hands(
    terms: &BTreeMap<Structure, Formula>,
    colour: &str,
    lorentz: &str,
    own: &Formula,
) -> Option<(f64, String)> {
    let split = [("P_L", "P_R"), ("P_R", "P_L")]
        .into_iter()
        .find_map(|(hand, other)| Some((lorentz.strip_suffix(hand)?, other)));
    let Some((stem, other_hand)) = split else { return Some((1.0, lorentz.to_owned())) };
    let other = terms.get(&(colour.to_owned(), format!("{stem}{other_hand}"))).map(Formula::to_string);
    let joined = if other == Some(own.to_string()) {
        (1.0, stem.trim_end_matches(" * ").to_owned())
    } else if other == Some(own.clone().negated().to_string()) {
        (-1.0, format!("{stem}gamma5"))
    } else {
        return Some((1.0, lorentz.to_owned()));
    };
    (other_hand == "P_R").then_some(joined)
}
