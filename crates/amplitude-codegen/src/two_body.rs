//! Two-body families.

use amplitude_algebra::Derivation;
use amplitude_algebra::lorentz::Symbol;
use amplitude_algebra::polynomial::Polynomial;
use amplitude_syntax::{Decay, Rational};
use itertools::Itertools;
use proc_macro2::TokenStream;
use quote::quote;

use crate::arithmetic::Code;
use crate::context::Context;
use crate::kernels::{self, Kernels};
use crate::names::integer;
use crate::residues;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variable {
    Mass(Symbol),
    /// m0² − (m1 + m2)². In terms of it, a width that vanishes at threshold does so term by term.
    Excess,
}

/// The `Squared` of a decay that has a diagram.
pub fn squared(context: &Context, decay: &Decay, derivation: &Derivation, kernels: &mut Kernels) -> TokenStream {
    let mass = |leg: u8| Polynomial::variable(Variable::Mass(Symbol::Mass(leg)));
    let variable = |symbol: Symbol| match symbol {
        Symbol::Dot(..) => &mass(1) * &mass(2) + Polynomial::variable(Variable::Excess).scaled(Rational::new(1, 2)),
        _ => Polynomial::variable(Variable::Mass(symbol)),
    };
    let name = |variable: Variable| match variable {
        Variable::Mass(symbol) => Code::atom(residues::mass(symbol)),
        Variable::Excess => Code::atom(quote!(excess)),
    };
    let structures = (0..derivation.structures.len()).collect_vec();
    let terms = kernels::square(&structures, |k, l| derivation.squares[k][l].substitute(variable));
    let (weight, square) = kernels::bilinear(terms, &name);
    let (forms, count) = (structures.iter().copied().map(kernels::form), integer(structures.len()));
    let code = quote! {
        (kinematics: &TwoBody, [#(#forms),*]: [Complex64; #count]) -> f64 {
            let TwoBody { masses: [m0, m1, m2], excess } = *kinematics;
            #square
        }
    };
    let (user, diagram) = (format!("`{}`", context.model.decay_name(decay)), &derivation.diagrams[0]);
    let kernel = kernels.share("two_body", user.clone() + &kernels::legend('f', derivation.structures.iter()), code);

    let (reads, residues) = residues::residues(context.model, diagram);
    let value = Code::number(weight).times(Code::atom(quote!(#kernel(kinematics, [#(#residues),*]))));
    let code = quote! {
        (vertex1: Entry, kinematics: &TwoBody) -> f64 {
            let [m0, m1, m2] = kinematics.masses;
            #reads
            #value
        }
    };
    let (vertex, kernel) = (context.link(&diagram.tree.vertices[0], 3, 3), kernels.share("vertex", user, code));
    quote!(Squared { vertex: #vertex, kernel: #kernel })
}
