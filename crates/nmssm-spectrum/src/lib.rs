//! The typed NMSSM spectrum behind nmssm-decay.
//!
//! A [`Spectrum`] is read from an SLHA file of any common dialect, or built from values in memory
//! with a [`SpectrumBuilder`]. Either way it is checked, and brought to one convention. What had to
//! be derived or assumed is in [`Spectrum::notes`]; what cannot be computed is a [`SpectrumError`].
//! The [`calculator`] makes an approximate spectrum from the parameters of the Lagrangian.

pub mod calculator;

mod bounds;
mod builder;
mod canonical;
mod changed_masses;
mod codes;
mod cross_check;
mod error;
mod flavour_running;
mod fractions;
mod generations;
mod higgs_inputs;
mod higgs_memo;
mod higgs_sector;
mod inputs;
mod light_leptons;
mod low_energy_qcd;
mod mass_matrices;
mod mixing;
mod parameters;
mod reader;
mod running;
mod soft_masses;
mod source;
mod spectrum;
mod splitting;
mod variant_parameters;
mod variants;
mod yukawa_shifts;

pub use builder::SpectrumBuilder;
pub use decay_model::MixingScheme;
pub use error::SpectrumError;
pub use parameters::{LightLepton, Parameters};
pub use spectrum::Spectrum;
pub use variant_parameters::{CpMixing, Flavour, RParity};
