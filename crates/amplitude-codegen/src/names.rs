//! Rust names for what the model declares.

use std::collections::BTreeSet;

use amplitude_syntax::{Field, Model, Origin, Particle};
use itertools::Itertools;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// What the functions around a formula call their own variables and helpers, beside the indices.
const RESERVED: [&str; 5] = ["c", "li2_real", "table", "delta", "q2"];

/// The names are distinct, since a formula may mention any of them.
pub struct Names {
    taken: BTreeSet<String>,
    inputs: Vec<Ident>,
    parameters: Vec<Ident>,
    vertices: Vec<Ident>,
}

impl Names {
    pub fn new(model: &Model) -> Names {
        let mut taken: BTreeSet<String> = RESERVED.into_iter().chain(Model::INDEX_NAMES).map(String::from).collect();
        let mut unique = |name: &str| {
            let name = free(&taken, name);
            taken.insert(name.to_string());
            name
        };
        let word = |&field: &Field| format!("{}{}", if field.anti { "anti_" } else { "" }, model.particle(field).name);
        let inputs = model.inputs.iter().map(|input| unique(&input.name)).collect();
        let parameters = model.parameters.iter().map(|parameter| unique(&parameter.name)).collect();
        let vertices = model.vertices.iter().map(|vertex| unique(&vertex.fields.iter().map(word).join("_"))).collect();
        Names { taken, inputs, parameters, vertices }
    }

    pub fn input(&self, position: usize) -> Ident {
        self.inputs[position].clone()
    }

    pub fn parameter(&self, position: usize) -> Ident {
        self.parameters[position].clone()
    }

    pub fn vertex(&self, position: usize) -> Ident {
        self.vertices[position].clone()
    }

    /// The variable of a binding, which hides no input or parameter.
    pub fn local(&self, name: &str) -> Ident {
        free(&self.taken, name)
    }
}

fn free(taken: &BTreeSet<String>, name: &str) -> Ident {
    let mut name = ident(name);
    while taken.contains(&name.to_string()) {
        name = format_ident!("{name}_");
    }
    name
}

/// The name of a static that belongs to a family of particles.
pub fn of_particle(particle: &Particle) -> Ident {
    format_ident!("of_{}", particle.name)
}

pub fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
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
