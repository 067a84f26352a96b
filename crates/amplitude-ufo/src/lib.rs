//! Turns a model in the Universal FeynRules Output format into the amplitude language, without running its code.
//!
//! 1. `files` reads a folder or an archive into memory, within limits.
//! 2. `python` reads the data files as far as they are data, and gives the objects that they would make.
//! 3. `parameters`, `particles` and `vertices` translate those, in the unitary gauge and with our conventions.
//! 4. `print` and `decays` write the text, which is loaded like any other model's.
//!
//! `docs/ufo.md` says what is taken, and what is left out.

mod colour;
mod conjugates;
mod corrections;
mod decays;
mod error;
mod files;
mod formula;
mod functions;
mod lorentz;
mod names;
mod parameters;
mod particles;
mod print;
mod python;
mod restriction;
mod short_forms;
mod symbols;
mod tensors;
mod vertices;

pub use error::Error;
pub use files::{Files, is_model};

use crate::names::Names;
use crate::parameters::Parameters;
use crate::particles::Particles;
use crate::restriction::Restriction;
use crate::vertices::Vertices;

/// One `.amp` file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// The file's name. It never depends on the model.
    pub name: &'static str,
    /// The declarations.
    pub text: String,
}

/// The model as declarations. A `restriction` is the `NAME` of its `restrict_NAME.dat`, or the path of such a card.
pub fn import(files: &Files, restriction: Option<&str>) -> Result<Vec<Written>, Error> {
    let card = restriction.map(|name| restriction::find(files, name)).transpose()?;
    let card = card.as_ref().map(|(text, place)| Restriction::new(text, place.clone())).transpose()?;
    let objects = python::objects(files)?;
    let mut names = Names::new();
    let parameters = Parameters::read(&objects, &mut names, card)?;
    let particles = Particles::read(&objects, &parameters, &mut names)?;
    let vertices = Vertices::read(&objects, &particles, &parameters.symbols)?;
    if vertices.list.is_empty() && vertices.omissions.is_empty() {
        return Err(files.place("vertices.py").error("this has no vertex of three or four legs that is not zero"));
    }

    let of_particles = print::particles(&particles);
    let of_vertices: String = vertices.list.iter().map(|vertex| print::vertex(vertex, &particles)).collect();
    let of_decays = decays::file(&particles, &vertices);
    let of_parameters = print::parameters(&parameters.list, &[&of_particles, &of_vertices, &of_decays]);
    let restricted = restriction.map(|name| format!(", restricted by {}", error::excerpt(name))).unwrap_or_default();
    let model = format!("the UFO model {}{restricted}", files.name());
    let conventions =
        "//! Each is the Feynman rule divided by i, with all fields incoming, and stands for its conjugate too.";
    Ok(vec![
        Written { name: "decays.amp", text: format!("//! What is computed for {model}.\n{of_decays}") },
        Written {
            name: "parameters.amp",
            text: format!("//! The parameters of {model}.\n\nlibrary;\n{of_parameters}"),
        },
        Written { name: "particles.amp", text: format!("//! The particles of {model}.\n\nlibrary;\n{of_particles}") },
        Written { name: "vertices.amp", text: format!("//! The vertices of {model}.\n{conventions}\n\n{of_vertices}") },
    ])
}
