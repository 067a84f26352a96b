//! Three-body families: their diagrams, each with the algebra of its residues.

use std::cmp::Reverse;

use amplitude_algebra::colour::dimension;
use amplitude_algebra::{Derivation, Diagram, Exchange};
use amplitude_syntax::{Decay, Diagnostic, RuleKind};
use decay_ir::tape::{Builder, Signature};
use decay_ir::{Contact, PassesId, QuantityId, ResiduesId, ThreeBodyRules};
use itertools::Itertools;

use crate::arithmetic::float;
use crate::context::{Context, list};
use crate::library::Library;
use crate::passes::Square;
use crate::residues::residues;
use crate::titles::{self, Title};

/// The rules of a decay that has a diagram, without a part of spin 0.
pub fn rules(
    context: &Context,
    decay: &Decay,
    derivation: &Derivation,
    library: &mut Library,
) -> Result<ThreeBodyRules, Diagnostic> {
    let (passes, residues) = algebra(context, decay, derivation, library)?;
    Ok(with_algebra(context, decay, derivation, passes, residues))
}

/// The diagrams of a decay whose square is not derived. They have no residues, and there are no passes.
pub fn outline(context: &Context, decay: &Decay, derivation: &Derivation, library: &mut Library) -> ThreeBodyRules {
    let tape = Builder::default().finish(Signature::Residues, &[], &[]);
    let kernel = library.kernel(tape, || Title::new("no_residues".to_owned(), "a diagram that is left out".to_owned()));
    let residues = vec![library.add_residues("underived", Vec::new(), 0.0, kernel); derivation.diagrams.len()];
    with_algebra(context, decay, derivation, library.add_passes("underived", Vec::new()), residues)
}

fn with_algebra(
    context: &Context,
    decay: &Decay,
    derivation: &Derivation,
    passes: PassesId,
    residues: Vec<ResiduesId>,
) -> ThreeBodyRules {
    let mut diagrams = Vec::new();
    let mut contacts = Vec::new();
    for (Diagram { tree, spectator, .. }, residues) in derivation.diagrams.iter().zip(residues) {
        let link = |place: usize| context.link(&tree.vertices[place], 4, Exchange::LINE);
        match tree.exchange {
            Some(Exchange { mediator, .. }) => diagrams.push(decay_ir::Diagram {
                spectator: *spectator,
                mediator: context.field(mediator),
                vertices: [link(0), link(1)],
                residues,
            }),
            None => contacts.push(Contact { spectator: *spectator, vertex: link(0), residues }),
        }
    }
    ThreeBodyRules {
        diagrams: list(diagrams),
        contacts: list(contacts),
        passes,
        falls_whole: context.model.policy.covers(RuleKind::Whole, decay),
        massless_mediator: massless_mediator(context, decay, derivation),
        scalar_part: None,
    }
}

/// The passes, and the residues of each diagram. Each is written once for all decays that share it.
fn algebra(
    context: &Context,
    decay: &Decay,
    derivation: &Derivation,
    library: &mut Library,
) -> Result<(PassesId, Vec<ResiduesId>), Diagnostic> {
    let square = Square { model: context.model, decay, derivation };
    // An interference costs a logarithm for each mediator of the later pass, so the most go first.
    let mediators =
        |spectator: usize| square.mediators(spectator).map(|field| context.model.size(field)).sum::<usize>();
    let spectators = (1..=3).filter(|&leg| !square.structures(leg).is_empty());
    let key = (derivation.square, spectators.sorted_by_key(|&leg| Reverse(mediators(leg))).collect_vec());
    let passes = match library.three_body.get(&key) {
        Some(&known) => known,
        None => {
            let passes = square.passes(&key.1, library)?;
            *library.three_body.entry(key).or_insert(passes)
        }
    };
    if let Some(known) = library.diagrams.get(&derivation.pattern) {
        return Ok((passes, known.clone()));
    }
    let residues = derivation.diagrams.iter().map(|diagram| diagram_residues(context, &square, diagram, library));
    let residues = residues.collect_vec();
    library.diagrams.insert(derivation.pattern, residues.clone());
    Ok((passes, residues))
}

fn diagram_residues(context: &Context, square: &Square, diagram: &Diagram, library: &mut Library) -> ResiduesId {
    let Square { model, decay, .. } = *square;
    let own = square.structures(diagram.spectator);
    let forms = diagram.residues.keys().filter_map(|structure| own.iter().position(|own| own == structure));
    let colour = diagram.tree.colour(model);
    let colour = float(colour.overlap(&colour) / dimension(model.colour(decay.legs[0].field)));
    let mediator = titles::mediators(model, diagram.tree.exchange.map(|exchange| exchange.mediator));
    let stem = format!("{}_via_{mediator}", titles::legs(model, decay));
    let tape = Builder::default();
    let outputs = residues(context, &tape, diagram);
    let title = || Title::new(format!("residues_{stem}"), format!("`{}`", diagram.tree.describe(model, decay)));
    let kernel = library.kernel(tape.finish(Signature::Residues, &[], &outputs), title);
    library.add_residues(&stem, forms.map(|form| form as u16).collect(), colour, kernel)
}

/// The spectator and the least mass of the pair, if a massless boson makes a pair for which that rule is declared.
fn massless_mediator(context: &Context, decay: &Decay, derivation: &Derivation) -> Option<(usize, QuantityId)> {
    let model = context.model;
    let exchanges = derivation.diagrams.iter().filter_map(|diagram| diagram.tree.exchange);
    exchanges.filter(|exchange| model.particle(exchange.mediator).is_massless).find_map(
        |Exchange { spectator, .. }| {
            let pair = (1..=3).filter(|&leg| leg != spectator).map(|leg| decay.legs[leg].field.particle).sorted();
            let &(_, mass) = model.policy.massless_mediators.iter().rfind(|rule| pair.clone().eq(rule.0))?;
            Some((spectator, context.parameter(mass)))
        },
    )
}
