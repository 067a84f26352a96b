//! The parameters, and a table of couplings for each vertex.

use amplitude_syntax::{Binding, Expr, Function, Index, Model, Phase, Vertex};
use itertools::Itertools;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::arithmetic::Code;
use crate::names::{self, ident, integer};
use crate::{Context, docs, hadrons};

pub fn file(context: &Context) -> TokenStream {
    let model = context.model;
    let live = model.vertices.iter().enumerate().filter(|(_, vertex)| !vertex.couplings.iter().all(Expr::is_zero));
    let (names, vertices): (Vec<Ident>, Vec<&Vertex>) =
        live.map(|(at, vertex)| (context.names.vertex(at), vertex)).unzip();
    let comments = vertices.iter().map(|vertex| {
        let legs = vertex.fields.iter().map(|&field| model.field_name(field)).join(" ");
        docs([format!("`vertex {legs}`, from {}.", names::source(&vertex.origin))])
    });
    let types = vertices.iter().map(|vertex| table_type(model, vertex)).collect_vec();
    let tables = vertices.iter().map(|vertex| table(model, vertex));
    let is_of_trees = |vertex: &Vertex| {
        vertex.fields.len() > 2 && !vertex.fields.iter().any(|&field| model.particle(field).is_auxiliary)
    };
    let entries = names.iter().zip(&vertices).filter(|(_, vertex)| is_of_trees(vertex));
    let entries = entries.map(|(name, vertex)| entry(model, name, vertex));
    let (derived, currents) = (derived(model), hadrons::currents(model));
    quote! {
        use std::array::from_fn;

        use nmssm_spectrum::Parameters;

        use super::prelude::*;

        /// The couplings of every vertex, by the indices of its legs.
        pub struct Couplings {
            pub(crate) derived: Derived,
            #(pub(crate) #names: #types,)*
        }

        impl Couplings {
            /// Evaluates the vertices.
            pub fn new(p: &Parameters) -> Self {
                let d = Derived::new(p);
                Self { #(#names: #names(p, &d),)* derived: d }
            }
        }

        #derived

        fn delta(a: usize, b: usize) -> f64 {
            f64::from(a == b)
        }

        #(#comments fn #names(p: &Parameters, d: &Derived) -> #types { #tables })*

        /// Every vertex of tree diagrams that is not zero.
        pub static VERTICES: &[Vertex] = &[#(#entries),*];

        #currents
    }
}

fn derived(model: &Model) -> TokenStream {
    let names = model.parameters.iter().map(|parameter| ident(&parameter.name)).collect_vec();
    let values = model.parameters.iter().map(|parameter| code(model, &[], &parameter.value));
    let types = model.parameters.iter().map(|parameter| match parameter.value.phase() {
        Phase::Real => quote!(f64),
        _ => quote!(Complex64),
    });
    quote! {
        /// The declared parameters.
        #[derive(Default)]
        pub struct Derived { #(pub #names: #types,)* }

        impl Derived {
            #[allow(clippy::field_reassign_with_default, unused_mut)]
            fn new(p: &Parameters) -> Self {
                let mut d = Self::default();
                #(d.#names = #values;)*
                d
            }
        }
    }
}

/// The legs that have an index in the vertex's table.
pub fn indexed_legs(model: &Model, vertex: &Vertex) -> impl DoubleEndedIterator<Item = usize> {
    (0..vertex.fields.len()).filter(|&leg| model.size(vertex.fields[leg]) > 1)
}

fn table_type(model: &Model, vertex: &Vertex) -> TokenStream {
    let count = integer(vertex.couplings.len());
    indexed_legs(model, vertex).rev().fold(quote!([Complex64; #count]), |inner, leg| {
        let size = integer(model.size(vertex.fields[leg]));
        quote!([#inner; #size])
    })
}

/// The variable of each binding, and the statements that give them their values.
pub fn bindings(model: &Model, bindings: &[Binding]) -> (Vec<Ident>, TokenStream) {
    let is_reserved = |name: &str| ["p", "d", "delta"].contains(&name) || Model::INDEX_NAMES.contains(&name);
    let locals = bindings.iter().map(|binding| match binding.name.as_str() {
        name if is_reserved(name) => format_ident!("the_{name}"),
        name => ident(name),
    });
    let locals = locals.collect_vec();
    let values = bindings.iter().map(|binding| code(model, &locals, &binding.value));
    let statements = quote!(#(let #locals = #values;)*);
    (locals, statements)
}

fn table(model: &Model, vertex: &Vertex) -> TokenStream {
    let (locals, statements) = bindings(model, &vertex.bindings);
    let couplings = vertex.couplings.iter().map(|coupling| match (coupling.phase(), code(model, &locals, coupling)) {
        (Phase::Real, value) => quote!(Complex64::from(#value)),
        (_, value) => quote!(#value),
    });
    let body = quote! { #statements [#(#couplings),*] };
    indexed_legs(model, vertex).rev().fold(body, |inner, leg| {
        let index = ident(Model::INDEX_NAMES[leg]);
        quote!(from_fn(|#index| { #inner }))
    })
}

fn entry(model: &Model, name: &Ident, vertex: &Vertex) -> TokenStream {
    let legs = vertex.fields.iter().map(|&field| names::field(model, field));
    let (source, couplings) = (names::source(&vertex.origin), vertex.lorentz.couplings());
    let indexed = indexed_legs(model, vertex).map(integer);
    quote! {
        Vertex { legs: &[#(#legs),*], source: #source, names: &[#(#couplings),*], values: |c, at| &c.#name #([at[#indexed]])* }
    }
}

/// A formula in terms of the inputs `p`, the parameters `d`, the indices of the legs and `locals`.
pub fn code(model: &Model, locals: &[Ident], expr: &Expr) -> Code {
    let inner = |expr: &Expr| code(model, locals, expr);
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
            let (name, indices) = (ident(&model.inputs[*input].source), indices.iter().map(index));
            Code::atom(quote!(p.#name #([#indices])*))
        }
        Expr::Parameter(parameter, _) => {
            let name = ident(&model.parameters[*parameter].name);
            Code::atom(quote!(d.#name))
        }
        Expr::Local(binding, _) => Code::atom(&locals[*binding]),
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
