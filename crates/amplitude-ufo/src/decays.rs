//! The file that says which decays are computed, and what the user is told about them.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::corrections;
use crate::formula::Formula;
use crate::functions::size;
use crate::particles::{Field, Particle, Particles, Spin};
use crate::vertices::Vertices;

/// Below this mass in GeV, a parent makes single hadrons and not jets.
const HADRONIC_MASS: f64 = 3.0;
const PION_MASS: f64 = 0.135;
/// A note names this many of the vertices that are left out.
const NAMED_VERTICES: usize = 3;

pub fn file(particles: &Particles, vertices: &Vertices) -> String {
    let parents = particles.names(Particle::has_table);
    let radiated = particles.names(|particle| particle.is_massless && particle.spin == Spin::Vector);
    let free_quarks = free_quarks(particles);
    let whole = whole_channels(particles, vertices);
    let mut text = format!(
        "\nno_prelude;\n\nset parents = [{parents}];\ntables parents;\nevery decay of parents;\n\
         except emission of [{radiated}] because \"The emission of a massless boson is a correction\";\n\
         {free_quarks}\n{whole}\n\
         for parent in parents {{\n    note parent if quark_ratio * ({HADRONIC_MASS} - pole_mass(parent))\n        \
         \"is so light that its widths to free quarks and gluons are only a rough guide to those to hadrons\";\n}}\n"
    );
    text += &corrections::declarations(particles, vertices);
    text += &omissions(particles, vertices);
    text
}

/// With a model's light quarks, the electron would decay and the muon's lifetime be four times too short.
fn free_quarks(particles: &Particles) -> String {
    let leptons = particles.names(|own| [11, 13].contains(&own.code) && own.has_table() && own.usual_mass < PION_MASS);
    let quarks = particles.names(|own| own.code <= 5 && own.colour != 1);
    if leptons.is_empty() || quarks.is_empty() {
        return String::new();
    }
    format!("except [{leptons}] -> [{quarks}], any, any because \"These are lighter than any hadron\";\n")
}

/// The rule that a channel with a vector boson stands or falls whole. It would take H → W* W with it wherever the
/// fermions have a Yukawa coupling, so a scalar with a vertex to two massive vectors is exempt.
fn whole_channels(particles: &Particles, vertices: &Vertices) -> String {
    let is_massive_vector = |leg: Field| particles.of(leg).spin == Spin::Vector && !particles.of(leg).is_massless;
    let is_exempt = |scalar: &Particle| {
        let is_its_vertex = |legs: &[Field]| match *legs {
            [own, first, second] => {
                particles.of(own).code == scalar.code && is_massive_vector(first) && is_massive_vector(second)
            }
            _ => false,
        };
        scalar.spin == Spin::Scalar
            && scalar.colour == 1
            && vertices.list.iter().any(|vertex| is_its_vertex(&vertex.legs))
    };
    let exempt = particles.names(is_exempt);
    let exempt = if exempt.is_empty() { exempt } else { format!(" - [{exempt}]") };
    format!(
        "/// The diagrams of a channel with a vector boson cancel among themselves, so none is left out alone.\n\
         rule whole: from = parents{exempt}, with = spin(1);\n"
    )
}

/// The vertices that a table lacks for one reason, and their couplings.
#[derive(Default)]
struct Lack<'a> {
    names: Vec<&'a str>,
    couplings: Vec<&'a Formula>,
}

/// A note on each table that lacks something, raised where the couplings in question are not zero.
fn omissions(particles: &Particles, vertices: &Vertices) -> String {
    let mut lacks: BTreeMap<(usize, String), Lack> = BTreeMap::new();
    let parents = |legs: &[Field]| {
        legs.iter().map(|leg| leg.particle).unique().filter(|&own| particles.list[own].has_table()).collect_vec()
    };
    for omission in &vertices.omissions {
        for parent in parents(&omission.legs) {
            let words = format!("lacks the decays through a vertex with {}", omission.reason);
            let lack = lacks.entry((parent, words)).or_default();
            lack.names.push(&omission.name);
            lack.couplings.extend(&omission.couplings);
        }
    }
    for vertex in vertices.list.iter().filter(|vertex| vertex.legs.len() == 3) {
        let mediators = vertex.legs.iter().map(|&leg| particles.of(leg)).filter(|own| own.has_own_propagator);
        for (mediator, parent) in mediators.cartesian_product(parents(&vertex.legs)) {
            let words = format!("lacks the exchange of {}, which has a propagator of its own", mediator.labels[0]);
            let lack = lacks.entry((parent, words)).or_default();
            lack.names.extend(vertex.names.iter().map(String::as_str));
            lack.couplings.extend(vertex.terms.values());
        }
    }
    for vertex in &vertices.list {
        let Some((conjugate, condition)) = &vertex.mismatch else { continue };
        for parent in parents(&vertex.legs) {
            let words =
                "has a vertex whose conjugate in the model does not match it, so that MadGraph's widths may differ";
            let lack = lacks.entry((parent, words.into())).or_default();
            lack.names.extend(vertex.names.iter().chain(conjugate).map(String::as_str));
            lack.couplings.push(condition);
        }
    }
    lacks.iter().map(|((parent, words), lack)| lack.note(&particles.list[*parent], words)).collect()
}

impl Lack<'_> {
    fn note(&self, parent: &Particle, words: &str) -> String {
        let condition = self.couplings.iter().map(|coupling| size(coupling).to_string()).unique().join("\n    + ");
        let names = self.names.iter().unique().collect_vec();
        let more = if names.len() > NAMED_VERTICES { " and more" } else { "" };
        let words = format!("{words} ({}{more})", names.iter().take(NAMED_VERTICES).join(", "));
        format!("\nnote {} if {condition}\n    {words:?};\n", parent.name)
    }
}
