//! Three-body diagrams, taken apart into the step from the parent and the step from the mediator.

use std::collections::BTreeMap;

use amplitude_algebra::colour::{Tensor, dimension};
use amplitude_algebra::rules::Fitted;
use amplitude_algebra::{Derivation, Exchange};
use amplitude_syntax::{Decay, Field, Model, Rational, Spin};
use itertools::Itertools;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::arithmetic::Code;
use crate::context::Context;
use crate::layout::docs;
use crate::names::{self, integer};

/// A family of particles, and the scheme whose vertices it decays through.
type Source = (usize, Option<usize>);

/// Collects the steps of one model. A step and its conjugate are one.
pub struct Cascades<'a> {
    context: &'a Context<'a>,
    /// By the products: each `Step` from a parent, with the most diagrams in a family that has it.
    starts: BTreeMap<(Source, [Field; 2]), (TokenStream, usize)>,
    endings: BTreeMap<Source, BTreeMap<[Field; 2], TokenStream>>,
    /// For each parent, whether each of its three-body families is covered.
    coverage: BTreeMap<usize, Vec<bool>>,
}

impl<'a> Cascades<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self { context, starts: BTreeMap::new(), endings: BTreeMap::new(), coverage: BTreeMap::new() }
    }

    /// Takes a parent's next three-body family.
    pub fn add(&mut self, decay: &Decay, derivation: &Derivation) {
        let (model, parent) = (self.context.model, decay.legs[0].field);
        let exchanges = exchanges(model, decay, derivation);
        self.coverage.entry(parent.particle).or_default().push(exchanges.is_some());
        for (Exchange { spectator, mediator }, diagram) in exchanges.into_iter().flatten().zip(&derivation.diagrams) {
            let (line, vertices) = (|leg: usize| (leg, decay.legs[leg].field), &diagram.tree.vertices);
            let middle = (Exchange::LINE, mediator);
            let (products, step) = self.step(&vertices[0], [line(0), line(spectator), middle], false);
            let start = self.starts.entry(((parent.particle, decay.scheme), products)).or_insert((step, 0));
            start.1 = start.1.max(derivation.diagrams.len());
            let pair = (1..=3).filter(|&leg| leg != spectator).map(line);
            let pair = pair.sorted_by_key(|&(_, field)| model.particle(field).spin).collect_vec();
            let (products, step) = self.step(&vertices[1], [middle, pair[0], pair[1]], true);
            self.endings.entry((mediator.particle, decay.scheme)).or_default().entry(products).or_insert(step);
        }
    }

    /// The `Step` of a vertex between these lines, and the products by which it and its conjugate are known.
    /// Those of a pair have no order.
    fn step(&self, vertex: &Fitted, lines: [(usize, Field); 3], is_pair: bool) -> ([Field; 2], TokenStream) {
        let (model, [source, first, second]) = (self.context.model, lines.map(|line| line.1));
        let ordered = |[a, b]: [Field; 2]| if is_pair && b < a { [b, a] } else { [a, b] };
        let (own, conjugate) = (ordered([first, second]), ordered([model.anti(first), model.anti(second)]));
        let (products, count) = match model.particle(source).is_self_conjugate {
            true => (own.min(conjugate), 1 + i128::from(own != conjugate)),
            false => (if source.anti { conjugate } else { own }, 1),
        };
        let mut vertex = vertex.clone();
        for end in &mut vertex.ends {
            end.line = lines.iter().position(|line| line.0 == end.line).expect("a vertex joins its own lines");
        }
        let (colour, orders): (Tensor, _) = (vertex.colour(model, 0), 1 + i128::from(is_pair && first == second));
        let weight = colour.overlap(&colour) * Rational::new(count, orders * dimension(model.colour(source)));
        let [first, second] = [first, second].map(|field| names::field(model, field));
        let (link, weight) = (self.context.link(&vertex, 3, Exchange::LINE), Code::number(weight));
        (products, quote!(Step::new([#first, #second], #link, #weight)))
    }

    /// The `Cascades` of one family of particles.
    pub fn of(&self, parent: usize) -> TokenStream {
        let Some(coverage) = self.coverage.get(&parent) else { return quote!(Cascades::NONE) };
        let starts = self.starts.iter().filter(|(((particle, _), _), _)| *particle == parent);
        let starts = starts.map(|(&((_, scheme), [_, mediator]), (step, diagrams))| {
            let (endings, diagrams) = (self.name((mediator.particle, scheme)), integer(*diagrams));
            quote!(Start { step: #step, diagrams: #diagrams, endings: &#endings })
        });
        let uncovered = coverage.iter().positions(|is_covered| !is_covered).map(integer);
        quote!(Cascades { starts: &[#(#starts),*], uncovered: &[#(#uncovered),*] })
    }

    /// A static for the endings of each mediator.
    pub fn statics(&self) -> TokenStream {
        let list = |(&source, steps): (&Source, &BTreeMap<_, TokenStream>)| {
            let particle = &self.context.model.particles[source.0].name;
            let comment = docs([format!("What `{particle}` turns into as a mediator.")]);
            let (name, count, steps) = (self.name(source), integer(steps.len()), steps.values());
            quote!(#comment static #name: [Step; #count] = [#(#steps),*];)
        };
        self.endings.iter().map(list).collect()
    }

    fn name(&self, (particle, scheme): Source) -> Ident {
        let scheme = scheme.map_or(String::new(), |scheme| format!("in_{scheme}_"));
        format_ident!("{scheme}from_{}", self.context.model.particles[particle].name)
    }
}

/// The exchange of each diagram, if the engine's bound holds for this family: its legs have spin 0 or 1/2, its
/// mediators are massive, and no factor multiplies it.
fn exchanges(model: &Model, decay: &Decay, derivation: &Derivation) -> Option<Vec<Exchange>> {
    let is_plain = decay.legs.iter().all(|leg| matches!(model.particle(leg.field).spin, Spin::Scalar | Spin::Fermion));
    let is_plain = is_plain && derivation.diagrams.iter().all(|diagram| diagram.tree.is_renormalisable(model));
    let is_massive = |exchange: &Exchange| !model.particle(exchange.mediator).is_massless;
    let exchanges = derivation.diagrams.iter().map(|diagram| diagram.tree.exchange.filter(is_massive));
    exchanges.collect::<Option<_>>().filter(|_| is_plain && decay.factors.is_none())
}
