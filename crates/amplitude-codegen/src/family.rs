//! The families of channels, listed by parent.

use amplitude_algebra::one_loop::{OneLoop, Uncorrected};
use amplitude_algebra::{Derivation, derive_scalar_part};
use amplitude_syntax::{Current, Decay, Diagnostic, Model, RuleKind, Views, VirtualBoson};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::cascades::Cascades;
use crate::context::Context;
use crate::kernels::Kernels;
use crate::layout::docs;
use crate::names::{self, ident};
use crate::{functions, hadrons, loops, three_body, two_body};

/// The lists of `Decays`.
const KINDS: [&str; 6] = ["two_body", "virtual_pair", "loop_induced", "three_body", "hadronic", "four_body"];

/// A static `Decays` for each family of particles.
pub fn file(
    context: &Context,
    derivations: &[Derivation],
    one_loop: &mut OneLoop,
    kernels: &mut Kernels,
) -> Result<TokenStream, Diagnostic> {
    let model = context.model;
    let mut families: Vec<Vec<(&str, TokenStream)>> = vec![Vec::new(); model.particles.len()];
    let views = Views::new(model);
    let mut in_schemes: Vec<_> = (0..model.schemes.len()).map(|scheme| OneLoop::new(views.of(Some(scheme)))).collect();
    let mut cascades = Cascades::new(context);
    for (decay, derivation) in model.decays.iter().zip(derivations) {
        if !derivation.diagrams.is_empty() || decay.is_loop {
            let (kind, entry) = match decay.scheme {
                Some(scheme) => family(context, decay, derivation, &mut in_schemes[scheme], kernels)?,
                None => family(context, decay, derivation, one_loop, kernels)?,
            };
            if kind == "three_body" {
                cascades.add(decay, derivation);
            }
            families[decay.legs[0].field.particle].push((kind, entry));
        }
    }
    let statics = model.particles.iter().zip(families).enumerate().filter(|(_, (particle, _))| !particle.is_auxiliary);
    let statics = statics.map(|(position, (particle, families))| {
        let (notes, cascades) = (functions::notes(context, position), cascades.of(position));
        let lists = KINDS.map(|kind| {
            let (name, own) = (ident(kind), families.iter().filter(|family| family.0 == kind).map(|family| &family.1));
            quote!(#name: &[#(#own),*])
        });
        let (name, comment) = (names::of_particle(particle), docs([format!("The decays of `{}`.", particle.name)]));
        quote!(#comment pub static #name: Decays = Decays { #(#lists,)* cascades: #cascades, notes: #notes };)
    });
    Ok(statics.chain([cascades.statics()]).collect())
}

/// The list that a family belongs in, and its entry there.
fn family(
    context: &Context,
    decay: &Decay,
    derivation: &Derivation,
    one_loop: &mut OneLoop,
    kernels: &mut Kernels,
) -> Result<(&'static str, TokenStream), Diagnostic> {
    let (kind, rules) = match (decay.legs.len(), decay.virtual_boson) {
        _ if decay.is_loop => ("loop_induced", loops::induced(context, decay, &one_loop.induced(decay)?, kernels)),
        (_, Some(VirtualBoson::Hadrons)) => ("hadronic", hadrons::rules(context, decay, derivation, kernels)),
        (_, Some(VirtualBoson::OffShell)) => {
            ("four_body", three_body::rules(context, decay, derivation, None, kernels)?)
        }
        (_, Some(VirtualBoson::Decaying)) => {
            let scalar_part = scalar_part(context, decay, kernels)?;
            ("four_body", three_body::rules(context, decay, derivation, Some(scalar_part), kernels)?)
        }
        (_, Some(VirtualBoson::Pair)) => ("virtual_pair", two_body::squared(context, decay, derivation, kernels)),
        (3, None) => {
            let squared = two_body::squared(context, decay, derivation, kernels);
            let is_asked = context.model.policy.covers(RuleKind::Corrected, decay);
            let (qcd, lacks_qcd) = match is_asked.then(|| one_loop.correction(decay)) {
                Some(Ok(derived)) => (Some(loops::correction(context, decay, &derived, kernels)), false),
                Some(Err(Uncorrected::Refused(error))) => return Err(*error),
                Some(Err(Uncorrected::Unknown)) => (None, true),
                Some(Err(Uncorrected::Exempt)) | None => (None, false),
            };
            let qcd = names::option(qcd);
            ("two_body", quote!(TwoBodyRules { squared: #squared, qcd: #qcd, lacks_qcd: #lacks_qcd }))
        }
        (_, None) => ("three_body", three_body::rules(context, decay, derivation, None, kernels)?),
    };
    Ok((kind, entry(context, decay, derivation, rules)))
}

/// The `ScalarPart` of a decay whose last daughter is `decaying`.
fn scalar_part(context: &Context, decay: &Decay, kernels: &mut Kernels) -> Result<TokenStream, Diagnostic> {
    let (model, boson) = (context.model, decay.legs[3].field.particle);
    let is_too_long = |own: &&Current| own.boson.particle == boson && own.hadrons.len() > 2 && own.resonance.is_none();
    if let Some(current) = model.currents.iter().find(is_too_long) {
        let message = format!("with this current, `{}` would have five daughters", model.decay_name(decay));
        return Err(Diagnostic::new(current.origin.span, message).help("give it a first entry `resonance = PARTICLE`"));
    }
    let emission = derive_scalar_part(model, decay, 3, &mut kernels.patterns);
    let family = entry(context, decay, &emission, three_body::rules(context, decay, &emission, None, kernels)?);
    let is_own =
        |own: &&Decay| own.legs[0].field.particle == boson && own.legs.len() == 3 && own.virtual_boson.is_none();
    let products = model.decays.iter().filter(is_own).filter_map(|own| {
        let derivation =
            Some(derive_scalar_part(model, own, 0, &mut kernels.patterns)).filter(|part| !part.diagrams.is_empty())?;
        Some(entry(context, own, &derivation, two_body::squared(context, own, &derivation, kernels)))
    });
    Ok(quote!(ScalarPart { family: #family, products: &[#(#products),*] }))
}

/// A `Family` with these rules.
fn entry(context: &Context, decay: &Decay, derivation: &Derivation, rules: TokenStream) -> TokenStream {
    let model = context.model;
    let (declaration, source) = (model.decay_name(decay), names::source(&decay.origin));
    let legs = decay.legs.iter().map(|leg| names::field(model, leg.field));
    let live = live(model, decay, derivation).into_iter().map(|word| format!("{word:#x}").parse::<Literal>().ok());
    let factors = functions::factors(context, decay);
    let scheme = names::option(decay.scheme.map(|scheme| &model.schemes[scheme]));
    quote! {
        Family { declaration: #declaration, source: #source, legs: [#(#legs),*], live: &[#(#live),*], rules: #rules,
            factors: #factors, scheme: #scheme }
    }
}

/// The words of `Family::live`.
fn live(model: &Model, decay: &Decay, derivation: &Derivation) -> Vec<u64> {
    let [parents, firsts] = [0, 1].map(|leg| model.size(decay.legs[leg].field));
    let mut words = vec![0; parents * firsts];
    for (indices, _) in decay.channels.iter().zip(&derivation.vanishes).filter(|(_, vanishes)| !**vanishes) {
        words[indices[0] * firsts + indices[1]] |= 1 << (8 * indices[2] + indices.get(3).unwrap_or(&0));
    }
    words
}
