//! Declared formulas as Rust. They read inputs and parameters from `c`, the point's `Couplings`.

use std::collections::BTreeMap;

use amplitude_syntax::{Binding, Expr, Field, Function, Index, Model, Phase};
use itertools::Itertools;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::arithmetic::Code;
use crate::context::Context;
use crate::names::{self, ident, integer};

/// Formulas that share some bindings.
pub struct Formulas {
    /// The statements that read the inputs and parameters. They depend on no index.
    pub reads: TokenStream,
    /// The statements that evaluate the bindings.
    pub bindings: TokenStream,
    /// The value of each formula.
    pub values: Vec<Code>,
}

impl Formulas {
    pub fn new(context: &Context, bindings: &[Binding], values: &[Expr]) -> Self {
        let locals = bindings.iter().map(|binding| context.names.local(&binding.name)).collect_vec();
        let bound = bindings.iter().map(|binding| code(context, &locals, &binding.value));
        Self {
            reads: reads(context, bindings.iter().map(|binding| &binding.value).chain(values)),
            bindings: quote!(#(let #locals = #bound;)*),
            values: values.iter().map(|value| code(context, &locals, value)).collect(),
        }
    }
}

/// A `Formula`.
pub fn closure(context: &Context, formula: &Expr) -> TokenStream {
    let Formulas { reads, values, .. } = Formulas::new(context, &[], std::slice::from_ref(formula));
    let value = complex(formula, &values[0]);
    quote!(|c| { #reads #value })
}

/// The value of a formula as a complex number.
pub fn complex(formula: &Expr, value: &Code) -> TokenStream {
    if formula.phase() == Phase::Real { quote!(Complex64::from(#value)) } else { quote!(#value) }
}

fn reads<'a>(context: &Context, formulas: impl Iterator<Item = &'a Expr>) -> TokenStream {
    let mut used = BTreeMap::new();
    let mut note = |part: &Expr| {
        let (name, shape) = match *part {
            Expr::Input(input, ..) => (context.names.input(input), &context.model.inputs[input].shape[..]),
            Expr::Parameter(parameter, _) => (context.names.parameter(parameter), &[][..]),
            _ => return,
        };
        let number = if part.phase() == Phase::Real { quote!(f64) } else { quote!(Complex64) };
        used.insert(name, shape.iter().rev().copied().map(integer).fold(number, |inner, size| quote!([#inner; #size])));
    };
    formulas.for_each(|formula| formula.walk(&mut note));
    used.into_iter().map(|(name, kind)| quote!(let #name: #kind = c.get(quantity::#name);)).collect()
}

fn code(context: &Context, locals: &[Ident], expr: &Expr) -> Code {
    let inner = |expr: &Expr| code(context, locals, expr);
    let index = |index: &Index| match *index {
        Index::Fixed(value) => Code::atom(integer(value)),
        Index::OfLeg(leg) => Code::atom(ident(Model::INDEX_NAMES[leg])),
    };
    match expr {
        Expr::Number(value) => Code::number(*value),
        Expr::I => Code::atom(quote!(Complex64::I)),
        Expr::Virtuality => Code::atom(quote!(q2)),
        Expr::Pi => Code::atom(quote!(std::f64::consts::PI)),
        Expr::Input(input, indices, _) => {
            let (name, indices) = (context.names.input(*input), indices.iter().map(index));
            Code::atom(quote!(#name #([#indices])*))
        }
        Expr::Parameter(parameter, _) => Code::atom(context.names.parameter(*parameter)),
        Expr::Local(binding, _) => Code::atom(&locals[*binding]),
        Expr::PoleMass(particle, member) => {
            let (field, member) =
                (names::field(context.model, Field { particle: *particle, anti: false }), index(member));
            Code::atom(quote!(c.pole_mass(#field, #member)))
        }
        Expr::Delta(a, b) => {
            let (a, b) = (index(a), index(b));
            Code::atom(quote!(delta(#a, #b)))
        }
        Expr::Sum(terms) => Code::sum(terms.iter().map(inner)),
        // Real factors first: they multiply each other at a quarter of the cost.
        Expr::Product(factors) => Code::product(factors.iter().sorted_by_key(|f| f.phase() != Phase::Real).map(inner)),
        Expr::Power(base, exponent) => inner(base).power(*exponent),
        Expr::Call(function, argument) => match (function, inner(argument)) {
            (Function::Conj, value) => value.suffixed(quote!(conj())),
            (Function::Re, value) => value.suffixed(quote!(re)),
            (Function::Sqrt, value) => Code::atom(quote!(f64::sqrt(#value))),
            (Function::Step, value) => Code::atom(quote!(f64::from(#value > 0.0))),
            (Function::Ln, value) => Code::atom(quote!(f64::ln(#value))),
        },
    }
}
