//! Declarations that say what a model is made of: its variants, and what it includes.

use syn::Token;
use syn::parse::ParseStream;

use super::parser::Grammar;
use crate::ast::{Item, ItemKind, Name};

syn::custom_keyword!(include);
syn::custom_keyword!(variant);
syn::custom_keyword!(variants);
syn::custom_keyword!(replace);
syn::custom_keyword!(remove);

impl Grammar {
    /// `None` if the input starts with another kind of declaration.
    pub(super) fn variant_item(self, input: ParseStream) -> syn::Result<Option<ItemKind>> {
        if input.parse::<Option<replace>>()?.is_some() {
            let start = input.span();
            let item = (!input.peek(replace)).then(|| self.item(input)).transpose()?;
            let item = item.filter(|item: &Item| item.name().is_some());
            let expected = "expected the `particle`, `input`, `parameter` or `set` that takes the old one's place";
            return Ok(Some(ItemKind::Replace(Box::new(item.ok_or_else(|| syn::Error::new(start, expected))?))));
        }
        let kind = if input.parse::<Option<variant>>()?.is_some() {
            ItemKind::Variant(self.name(input)?)
        } else if input.parse::<Option<include>>()?.is_some() {
            ItemKind::Include(self.name(input)?)
        } else if input.parse::<Option<remove>>()?.is_some() {
            ItemKind::Remove(self.name_list(input)?)
        } else if input.parse::<Option<Token![in]>>()?.is_some() {
            input.parse::<variants>()?;
            ItemKind::InVariants(self.name_list(input)?)
        } else {
            return Ok(None);
        };
        input.parse::<Token![;]>()?;
        Ok(Some(kind))
    }

    fn name_list(self, input: ParseStream) -> syn::Result<Vec<Name>> {
        let mut names = vec![self.name(input)?];
        while input.parse::<Option<Token![,]>>()?.is_some() {
            names.push(self.name(input)?);
        }
        Ok(names)
    }
}
