//! Two-body families.

use amplitude_algebra::Derivation;
use amplitude_algebra::lorentz::Symbol;
use amplitude_algebra::polynomial::Polynomial;
use amplitude_syntax::{Decay, Rational};
use itertools::Itertools;
use proc_macro2::TokenStream;
use quote::quote;

use crate::Context;
use crate::arithmetic::Code;
use crate::family::{self, Parts};
use crate::kernels::{self, Kernels};
use crate::names::{ident, integer};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variable {
    Mass(Symbol),
    /// m0² − (m1 + m2)². In terms of it, a width that vanishes at threshold does so term by term.
    Excess,
}

pub fn parts(context: &Context, decay: &Decay, derivation: &Derivation, kernels: &mut Kernels) -> Parts {
    let items = squared(context, decay, derivation, kernels, "squared");
    Parts { kind: quote!(TwoBodyFamily), rules: quote!(squared), items }
}

/// The function of this name that gives |M|².
pub fn squared(
    context: &Context,
    decay: &Decay,
    derivation: &Derivation,
    kernels: &mut Kernels,
    function: &str,
) -> TokenStream {
    let mass = |leg: u8| Polynomial::variable(Variable::Mass(Symbol::Mass(leg)));
    let variable = |symbol: Symbol| match symbol {
        Symbol::Dot(..) => &mass(1) * &mass(2) + Polynomial::variable(Variable::Excess).scaled(Rational::new(1, 2)),
        _ => Polynomial::variable(Variable::Mass(symbol)),
    };
    let name = |variable: Variable| match variable {
        Variable::Mass(symbol) => Code::atom(family::mass(symbol)),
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
    let kernel = kernels.share("two_body", format!("`{}`", context.model.decay_name(decay)), code);

    let (reads, residues) = derivation.diagrams.first().map(|only| family::residues(context, only)).unwrap_or_default();
    let value = Code::number(weight).times(Code::atom(quote!(#kernel(kinematics, [#(#residues),*]))));
    let function = ident(function);
    quote! {
        /// |M|², averaged over the parent's spins and colours.
        fn #function(c: &Couplings, indices: [u8; 3], kinematics: &TwoBody) -> f64 {
            let ([i, j, k], [m0, m1, m2]) = (widened(indices), kinematics.masses);
            #reads
            #value
        }
    }
}
