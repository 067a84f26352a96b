//! Text to syntax tree. The tokens are Rust's; the grammar is not.

mod formula;
mod functions;
mod items;
mod parser;
mod policy;
mod variant;

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

use self::parser::{Grammar, MAX_NESTING};
use crate::ast::Item;
use crate::diagnostic::Diagnostic;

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
