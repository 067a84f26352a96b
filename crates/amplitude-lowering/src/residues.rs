//! A tree diagram's residues, in terms of its couplings and masses.

use amplitude_algebra::lorentz::Symbol;
use amplitude_algebra::{Diagram, Product};
use decay_ir::tape::{Builder, Leaf, Operation, Value};

use crate::arithmetic::polynomial;
use crate::context::Context;

pub fn mass(tape: &Builder, symbol: Symbol) -> Value {
    tape.read(Leaf::Mass(match symbol {
        Symbol::Mass(leg) => leg.into(),
        Symbol::Mediator => decay_ir::Diagram::MEDIATOR,
        _ => unreachable!("a residue holds the masses of a tree only"),
    }))
}

/// The residue for each structure that the diagram adds to.
pub fn residues(context: &Context, tape: &Builder, diagram: &Diagram) -> Vec<Value> {
    let coupling = |(place, &position): (usize, &usize)| {
        let fitted = &diagram.tree.vertices[place];
        let declared = tape.read(Leaf::Coupling(place, position));
        let value = if fitted.is_conjugate { tape.call(Operation::Conj, &[declared]) } else { declared };
        tape.label(value, format!("{}_{}", context.model.vertices[fitted.vertex].names()[position], place + 1))
    };
    let product = |product: &Product| {
        let couplings = tape.product(product.couplings.iter().enumerate().map(coupling));
        tape.times(couplings, polynomial(tape, &product.masses, &|symbol| mass(tape, symbol)))
    };
    diagram.residues.values().map(|residue| tape.sum(residue.iter().map(product))).collect()
}
