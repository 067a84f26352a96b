//! A product of a UFO's Lorentz tensors, as the amplitude language writes it.
//!
//! A UFO's particles and momenta are outgoing, and ours incoming. So each leg is the antiparticle of the UFO's, and
//! each momentum changes sign. The metric, ε and γ5 agree, and MadGraph's `Sigma` is half of σ.

use std::fmt;

use itertools::Itertools;

use crate::formula::Formula;
use crate::particles::Spin;
use crate::tensors::{Known, Obstacle, Outcome, Product};

pub const TENSORS: Known = &[
    ("P", 2),
    ("Metric", 2),
    ("IdentityL", 2),
    ("Epsilon", 4),
    ("Gamma", 3),
    ("PSlash", 3),
    ("Sigma", 4),
    ("Gamma5", 2),
    ("ProjM", 2),
    ("ProjP", 2),
    ("Identity", 2),
];

/// What a Lorentz index is contracted with. Legs count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Slot {
    Momentum(usize),
    Leg(usize),
    Summed(i32),
}

/// A tensor's vector indices, and the row and column of a Dirac matrix.
struct Factor {
    name: &'static str,
    slots: Vec<Slot>,
    spinors: Option<[i32; 2]>,
}

/// The matrices between two fermions, with their projector moved to the right end.
struct Bilinear {
    legs: [usize; 2],
    matrices: Vec<String>,
    /// The weights of P_L and P_R.
    hands: [f64; 2],
}

/// One term for each choice of hands: its text, and its coefficient. `legs` has our number and the spin of each of the
/// UFO's legs.
pub fn terms(product: &Product, legs: &[(usize, Spin)]) -> Outcome<Vec<(String, Formula)>> {
    let (mut factors, mut scale) = factors(product, legs).ok_or_else(malformed)?;
    scale *= contract(&mut factors);
    number_summed_indices(&mut factors).ok_or_else(malformed)?;
    let (matrices, tensors): (Vec<_>, Vec<_>) = factors.into_iter().partition(|factor| factor.spinors.is_some());
    let mut bosonic = Vec::new();
    for Factor { name, mut slots, .. } in tensors {
        if name == "Epsilon" {
            scale *= if slots.iter().all_unique() { parity(&slots) } else { 0.0 };
        }
        slots.sort();
        let name = match slots[0] {
            _ if name == "Epsilon" => "epsilon",
            Slot::Momentum(_) => "dot",
            _ => "metric",
        };
        bosonic.push(format!("{name}({})", slots.iter().format(", ")));
    }
    bosonic.sort();
    let bilinears = bilinears(matrices, legs).ok_or_else(malformed)?;
    let term = |hands: Vec<usize>| {
        let chosen = bilinears.iter().zip(hands);
        let weight: f64 = chosen.clone().map(|(bilinear, hand)| bilinear.hands[hand]).product();
        let texts = chosen.map(|(bilinear, hand)| bilinear.text(hand, bilinears.len()));
        (
            bosonic.iter().cloned().chain(texts).join(" * "),
            product.coefficient.clone().times(&Formula::number(scale * weight)),
        )
    };
    Ok(bilinears.iter().map(|_| 0..2).multi_cartesian_product().map(term).collect())
}

/// The sign of the permutation that sorts these.
pub fn parity<T: Ord>(items: &[T]) -> f64 {
    items.iter().tuple_combinations().map(|(a, b)| if a > b { -1.0 } else { 1.0 }).product()
}

fn malformed() -> Obstacle {
    Obstacle::Unsupported("Lorentz indices that do not fit its particles".into())
}

/// The factors with our legs and momenta, and the number that this brings. Each leg must have all its indices.
fn factors(product: &Product, legs: &[(usize, Spin)]) -> Option<(Vec<Factor>, f64)> {
    // The two indices of a leg of spin 2 are 1000 and 2000 above its number.
    let leg = |index: i32| Some(legs.get(usize::try_from(index % 1000 - 1).ok()?)?.0);
    let slot = |&index: &i32| if index < 0 { Some(Slot::Summed(index)) } else { leg(index).map(Slot::Leg) };
    let spinor = |index: i32| if index < 0 { Some(index) } else { leg(index).map(|leg| leg as i32) };
    let mut scale = 1.0;
    let mut factors = Vec::new();
    for tensor in &product.tensors {
        let (name, slots, spinors) = match (tensor.name, &tensor.indices[..]) {
            ("P", [index, of]) => ("Metric", vec![Slot::Momentum(leg(*of)?), slot(index)?], None),
            ("PSlash", &[row, column, of]) => ("Gamma", vec![Slot::Momentum(leg(of)?)], Some([row, column])),
            ("Metric" | "IdentityL", all) => ("Metric", all.iter().map(slot).collect::<Option<_>>()?, None),
            ("Epsilon", all) => ("Epsilon", all.iter().map(slot).collect::<Option<_>>()?, None),
            (name, &[ref rest @ .., row, column]) => {
                (name, rest.iter().map(slot).collect::<Option<_>>()?, Some([row, column]))
            }
            _ => return None,
        };
        scale *= match tensor.name {
            "P" | "PSlash" => -1.0,
            "Sigma" => 0.5,
            _ => 1.0,
        };
        let spinors = match spinors {
            Some([row, column]) => Some([spinor(row)?, spinor(column)?]),
            None => None,
        };
        factors.push(Factor { name, slots, spinors });
    }
    let has_its_indices = |&(leg, spin): &(usize, Spin)| {
        let count = factors.iter().flat_map(|factor| &factor.slots).filter(|&&slot| slot == Slot::Leg(leg)).count();
        count == usize::from(matches!(spin, Spin::Vector | Spin::VectorSpinor)) + 2 * usize::from(spin == Spin::Tensor)
    };
    legs.iter().all(has_its_indices).then_some((factors, scale))
}

