//! Declared formulas as Rust. They read inputs and parameters from `c`, the point's `Couplings`.

use std::collections::BTreeMap;

use amplitude_syntax::{Binding, Callee, Expr, Field, Function, Index, Model, Phase};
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
        Self::with_arguments(context, &[], bindings, values).1
    }

    /// The body of a function, and the variables of its arguments.
    pub fn with_arguments(
        context: &Context,
        arguments: &[&str],
        bindings: &[Binding],
        values: &[Expr],
    ) -> (Vec<Ident>, Self) {
        let variables = Variables {
            arguments: arguments.iter().map(|name| context.names.local(name)).collect(),
            locals: bindings.iter().map(|binding| context.names.local(&binding.name)).collect(),
        };
        let (locals, bound) =
            (&variables.locals, bindings.iter().map(|binding| code(context, &variables, &binding.value)));
        let formulas = Self {
            reads: reads(context, bindings.iter().map(|binding| &binding.value).chain(values)),
            bindings: quote!(#(let #locals = #bound;)*),
            values: values.iter().map(|value| code(context, &variables, value)).collect(),
        };
        (variables.arguments, formulas)
    }
}

struct Variables {
    arguments: Vec<Ident>,
    locals: Vec<Ident>,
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

fn code(context: &Context, variables: &Variables, expr: &Expr) -> Code {
    let inner = |expr: &Expr| code(context, variables, expr);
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
        Expr::Local(binding, _) => Code::atom(&variables.locals[*binding]),
        Expr::Argument(position, _) => Code::atom(&variables.arguments[*position]),
        Expr::Apply(callee, arguments, _) => {
            apply(context, *callee, arguments, &arguments.iter().map(inner).collect_vec())
        }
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
            (Function::Im, value) => value.suffixed(quote!(im)),
            (Function::Abs, value) if argument.phase() == Phase::Real => Code::atom(quote!(f64::abs(#value))),
            (Function::Abs, value) => value.suffixed(quote!(norm())),
            (Function::Exp, value) => Code::atom(quote!(f64::exp(#value))),
            (Function::Li2, value) => Code::atom(quote!(li2_real(#value))),
            (Function::Sqrt, value) => Code::atom(quote!(f64::sqrt(#value))),
            (Function::Step, value) => Code::atom(quote!(f64::from(#value > 0.0))),
            (Function::Ln, value) => Code::atom(quote!(f64::ln(#value))),
        },
    }
}

fn apply(context: &Context, callee: Callee, arguments: &[Expr], values: &[Code]) -> Code {
    let declared = match callee {
        Callee::Max => return Code::atom(quote!(f64::max(#(#values),*))),
        Callee::Min => return Code::atom(quote!(f64::min(#(#values),*))),
        Callee::Declared(position) => &context.model.functions[position],
    };
    let (text, name) = (&declared.name, ident(&declared.name));
    let typed =
        arguments.iter().zip(values).zip(&declared.arguments).map(|((argument, value), (_, phase))| match phase {
            Phase::Real => quote!(#value),
            _ => complex(argument, value),
        });
    Code::atom(match declared.body {
        Some(_) => quote!(function::#name(c, (#(#typed,)*))),
        None => quote!(c.function(#text, #(#typed)*)),
    })
}
