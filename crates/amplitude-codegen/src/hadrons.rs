//! Decays to hadrons, and the currents that make them.

use amplitude_algebra::square::SpinSums;
use amplitude_algebra::{Derivation, derive_scalar_part};
use amplitude_syntax::{Decay, Model};
use proc_macro2::TokenStream;
use quote::quote;

use crate::family::Parts;
use crate::kernels::Kernels;
use crate::{Context, couplings, names, two_body};

pub fn parts(context: &Context, decay: &Decay, derivation: &Derivation, kernels: &mut Kernels) -> Parts {
    let scalar_part = derive_scalar_part(context.model, decay, &mut SpinSums::default());
    let [vector, scalar] = [("vector", derivation), ("scalar", &scalar_part)]
        .map(|(name, derivation)| two_body::squared(context, decay, derivation, kernels, name));
    Parts {
        kind: quote!(HadronicFamily),
        rules: quote!(HadronicRules { vector, scalar }),
        items: quote!(#vector #scalar),
    }
}

/// The list of all currents.
pub fn currents(model: &Model) -> TokenStream {
    let entries = model.currents.iter().map(|current| {
        let (boson, source) = (names::field(model, current.boson), names::source(&current.origin));
        let hadrons = current.hadrons.iter().map(|&hadron| names::field(model, hadron));
        let (locals, statements) = couplings::bindings(model, &current.bindings);
        let value = couplings::code(model, &locals, &current.value);
        quote! {
            Current {
                boson: #boson.first, hadrons: &[#(#hadrons.first),*], source: #source,
                value: |p, Couplings { derived: d, .. }, q2| { #statements #value },
            }
        }
    });
    quote! {
        /// Every declared current.
        #[allow(clippy::let_and_return)]
        pub static CURRENTS: &[Current] = &[#(#entries),*];
    }
}
