//! Three-body diagrams, taken apart into the step from the parent and the step from the mediator.

use std::collections::BTreeMap;

use amplitude_algebra::colour::dimension;
use amplitude_algebra::rules::Fitted;
use amplitude_algebra::{Derivation, Exchange};
use amplitude_syntax::{Decay, Field, Model, Rational, Spin};
use decay_ir::{Cascades, Endings, EndingsId, Start, Step};
use itertools::Itertools;

use crate::arithmetic::float;
use crate::context::{Context, list, text};

/// A family of particles, and the scheme whose vertices it decays through.
type Source = (usize, Option<usize>);

/// The scheme of a step, and its products.
type Outcome = (Option<usize>, [Field; 2]);

/// A line of a diagram: its number, and what it carries.
type Line = (usize, Field);

/// Collects the steps of one model. A step and its conjugate are one.
pub struct Steps<'a> {
    context: &'a Context<'a>,
    /// For each parent, by the scheme and the products: each step, with the most diagrams in a family that has it.
    starts: Vec<BTreeMap<Outcome, (Step, usize)>>,
    endings: BTreeMap<Source, BTreeMap<[Field; 2], Step>>,
    /// For each parent, whether each of its three-body families is covered.
    coverage: Vec<Vec<bool>>,
}

impl<'a> Steps<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let families = context.model.particles.len();
        let starts = (0..families).map(|_| BTreeMap::new()).collect();
        Self { context, starts, endings: BTreeMap::new(), coverage: vec![Vec::new(); families] }
    }

    /// Takes a parent's next three-body family.
    pub fn add(&mut self, decay: &Decay, derivation: &Derivation) {
        let context = self.context;
        let parent = decay.legs[0].field.particle;
        let line = |leg: usize| (leg, decay.legs[leg].field);
        let exchanges = exchanges(context.model, decay, derivation);
        self.coverage[parent].push(exchanges.is_some());
        for (Exchange { spectator, mediator }, diagram) in exchanges.into_iter().flatten().zip(&derivation.diagrams) {
            let middle = (Exchange::LINE, mediator);
            let start = Splitting { lines: [line(0), line(spectator), middle], is_pair: false };
            let known = self.starts[parent].entry((decay.scheme, start.products(context.model).0));
            let (_, diagrams) = known.or_insert_with(|| (start.step(context, &diagram.tree.vertices[0]), 0));
            *diagrams = derivation.diagrams.len().max(*diagrams);

            let pair = (1..=3).filter(|&leg| leg != spectator).map(line);
            let pair = pair.sorted_by_key(|&(_, field)| context.model.particle(field).spin).collect_vec();
            let ending = Splitting { lines: [middle, pair[0], pair[1]], is_pair: true };
            let endings = self.endings.entry((mediator.particle, decay.scheme)).or_default();
            let known = endings.entry(ending.products(context.model).0);
            known.or_insert_with(|| ending.step(context, &diagram.tree.vertices[1]));
        }
    }

    /// The cascades of one family of particles, once all families have been added.
    pub fn take(&mut self, parent: usize) -> Cascades {
        let starts = std::mem::take(&mut self.starts[parent]);
        let starts = starts.into_iter().map(|((scheme, [_, mediator]), (step, diagrams))| {
            let position = self.endings.range(..(mediator.particle, scheme)).count();
            Start { step, diagrams: diagrams as u32, endings: EndingsId::new(position) }
        });
        Cascades {
            starts: list(starts),
            uncovered: list(self.coverage[parent].iter().positions(|is_covered| !is_covered)),
        }
    }

    /// What each mediator turns into.
    pub fn endings(self) -> &'static [Endings] {
        let model = self.context.model;
        list(self.endings.into_iter().map(|((particle, scheme), steps)| {
            let scheme = scheme.map_or(String::new(), |scheme| format!("/{}", model.schemes[scheme]));
            Endings {
                name: text(format!("{}{scheme}", model.particles[particle].name)),
                steps: list(steps.into_values()),
            }
        }))
    }
}

/// A line that turns into two others.
struct Splitting {
    lines: [Line; 3],
    /// Whether those are both daughters, and so have no order.
    is_pair: bool,
}

impl Splitting {
    /// The products by which it and its conjugate are known, and how many splittings it stands for.
    fn products(&self, model: &Model) -> ([Field; 2], i128) {
        let [source, first, second] = self.lines.map(|line| line.1);
        let ordered = |[a, b]: [Field; 2]| if self.is_pair && b < a { [b, a] } else { [a, b] };
        let own = ordered([first, second]);
        let conjugate = ordered([model.anti(first), model.anti(second)]);
        if model.particle(source).is_self_conjugate {
            return (own.min(conjugate), 1 + i128::from(own != conjugate));
        }
        (if source.anti { conjugate } else { own }, 1)
    }

    fn step(&self, context: &Context, vertex: &Fitted) -> Step {
        let model = context.model;
        let [source, first, second] = self.lines.map(|line| line.1);
        let mut vertex = vertex.clone();
        for end in &mut vertex.ends {
            end.line = self.lines.iter().position(|line| line.0 == end.line).expect("a vertex joins its own lines");
        }
        let colour = vertex.colour(model, 0);
        let orders = 1 + i128::from(self.is_pair && first == second);
        let share = Rational::new(self.products(model).1, orders * dimension(model.colour(source)));
        Step {
            products: [context.field(first), context.field(second)],
            vertex: context.link(&vertex, 3, Exchange::LINE),
            weight: float(colour.overlap(&colour) * share),
        }
    }
}

/// The exchange of each diagram, if the engine's bound holds for this family: its legs have spin 0 or 1/2, its
/// vertices are renormalisable, its mediators are massive, and no factor multiplies it.
fn exchanges(model: &Model, decay: &Decay, derivation: &Derivation) -> Option<Vec<Exchange>> {
    let is_plain = decay.legs.iter().all(|leg| matches!(model.particle(leg.field).spin, Spin::Scalar | Spin::Fermion));
    let is_renormalisable = derivation.diagrams.iter().all(|diagram| diagram.tree.is_renormalisable(model));
    if !is_plain || !is_renormalisable || decay.factors.is_some() {
        return None;
    }
    let is_massive = |exchange: &Exchange| !model.particle(exchange.mediator).is_massless;
    derivation.diagrams.iter().map(|diagram| diagram.tree.exchange.filter(is_massive)).collect()
}
