//! Arithmetic as Rust, with no more brackets than it needs. Floats first appear here.

use amplitude_algebra::polynomial::Polynomial;
use amplitude_syntax::Rational;
use itertools::Itertools;
use num_traits::{One, Signed};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

/// How tightly an expression binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Atom,
}

/// An expression, with its sign kept apart so that a sum can subtract it.
#[derive(Clone)]
pub struct Code {
    /// `None` is 1.
    tokens: Option<TokenStream>,
    binding: Binding,
    is_negative: bool,
}

impl Code {
    pub fn atom(tokens: impl ToTokens) -> Code {
        Code { tokens: Some(tokens.into_token_stream()), binding: Binding::Atom, is_negative: false }
    }

    pub fn number(value: Rational) -> Code {
        let [numerator, denominator] = [value.numer().abs(), *value.denom()].map(|n| Literal::f64_unsuffixed(n as f64));
        let (tokens, binding) = match value.abs() {
            size if size.is_one() => (None, Binding::Atom),
            size if size.is_integer() => (Some(quote!(#numerator)), Binding::Product),
            _ => (Some(quote!(#numerator / #denominator)), Binding::Product),
        };
        Code { tokens, binding, is_negative: value.is_negative() }
    }

    pub fn sum(terms: impl IntoIterator<Item = Code>) -> Code {
        let add = |sum: Code, term: Code| {
            let size = term.unsigned(Binding::Product);
            let tokens = if term.is_negative { quote!(#sum - #size) } else { quote!(#sum + #size) };
            Code { tokens: Some(tokens), binding: Binding::Sum, is_negative: false }
        };
        terms.into_iter().reduce(add).unwrap_or_else(|| Code::number(0.into()))
    }

    pub fn product(factors: impl IntoIterator<Item = Code>) -> Code {
        factors.into_iter().fold(Code::number(1.into()), Code::times)
    }

    pub fn times(self, other: Code) -> Code {
        let is_negative = self.is_negative != other.is_negative;
        if self.tokens.is_none() || other.tokens.is_none() {
            return Code { is_negative, ..if self.tokens.is_none() { other } else { self } };
        }
        let [a, b] = [self, other].map(|factor| factor.unsigned(Binding::Product));
        Code { tokens: Some(quote!(#a * #b)), binding: Binding::Product, is_negative }
    }

    pub fn power(self, exponent: i32) -> Code {
        match exponent {
            0 => Code::number(1.into()),
            1 => self,
            _ => {
                let exponent = Literal::i32_unsuffixed(exponent);
                self.suffixed(quote!(powi(#exponent)))
            }
        }
    }

    /// A field of the value, or a method called on it.
    pub fn suffixed(self, suffix: TokenStream) -> Code {
        Code::atom(if self.is_negative || self.binding < Binding::Atom {
            quote!((#self).#suffix)
        } else {
            quote!(#self.#suffix)
        })
    }

    /// A polynomial in Horner's form. The greatest variables are taken out first, so those that are
    /// constant over a loop should sort first.
    pub fn polynomial<V: Copy + Ord>(polynomial: &Polynomial<V>, name: &impl Fn(V) -> Code) -> Code {
        let variables = polynomial.terms().flat_map(|(monomial, _)| monomial.iter().map(|factor| factor.0));
        let Some(variable) = variables.max() else {
            return Code::number(polynomial.terms().map(|(_, coefficient)| coefficient).sum());
        };
        let descending = polynomial.powers_of(variable).into_iter().rev();
        let parts = descending.map(|(power, part)| (power, Code::polynomial(&part, name))).collect_vec();
        let nest = |(high, inner): (i32, Code), (low, part): (i32, Code)| {
            (low, Code::sum([part, inner.times(name(variable).power(high - low))]))
        };
        let (lowest, nested) = parts.into_iter().reduce(nest).expect("the variable occurs");
        nested.times(name(variable).power(lowest))
    }

    fn unsigned(&self, context: Binding) -> TokenStream {
        match &self.tokens {
            None => quote!(1.0),
            Some(tokens) if self.binding < context => quote!((#tokens)),
            Some(tokens) => tokens.clone(),
        }
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let size = self.unsigned(if self.is_negative { Binding::Product } else { Binding::Sum });
        tokens.extend(if self.is_negative { quote!(-#size) } else { size });
    }
}
