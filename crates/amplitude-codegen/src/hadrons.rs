//! Decays to hadrons, and the currents that make them.

use amplitude_algebra::{Derivation, derive_scalar_part};
use amplitude_syntax::Decay;
use proc_macro2::TokenStream;
use quote::quote;

use crate::context::Context;
use crate::formulas::Formulas;
use crate::kernels::Kernels;
use crate::{names, two_body};

pub fn rules(context: &Context, decay: &Decay, derivation: &Derivation, kernels: &mut Kernels) -> TokenStream {
    let scalar_part = derive_scalar_part(context.model, decay, 2, &mut kernels.patterns);
    let vector = two_body::squared(context, decay, derivation, kernels);
    let scalar = match scalar_part.diagrams.is_empty() {
        true => quote!(Squared { kernel: |_, _| 0.0, ..#vector }),
        false => two_body::squared(context, decay, &scalar_part, kernels),
    };
    quote!(HadronicRules { vector: #vector, scalar: #scalar })
}

/// The list of all currents.
pub fn currents(context: &Context) -> TokenStream {
    let model = context.model;
    let entries = model.currents.iter().map(|current| {
        let (boson, source) = (names::field(model, current.boson), names::source(&current.origin));
        let hadrons = current.hadrons.iter().map(|&hadron| names::field(model, hadron));
        let resonance = current.resonance.map(|field| names::field(model, field));
        let resonance = names::option(resonance.map(|field| quote!(#field.first)));
        let Formulas { reads, bindings, values } =
            Formulas::new(context, &current.bindings, std::slice::from_ref(&current.value));
        quote! {
            Current {
                boson: #boson.first, hadrons: &[#(#hadrons.first),*], resonance: #resonance, source: #source,
                value: |c, q2| { #reads #bindings #(#values)* },
            }
        }
    });
    quote! {
        /// Every declared current.
        pub static CURRENTS: &[Current] = &[#(#entries),*];
    }
}
