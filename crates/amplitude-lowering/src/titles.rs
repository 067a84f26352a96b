//! What kernels are called, and what their comments say.

use amplitude_algebra::Structure;
use amplitude_syntax::{Decay, Field, Model, Spin};
use itertools::Itertools;

/// Describes a kernel by its first user.
pub struct Title {
    /// The start of its name, which says what structure it is for.
    pub stem: String,
    /// In any number of lines.
    pub comment: String,
}

impl Title {
    pub fn new(stem: impl Into<String>, comment: impl Into<String>) -> Self {
        Self { stem: stem.into(), comment: comment.into() }
    }
}

/// A letter for the spin of each field: S, F, V, T, or R for the Rarita–Schwinger field.
pub fn spins(model: &Model, fields: impl IntoIterator<Item = Field>) -> String {
    let letter = |field: Field| match model.particle(field).spin {
        Spin::Scalar => 'S',
        Spin::Fermion => 'F',
        Spin::Vector => 'V',
        Spin::VectorSpinor => 'R',
        Spin::Tensor => 'T',
    };
    fields.into_iter().map(letter).collect()
}

/// The spins of a decay's legs, as in `F_to_FV`.
pub fn legs(model: &Model, decay: &Decay) -> String {
    let letters = spins(model, decay.legs.iter().map(|leg| leg.field));
    format!("{}_to_{}", &letters[..1], &letters[1..])
}

/// The spins of the mediators of some diagrams, each once. A vertex with four legs has none.
pub fn mediators(model: &Model, mediators: impl IntoIterator<Item = Field>) -> String {
    match spins(model, mediators).chars().sorted().dedup().collect::<String>() {
        letters if letters.is_empty() => "contact".into(),
        letters => letters,
    }
}

/// A table for a kernel's comment, of what the form factors with this letter multiply.
pub fn legend<'a>(letter: char, structures: impl Iterator<Item = &'a Structure>) -> String {
    let row = |(number, structure): (usize, &Structure)| match structure.colour.to_string().as_str() {
        "1" => format!("\n- {letter}{number}: `{}`", structure.lorentz),
        colour => format!("\n- {letter}{number}: `{}` times `{colour}`", structure.lorentz),
    };
    structures.enumerate().map(row).collect()
}
