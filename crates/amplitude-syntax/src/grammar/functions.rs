//! Functions, mass matrices and notes.

use syn::parse::ParseStream;
use syn::{Token, parenthesized};

use super::parser::{Grammar, separated};
use crate::ast::{Argument, ItemKind, Name};

impl Grammar {
    /// `name(x, z: complex) { let ..., value = ... }`.
    pub(super) fn function(self, input: ParseStream) -> syn::Result<ItemKind> {
        let (name, arguments) = (self.name(input)?, self.arguments(input)?);
        Ok(ItemKind::Function { name, arguments, entries: Some(self.entries(input)?) })
    }

    /// The rest of `input name(x): real`.
    pub(super) fn input_function(self, name: Name, input: ParseStream) -> syn::Result<ItemKind> {
        let (start, arguments) = (input.span(), self.arguments(input)?);
        input.parse::<Token![:]>()?;
        if !matches!(arguments[..], [Argument { number: None, .. }]) || self.name(input)?.text != "real" {
            return Err(syn::Error::new(start, "a function that the spectrum supplies is written `name(x): real`"));
        }
        Ok(ItemKind::Function { name, arguments, entries: None })
    }

    fn arguments(self, input: ParseStream) -> syn::Result<Vec<Argument>> {
        let content;
        parenthesized!(content in input);
        separated(&content, |input| {
            let name = self.name(input)?;
            Ok(Argument { name, number: input.parse::<Option<Token![:]>>()?.map(|_| self.name(input)).transpose()? })
        })
    }

    /// `(masses, N) = symmetric(matrix)`.
    pub(super) fn diagonalise(self, input: ParseStream) -> syn::Result<ItemKind> {
        let results;
        parenthesized!(results in input);
        let names = separated(&results, |input| self.name(input))?;
        input.parse::<Token![=]>()?;
        let kind = self.name(input)?;
        let argument;
        parenthesized!(argument in input);
        Ok(ItemKind::Diagonalise { names, kind, matrix: self.formula(&argument)? })
    }

    /// `particle if formula "text"`.
    pub(super) fn note(self, input: ParseStream) -> syn::Result<ItemKind> {
        let particle = self.atom(input)?;
        input.parse::<Token![if]>()?;
        Ok(ItemKind::Note { particle, condition: self.formula(input)?, text: self.text(input)? })
    }
}
