//! Reads the amplitude language into checked declarations.
//!
//! [`parse`] runs two phases: text to syntax tree, and syntax tree to [`Model`], in which loops are
//! unrolled, names resolved and conservation laws checked. `docs/language.md` defines the language.

mod ast;
mod check;
mod diagnostic;
mod expr;
mod functions;
mod grammar;
mod lorentz;
mod model;
mod policy;
mod scheme;
mod virtual_boson;

pub use diagnostic::{Diagnostic, Source, Span, render};
pub use expr::{Callee, Expr, Function, Index, Phase, Rational};
pub use functions::{Definition, Factors, Note};
pub use lorentz::{Lorentz, Spin};
pub use model::{
    Binding, Colour, Decay, Field, Gauge, Input, InputSource, Leg, LoopLine, Model, Origin, Particle, Vertex,
};
pub use policy::{Conserved, Conventions, Policy, Rule, RuleKind, Selection};
pub use scheme::Views;
pub use virtual_boson::{Current, VirtualBoson};

const PRELUDE: &str = include_str!("prelude.amp");

/// Reads the files as one model. A scalar parameter may use only those declared before it;
/// otherwise the order of files and declarations does not matter.
pub fn parse(sources: &[Source]) -> Result<Model, Vec<Diagnostic>> {
    let (mut items, mut errors) = (Vec::new(), Vec::new());
    for (file, source) in sources.iter().enumerate() {
        match grammar::parse_file(file, &source.text) {
            Ok(parsed) => items.extend(parsed),
            Err(error) => errors.push(error),
        }
    }
    if !items.iter().any(|item| matches!(item.kind, ast::ItemKind::NoPrelude)) {
        items.splice(..0, grammar::parse_file(sources.len(), PRELUDE).expect("the prelude is valid"));
    }
    if errors.is_empty() { check::check(sources, &items) } else { Err(errors) }
}
