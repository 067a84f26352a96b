//! Declarations.

use syn::parse::ParseStream;
use syn::{Token, braced, bracketed, parenthesized, token};

use super::parser::{Grammar, MAX_NESTING, separated};
use crate::ast::{Entry, Item, ItemKind, Loop, Node};

syn::custom_keyword!(via);
syn::custom_keyword!(decay);
syn::custom_keyword!(default);
syn::custom_keyword!(assumed);

/// The largest family or side of a matrix, and the most entries of an input.
const MAX_SIZE: usize = 1000;
const MAX_ENTRIES: usize = MAX_SIZE * MAX_SIZE;

impl Grammar {
    pub(super) fn items(self, input: ParseStream) -> syn::Result<Vec<Item>> {
        input.call(syn::Attribute::parse_inner)?;
        let mut items = Vec::new();
        while !input.is_empty() {
            items.push(self.item(input)?);
        }
        Ok(items)
    }

    pub(super) fn item(self, input: ParseStream) -> syn::Result<Item> {
        let docs = docs(input)?;
        let start = input.span();
        if input.peek(Token![for]) {
            let (head, body) = (self.loop_head(input)?, self.block(input)?);
            return Ok(Item { docs, span: self.span(start), kind: ItemKind::For { head, body } });
        }
        if let Some(kind) = self.variant_item(input)? {
            return Ok(Item { docs, span: self.span(start), kind });
        }
        let expected = "expected a declaration, such as `particle`, `input`, `parameter`, `vertex`, `decay` or `for`";
        let keyword = self.name(input).map_err(|_| syn::Error::new(start, expected))?;
        let kind = match keyword.text.as_str() {
            "particle" => self.particle(input)?,
            "input" => self.input(input)?,
            "parameter" => self.parameter(input)?,
            "diagonalise" => self.diagonalise(input)?,
            "set" => self.set(input)?,
            "vertex" => self.vertex(input)?,
            "gauge" => self.gauge(input)?,
            "decay" => self.decay(input, false)?,
            "function" => self.function(input)?,
            "note" => self.note(input)?,
            "scheme" => ItemKind::Scheme { name: self.name(input)?, body: self.block(input)? },
            "loop" if input.parse::<Option<decay>>()?.is_some() => self.decay(input, true)?,
            "loop" => self.loop_line(input)?,
            "current" => self.current(input)?,
            word => self.policy(word, input)?.ok_or_else(|| syn::Error::new(start, expected))?,
        };
        let last_leg = match &kind {
            ItemKind::Vertex { legs, .. }
            | ItemKind::Current { legs, .. }
            | ItemKind::Decay { daughters: legs, .. } => legs.last(),
            ItemKind::LoopLine { legs, .. } => legs.iter().nth_back(1),
            _ => None,
        };
        let span = keyword.span.to(last_leg.map_or(keyword.span, |leg| leg.span));
        let has_body = matches!(
            kind,
            ItemKind::Function { entries: Some(_), .. }
                | ItemKind::Scheme { .. }
                | ItemKind::Vertex { .. }
                | ItemKind::Current { .. }
                | ItemKind::Conventions { .. }
                | ItemKind::LoopLine { .. }
        );
        let item = Item { docs, span, kind };
        if !has_body {
            return self.trailing_loops(input, item);
        }
        if input.peek(Token![;]) {
            return Err(input.error("no `;` follows a closing brace"));
        }
        Ok(item)
    }

    /// `for ... in ...` any number of times, then `;` or a decay's factors. The first loop is the outermost.
    fn trailing_loops(self, input: ParseStream, mut item: Item) -> syn::Result<Item> {
        let mut heads = Vec::new();
        while input.peek(Token![for]) && heads.len() < MAX_NESTING {
            heads.push(self.loop_head(input)?);
        }
        match &mut item.kind {
            ItemKind::Decay { factors, .. } if input.peek(token::Brace) => *factors = self.entries(input)?,
            _ => _ = input.parse::<Token![;]>()?,
        }
        Ok(heads.into_iter().rev().fold(item, |inner, head| Item {
            docs: Vec::new(),
            span: inner.span,
            kind: ItemKind::For { head, body: vec![inner] },
        }))
    }

