//! Declarations of policy: conservation laws, tables, conventions and rules.

use syn::Token;
use syn::parse::ParseStream;

use super::parser::Grammar;
use crate::ast::{ItemKind, Name};

syn::custom_keyword!(emission);
syn::custom_keyword!(of);

impl Grammar {
    /// The rest of the declaration that starts with this word, or `None` if none does.
    pub(super) fn policy(self, keyword: &str, input: ParseStream) -> syn::Result<Option<ItemKind>> {
        Ok(Some(match keyword {
            "every" => {
                let is_loop = input.parse::<Option<Token![loop]>>()?.is_some();
                self.word("decay", input)?;
                self.word("of", input)?;
                let parents = self.formula(input)?;
                if is_loop { ItemKind::EveryLoop(parents) } else { ItemKind::Every(parents) }
            }
            "except" => self.exception(input)?,
            "no_prelude" => ItemKind::NoPrelude,
            "library" => ItemKind::Library,
            "conserved" => {
                let (kind, name) = (self.name(input)?, self.text(input)?);
                input.parse::<Token![=]>()?;
                ItemKind::Conserved { kind, name, carriers: self.formula(input)? }
            }
            "labels" => self.labels(input)?,
            "broken" => ItemKind::Broken(self.text(input)?),
            "tables" if input.peek(syn::LitStr) => {
                let group = self.text(input)?;
                input.parse::<Token![=]>()?;
                ItemKind::Tables(Some(group), self.formula(input)?)
            }
            "tables" => ItemKind::Tables(None, self.formula(input)?),
            "optional" => ItemKind::Optional(self.formula(input)?),
            "conventions" => ItemKind::Conventions { name: self.name(input)?, entries: self.entries(input)? },
            "rule" => ItemKind::Rule { name: self.name(input)?, entries: self.properties(input)? },
            _ => return Ok(None),
        }))
    }

    /// `parents -> first, second, third because "reason"`, or `emission of bosons because "reason"`.
    fn exception(self, input: ParseStream) -> syn::Result<ItemKind> {
        if input.peek(emission) && input.peek2(of) {
            self.word("emission", input)?;
            self.word("of", input)?;
            let bosons = self.formula(input)?;
            self.word("because", input)?;
            return Ok(ItemKind::ExceptEmission { bosons, reason: self.text(input)? });
        }
        let mut legs = vec![self.atom(input)?];
        input.parse::<Token![->]>()?;
        legs.push(self.formula(input)?);
        while input.parse::<Option<Token![,]>>()?.is_some() {
            legs.push(self.formula(input)?);
        }
        self.word("because", input)?;
        Ok(ItemKind::Except { legs, reason: self.text(input)? })
    }

    fn word(self, word: &str, input: ParseStream) -> syn::Result<()> {
        let error = input.error(format!("expected `{word}`"));
        self.name(input).ok().filter(|name| name.text == word).map(drop).ok_or(error)
    }

    fn labels(self, input: ParseStream) -> syn::Result<ItemKind> {
        let (particle, mut entries) = (self.atom(input)?, Vec::new());
        input.parse::<Token![:]>()?;
        while entries.is_empty() || input.parse::<Option<Token![,]>>()?.is_some() {
            let key = self.name(input)?;
            input.parse::<Token![=]>()?;
            entries.push((key, self.text(input)?));
        }
        Ok(ItemKind::Labels { particle, entries })
    }

    /// Words in double quotes.
    pub(super) fn text(self, input: ParseStream) -> syn::Result<Name> {
        let literal: syn::LitStr =
            input.parse().map_err(|error| syn::Error::new(error.span(), "expected words in double quotes"))?;
        Ok(Name { text: literal.value(), span: self.span(literal.span()) })
    }
}
