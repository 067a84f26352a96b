//! What every part of the generator reads.

use amplitude_algebra::rules::Fitted;
use amplitude_syntax::Model;
use proc_macro2::TokenStream;
use quote::quote;

use crate::names::{Names, integer};

pub struct Context<'a> {
    pub model: &'a Model,
    pub names: Names,
}

impl Context<'_> {
    /// The `Link` for a vertex of a diagram with so many external legs. Its inner lines are numbered on from those.
    pub fn link(&self, fitted: &Fitted, legs: usize, first_inner: usize) -> TokenStream {
        let number = |line: usize| integer(line.checked_sub(first_inner).map_or(line, |inner| legs + inner));
        let (name, lines) = (self.names.vertex(fitted.vertex), fitted.ends.iter().map(|end| number(end.line)));
        match fitted.is_conjugate {
            true => quote!(vertex::#name.conjugate_at([#(#lines),*])),
            false => quote!(vertex::#name.at([#(#lines),*])),
        }
    }
}