    fn block(self, input: ParseStream) -> syn::Result<Vec<Item>> {
        if input.peek(Token![;]) {
            return Err(input.error("expected the loop's body in braces; only a decay takes its `for` after it"));
        }
        let content;
        braced!(content in input);
        self.items(&content)
    }

    pub(super) fn loop_head(self, input: ParseStream) -> syn::Result<Loop> {
        input.parse::<Token![for]>()?;
        let (is_tuple, mut ignores_rest) = (input.peek(token::Paren), false);
        let names = if is_tuple {
            let content;
            parenthesized!(content in input);
            let names = separated(&content, |input| {
                ignores_rest = input.parse::<Option<Token![..]>>()?.is_some();
                match ignores_rest {
                    true if input.is_empty() => Ok(None),
                    true => Err(input.error("`..` comes last")),
                    false => self.name(input).map(Some),
                }
            })?;
            names.into_iter().flatten().collect()
        } else {
            vec![self.name(input)?]
        };
        input.parse::<Token![in]>()?;
        Ok(Loop { names, is_tuple, ignores_rest, set: self.formula(input)? })
    }

    fn particle(self, input: ParseStream) -> syn::Result<ItemKind> {
        let name = self.name(input)?;
        let size = match subscripts(input, family_size)?.as_slice() {
            [] => None,
            [size] => Some(*size),
            _ => return Err(input.error("a family of particles has one index")),
        };
        Ok(ItemKind::Particle { name, size, properties: self.properties(input)? })
    }

    /// A colon, and entries with commas between them.
    pub(super) fn properties(self, input: ParseStream) -> syn::Result<Vec<Entry>> {
        input.parse::<Token![:]>()?;
        let mut properties = vec![self.entry(input)?];
        while input.parse::<Option<Token![,]>>()?.is_some() {
            properties.push(self.entry(input)?);
        }
        Ok(properties)
    }

    fn input(self, input: ParseStream) -> syn::Result<ItemKind> {
        let (name, shape) = (self.name(input)?, subscripts(input, family_size)?);
        if shape.is_empty() && input.peek(token::Paren) {
            return self.input_function(name, input);
        }
        if shape.iter().fold(1, |count: usize, &size| count.saturating_mul(size)) > MAX_ENTRIES {
            return Err(input.error(format!("an input has at most {MAX_ENTRIES} entries")));
        }
        input.parse::<Token![:]>()?;
        let number = self.name(input)?;
        let source = input.parse::<Option<Token![=]>>()?.map(|_| self.atom(input)).transpose()?;
        let is_assumed = input.parse::<Option<assumed>>()?.is_some();
        let has_default = is_assumed || input.parse::<Option<default>>()?.is_some();
        let default = has_default.then(|| self.formula(input)).transpose()?;
        Ok(ItemKind::Input { name, shape, number, source, default, is_assumed })
    }

    fn parameter(self, input: ParseStream) -> syn::Result<ItemKind> {
        let (name, indices) = (self.name(input)?, subscripts(input, |input| self.name(input))?);
        input.parse::<Token![=]>()?;
        Ok(ItemKind::Parameter { name, indices, value: self.formula(input)? })
    }

    fn set(self, input: ParseStream) -> syn::Result<ItemKind> {
        let name = self.name(input)?;
        input.parse::<Token![=]>()?;
        Ok(ItemKind::Set { name, value: self.formula(input)? })
    }

    fn vertex(self, input: ParseStream) -> syn::Result<ItemKind> {
        Ok(ItemKind::Vertex { legs: self.legs(input)?, entries: self.entries(input)? })
    }

    fn current(self, input: ParseStream) -> syn::Result<ItemKind> {
        let mut legs = vec![self.atom(input)?];
        input.parse::<Token![->]>()?;
        legs.extend(self.legs(input)?);
        Ok(ItemKind::Current { legs, entries: self.entries(input)? })
    }

