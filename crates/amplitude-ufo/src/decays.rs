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
/// A note names this many of the vertices that are left out.
const NAMED_VERTICES: usize = 3;

pub fn file(particles: &Particles, vertices: &Vertices) -> String {
    let parents = particles.names(Particle::has_table);
    let radiated = particles.names(|particle| particle.is_massless && particle.spin == Spin::Vector);
    let mut text = format!(
        "\nno_prelude;\n\nset parents = [{parents}];\ntables parents;\nevery decay of parents;\n\
         except emission of [{radiated}] because \"The emission of a massless boson is a correction\";\n\n\
         /// The diagrams of a channel with a vector boson cancel among themselves, so none is left out alone.\n\
         rule whole: with = spin(1);\n\n\
         for parent in parents {{\n    note parent if quark_ratio * ({HADRONIC_MASS} - pole_mass(parent))\n        \
         \"is so light that its widths to free quarks and gluons are only a rough guide to those to hadrons\";\n}}\n"
    );
    text += &corrections::declarations(particles, vertices);
    text += &omissions(particles, vertices);
    text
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
