//! The inputs, the parameters, and the function that fills each vertex's table.

use amplitude_syntax::{Expr, Input, InputSource, Model, Phase, Vertex};
use itertools::Itertools;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::arithmetic::Code;
use crate::context::Context;
use crate::formulas::{self, Formulas};
use crate::layout::docs;
use crate::names::{self, ident, integer};

/// The vertices that are not zero, with their names.
fn live<'a>(context: &'a Context) -> impl Iterator<Item = (Ident, &'a Vertex)> {
    let all = context.model.vertices.iter().enumerate();
    all.filter(|(_, vertex)| !vertex.couplings.iter().all(Expr::is_zero))
        .map(|(at, vertex)| (context.names.vertex(at), vertex))
}

/// The modules `quantity` and `vertex`, which say where each value is kept.
pub fn handles(context: &Context) -> TokenStream {
    let model = context.model;
    let inputs =
        model.inputs.iter().enumerate().map(|(at, input)| (context.names.input(at), input.shape.iter().product()));
    let parameters = (0..model.parameters.len()).map(|at| (context.names.parameter(at), 1));
    let quantities = inputs.chain(parameters).enumerate().scan(0, |next, (number, (name, count))| {
        let [number, start] = [number, std::mem::replace(next, *next + count)].map(integer);
        Some(quote!(pub const #name: QuantityId = QuantityId(#number, #start);))
    });
    let vertices = live(context).enumerate().scan(0, |next, (number, (name, vertex))| {
        let sizes = vertex.fields.iter().map(|&field| model.size(field));
        let pairs = sizes.clone().product::<usize>() * vertex.couplings.len().div_ceil(2);
        let [number, start, count] =
            [number, std::mem::replace(next, *next + pairs), vertex.couplings.len()].map(integer);
        let sizes = sizes.map(integer);
        Some(quote!(pub const #name: VertexId = VertexId::new(#number, #start, [#(#sizes),*], #count);))
    });
    quote! {
        /// Where each input and parameter is kept.
        mod quantity { use super::QuantityId; #(#quantities)* }

        /// Where each vertex's couplings are kept.
        mod vertex { use super::VertexId; #(#vertices)* }
    }
}

pub fn file(context: &Context) -> TokenStream {
    let model = context.model;
    let inputs = model.inputs.iter().enumerate().map(|(at, declared)| input(context.names.input(at), declared));
    let parameters = model.parameters.iter().enumerate().map(|(at, parameter)| {
        let (id, name) = (context.names.parameter(at), &parameter.name);
        let formula = formulas::closure(context, &parameter.value);
        quote!(Quantity { id: quantity::#id, name: #name, shape: &[], default: None, source: Source::Formula(#formula) })
    });
    let entries = live(context).map(|(name, vertex)| entry(model, &name, vertex));
    let fillers = live(context).map(|(name, vertex)| filler(context, &name, vertex));
    quote! {
        /// The inputs, then the parameters.
        pub static QUANTITIES: &[Quantity] = &[#(#inputs,)* #(#parameters),*];

        /// Every vertex that is not zero.
        pub static VERTICES: &[Vertex] = &[#(#entries),*];

        #(#fillers)*
    }
}

fn input(id: Ident, Input { name, source, shape, phase, default }: &Input) -> TokenStream {
    let source = match source {
        InputSource::Named(name) => quote!(Named(#name)),
        InputSource::Block(block, keys) => {
            let keys = keys.iter().copied().map(Literal::i32_unsuffixed);
            let kind = ident(if *phase == Phase::Real { "Block" } else { "ComplexBlock" });
            quote!(#kind(#block, &[#(#keys),*]))
        }
    };
    let (shape, default) = (shape.iter().copied().map(integer), names::option(default.map(Code::number)));
    quote!(Quantity { id: quantity::#id, name: #name, shape: &[#(#shape),*], default: #default, source: Source::#source })
}

fn entry(model: &Model, name: &Ident, vertex: &Vertex) -> TokenStream {
    let is_of_trees = !vertex.fields.iter().any(|&field| model.particle(field).is_auxiliary);
    let legs = vertex.fields.iter().filter(|_| is_of_trees).map(|&field| names::field(model, field));
    let (source, couplings) = (names::source(&vertex.origin), vertex.names());
    let scheme = names::option(vertex.scheme.map(|scheme| &model.schemes[scheme]));
    quote!(Vertex { scheme: #scheme, id: vertex::#name, legs: &[#(#legs),*], source: #source, names: &[#(#couplings),*], fill: #name })
}

fn filler(context: &Context, name: &Ident, vertex: &Vertex) -> TokenStream {
    let model = context.model;
    let Formulas { reads, bindings, values } = Formulas::new(context, &vertex.bindings, &vertex.couplings);
    let couplings = vertex.couplings.iter().zip(&values).map(|(formula, value)| formulas::complex(formula, value));
    let indexed = vertex.fields.iter().map(|&field| model.size(field)).enumerate().filter(|&(_, size)| size > 1);
    let loops = indexed.rev().fold(quote! { #bindings table.push([#(#couplings),*]); }, |inner, (leg, size)| {
        let (index, size) = (ident(Model::INDEX_NAMES[leg]), integer(size));
        quote!(for #index in 0..#size { #inner })
    });
    let legs = vertex.fields.iter().map(|&field| model.field_name(field)).join(" ");
    let comment = docs([format!("`vertex {legs}`, from {}.", names::source(&vertex.origin))]);
    quote!(#comment fn #name(c: &Couplings, table: &mut Filler) { #reads #loops })
}
