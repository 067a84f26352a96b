//! What all rules of the grammar share.

use syn::parse::ParseStream;
use syn::{Token, ext::IdentExt};

use crate::ast::Name;
use crate::diagnostic::Span;

/// Keeps the recursion of the parser and the checker far from the end of the stack.
pub const MAX_NESTING: usize = 32;

/// The parser of one file. Its methods are the rules of the grammar.
#[derive(Clone, Copy)]
pub struct Grammar {
    pub file: usize,
}

impl Grammar {
    pub fn span(self, span: proc_macro2::Span) -> Span {
        let range = span.byte_range();
        Span { file: self.file, start: range.start, end: range.end }
    }

    pub fn name(self, input: ParseStream) -> syn::Result<Name> {
        let ident = syn::Ident::parse_any(input)?;
        let text = ident.unraw().to_string();
        if !text.is_ascii() {
            return Err(syn::Error::new(ident.span(), "a name has ASCII letters, digits and `_`"));
        }
        Ok(Name { text, span: self.span(ident.span()) })
    }
}

/// Elements up to the end of the input, with commas between them and perhaps after them.
pub fn separated<T>(input: ParseStream, mut element: impl FnMut(ParseStream) -> syn::Result<T>) -> syn::Result<Vec<T>> {
    let mut elements = Vec::new();
    while !input.is_empty() {
        elements.push(element(input)?);
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(elements)
}
