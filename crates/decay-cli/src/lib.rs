//! The command line for any model: `run`, `batch`, `scan`, `cascade`, `compare`, `explain` and `plot`.
//!
//! A program hands its [`Model`] to [`main`]. One whose inputs are all blocks of an SLHA file needs no more than
//! [`Declared`]. The names of particles, and the flags for optional ones and for conventions, come from the catalogue.
//!
//! This crate follows the generator and the engine: use the same version of all three.

mod batch;
mod cascade;
mod command;
mod common_flags;
mod compare;
mod context;
mod declared_flags;
mod destination;
mod explain;
mod fingerprint;
mod interrupt;
mod layout;
mod messages;
mod model;
mod note_tally;
mod numbers;
mod only;
mod particles;
mod physics;
mod pipeline;
mod plot;
mod point;
mod run;
mod scan;
mod setup;
mod source;
mod staging;

pub use command::{main, main_with};
pub use decay_engine::output::Program;
pub use decay_scan::parts::Parameter;
pub use destination::{Destination, print};
pub use messages::{Diagnostics, Usage, tell, tell_notes};
pub use model::{Declared, Loaded, Model, OwnFormat, Written};
pub use point::Point;
pub use setup::Assignments;
pub use source::Source;
