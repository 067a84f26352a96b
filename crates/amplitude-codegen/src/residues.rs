//! A tree diagram's residues, in terms of its couplings and masses.

use amplitude_algebra::lorentz::Symbol;
use amplitude_algebra::{Diagram, Product};
use amplitude_syntax::Model;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::arithmetic::Code;
use crate::names::ident;

/// The variable that holds a mass.
pub fn mass(symbol: Symbol) -> Ident {
    match symbol {
        Symbol::Mass(leg) => format_ident!("m{leg}"),
        Symbol::Mediator => ident("mx"),
        _ => unreachable!("a residue holds the masses of a tree only"),
    }
}

/// Statements that read a diagram's couplings from `vertex1` and `vertex2`, and its residues in terms of them.
pub fn residues(model: &Model, diagram: &Diagram) -> (TokenStream, Vec<Code>) {
    let vertices = &diagram.tree.vertices;
    let coupling = |place: usize, coupling: usize| {
        format_ident!("{}{}", model.vertices[vertices[place].vertex].names()[coupling], place + 1)
    };
    let reads = vertices.iter().enumerate().map(|(place, fitted)| {
        let names = (0..model.vertices[fitted.vertex].couplings.len()).map(|number| coupling(place, number));
        let entry = format_ident!("vertex{}", place + 1);
        let values = if fitted.is_conjugate { quote!(conjugated(#entry.read())) } else { quote!(#entry.read()) };
        quote!(let [#(#names),*] = #values;)
    });
    let product = |product: &Product| {
        let couplings =
            product.couplings.iter().enumerate().map(|(place, &number)| Code::atom(coupling(place, number)));
        Code::product(couplings).times(Code::polynomial(&product.masses, &|symbol| Code::atom(mass(symbol))))
    };
    (reads.collect(), diagram.residues.values().map(|residue| Code::sum(residue.iter().map(product))).collect())
}
