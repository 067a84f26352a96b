//! The files of parameters, particles and vertices.

use std::collections::HashSet;

use itertools::Itertools;

use crate::formula::{Formula, literal};
use crate::names;
use crate::parameters::{Definition, Parameter};
use crate::particles::{Particle, Particles, Spin};
use crate::short_forms::{rule, short_form};
use crate::vertices::Vertex;

const LINE_WIDTH: usize = 120;

/// Every entry of the param card, and the formulas that the other files need.
pub fn parameters(list: &[Parameter], other_files: &[&str]) -> String {
    let mut needed: HashSet<String> =
        other_files.iter().flat_map(|text| names::used_in(text)).unique().map(str::to_owned).collect();
    let mut formulas = Vec::new();
    for Parameter { name, definition } in list.iter().rev() {
        if let Definition::Formula(formula) = definition
            && needed.contains(name)
        {
            let text = wrapped(&format!("parameter {name} ="), formula, "    ");
            needed.extend(names::used_in(&text).map(str::to_owned));
            formulas.push(text + ";\n");
        }
    }
    let mut text = String::new();
    let mut last_block = None;
    for Parameter { name, definition } in list {
        let Definition::Input { block, keys, default } = definition else { continue };
        if last_block.replace(block) != Some(block) {
            text.push('\n');
        }
        let keys: String = keys.iter().map(|key| format!(", {key}")).collect();
        text += &format!("input {name}: real = block({block}{keys}) assumed {};\n", literal(*default));
    }
    text + "\n" + &formulas.iter().rev().join("")
}

pub fn particles(particles: &Particles) -> String {
    let declarations = particles.list.iter().map(particle).join("");
    let labels = |Particle { name, labels: [own, anti], .. }: &Particle| match own == anti {
        true if own == name => String::new(),
        true => format!("labels {name}: name = \"{own}\";\n"),
        false => format!("labels {name}: name = \"{own}\", anti_name = \"{anti}\";\n"),
    };
    format!("\n{declarations}\n{}", particles.list.iter().map(labels).join(""))
}

fn particle(particle: &Particle) -> String {
    let kinds = match particle.spin {
        Spin::Scalar => ["scalar", "real_scalar"],
        Spin::Fermion => ["dirac", "majorana"],
        Spin::Vector => ["vector", "real_vector"],
        Spin::VectorSpinor => ["dirac_vector_spinor", "vector_spinor"],
        Spin::Tensor => ["tensor", "real_tensor"],
    };
    let mut properties = vec![kinds[usize::from(particle.is_self_conjugate())].to_owned()];
    let flags = [
        ("triplet", particle.colour == 3),
        ("antitriplet", particle.colour == -3),
        ("sextet", particle.colour == 6),
        ("antisextet", particle.colour == -6),
        ("octet", particle.colour == 8),
        ("massless", particle.is_massless && particle.spin == Spin::Vector),
        ("propagates", particle.spin == Spin::VectorSpinor && !particle.has_own_propagator),
        ("external", particle.spin != Spin::VectorSpinor && particle.has_own_propagator),
    ];
    properties.extend(flags.into_iter().filter(|flag| flag.1).map(|flag| flag.0.to_owned()));
    match particle.charge {
        [0, _] => {}
        [charge, 1] => properties.push(format!("charge = {charge}")),
        [numerator, denominator] => properties.push(format!("charge = {numerator}/{denominator}")),
    }
    format!(
        "particle {}: {}, mass = {}, pdg = {};\n",
        particle.name,
        properties.join(", "),
        particle.mass,
        particle.code
    )
}

pub fn vertex(vertex: &Vertex, particles: &Particles) -> String {
    let spins = vertex.legs.iter().map(|&leg| particles.of(leg).spin).collect_vec();
    let mut entries = short_form(&spins, &vertex.terms).unwrap_or_else(|| vec![("rule", rule(&vertex.terms))]);
    if let [("left", left), ("right", right)] = &mut entries[..]
        && left == right
    {
        *right = Formula::atom("left", left.range(), left.value());
    }
    let legs = vertex.legs.iter().map(|&leg| particles.written(leg)).join(" ");
    let origin = vertex.names.join(", ");
    let line = format!(
        "vertex {legs} {{ {} }} // {origin}\n",
        entries.iter().map(|(name, value)| format!("{name} = {value}")).join(", ")
    );
    if line.len() <= LINE_WIDTH {
        return line;
    }
    let body =
        entries.iter().map(|(name, value)| wrapped(&format!("    {name} ="), value, "        ") + ",\n").join("");
    format!("vertex {legs} {{ // {origin}\n{body}}}\n")
}

/// A formula after a head, broken between its terms where a line grows too long.
fn wrapped(head: &str, formula: &Formula, indent: &str) -> String {
    if formula.is_zero() {
        return format!("{head} 0");
    }
    let mut text = head.to_owned();
    let mut line_start = 0;
    for (position, term) in formula.signed_terms().enumerate() {
        if position > 0 && text.len() - line_start + term.len() >= LINE_WIDTH - 1 {
            line_start = text.len() + 1;
            text.extend(["\n", indent]);
        } else {
            text.push(' ');
        }
        text += &term;
    }
    text
}