/// Sums over the indices of metrics and momenta. Returns the factor that traces of the metric give.
fn contract(factors: &mut Vec<Factor>) -> f64 {
    let mut scale = 1.0;
    let is_summed =
        |factor: &Factor| factor.name == "Metric" && factor.slots.iter().any(|s| matches!(s, Slot::Summed(_)));
    while let Some(position) = factors.iter().position(is_summed) {
        let slots = factors.remove(position).slots;
        let [other, summed] = [slots[0].min(slots[1]), slots[0].max(slots[1])];
        match factors.iter_mut().flat_map(|factor| &mut factor.slots).find(|slot| **slot == summed) {
            Some(partner) => *partner = other,
            None if other == summed => scale *= 4.0,
            // A lone index is left for the check that follows.
            None => factors.push(Factor { name: "Epsilon", slots: vec![summed], spinors: None }),
        }
    }
    scale
}

/// Numbers them from 0, if each stands twice.
fn number_summed_indices(factors: &mut [Factor]) -> Option<()> {
    let all = factors
        .iter()
        .flat_map(|factor| factor.slots.clone())
        .filter(|slot| matches!(slot, Slot::Summed(_)))
        .collect_vec();
    if all.iter().counts().values().any(|&count| count != 2) {
        return None;
    }
    let distinct = all.into_iter().unique().collect_vec();
    for slot in factors.iter_mut().flat_map(|factor| &mut factor.slots) {
        if let Some(number) = distinct.iter().position(|known| known == slot) {
            *slot = Slot::Summed(number as i32);
        }
    }
    Some(())
}

/// Follows the spinor indices from each fermion to its partner, with rows before columns.
fn bilinears(mut matrices: Vec<Factor>, legs: &[(usize, Spin)]) -> Option<Vec<Bilinear>> {
    let mut fermions = legs.iter().filter(|leg| leg.1.is_fermionic()).map(|leg| leg.0).sorted().collect_vec();
    let mut bilinears = Vec::new();
    while !fermions.is_empty() {
        let start = fermions.remove(0);
        let mut line = Vec::new();
        let mut index = start as i32;
        while line.is_empty() || index < 0 {
            let next = matrices.iter().position(|matrix| matrix.spinors.is_some_and(|ends| ends.contains(&index)))?;
            let matrix = matrices.remove(next);
            let [row, column] = matrix.spinors?;
            line.push((row == index, matrix));
            index = if row == index { column } else { row };
        }
        let end = fermions.remove(fermions.iter().position(|&leg| leg as i32 == index)?);
        bilinears.push(Bilinear::new([start, end], line)?);
    }
    matrices.is_empty().then_some(bilinears)
}

impl Bilinear {
    /// `line` has each matrix with whether it was entered at its row. Only those with a Lorentz index have a
    /// direction: the others are symmetric in MadGraph's basis, and models write them either way.
    fn new(mut legs: [usize; 2], mut line: Vec<(bool, Factor)>) -> Option<Bilinear> {
        let directions = line.iter().filter(|(_, matrix)| !matrix.slots.is_empty()).map(|step| step.0);
        if directions.dedup().at_most_one().ok()? == Some(false) {
            legs.reverse();
            line.reverse();
        }
        let mut bilinear = Bilinear { legs, matrices: Vec::new(), hands: [1.0, 1.0] };
        for (_, Factor { name, slots, .. }) in line {
            match name {
                "Gamma" => bilinear.hands.reverse(),
                "Gamma5" => bilinear.hands[0] *= -1.0,
                "ProjM" => bilinear.hands[1] = 0.0,
                "ProjP" => bilinear.hands[0] = 0.0,
                _ => {}
            }
            if !slots.is_empty() {
                bilinear.matrices.push(format!("{}({})", name.to_lowercase(), slots.iter().format(", ")));
            }
        }
        Some(bilinear)
    }

    fn text(&self, hand: usize, bilinears: usize) -> String {
        let matrices = self.matrices.iter().map(String::as_str).chain([["P_L", "P_R"][hand]]).join(" * ");
        match self.legs {
            [1, 2] if bilinears == 1 => matrices,
            [row, column] => format!("bilinear({row}, {matrices}, {column})"),
        }
    }
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Slot::Momentum(leg) => write!(f, "p{leg}"),
            Slot::Leg(leg) => write!(f, "{leg}"),
            Slot::Summed(number) => match ["mu", "nu", "rho"].get(number as usize) {
                Some(letter) => f.write_str(letter),
                None => write!(f, "mu{number}"),
            },
        }
    }
}
