//! Text to syntax tree. The tokens are Rust's; the grammar is not.

mod formula;
mod functions;
mod items;
mod policy;
mod variant;

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Token, ext::IdentExt};

use crate::ast::{Item, Name};
use crate::{Diagnostic, Span};

/// Keeps the recursion of the parser and the checker far from the end of the stack.
const MAX_NESTING: usize = 32;

/// The parser of one file. Its methods are the rules of the grammar.
#[derive(Clone, Copy)]
struct Grammar {
    file: usize,
}

pub fn parse_file(file: usize, text: &str) -> Result<Vec<Item>, Diagnostic> {
    let grammar = Grammar { file };
    let tokens: TokenStream = text.parse().map_err(|error: proc_macro2::LexError| {
        Diagnostic::new(grammar.span(error.span()), "unbalanced bracket or unreadable character")
            .help("outside comments, use ASCII letters, digits and operators")
    })?;
    if let Some(span) = too_deep(tokens.clone(), 0) {
        let message = format!("brackets nest more than {MAX_NESTING} deep");
        return Err(Diagnostic::new(grammar.span(span), message));
    }
    let items = |input: ParseStream| grammar.items(input);
    items.parse2(tokens).map_err(|error| {
        let mut span = grammar.span(error.span());
        if span.start == span.end {
            // The input ended early, and syn has no token to point at.
            (span.start, span.end) = (text.trim_end().len(), text.trim_end().len());
        }
        Diagnostic::new(span, error.to_string())
    })
}

fn too_deep(tokens: TokenStream, depth: usize) -> Option<proc_macro2::Span> {
    tokens.into_iter().find_map(|token| match token {
        TokenTree::Group(group) if depth == MAX_NESTING => Some(group.span_open()),
        TokenTree::Group(group) => too_deep(group.stream(), depth + 1),
        _ => None,
    })
}

impl Grammar {
    fn span(self, span: proc_macro2::Span) -> Span {
        let range = span.byte_range();
        Span { file: self.file, start: range.start, end: range.end }
    }

    fn name(self, input: ParseStream) -> syn::Result<Name> {
        let ident = syn::Ident::parse_any(input)?;
        let text = ident.unraw().to_string();
        if !text.is_ascii() {
            return Err(syn::Error::new(ident.span(), "a name has ASCII letters, digits and `_`"));
        }
        Ok(Name { text, span: self.span(ident.span()) })
    }
}

/// Elements up to the end of the input, with commas between them and perhaps after them.
fn separated<T>(input: ParseStream, mut element: impl FnMut(ParseStream) -> syn::Result<T>) -> syn::Result<Vec<T>> {
    let mut elements = Vec::new();
    while !input.is_empty() {
        elements.push(element(input)?);
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(elements)
}
