//! A product of a UFO's colour tensors, as the amplitude language writes it.

use itertools::Itertools;

use crate::formula::Formula;
use crate::lorentz::parity;
use crate::tensors::{Known, Obstacle, Outcome, Product, Tensor};

pub const TENSORS: Known = &[
    ("Identity", 2),
    ("T", 3),
    ("T", 2),
    ("f", 3),
    ("d", 3),
    ("Epsilon", 3),
    ("EpsilonBar", 3),
    ("K6", 3),
    ("K6Bar", 3),
    ("T6", 3),
    ("T6", 2),
];

/// The text and the coefficient. The text is empty for the colour factor that the language implies. `legs` has our
/// number and the colour of our field, for each of the UFO's legs.
pub fn term(product: &Product, legs: &[(usize, i32)]) -> Outcome<(String, Formula)> {
    let malformed = || Obstacle::Unsupported("colour indices that do not fit its particles".into());
    let leg = |index: i32| legs.get(usize::try_from(index - 1).ok()?);
    let indices = product.tensors.iter().flat_map(|tensor| tensor.indices.clone()).collect_vec();
    let (summed, free): (Vec<i32>, Vec<i32>) = indices.into_iter().partition(|&index| index < 0);
    let coloured = (1..).zip(legs).filter(|(_, leg)| leg.1 != 1).map(|(index, _)| index);
    if !free.iter().copied().sorted().eq(coloured) || summed.iter().counts().values().any(|&count| count != 2) {
        return Err(malformed());
    }
    if let [Tensor { name, indices }] = &product.tensors[..]
        && *name != "d"
    {
        let sign = parity(&indices.iter().filter_map(|&index| leg(index)).collect_vec());
        let factor = match *name {
            "f" => Formula::imaginary(-sign),
            "Epsilon" | "EpsilonBar" => Formula::number(sign),
            _ => Formula::number(1.0),
        };
        return Ok((String::new(), product.coefficient.clone().times(&factor)));
    }
    // Some models have all generators transposed. That conjugates every colour factor, and so changes no width.
    let is_transposed = product.tensors.iter().any(|tensor| match (tensor.name, &tensor.indices[..]) {
        ("T" | "T6", &[_, row, column]) => leg(row).is_some_and(|l| l.1 > 0) || leg(column).is_some_and(|l| l.1 < 0),
        _ => false,
    });
    let summed = summed.into_iter().unique().collect_vec();
    let written = |tensor: &Tensor| {
        let slot = |&index: &i32| match leg(index) {
            Some((number, _)) => number.to_string(),
            None => format!("c{}", 1 + summed.iter().take_while(|&&known| known != index).count()),
        };
        let mut slots = tensor.indices.iter().map(slot).collect_vec();
        if is_transposed && matches!(tensor.name, "T" | "T6") && slots.len() == 3 {
            slots.swap(1, 2);
        }
        let name = match tensor.name {
            _ if slots.len() == 2 => "colour_delta",
            "Epsilon" | "EpsilonBar" => "colour_epsilon",
            "K6Bar" => "K6",
            name => name,
        };
        format!("{name}({})", slots.join(", "))
    };
    Ok((product.tensors.iter().map(written).join(" * "), product.coefficient.clone()))
}
