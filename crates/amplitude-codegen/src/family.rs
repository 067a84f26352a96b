//! The module of one channel family, and what two-body and three-body families share.

use amplitude_algebra::lorentz::Symbol;
use amplitude_algebra::one_loop::OneLoop;
use amplitude_algebra::{Derivation, Diagram, Exchange, Product};
use amplitude_syntax::{Decay, Diagnostic, Field, Model};
use itertools::Itertools;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::arithmetic::Code;
use crate::couplings::indexed_legs;
use crate::kernels::Kernels;
use crate::names::{self, ident, integer};
use crate::{Context, docs, hadrons, loops, three_body, two_body};

/// The items of a family's module, and the type and the rules of its `FAMILY`.
pub struct Parts {
    pub kind: TokenStream,
    pub rules: TokenStream,
    pub items: TokenStream,
}

pub fn module(
    context: &Context,
    position: usize,
    derivation: &Derivation,
    one_loop: &mut OneLoop,
    kernels: &mut Kernels,
) -> Result<TokenStream, Diagnostic> {
    let (model, decay) = (context.model, &context.model.decays[position]);
    let Parts { kind, rules, items } = match decay.legs.len() {
        3 if decay.is_loop => loops::induced(context, decay, &one_loop.induced(decay)?, kernels),
        3 if decay.virtual_boson.is_some() => hadrons::parts(context, decay, derivation, kernels),
        3 => two_body::parts(context, decay, derivation, kernels),
        _ => three_body::parts(context, decay, derivation, kernels)?,
    };
    let correction = one_loop.correction(decay).zip(one_loop.gluon());
    let correction = correction.map(|(derived, gluon)| loops::correction(context, decay, &derived, gluon, kernels));
    let qcd = if correction.is_some() { quote!(Some(&QCD)) } else { quote!(None) };
    let (declaration, source) = (model.decay_name(decay), names::source(&decay.origin));
    let comment = docs([format!("`decay {declaration}`, from {source}.")]);
    let legs = decay.legs.iter().map(|leg| names::field(model, leg.field));
    let (name, members) = (context.names.decay(position), members(model, decay, derivation));
    Ok(quote! {
        #comment
        pub mod #name {
            use crate::generated::prelude::*;

            pub static FAMILY: #kind = Family {
                declaration: #declaration, source: #source, legs: [#(#legs),*], members: #members, rules: #rules,
                qcd: #qcd,
            };

            #items

            #correction
        }
    })
}

fn members(model: &Model, decay: &Decay, derivation: &Derivation) -> TokenStream {
    let member = |indices: &Vec<usize>| {
        let states = |field: &dyn Fn(Field) -> Field| {
            let mut states = decay.legs.iter().map(|leg| field(leg.field)).zip(indices).collect_vec();
            states[1..].sort();
            states
        };
        let (own, conjugate) = (states(&|field| field), states(&|field| model.anti(field)));
        let has_conjugate = own[0] == conjugate[0] && own != conjugate;
        let permutations = integer(own[1..].iter().dedup_with_count().flat_map(|(count, _)| 1..=count).product());
        let indices = indices.iter().copied().map(integer);
        quote!(Member::new([#(#indices),*], #permutations, #has_conjugate))
    };
    let of_parent = (0..model.size(decay.legs[0].field)).map(|parent| {
        let is_live = |indices: &[usize]| decay.is_loop || !derivation.vanishes(model, indices);
        let channels = decay.channels.iter().filter(|indices| indices[0] == parent && is_live(indices));
        let members = channels.map(member);
        quote!(&[#(#members),*])
    });
    quote!(&[#(#of_parent),*])
}

/// The variable that holds the index of a line.
pub fn index(line: usize) -> Ident {
    ident(if line == Exchange::LINE { "x" } else { Model::INDEX_NAMES[line] })
}

/// The variable that holds a mass.
pub fn mass(symbol: Symbol) -> Ident {
    match symbol {
        Symbol::Mass(leg) => format_ident!("m{leg}"),
        Symbol::Mediator => ident("mx"),
        Symbol::Dot(..) => unreachable!("a residue holds masses only"),
    }
}

/// Statements that read a diagram's couplings from `c`, and its residues in terms of them.
pub fn residues(context: &Context, diagram: &Diagram) -> (TokenStream, Vec<Code>) {
    let (model, vertices) = (context.model, &diagram.tree.vertices);
    let coupling = |place: usize, coupling: usize| {
        format_ident!("{}{}", model.vertices[vertices[place].vertex].lorentz.couplings()[coupling], place + 1)
    };
    let reads = vertices.iter().enumerate().map(|(place, fitted)| {
        let (vertex, table) = (&model.vertices[fitted.vertex], context.names.vertex(fitted.vertex));
        let names = (0..vertex.couplings.len()).map(|number| coupling(place, number));
        let indices = indexed_legs(model, vertex).map(|leg| index(fitted.ends[leg].line));
        let values = quote!(c.#table #([#indices])*);
        let values = if fitted.is_conjugate { quote!(conjugated(#values)) } else { values };
        quote!(let [#(#names),*] = #values;)
    });
    let product = |product: &Product| {
        let couplings =
            product.couplings.iter().enumerate().map(|(place, &number)| Code::atom(coupling(place, number)));
        Code::product(couplings).times(Code::polynomial(&product.masses, &|symbol| Code::atom(mass(symbol))))
    };
    (reads.collect(), diagram.residues.values().map(|residue| Code::sum(residue.iter().map(product))).collect())
}
