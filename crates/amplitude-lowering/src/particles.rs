//! The table of particles.

use amplitude_algebra::colour;
use amplitude_syntax::{self as syntax, Colour, Model};
use decay_ir::{Conserved, Labels, Particle, Species, SpeciesId, Spin, State};
use num_traits::Signed;

use crate::arithmetic::float;
use crate::context::{Context, list, text};

pub fn species(context: &Context) -> &'static [Species] {
    let name = |position: usize| text(&context.model.particles[position].name);
    list(context.species().map(|(position, _, field)| Species { name: name(position), field }))
}

pub fn particles(context: &Context) -> &'static [Particle] {
    list(context.species().flat_map(|(position, species, field)| {
        field.members().map(move |state| particle(context, position, species, state))
    }))
}

/// The laws that hold, then those that are broken.
pub fn conserved(model: &Model) -> &'static [Conserved] {
    let law =
        |law: &syntax::Conserved, is_broken| Conserved { name: text(&law.name), is_parity: law.is_parity, is_broken };
    let holding = model.policy.conserved.iter().map(|own| law(own, false));
    list(holding.chain(model.policy.broken.iter().map(|own| law(own, true))))
}

fn particle(context: &Context, position: usize, species: SpeciesId, state: State) -> Particle {
    let model = context.model;
    let family = &model.particles[position];
    let policy = &model.policy;
    let member = usize::from(state.member);
    let declared = policy.labels.get(&(position, member));
    let (name, usual) = names(family, &family.names[member]);
    let syntax::Labels { name: own_name, anti_name, .. } = declared.cloned().unwrap_or_default();
    let name = own_name.unwrap_or(name);
    let anti_name = if family.is_self_conjugate { name.clone() } else { anti_name.unwrap_or(usual) };
    let thirds = family.charge * 3;
    let has_table = policy.tables.contains(&position);
    let group = policy.table_groups.iter().find(|group| group.1.contains(&position) && !has_table);
    Particle {
        species,
        state,
        code: family.codes[member],
        name: text(name),
        anti_name: text(anti_name),
        labels: labels(model, position, declared),
        spin: spin(family.spin),
        charge: (thirds.signum() * thirds.abs().ceil()).to_integer() as i32,
        other_charge: (!thirds.is_integer()).then(|| float(family.charge)),
        has_conjugate_colour: matches!(family.colour, Colour::Antitriplet | Colour::Antisextet),
        colours: colour::dimension(family.colour) as u8,
        numbers: list(policy.conserved.iter().chain(&policy.broken).map(|law| law.thirds[position])),
        mass: family.mass.map(float),
        mass_formula: family.masses.get(member).map(|&mass| context.parameter(mass)),
        width: family.widths.get(member).map(|&width| context.parameter(width)),
        is_massless: family.is_massless,
        is_light: family.is_light,
        has_table,
        table_group: group.map(|group| text(&group.0)),
        is_optional: policy.optional.contains(&position),
    }
}

fn spin(spin: syntax::Spin) -> Spin {
    match spin {
        syntax::Spin::Scalar => Spin::Scalar,
        syntax::Spin::Fermion => Spin::Fermion,
        syntax::Spin::Vector => Spin::Vector,
        syntax::Spin::VectorSpinor => Spin::VectorSpinor,
        syntax::Spin::Tensor => Spin::Tensor,
    }
}

/// A family with tables and no labels but its name is a group of its own, after the declared ones.
fn labels(model: &Model, position: usize, declared: Option<&syntax::Labels>) -> Labels {
    let groups = &model.policy.groups;
    let group = match declared {
        Some(declared) if declared.group.is_some() || declared.name.is_none() => {
            declared.group.map(|at| (at, text(&groups[at])))
        }
        _ if model.policy.tables.contains(&position) => {
            Some((groups.len() + position, text(&model.particles[position].name)))
        }
        _ => None,
    };
    let syntax::Labels { aliases, symbol, generic, .. } = declared.cloned().unwrap_or_default();
    Labels { aliases: list(aliases.into_iter().map(text)), symbol: text(symbol), generic: text(generic), group }
}

/// The names of the particle and its antiparticle.
fn names(particle: &syntax::Particle, stem: &str) -> (String, String) {
    let (own, anti) = match particle.spin {
        _ if particle.is_self_conjugate => ("", ""),
        _ if particle.charge.abs() == 1.into() && particle.charge.is_positive() => ("+", "-"),
        _ if particle.charge.abs() == 1.into() => ("-", "+"),
        syntax::Spin::Scalar => ("", "*"),
        _ => ("", "bar"),
    };
    (format!("{stem}{own}"), format!("{stem}{anti}"))
}
