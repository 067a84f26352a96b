//! Rust names for what the model declares.

use std::collections::BTreeSet;

use amplitude_syntax::{Field, Model, Origin};
use itertools::Itertools;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

pub struct Names {
    vertices: Vec<String>,
    /// For each decay, the module of its file and its own module in there.
    decays: Vec<(String, String)>,
}

impl Names {
    pub fn new(model: &Model) -> Names {
        let words = |fields: &mut dyn Iterator<Item = Field>| {
            let word =
                |field: Field| format!("{}{}", if field.anti { "anti_" } else { "" }, model.particle(field).name);
            fields.map(word).join("_")
        };
        let mut taken = BTreeSet::new();
        let mut unique = |name: String| {
            let mut candidates = std::iter::once(name.clone()).chain((2..).map(|n| format!("{name}_{n}")));
            candidates.find(|candidate| taken.insert(candidate.clone())).unwrap_or_default()
        };
        let vertices = model.vertices.iter().map(|vertex| unique(words(&mut vertex.fields.iter().copied()))).collect();
        let decays = model.decays.iter().map(|decay| {
            let mut fields = decay.legs.iter().map(|leg| leg.field);
            let name = format!("{}_to_{}", words(&mut fields.by_ref().take(1)), words(&mut fields));
            (file_module(&decay.origin.path), unique(name))
        });
        Names { vertices, decays: decays.collect() }
    }

    /// The vertex's table in `Couplings`.
    pub fn vertex(&self, position: usize) -> Ident {
        ident(&self.vertices[position])
    }

    /// The module that holds the decays of the same `.amp` file.
    pub fn group(&self, decay: usize) -> &str {
        &self.decays[decay].0
    }

    pub fn decay(&self, decay: usize) -> Ident {
        ident(&self.decays[decay].1)
    }
}

fn file_module(path: &str) -> String {
    let stem = path.rsplit('/').next().unwrap_or(path).trim_end_matches(".amp");
    ident(&stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_").to_lowercase()).to_string()
}

/// The name as it is, unless Rust would not take it.
pub fn ident(name: &str) -> Ident {
    syn::parse_str(name)
        .ok()
        .filter(|_| name != "gen")
        .unwrap_or_else(|| Ident::new(&format!("the_{name}"), Span::call_site()))
}

/// An integer with no type suffix.
pub fn integer(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

pub fn field(model: &Model, field: Field) -> TokenStream {
    let name = ident(&model.particle(field).name);
    if field.anti { quote!(field::#name.anti()) } else { quote!(field::#name) }
}

pub fn source(origin: &Origin) -> String {
    format!("{}:{}", origin.path, origin.line)
}
