//! What is declared by a formula: inputs, parameters, functions, vertices, conventions, currents and notes.

use std::collections::HashSet;
use std::slice;

use amplitude_syntax::{self as syntax, Expr, Index, InputSource, Phase};
use decay_ir::tape::Signature;
use decay_ir::{Conventions, Current, Formula, Function, MatrixKind, Note, Quantity, Source, Vertex, VertexId};
use itertools::Itertools;

use crate::arithmetic::float;
use crate::context::{Context, list, source, text};
use crate::formulas::Formulas;
use crate::library::Library;
use crate::titles::Title;

/// Gives each item of a kind a word of its own, by which the text of the tables refers to it.
#[derive(Default)]
struct Names(HashSet<String>);

impl Names {
    fn unique(&mut self, name: &str) -> &'static str {
        let mut name = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        while !self.0.insert(name.clone()) {
            name.push('\'');
        }
        text(name)
    }
}

fn parameter(context: &Context, name: &str, value: &Expr, library: &mut Library) -> Formula {
    let title = || Title::new(format!("parameter_{name}"), format!("`parameter {name}`"));
    Formulas::new(context, &[]).finish(slice::from_ref(value), library, title)
}

/// The inputs, then the parameters.
pub fn quantities(context: &Context, library: &mut Library) -> &'static [Quantity] {
    let mut names = Names::default();
    let mut quantities = Vec::new();
    for input in &context.model.inputs {
        let source = match &input.source {
            InputSource::Named(name) => Source::Named(text(name)),
            InputSource::Block(block, keys) if input.phase == Phase::Real => {
                Source::Block(text(block), list(keys.clone()))
            }
            InputSource::Block(block, keys) => Source::ComplexBlock(text(block), list(keys.clone())),
            InputSource::Matrix(matrix) => diagonalised(context, matrix),
        };
        let shape = list(input.shape.clone());
        quantities.push(Quantity {
            name: names.unique(&input.name),
            shape,
            source,
            default: input.default,
            is_assumed: input.is_assumed,
        });
    }
    for declared in &context.model.parameters {
        let source = Source::Formula(parameter(context, &declared.name, &declared.value, library));
        quantities.push(Quantity {
            name: names.unique(&declared.name),
            shape: &[],
            source,
            default: None,
            is_assumed: false,
        });
    }
    list(quantities)
}

fn diagonalised(context: &Context, matrix: &syntax::Diagonalised) -> Source {
    let kind = match matrix.kind {
        syntax::MatrixKind::Hermitian => MatrixKind::Hermitian,
        syntax::MatrixKind::Symmetric => MatrixKind::Symmetric,
        syntax::MatrixKind::General => MatrixKind::General,
    };
    Source::Matrix(kind, list(matrix.entries.iter().map(|&entry| context.parameter(entry))), matrix.part)
}

pub fn functions(context: &Context, library: &mut Library) -> &'static [Function] {
    list(context.model.functions.iter().map(|declared| {
        let name = &declared.name;
        let body = declared.body.as_ref().map(|(bindings, value)| {
            let arguments = declared.arguments.iter().map(|(name, _)| name.as_str()).collect();
            let title = || Title::new(format!("function_{name}"), format!("`function {name}`"));
            Formulas::with_arguments(context, arguments, bindings).finish(slice::from_ref(value), library, title)
        });
        Function { name: text(name), body }
    }))
}

/// The vertices that are not zero, and the id of each declared one among them.
pub fn vertices(context: &Context, library: &mut Library) -> (&'static [Vertex], Vec<Option<VertexId>>) {
    let mut names = Names::default();
    let mut vertices = Vec::new();
    let mut ids = Vec::new();
    for declared in &context.model.vertices {
        let is_zero = declared.couplings.iter().all(Expr::is_zero);
        ids.push((!is_zero).then(|| VertexId::new(vertices.len())));
        if !is_zero {
            vertices.push(vertex(context, declared, &mut names, library));
        }
    }
    (list(vertices), ids)
}

