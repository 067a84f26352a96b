//! From a model to its tables.

use amplitude_algebra::derive;
use amplitude_syntax::{Diagnostic, Field, Model, Views};
use decay_ir::Tables;

use crate::checks::{self, Vanishing};
use crate::context::{Context, list, text};
use crate::decays::Families;
use crate::library::Library;
use crate::{particles, quantities};

/// Derives a model. Its tables list every kernel of the library, to which it has added its own. `progress` is told
/// how many decays are done.
pub fn lower(
    name: &str,
    model: &Model,
    library: &mut Library,
    progress: &mut dyn FnMut(usize),
) -> Result<Tables, Vec<Diagnostic>> {
    let mut context = Context::new(model);
    (context.vertices, context.vertex_ids) = quantities::vertices(&context, library);
    let context = &context;

    let views = Views::new(model);
    let mut families = Families::new(context, &views);
    let mut vanishing = Vanishing::default();
    let mut errors = Vec::new();
    for (done, decay) in model.decays.iter().enumerate() {
        progress(done);
        let derivation = match derive(views.of(decay.scheme), decay, &mut library.patterns) {
            Ok(derivation) => derivation,
            Err(error) => {
                errors.push(error);
                continue;
            }
        };
        vanishing.add(decay, &derivation);
        // After an error, only further decays without a diagram are looked for.
        if errors.is_empty() && (decay.is_loop || !derivation.diagrams.is_empty()) {
            errors.extend(families.add(decay, &derivation, library).err());
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    families.add_undeclared(library).map_err(|error| vec![error])?;
    let (decays, endings) = families.finish(library);
    let warnings = model.findings.warnings.iter().cloned().chain(vanishing.warnings(model));

    let policy = &model.policy;
    let family = |particle: usize| context.line(Field { particle, anti: false });
    let pair_thresholds = policy.pair_thresholds.iter();
    let pair_thresholds =
        pair_thresholds.filter_map(|&([a, b], mass)| Some(([family(a)?, family(b)?], context.parameter(mass))));
    Ok(Tables {
        name: text(name),
        species: particles::species(context),
        particles: particles::particles(context),
        conserved: particles::conserved(model),
        vertices: context.vertices,
        decays,
        endings,
        quantities: quantities::quantities(context, library),
        functions: quantities::functions(context, library),
        currents: quantities::currents(context, library),
        conventions: quantities::conventions(context, library),
        hand_over: policy.hand_over.map(|gaps| gaps.map(|gap| context.parameter(gap))),
        pair_thresholds: list(pair_thresholds),
        scale: policy.scale.map(|scale| context.parameter(scale)),
        warnings: list(warnings.chain(checks::unused_mixings(context, decays)).map(text)),
        checks: if library.is_tested { &[] } else { checks::at_each_point(context, library) },
        // These come last, when all above has added to them.
        kernels: list(library.written.iter().map(|written| written.kernel)),
        residues: list(library.residues.iter().copied()),
        passes: list(library.passes.iter().copied()),
    })
}
