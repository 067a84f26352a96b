//! The intermediate representation: a derived model as plain data.
//!
//! - [`Tables`] list the particles, vertices and families of channels. They point at each other by typed ids.
//! - A [`Tape`](tape::Tape) is the arithmetic of one kernel. The tables name it by a [`KernelId`].
//! - [`format`](mod@format) writes both as text, for people, and as bytes, for speed.
//!
//! `amplitude-lowering` makes the tables, `amplitude-codegen` prints tapes as Rust, and `decay-model` runs either.
//! Lists and names are `'static`, since results borrow them: a model stays in memory until its process ends.

mod cascades;
mod checks;
mod decays;
mod family;
pub mod format;
mod formula;
mod ids;
mod loops;
mod particle;
mod tables;
pub mod tape;
mod trees;
mod vertex;

pub use cascades::{Cascades, Endings, Start, Step};
pub use checks::Check;
pub use decays::{Decays, Note};
pub use family::{Family, Live, Member};
pub use formula::{Formula, Function, MatrixKind, Quantity, Read, Source};
pub use ids::{EndingsId, FunctionId, KernelId, PassesId, QuantityId, ResiduesId, SpeciesId, VertexId};
pub use loops::{Correction, Loop, LoopFamily, LoopLine, LoopRules, Mechanism};
pub use particle::{Field, Labels, Particle, Species, Spin, State};
pub use tables::{Conserved, Conventions, Kernel, Tables};
pub use trees::{
    Contact, Current, Diagram, HadronicFamily, HadronicRules, Interference, Pass, Passes, Residues, ScalarPart,
    Squared, ThreeBodyFamily, ThreeBodyRules, TwoBodyFamily, TwoBodyRules, Undeclared,
};
pub use vertex::{Link, Vertex};
