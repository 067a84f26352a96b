//! Widths and branching ratios of all sparticles in the NMSSM and the MSSM.
//!
//! ```
//! use nmssm_decay::{Options, Spectrum, decays};
//!
//! # let text = include_str!("../../../examples/nmssm.slha");
//! let spectrum = Spectrum::from_slha(text)?;
//! let tables = decays(&spectrum, &Options::default())?;
//! let gluino = tables.get(1000021).expect("every sparticle has a table");
//! for channel in &gluino.channels {
//!     println!("{:.4} {:?}", channel.ratio, channel.daughters());
//! }
//! # Ok::<(), nmssm_decay::Error>(())
//! ```
//!
//! [`ModelSource`] adds particles to the NMSSM, or loads a model of your own.
//!
//! Masses and widths are in GeV. Nothing but the loading of a model does I/O or keeps global state, and any number of
//! threads may call at once.

mod catalogues;
mod engine;
mod error;
mod listing;
mod model;
mod names;
mod options;
pub mod output;
mod param_card;
mod point;
mod program;
mod source;

pub use decay_engine::{
    Channel, Coupling, DecayTable, DecayTables, Diagram, Explanation, Mediators, Mixing as SquarkMixing,
    Request as HiggsTables, Vertex, Wording,
};
#[doc(hidden)]
pub use decay_loader::Progress;
pub use engine::{DalitzPlot, decays, explain, subject};
pub use error::Error;
pub use model::Model;
pub use names::{particle_code, particle_name, particle_names};
pub use nmssm_spectrum::{
    CpMixing, Flavour, LightLepton, MixingScheme, Parameters, RParity, Spectrum, SpectrumBuilder, SpectrumError,
};
pub use options::{Conventions, Options};
pub use point::Point;
pub use source::ModelSource;
#[doc(hidden)]
pub use source::PartText;
