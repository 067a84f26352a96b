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
            node = self.power(node, input)?;
        }
        Ok(match minus {
            Some(minus) => Node { span: self.span(minus.span).to(node.span), kind: Kind::Negative(Box::new(node)) },
            None => node,
        })
    }

    /// What follows a `^`: one number, name, call or bracket, with or without a minus sign.
    fn power(self, base: Node, input: ParseStream) -> syn::Result<Node> {
        let is_negative = input.parse::<Option<Token![-]>>()?.is_some();
        let size = self.atom(input)?;
        let span = base.span.to(size.span);
        if let Kind::Number(number) = size.kind
            && let (true, Ok(whole)) = (number.is_integer(), i8::try_from(number.to_integer()))
        {
            let exponent = if is_negative { -i32::from(whole) } else { whole.into() };
            return Ok(Node { span, kind: Kind::Power(Box::new(base), exponent) });
        }
        let exponent = if is_negative { Node { span: size.span, kind: Kind::Negative(Box::new(size)) } } else { size };
        Ok(Node { span, kind: Kind::RealPower(Box::new([base, exponent])) })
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
            number(&literal.to_string(), self.span(literal.span()))
                .ok_or_else(|| syn::Error::new(literal.span(), "expected a decimal number from 1e-300 to 1e300"))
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

/// A decimal literal as a fraction. One that is too large or small for that is its digits times a power of ten.
fn number(literal: &str, span: Span) -> Option<Node> {
    let (mantissa, exponent) = literal.split_once(['e', 'E']).unwrap_or((literal, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: i128 = format!("{whole}{fraction}").parse().ok()?;
    let written: i32 = exponent.parse().ok().filter(|exponent| (-300..=300).contains(exponent))?;
    let exponent = written - i32::from(u8::try_from(fraction.len()).ok()?);
    let node = |number: Rational| Node { kind: Kind::Number(number), span };
    let scale = 10_i128.checked_pow(exponent.unsigned_abs());
    let exact = match exponent {
        ..0 => scale.map(|scale| Rational::new(digits, scale)),
        _ => scale.and_then(|scale| digits.checked_mul(scale)).map(Rational::from),
    };
    Some(exact.map(node).unwrap_or_else(|| {
        let scale = Node { kind: Kind::Power(Box::new(node(10.into())), exponent), span };
        Node { kind: Kind::Product(vec![node(digits.into()), scale]), span }
    }))
}
