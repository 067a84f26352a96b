//! Writes derived amplitudes as Rust.
//!
//! The output fills in the types of `decay-model`. The algebra of a pattern of spins and colours is written once, as
//! a kernel. A family of channels is data: it names its vertices and its kernels.

mod arithmetic;
mod cascades;
mod catalogue;
mod context;
mod couplings;
mod family;
mod formulas;
mod functions;
mod hadrons;
mod kernels;
mod layout;
mod loop_kernels;
mod loops;
mod names;
mod particles;
mod residues;
mod sources;
mod three_body;
mod two_body;

use std::collections::BTreeMap;

use amplitude_algebra::{Derivation, Patterns, derive};
use amplitude_syntax::{Diagnostic, Model, Views};
use itertools::Itertools;
use quote::quote;

use crate::kernels::Kernels;
use crate::layout::{docs, formatted};
use crate::names::ident;
pub use crate::sources::{BuildError, build_script, files_below, read_sources};

/// The text of each file of a module, by its path inside that module.
pub type Files = BTreeMap<String, String>;

/// Derives every decay of the model, in order.
pub fn derive_all(model: &Model) -> Result<Vec<Derivation>, Vec<Diagnostic>> {
    derive_with(model, &mut Patterns::default())
}

fn derive_with(model: &Model, patterns: &mut Patterns) -> Result<Vec<Derivation>, Vec<Diagnostic>> {
    let views = Views::new(model);
    let results = model.decays.iter().map(|decay| derive(views.of(decay.scheme), decay, patterns));
    let (derivations, errors): (Vec<_>, Vec<_>) = results.partition_result();
    if errors.is_empty() { Ok(derivations) } else { Err(errors) }
}

/// A module whose one catalogue is called `STANDARD`.
pub fn generate(model: &Model) -> Result<Files, Vec<Diagnostic>> {
    generate_all(&[("standard", model)])
}

/// A module with a catalogue for each model, under its name in capitals. The models share their kernels.
pub fn generate_all(models: &[(&str, &Model)]) -> Result<Files, Vec<Diagnostic>> {
    let (mut kernels, mut files) = (Kernels::default(), Vec::new());
    for &(name, model) in models {
        let derivations = derive_with(model, &mut kernels.patterns)?;
        let own = catalogue::files(name, model, &derivations, &mut kernels).map_err(|e| vec![e])?;
        files.extend(own.into_iter().map(|(file, tokens)| (format!("{}/{file}", ident(name)), tokens)));
    }
    let modules = models.iter().map(|(name, _)| {
        let (module, catalogue) = (ident(name), ident(&name.to_uppercase()));
        quote! { mod #module; pub use #module::CATALOGUE as #catalogue; }
    });
    let comment = docs(["The algebra, which all catalogues share."]);
    let root = quote! {
        // Names keep the physicist's spelling, and a kernel is given all that its kind may need.
        #![allow(dead_code, non_snake_case, non_upper_case_globals, unused_imports, unused_variables)]
        #![allow(clippy::let_and_return, clippy::manual_clamp, clippy::needless_range_loop)]

        #comment
        mod kernels;
        #(#modules)*
    };
    files.extend([("mod.rs".to_owned(), root), ("kernels.rs".to_owned(), kernels.file())]);
    Ok(files.into_iter().map(|(path, tokens)| (path, formatted(tokens))).collect())
}
