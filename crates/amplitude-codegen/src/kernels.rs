//! Kernels: the algebra of squared amplitudes. Channels with the same algebra share one.

use std::collections::BTreeMap;

use amplitude_algebra::polynomial::Polynomial;
use amplitude_syntax::Rational;
use itertools::Itertools;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::arithmetic::Code;
use crate::docs;

/// The kernels written so far.
#[derive(Default)]
pub struct Kernels(Vec<Kernel>);

struct Kernel {
    name: Ident,
    kind: &'static str,
    code: TokenStream,
    /// The code as text, for comparison.
    text: String,
    users: Vec<String>,
}

impl Kernels {
    /// The path of the function with this signature and body, which is added unless it exists.
    /// `kind` starts its name, and `user` describes the caller.
    pub fn share(&mut self, kind: &'static str, user: String, code: TokenStream) -> TokenStream {
        let text = code.to_string();
        let position = self.0.iter().position(|kernel| kernel.text == text).unwrap_or_else(|| {
            let number = self.0.iter().filter(|kernel| kernel.kind == kind).count();
            self.0.push(Kernel { name: format_ident!("{kind}_{number}"), kind, code, text, users: Vec::new() });
            self.0.len() - 1
        });
        self.0[position].users.push(user);
        let name = &self.0[position].name;
        quote!(kernels::#name)
    }

    /// The position of the kernel with this path among those of its kind.
    pub fn number(&self, path: &TokenStream) -> usize {
        path.to_string().rsplit('_').next().and_then(|digits| digits.parse().ok()).expect("a name ends in a number")
    }

    pub fn file(&self) -> TokenStream {
        let functions =
            self.0.iter().sorted_by_key(|kernel| kernel.kind).map(|Kernel { name, code, users, .. }| {
                let comment = docs(users.iter().map(|user| format!("- {user}")));
                quote!(#comment pub fn #name #code)
            });
        quote! { use super::prelude::*; #(#functions)* }
    }
}

/// A sum of polynomials times real products of form factors. Proportional polynomials are written
/// once. Returns the factor that was taken out of the whole sum, and the rest.
pub fn bilinear<V: Copy + Ord>(terms: Vec<(Polynomial<V>, Code)>, name: &impl Fn(V) -> Code) -> (Rational, Code) {
    let mut weight = None;
    let mut groups: BTreeMap<Polynomial<V>, Vec<Code>> = BTreeMap::new();
    for (polynomial, product) in terms.into_iter().filter(|(polynomial, _)| !polynomial.is_zero()) {
        let (factor, normal) = polynomial.normalised();
        let factor = factor / *weight.get_or_insert(factor);
        groups.entry(normal).or_default().push(Code::number(factor).times(product));
    }
    let group = |(polynomial, products): (Polynomial<V>, Vec<Code>)| {
        Code::polynomial(&polynomial, name).times(Code::sum(products))
    };
    (weight.unwrap_or_default(), Code::sum(groups.into_iter().map(group)))
}

/// The terms of Σ F_k T_kl conj(F_l) over these structures, whose form factors are `f0`, `f1` and so on.
pub fn square<V: Copy + Ord>(
    structures: &[usize],
    entry: impl Fn(usize, usize) -> Polynomial<V>,
) -> Vec<(Polynomial<V>, Code)> {
    let pairs = (0..structures.len()).flat_map(|k| (k..structures.len()).map(move |l| (k, l)));
    let term = |(k, l): (usize, usize)| {
        let (a, b) = (form(k), form(l));
        let polynomial = entry(structures[k], structures[l]).scaled(if k == l { 1 } else { 2 });
        (polynomial, Code::atom(quote!(overlap(#a, #b))))
    };
    pairs.map(term).collect()
}

pub fn form(number: usize) -> Ident {
    format_ident!("f{number}")
}
