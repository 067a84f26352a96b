//! What a model with masses as formulas and `assumed` inputs has to say about its card.

use decay_model::{Particle, Quantity, QuantityId, Source};

use crate::point::Point;

/// A note names this many of the inputs that were assumed.
const NAMED: usize = 12;

/// The code, the name and the signed value of each mass that is a formula, as block MASS should have it. Where the model
/// reads that very entry, it keeps the value that was read.
pub fn masses(point: &Point) -> Vec<(i32, &'static str, f64)> {
    let entry = |particle: &Particle| {
        let formula = particle.mass_formula?;
        let value = point.couplings.get(input_of(point, particle).unwrap_or(formula));
        point.has(particle.state).then(|| (point.code(particle.state), particle.name, value))
    };
    point.catalogue.particles.iter().filter_map(entry).collect()
}

/// The input that reads the particle's entry of block MASS.
fn input_of(point: &Point, particle: &Particle) -> Option<QuantityId> {
    let reads_it = |own: &Quantity| matches!(own.source, Source::Block("MASS", &[code]) if code == particle.code);
    point.catalogue.quantities.iter().position(reads_it).map(QuantityId::new)
}

/// For after all widths are known, since an input is read only when it is needed.
pub fn notes(point: &Point) -> impl Iterator<Item = String> {
    assumed(point).into_iter().chain(kinematic_only(point))
}

fn assumed(point: &Point) -> Option<String> {
    let assumed = point.couplings.assumed();
    let named = |quantity: &&Quantity| format!("{} = {:?}", quantity.name, quantity.default.unwrap_or_default());
    let list = assumed.iter().take(NAMED).map(named).collect::<Vec<_>>().join(", ");
    let rest = if assumed.len() > NAMED { format!(" and {} more", assumed.len() - NAMED) } else { String::new() };
    (!assumed.is_empty()).then(|| format!("The model's defaults are taken for what the input lacks: {list}{rest}"))
}

fn kinematic_only(point: &Point) -> Option<String> {
    let changed = point.settings.masses.iter().filter_map(|&(code, _)| point.state(code).ok());
    let is_derived = |particle: &&Particle| particle.mass_formula.is_some() && input_of(point, particle).is_none();
    let names: Vec<_> = changed.map(|state| point.particle(state)).filter(is_derived).map(|own| own.name).collect();
    let reason = "follows from the model's parameters, and the couplings keep that value";
    (!names.is_empty())
        .then(|| format!("The mass of {} is changed in the kinematics alone: it {reason}", names.join(", ")))
}
