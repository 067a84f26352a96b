//! The blocks QNUMBERS, which introduce a model's new particles to an event generator.

use decay_model::{Catalogue, Particle, Spin};
use slha_format::{Document, Edits, Writer};

use crate::tables::DecayTables;

/// The particles that event generators do not know, and that the input does not describe.
fn new_particles<'a>(catalogue: &Catalogue, input: &'a Document) -> impl Iterator<Item = &'static Particle> + 'a {
    // The code stands where other blocks have their scale.
    let is_described = |code: i32| {
        input.blocks_named("QNUMBERS").any(|block| block.scale().is_ok_and(|number| number == Some(code.into())))
    };
    catalogue.particles.iter().filter(move |particle| !is_known(particle) && !is_described(particle.code))
}

/// The Standard Model with more scalars, its hadrons, and the partners that the PDG's numbering puts in the first two
/// millions.
fn is_known(particle: &Particle) -> bool {
    match (particle.code / 1_000_000, particle.code % 1_000_000) {
        (0..=2, 1..=6 | 11..=16) | (0 | 1, 21..=25 | 35 | 37 | 45) | (0, 36 | 46) | (1, 39) => true,
        (0, 111..) => particle.mass.is_some(),
        _ => false,
    }
}

/// Adds to block MASS each new particle whose mass only its declaration has.
pub fn add_masses(catalogue: &Catalogue, tables: &DecayTables, input: &Document, edits: &mut Edits) {
    for particle in new_particles(catalogue, input) {
        if let (Some(declared), Ok(None)) = (particle.mass, input.number("MASS", &[particle.code], 1.0)) {
            let mass = tables.get(particle.code).map_or(declared, |table| table.mass);
            edits.set("MASS", particle.code, |writer| writer.entry(&[particle.code], mass, particle.name));
        }
    }
}

/// Appends a block for each new particle.
pub fn write(catalogue: &Catalogue, input: &Document, writer: &mut Writer) {
    for particle in new_particles(catalogue, input) {
        let has_antiparticle = !particle.state.is_self_conjugate;
        let names = if has_antiparticle { [particle.name, particle.anti_name].join(" ") } else { particle.name.into() };
        let multiplicity = match particle.spin {
            Spin::Scalar => 1,
            Spin::Fermion => 2,
            Spin::Vector => 3,
            Spin::VectorSpinor => 4,
            Spin::Tensor => 5,
        };
        let colours = i32::from(particle.colours);
        writer.block(&format!("QNUMBERS {}", particle.code), &names);
        writer.integer_entry(1, (3.0 * particle.exact_charge()).round() as i32, "3 times the charge");
        writer.integer_entry(2, multiplicity, "2 S + 1");
        writer.integer_entry(3, if particle.has_conjugate_colour { -colours } else { colours }, "colours");
        writer.integer_entry(4, has_antiparticle.into(), "has an antiparticle");
    }
}
