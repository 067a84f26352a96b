//! Rust names for the variables of a kernel.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Literal, Span};

/// The letter that stands for the index of each leg.
pub const INDICES: [&str; 4] = ["i", "j", "k", "l"];

/// What a formula's function calls its own arguments and helpers, and what a `let` cannot hide.
const RESERVED: [&str; 13] = [
    "c",
    "table",
    "arguments",
    "delta",
    "step",
    "overlap",
    "li2_real",
    "elementary",
    "Lanes",
    "None",
    "Some",
    "Ok",
    "Err",
];

/// The names that one function has given out.
pub struct Names(BTreeSet<String>);

impl Names {
    pub fn new() -> Self {
        Self(RESERVED.into_iter().chain(INDICES).map(String::from).collect())
    }

    /// A name like this one that hides no other.
    pub fn unique(&mut self, name: &str) -> Ident {
        let mut name = ident(name).to_string();
        while !self.0.insert(name.clone()) {
            name.push('_');
        }
        ident(&name)
    }
}

/// The name as it is, unless Rust would not take it.
pub fn ident(name: &str) -> Ident {
    let name = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
    match syn::parse_str(&name) {
        Ok(ident) if name != "gen" => ident,
        _ => Ident::new(&format!("the_{name}"), Span::call_site()),
    }
}

/// An integer with no type suffix.
pub fn integer(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
