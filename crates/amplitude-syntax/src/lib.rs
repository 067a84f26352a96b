//! Reads the amplitude language into checked declarations.
//!
//! [`parse`] runs two phases: text to syntax tree, and syntax tree to [`Model`], in which loops are
//! unrolled, names resolved and conservation laws checked. `docs/language.md` defines the language.

mod ast;
mod check;
mod colour;
mod decay;
mod diagnostic;
mod exception;
mod expr;
mod field;
mod files;
mod findings;
mod functions;
mod grammar;
mod include;
mod library;
mod lorentz;
mod matrix;
mod model;
mod policy;
mod scheme;
mod structure;
mod variant;
mod vertex;
mod virtual_boson;

use itertools::Itertools;

pub use colour::{Colour, ColourFactor, ColourIndex, sort_antisymmetric};
pub use decay::{Decay, LoopLine};
pub use diagnostic::{Diagnostic, Origin, STANDARD, Source, Span, render};
pub use exception::Exception;
pub use expr::{Analytic, Callee, Expr, Function, Index, Phase, Rational};
pub use field::{Field, Leg};
pub use files::{FileError, files_below, read_source, read_sources};
pub use findings::{Findings, Symmetry};
pub use functions::{Binding, Definition, Factors, Note};
pub use lorentz::{Lorentz, Spin};
pub use matrix::{Diagonalised, MatrixKind};
pub use model::{Gauge, Input, InputSource, Model, Particle};
pub use policy::{Conserved, Conventions, Labels, Policy, Rule, RuleKind, Selection};
pub use scheme::Views;
pub use structure::{Bilinear, Monomial, Slot, Structure};
pub use vertex::{Vertex, VertexIndex};
pub use virtual_boson::{Current, VirtualBoson};

/// Reads the standard variant of the files. The order of files and declarations does not matter.
pub fn parse(sources: &[Source]) -> Result<Model, Vec<Diagnostic>> {
    model(sources, &parse_files(sources)?.0, STANDARD)
}

/// Reads every variant of the files, each with its name. The standard one comes first.
pub fn parse_variants(sources: &[Source]) -> Result<Vec<(String, Model)>, Vec<Diagnostic>> {
    let (files, names) = parse_files(sources)?;
    names.into_iter().map(|name| model(sources, &files, &name).map(|model| (name, model))).collect()
}

/// Reads one variant, if there is one of that name. The files after the first `own` have been added to the model, and
/// so belong to every variant unless they say otherwise.
pub fn parse_variant(sources: &[Source], own: usize, name: &str) -> Result<Option<Model>, Vec<Diagnostic>> {
    let (mut files, names) = parse_files(sources)?;
    files[own..].iter_mut().for_each(variant::join_all);
    names.iter().any(|known| known == name).then(|| model(sources, &files, name)).transpose()
}

/// The declarations of each file, and the names of the variants.
type Parsed = (Vec<Vec<ast::Item>>, Vec<String>);

fn parse_files(sources: &[Source]) -> Result<Parsed, Vec<Diagnostic>> {
    let parsed = sources.iter().enumerate().map(|(file, source)| grammar::parse_file(file, &source.text));
    let (files, errors): (Vec<_>, Vec<_>) = parsed.partition_result();
    if !errors.is_empty() {
        return Err(errors);
    }
    let names = variant::names(&files).map_err(|error| vec![error])?;
    Ok((files, names))
}

fn model(sources: &[Source], files: &[Vec<ast::Item>], name: &str) -> Result<Model, Vec<Diagnostic>> {
    let checked =
        variant::declarations(files, name).map_err(|error| vec![error]).and_then(|items| check::check(sources, &items));
    checked.map_err(|errors| errors.into_iter().map(|error| error.in_variant(name)).collect())
}
