//! Declared functions, the factors of decays, and notes.

use amplitude_syntax::{Decay, Definition, Index, Model, Phase};
use proc_macro2::TokenStream;
use quote::quote;

use crate::context::Context;
use crate::formulas::Formulas;
use crate::layout::docs;
use crate::names::{self, ident, integer};

/// The module `function`.
pub fn module(context: &Context) -> TokenStream {
    let functions = context.model.functions.iter().filter_map(|declared| function(context, declared));
    quote! {
        /// The declared functions.
        mod function { use super::*; #(#functions)* }
    }
}

fn function(context: &Context, Definition { name, arguments, body, origin }: &Definition) -> Option<TokenStream> {
    let (bindings, value) = body.as_ref()?;
    let number = |phase: Phase| if phase == Phase::Real { quote!(f64) } else { quote!(Complex64) };
    let (names, kinds): (Vec<_>, Vec<_>) =
        arguments.iter().map(|(name, phase)| (name.as_str(), number(*phase))).unzip();
    let result = number(value.phase());
    let (arguments, Formulas { reads, bindings, values }) =
        Formulas::with_arguments(context, &names, bindings, std::slice::from_ref(value));
    let (comment, name) = (docs([format!("From {}.", names::source(origin))]), ident(name));
    Some(quote! {
        #comment
        pub fn #name(c: &Couplings, (#(#arguments,)*): (#(#kinds,)*)) -> #result { #reads #bindings #(#values)* }
    })
}

/// A family's `factors`.
pub fn factors(context: &Context, decay: &Decay) -> TokenStream {
    names::option(decay.factors.as_ref().map(|factors| {
        let Formulas { reads, bindings, values } = Formulas::new(context, &factors.bindings, &factors.values);
        let indices = Model::INDEX_NAMES[..decay.legs.len()].iter().map(|name| ident(name));
        quote!(|c, [#(#indices),*]| { #reads #bindings [#(#values),*] })
    }))
}

/// The list of the notes on one family of particles.
pub fn notes(context: &Context, particle: usize) -> TokenStream {
    let own = context.model.notes.iter().filter(|note| note.leg.field.particle == particle);
    let notes = own.map(|note| {
        let (arguments, Formulas { reads, values, .. }) =
            Formulas::with_arguments(context, &["loop_ratio", "width"], &[], std::slice::from_ref(&note.condition));
        let (index, text) = (ident(Model::INDEX_NAMES[0]), &note.text);
        let member = match note.leg.index {
            Index::Fixed(member) => Some(integer(member)).map(|member| quote!(#index == #member &&)),
            Index::OfLeg(_) => None,
        };
        quote!(Note { holds: |c, #index, #(#arguments),*| { #reads #member #(#values)* > 0.0 }, text: #text })
    });
    quote!(&[#(#notes),*])
}