    fn loop_line(self, input: ParseStream) -> syn::Result<ItemKind> {
        let line = self.atom(input)?;
        input.parse::<Token![in]>().map_err(|_| input.error("expected `loop decay`, or `loop PARTICLE in DECAY`"))?;
        let mut legs = vec![self.atom(input)?];
        input.parse::<Token![->]>()?;
        legs.extend(self.legs(input)?.into_iter().chain([line]));
        Ok(ItemKind::LoopLine { legs, entries: self.entries(input)? })
    }

    pub(super) fn entries(self, input: ParseStream) -> syn::Result<Vec<Entry>> {
        let content;
        braced!(content in input);
        if content.is_empty() {
            return Err(content.error("expected a value such as `left = ...`"));
        }
        separated(&content, |input| self.entry(input))
    }

    fn gauge(self, input: ParseStream) -> syn::Result<ItemKind> {
        let boson = self.atom(input)?;
        input.parse::<Token![=]>()?;
        Ok(ItemKind::Gauge { boson, coupling: self.formula(input)? })
    }

    fn decay(self, input: ParseStream, is_loop: bool) -> syn::Result<ItemKind> {
        let parent = self.atom(input)?;
        input.parse::<Token![->]>()?;
        let (daughters, mut mediators) = (self.legs(input)?, Vec::new());
        if input.parse::<Option<via>>()?.is_some() {
            mediators.push(self.atom(input)?);
            while input.parse::<Option<Token![,]>>()?.is_some() {
                mediators.push(self.atom(input)?);
            }
        }
        Ok(ItemKind::Decay { is_loop, parent, daughters, via: mediators, factors: Vec::new() })
    }

    /// Particles side by side.
    fn legs(self, input: ParseStream) -> syn::Result<Vec<Node>> {
        let mut legs = vec![self.atom(input)?];
        while input.peek(syn::Ident) && !input.peek(via) {
            if input.cursor().ident().is_some_and(|(word, _)| word == "decay" || word == "vertex") {
                return Err(input.error("expected `;` before this"));
            }
            legs.push(self.atom(input)?);
        }
        if input.peek(Token![+]) || (input.peek(Token![-]) && !input.peek(Token![->])) {
            return Err(input.error("a particle has no sign: write `e` and `anti(e)`"));
        }
        Ok(legs)
    }

    fn entry(self, input: ParseStream) -> syn::Result<Entry> {
        docs(input)?;
        let is_let = input.parse::<Option<Token![let]>>()?.is_some();
        let name = self.name(input)?;
        let value = input.parse::<Option<Token![=]>>()?.map(|_| self.formula(input)).transpose()?;
        Ok(Entry { is_let, name, value })
    }
}

/// The lines of the `///` comments at the start of the input.
fn docs(input: ParseStream) -> syn::Result<Vec<String>> {
    if input.peek(Token![#]) && !input.peek2(token::Bracket) {
        return Err(input.error("a comment starts with `//`"));
    }
    let line = |attribute: syn::Attribute| match &attribute.meta.require_name_value()?.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => Ok(text.value().trim().to_owned()),
        _ => Err(syn::Error::new(attribute.pound_token.span, "a comment starts with `//`")),
    };
    input.call(syn::Attribute::parse_outer)?.into_iter().map(line).collect()
}

/// Elements in square brackets, or none where there are no brackets.
fn subscripts<T>(input: ParseStream, element: impl FnMut(ParseStream) -> syn::Result<T>) -> syn::Result<Vec<T>> {
    if !input.peek(token::Bracket) {
        return Ok(Vec::new());
    }
    let content;
    bracketed!(content in input);
    separated(&content, element)
}

/// The `n` of `1..n`.
fn family_size(input: ParseStream) -> syn::Result<usize> {
    let first: syn::LitInt = input.parse()?;
    input.parse::<Token![..]>()?;
    let size: usize = input.parse::<syn::LitInt>()?.base10_parse()?;
    if first.base10_digits() != "1" || !(1..=MAX_SIZE).contains(&size) {
        let message = format!("a range runs from 1 to at most {MAX_SIZE}");
        return Err(syn::Error::new(first.span(), message));
    }
    Ok(size)
}
