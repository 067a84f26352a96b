//! The Ward identity of a vertex with three legs.

use std::collections::BTreeMap;

use amplitude_syntax::{Model, Spin};
use itertools::Itertools;

use crate::colour::Tensor;
use crate::derivation::{Product, Residue};
use crate::lorentz::{Expression, Port, Symbol, index, momentum};
use crate::rules::{End, Fitted};
use crate::square::independent;

/// What is left of a vertex on shell, if the massless vector at this leg is polarised along its momentum and all other
/// polarisations are physical. The vertex is gauge invariant where each of these sums vanishes.
pub fn longitudinal(model: &Model, vertex: usize, leg: usize) -> Vec<Residue> {
    let declared = &model.vertices[vertex];
    let ends = declared.fields.iter().enumerate().map(|(leg, &field)| End::external(leg, field)).collect();
    let fitted = Fitted { vertex, is_conjugate: false, ends };
    let has_no_mass = |leg: u8| model.particle(declared.fields[usize::from(leg)]).is_massless;
    // On shell, only a massive vector is taken to be transverse.
    let mut legs = declared.fields.iter().map(|&field| model.particle(field).clone()).collect_vec();
    legs.iter_mut().for_each(|particle| particle.is_massless = false);
    legs[leg].spin = Spin::Scalar;
    let legs = legs.iter().collect_vec();

    let polarisation = Expression::dot(&momentum(leg as u8), &index(Port::leg(leg as u8)));
    let mut colours: Vec<Tensor> = Vec::new();
    let mut sums: BTreeMap<_, Residue> = BTreeMap::new();
    for coupling in (0..declared.couplings.len()).filter(|&coupling| declared.live[coupling].contains(&true)) {
        let colour = fitted.colour_of(model, coupling, 0);
        if colour.overlap(&colour) == 0.into() {
            continue;
        }
        let known = colours.iter().enumerate().find_map(|(position, known)| {
            let mixed = colour.overlap(known);
            let norm = known.overlap(known);
            (mixed * mixed == colour.overlap(&colour) * norm).then(|| (position, mixed / norm))
        });
        let (position, ratio) = known.unwrap_or_else(|| {
            colours.push(colour);
            (colours.len() - 1, 1.into())
        });
        for (factors, scalar) in (&fitted.structure(model, coupling, 0) * &polarisation).on_shell(&legs).terms() {
            let masses =
                independent(scalar, 3).without(|symbol| matches!(symbol, Symbol::Mass(leg) if has_no_mass(leg)));
            if !masses.is_zero() {
                let product = Product { couplings: vec![coupling], masses: masses.scaled(ratio) };
                sums.entry((position, factors.clone())).or_default().push(product);
            }
        }
    }
    sums.into_values().collect()
}
