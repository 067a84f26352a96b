//! Formulas, with `^` as the power that binds tightest.

use syn::parse::ParseStream;
use syn::{Token, bracketed, ext::IdentExt, parenthesized, token};

use super::parser::{Grammar, MAX_NESTING, separated};
use crate::ast::{Kind, Node};
use crate::diagnostic::Span;
use crate::expr::Rational;

impl Grammar {
    pub(super) fn formula(self, input: ParseStream) -> syn::Result<Node> {
        let mut terms = vec![self.product(input)?];
        while input.parse::<Option<Token![+]>>()?.is_some() || input.peek(Token![-]) {
            terms.push(self.product(input)?);
        }
        Ok(joined(terms, Kind::Sum))
    }

    fn product(self, input: ParseStream) -> syn::Result<Node> {
        let mut factors = vec![self.signed(input)?];
        loop {
            if input.parse::<Option<Token![*]>>()?.is_some() {
                factors.push(self.signed(input)?);
            } else if input.parse::<Option<Token![/]>>()?.is_some() {
                let divisor = self.signed(input)?;
                factors.push(Node { span: divisor.span, kind: Kind::Power(Box::new(divisor), -1) });
            } else {
                return Ok(joined(factors, Kind::Product));
            }
        }
    }

    fn signed(self, input: ParseStream) -> syn::Result<Node> {
        let minus: Option<Token![-]> = input.parse()?;
        let mut node = self.atom(input)?;
        if input.parse::<Option<Token![^]>>()?.is_some() {
            let advice = |error: syn::Error| {
                syn::Error::new(error.span(), "a power is a whole number: use `sqrt(x)` and `1 / x`")
            };
            let exponent: syn::LitInt = input.parse().map_err(advice)?;
            let span = node.span.to(self.span(exponent.span()));
            let power: i8 = exponent.base10_parse()?;
            node = Node { span, kind: Kind::Power(Box::new(node), power.into()) };
        }
        Ok(match minus {
            Some(minus) => Node { span: self.span(minus.span).to(node.span), kind: Kind::Negative(Box::new(node)) },
            None => node,
        })
    }

    pub(super) fn atom(self, input: ParseStream) -> syn::Result<Node> {
        if input.peek(token::Paren) || input.peek(token::Bracket) {
            let is_list = input.peek(token::Bracket);
            let (mut nodes, span) = self.group(input)?;
            let kind = match nodes.len() {
                _ if is_list => Kind::List(nodes),
                1 => nodes.remove(0).kind,
                _ => Kind::Tuple(nodes),
            };
            Ok(Node { kind, span })
        } else if input.peek(syn::Ident::peek_any) {
            let name = self.name(input)?;
            let is_call = input.peek(token::Paren);
            if is_call && name.text == "sum" {
                return self.sum_over(name.span, input);
            }
            let (nodes, last) =
                if is_call || input.peek(token::Bracket) { self.group(input)? } else { (Vec::new(), name.span) };
            let span = name.span.to(last);
            let kind = if is_call { Kind::Call(name, nodes) } else { Kind::Name(name, nodes) };
            Ok(Node { kind, span })
        } else if let Some((literal, _)) = input.cursor().literal() {
            input.parse::<proc_macro2::Literal>()?;
            let value = exact(&literal.to_string())
                .ok_or_else(|| syn::Error::new(literal.span(), "expected a decimal number from 1e-30 to 1e30"))?;
            Ok(Node { kind: Kind::Number(value), span: self.span(literal.span()) })
        } else {
            Err(input.error("expected a name, a number or `(`"))
        }
    }

    /// What follows the word `sum`: a term and its loops, of which the first is the outermost.
    fn sum_over(self, start: Span, input: ParseStream) -> syn::Result<Node> {
        let content;
        let span = start.to(self.span(parenthesized!(content in input).span.join()));
        let (term, mut heads) = (self.formula(&content)?, vec![self.loop_head(&content)?]);
        while !content.is_empty() && heads.len() < MAX_NESTING {
            heads.push(self.loop_head(&content)?);
        }
        let summed = |term, head| Node { kind: Kind::SumOver(Box::new(term), Box::new(head)), span };
        Ok(heads.into_iter().rev().fold(term, summed))
    }

    /// Formulas in round or square brackets.
    fn group(self, input: ParseStream) -> syn::Result<(Vec<Node>, Span)> {
        let content;
        let span = if input.peek(token::Paren) {
            parenthesized!(content in input).span
        } else {
            bracketed!(content in input).span
        };
        Ok((separated(&content, |input| self.formula(input))?, self.span(span.join())))
    }
}

fn joined(mut nodes: Vec<Node>, kind: fn(Vec<Node>) -> Kind) -> Node {
    match nodes.as_slice() {
        [first, .., last] => Node { span: first.span.to(last.span), kind: kind(nodes) },
        _ => nodes.remove(0),
    }
}

/// A decimal literal as a fraction.
fn exact(literal: &str) -> Option<Rational> {
    let (mantissa, exponent) = literal.split_once(['e', 'E']).unwrap_or((literal, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: i128 = format!("{whole}{fraction}").parse().ok()?;
    let exponent = i32::from(exponent.parse::<i8>().ok()?) - i32::try_from(fraction.len()).ok()?;
    let scale = 10_i128.checked_pow(exponent.unsigned_abs())?;
    Some(if exponent < 0 { Rational::new(digits, scale) } else { Rational::from(digits.checked_mul(scale)?) })
}
