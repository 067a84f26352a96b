//! The module of one model.

use amplitude_algebra::Derivation;
use amplitude_algebra::one_loop::OneLoop;
use amplitude_syntax::{Conserved, Conventions, Diagnostic, Field, Model};
use proc_macro2::TokenStream;
use quote::quote;

use crate::arithmetic::Code;
use crate::context::Context;
use crate::kernels::Kernels;
use crate::layout::docs;
use crate::names::{self, Names};
use crate::{couplings, family, formulas, functions, hadrons, particles};

/// The name and the tokens of each file.
pub fn files(
    name: &str,
    model: &Model,
    derivations: &[Derivation],
    kernels: &mut Kernels,
) -> Result<[(&'static str, TokenStream); 4], Diagnostic> {
    let (context, mut one_loop) = (Context { model, names: Names::new(model) }, OneLoop::new(model));
    let imports = quote! {
        use decay_model::prelude::*;

        use super::super::kernels;
        use super::{channels, field, function, quantity, vertex};
    };
    let channels = family::file(&context, derivations, &mut one_loop, kernels)?;
    let particles = particles::file(&context, &mut one_loop, kernels);
    let (couplings, currents) = (couplings::file(&context), hadrons::currents(&context));
    Ok([
        ("mod.rs", root(name, &context)),
        ("channels.rs", quote!(#imports #channels)),
        ("couplings.rs", quote!(#imports #couplings #currents)),
        ("particles.rs", quote!(#imports #particles)),
    ])
}

fn root(name: &str, context: &Context) -> TokenStream {
    let (policy, comment) = (&context.model.policy, docs([format!("The model `{name}`.")]));
    let laws = policy.conserved.iter().map(|law| (law, false)).chain(policy.broken.iter().map(|law| (law, true)));
    let conserved = laws.map(|(Conserved { name, is_parity, .. }, is_broken)| {
        quote!(Conserved { name: #name, is_parity: #is_parity, is_broken: #is_broken })
    });
    let conventions = policy.conventions.iter().map(|set| conventions(context, set));
    let hand_over = policy.hand_over.map_or(quote!(None), |gaps| {
        let gaps = gaps.map(|parameter| context.names.parameter(parameter));
        quote!(Some([#(quantity::#gaps),*]))
    });
    let pair_thresholds = policy.pair_thresholds.iter().map(|&(pair, mass)| {
        let fields = pair.map(|particle| names::field(context.model, Field { particle, anti: false }));
        let mass = context.names.parameter(mass);
        quote!(([#(#fields),*], quantity::#mass))
    });
    let (fields, handles) = (particles::handles(context.model), couplings::handles(context));
    let functions = functions::module(context);
    quote! {
        mod channels;
        mod couplings;
        mod particles;

        use decay_model::prelude::*;

        #comment
        pub static CATALOGUE: Catalogue = Catalogue {
            name: #name,
            particles: particles::PARTICLES,
            conserved: &[#(#conserved),*],
            quantities: couplings::QUANTITIES,
            vertices: couplings::VERTICES,
            currents: couplings::CURRENTS,
            conventions: &[#(#conventions),*],
            hand_over: #hand_over,
            pair_thresholds: &[#(#pair_thresholds),*],
        };

        #fields
        #handles
        #functions
    }
}

fn conventions(context: &Context, set: &Conventions) -> TokenStream {
    let masses = set.masses.iter().map(|&(field, mass)| {
        let (field, mass) = (names::field(context.model, field), Code::number(mass));
        quote!((#field.first, #mass))
    });
    let inputs = set.inputs.iter().map(|(input, value)| (context.names.input(*input), value));
    let parameters = set.parameters.iter().map(|(parameter, value)| (context.names.parameter(*parameter), value));
    let quantities = inputs.chain(parameters).map(|(name, value)| {
        let formula = formulas::closure(context, value);
        quote!((quantity::#name, #formula))
    });
    let (name, description) = (&set.name, set.docs.join(" "));
    quote! {
        Conventions { name: #name, description: #description, masses: &[#(#masses),*], quantities: &[#(#quantities),*] }
    }
}
