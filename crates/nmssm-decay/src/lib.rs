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
//! Masses and widths are in GeV. Nothing here does I/O or keeps global state, so any number of
//! threads may call it at once.

mod error;
mod explain;
mod names;
mod options;
pub mod output;
mod point;
mod tables;
mod widths;

pub use error::Error;
pub use explain::{Coupling, DalitzPlot, Diagram, Explanation, Vertex, explain};
pub use names::{particle_code, particle_name, particle_names};
pub use nmssm_spectrum::{Parameters, Spectrum, SpectrumBuilder, SpectrumError};
pub use options::{Conventions, Mediators, Options};
pub use tables::{Channel, DecayTable, DecayTables};

/// Computes the decay table of every sparticle of a spectrum.
pub fn decays(spectrum: &Spectrum, options: &Options) -> Result<DecayTables, Error> {
    widths::tables(&point::Point::new(spectrum, options)?)
}
