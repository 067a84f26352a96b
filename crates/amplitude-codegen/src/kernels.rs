//! Kernels: the algebra of squared amplitudes. Channels with the same algebra share one.

use std::collections::{BTreeMap, HashMap};

use amplitude_algebra::polynomial::Polynomial;
use amplitude_algebra::{Derivation, Patterns, Structure};
use amplitude_syntax::Rational;
use itertools::Itertools;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::arithmetic::Code;
use crate::layout::docs;

/// The kernels written so far.
#[derive(Default)]
pub struct Kernels {
    /// The algebra that they come from.
    pub patterns: Patterns,
    by_text: HashMap<String, Kernel>,
    by_pattern: HashMap<(usize, Vec<usize>), Vec<TokenStream>>,
}

struct Kernel {
    kind: &'static str,
    /// Its position among those of its kind.
    number: usize,
    item: TokenStream,
}

impl Kernels {
    /// The path of the function with this signature and body, which is added unless it exists.
    /// `kind` starts its name, and `user` describes the first caller, in any number of lines.
    pub fn share(&mut self, kind: &'static str, user: String, code: TokenStream) -> TokenStream {
        self.add(kind, quote!(fn), user, code)
    }

    /// The same for a static, whose `code` starts with the colon before its type.
    pub fn share_static(&mut self, kind: &'static str, user: String, code: TokenStream) -> TokenStream {
        self.add(kind, quote!(static), user, code)
    }

    /// The paths that `write` gives, which is called once for each pattern of algebra and each `choice` within it.
    pub fn once<E>(
        &mut self,
        derivation: &Derivation,
        choice: &[usize],
        write: impl FnOnce(&mut Self) -> Result<Vec<TokenStream>, E>,
    ) -> Result<Vec<TokenStream>, E> {
        let key = (derivation.pattern, choice.to_vec());
        if !self.by_pattern.contains_key(&key) {
            let paths = write(self)?;
            self.by_pattern.insert(key.clone(), paths);
        }
        Ok(self.by_pattern[&key].clone())
    }

    fn add(&mut self, kind: &'static str, keyword: TokenStream, user: String, code: TokenStream) -> TokenStream {
        let text = code.to_string();
        if !self.by_text.contains_key(&text) {
            let number = self.by_text.values().filter(|kernel| kernel.kind == kind).count();
            let (name, comment) = (format_ident!("{kind}_{number}"), docs(format!("As in {user}").lines()));
            self.by_text.insert(text.clone(), Kernel { kind, number, item: quote!(#comment pub #keyword #name #code) });
        }
        let name = format_ident!("{}_{}", self.by_text[&text].kind, self.by_text[&text].number);
        quote!(kernels::#name)
    }

    /// The position of the kernel with this path among those of its kind.
    pub fn number(&self, path: &TokenStream) -> usize {
        path.to_string().rsplit('_').next().and_then(|digits| digits.parse().ok()).expect("a name ends in a number")
    }

    pub fn file(&self) -> TokenStream {
        let items =
            self.by_text.values().sorted_by_key(|kernel| (kernel.kind, kernel.number)).map(|kernel| &kernel.item);
        quote! {
            use decay_model::prelude::*;

            use super::kernels;

            #(#items)*
        }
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

/// A table for a kernel's comment, of what the form factors with this letter multiply.
pub fn legend<'a>(letter: char, structures: impl Iterator<Item = &'a Structure>) -> String {
    let row = |(number, structure): (usize, &Structure)| match structure.colour.to_string().as_str() {
        "1" => format!("\n- {letter}{number}: `{}`", structure.lorentz),
        colour => format!("\n- {letter}{number}: `{}` times `{colour}`", structure.lorentz),
    };
    structures.enumerate().map(row).collect()
}