fn vertex(context: &Context, declared: &syntax::Vertex, names: &mut Names, library: &mut Library) -> Vertex {
    let model = context.model;
    let word =
        |&field: &syntax::Field| format!("{}{}", if field.anti { "anti_" } else { "" }, model.particle(field).name);
    let stem = declared.fields.iter().map(word).join("_");
    let title = || {
        let legs = declared.fields.iter().map(|&field| model.field_name(field)).join(" ");
        Title::new(format!("vertex_{stem}"), format!("`vertex {legs}`, in {}", declared.origin.path))
    };
    let sizes = declared.fields.iter().map(|&field| model.size(field)).collect_vec();
    let formulas = Formulas::new(context, &declared.bindings);
    let legs: Option<Vec<_>> = declared.fields.iter().map(|&field| context.line(field)).collect();
    let scheme = context.scheme(declared.scheme);
    Vertex {
        name: names.unique(&scheme.map_or(stem.clone(), |scheme| format!("{stem}_in_{scheme}"))),
        legs: list(legs.unwrap_or_default()),
        source: text(source(&declared.origin)),
        scheme,
        names: list(declared.names().into_iter().map(text)),
        couplings: formulas.finish_as(Signature::Vertex(sizes.clone()), &declared.couplings, library, title),
        sizes: list(sizes),
    }
}

pub fn conventions(context: &Context, library: &mut Library) -> &'static [Conventions] {
    let model = context.model;
    list(model.policy.conventions.iter().map(|set| {
        let inputs = set.inputs.iter().map(|(at, value)| (context.input(*at), &model.inputs[*at].name, value));
        let parameters = set.parameters.iter();
        let parameters = parameters.map(|(at, value)| (context.parameter(*at), &model.parameters[*at].name, value));
        let replaced = inputs.chain(parameters).map(|(id, name, value)| (id, parameter(context, name, value, library)));
        Conventions {
            name: text(&set.name),
            description: text(set.docs.join(" ")),
            masses: list(
                set.masses.iter().filter_map(|&(field, mass)| Some((context.line(field)?.first, float(mass)))),
            ),
            quantities: list(replaced),
        }
    }))
}

pub fn currents(context: &Context, library: &mut Library) -> &'static [Current] {
    let model = context.model;
    let state = |field: syntax::Field| context.field(field).first;
    list(model.currents.iter().map(|current| {
        let title = || {
            let hadrons = current.hadrons.iter().map(|&hadron| &model.particle(hadron).name).join("_");
            Title::new(format!("current_{hadrons}"), format!("a `current` in {}", current.origin.path))
        };
        Current {
            boson: state(current.boson),
            hadrons: list(current.hadrons.iter().copied().map(state)),
            resonance: current.resonance.map(state),
            source: text(source(&current.origin)),
            value: Formulas::new(context, &current.bindings).finish(slice::from_ref(&current.value), library, title),
        }
    }))
}

/// The notes on one family of particles.
pub fn notes(context: &Context, particle: usize, further: &[syntax::Note], library: &mut Library) -> &'static [Note] {
    let name = &context.model.particles[particle].name;
    let own = context.model.notes.iter().chain(further).filter(|note| note.leg.field.particle == particle);
    list(own.map(|note| {
        let is_meant = match note.leg.index {
            Index::Fixed(_) => Expr::Delta(Index::OfLeg(0), note.leg.index),
            Index::OfLeg(_) => Expr::Number(1.into()),
        };
        let condition = Expr::Product(vec![is_meant, note.condition.clone()]);
        let title = || Title::new(format!("note_{name}"), format!("a `note` on `{name}`"));
        let formulas =
            Formulas::with_arguments(context, vec!["loop_ratio", "width", "quark_ratio", "qcd", "loops"], &[]);
        Note { condition: formulas.finish(&[condition], library, title), text: text(&note.text) }
    }))
}
